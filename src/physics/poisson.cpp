#include "physics/poisson.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "core/error.hpp"
#include "mesh/element_map.hpp"

namespace femish {
namespace {

double conductivity_at(const Material& material, ElementMap& map, int point, const Point& x) {
  const double conductivity = material.conductivity(map, point, x);
  if (conductivity > 0) return conductivity;
  throw Error(fmt::format("The conductivity is {:g} in element {}, and must be positive",
                          conductivity, map.mesh().elements.numbers[map.element()]))
      .to_fix("fem define material;c conductivity VALUE");
}

}  // namespace

ElementKernel poisson_kernel(const Mesh& mesh, const Material& material) {
  return [&mesh, material, map = ElementMap(mesh), gradients = std::vector<Point>()](
             Index element, std::span<double> matrix, std::span<double> load) mutable {
    map.move_to(element);
    const ShapeTable& shapes = map.shapes();
    const Index count = size_of(load);
    for (int point = 0; point < map.point_count(); ++point) {
      const MappedPoint mapped = map.at(point);
      gradients.assign(count, {});
      for (int direction = 0; direction < mesh.basis_of(element).dimension; ++direction) {
        const std::span<const double> slopes = shapes.derivatives(point, direction);
        for (Index i = 0; i < count; ++i) {
          gradients[i] = gradients[i] + slopes[i] * mapped.xi_gradients[direction];
        }
      }

      const Point& x = mapped.position;
      const double volume = mapped.measure();
      const double conductance = volume * conductivity_at(material, map, point, x);
      const double supply = volume * material.source(map, point, x);
      for (Index i = 0; i < count; ++i) {
        load[i] += supply * shapes.values(point)[i];
        for (Index j = 0; j <= i; ++j) {
          matrix[i * count + j] += conductance * dot(gradients[i], gradients[j]);
        }
      }
    }
    for (Index i = 0; i < count; ++i) {
      for (Index j = 0; j < i; ++j) matrix[j * count + i] = matrix[i * count + j];
    }
  };
}

ElementKernel five_point_kernel(const Mesh& mesh, const Material& material) {
  return [&mesh, material, map = ElementMap(mesh, corner_rule)](
             Index element, std::span<double> matrix, std::span<double> load) mutable {
    map.move_to(element);
    const Index count = size_of(load);
    for (Index corner = 0; corner < count; ++corner) {
      const MappedPoint mapped = map.at(corner);
      const Point& x = mapped.position;
      const double volume = mapped.measure();
      load[corner] += volume * material.source(map, corner, x);
      for (int direction = 0; direction < mesh.basis_of(element).dimension; ++direction) {
        if (volume == 0) continue;  // a collapsed corner, or one on the axis
        const Point& gradient = mapped.xi_gradients[direction];
        const double conductance =
            volume * conductivity_at(material, map, corner, x) * dot(gradient, gradient);
        const Index other = corner ^ (1 << direction);
        for (const Index i : {corner, other}) {
          for (const Index j : {corner, other}) {
            matrix[i * count + j] += i == j ? conductance : -conductance;
          }
        }
      }
    }
  };
}

bool is_orthogonal(const Mesh& mesh) {
  ElementMap map(mesh, [](const Basis&) { return Quadrature{{{0.5, 0.5, 0.5}, 1}}; });
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    map.move_to(element);
    const std::array<Point, 3> gradients = map.at(0).xi_gradients;
    for (int i = 0; i < mesh.basis_of(element).dimension; ++i) {
      for (int j = 0; j < i; ++j) {
        const Point& a = gradients[i];
        const Point& b = gradients[j];
        if (std::abs(dot(a, b)) > 0.02 * std::sqrt(dot(a, a) * dot(b, b))) return false;
      }
    }
  }
  return true;
}

void add_flux(const Mesh& mesh, const Dofs& dofs, const Flux& flux, std::span<double> load) {
  std::vector<std::vector<Side>> sides;
  for (const Basis& basis : mesh.bases) sides.push_back(sides_of(basis));
  std::map<int, ElementMap> maps;
  for (const ElementSide face : flux.faces) {
    const std::span<const Index> rows = dofs.of_elements()[face.element];
    const std::span<const double> factors = dofs.factors(face.element);
    const auto rule = [number = face.side](const Basis& basis) {
      return side_rule(basis, sides_of(basis)[number]);
    };
    ElementMap& map = maps.try_emplace(face.side, mesh, rule).first->second;
    map.move_to(face.element);
    for (int point = 0; point < map.point_count(); ++point) {
      const MappedPoint mapped = map.at(point);
      const double inflow = mapped.measure(sides[mesh.elements.bases[face.element]][face.side]) *
                            flux.value(mapped.position);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        load[rows[i]] +=
            inflow * map.shapes().values(point)[i] * (factors.empty() ? 1 : factors[i]);
      }
    }
  }
}

}  // namespace femish
