#include "physics/poisson.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/error.hpp"
#include "mesh/element_map.hpp"

namespace femish {
namespace {

double conductivity_at(const Material& material, const Mesh& mesh, Index element, const Point& x) {
  const double conductivity = material.conductivity.in(element)(x);
  if (conductivity > 0) return conductivity;
  throw Error(fmt::format("The conductivity is {:g} in element {}, and must be positive",
                          conductivity, mesh.elements.numbers[element]))
      .to_fix("fem define material;c conductivity VALUE");
}

std::vector<ShapeTable> corner_tables(const Mesh& mesh) {
  std::vector<ShapeTable> tables;
  tables.reserve(mesh.bases.size());
  for (const Basis& basis : mesh.bases) tables.emplace_back(basis, corner_rule(basis));
  return tables;
}

}  // namespace

ElementKernel poisson_kernel(const Mesh& mesh, const Material& material) {
  return [&mesh, material, tables = shape_tables(mesh), map = ElementMap(mesh),
          gradients = std::vector<Point>()](Index element, std::span<double> matrix,
                                            std::span<double> load) mutable {
    const ShapeTable& shapes = tables[mesh.elements.bases[element]];
    const Index count = shapes.node_count();
    map.move_to(element, shapes);
    for (int point = 0; point < shapes.point_count(); ++point) {
      const MappedPoint mapped = map.at(point);
      gradients.assign(count, {});
      for (int direction = 0; direction < shapes.dimension(); ++direction) {
        const std::span<const double> slopes = shapes.derivatives(point, direction);
        for (Index i = 0; i < count; ++i) {
          gradients[i] = gradients[i] + slopes[i] * mapped.xi_gradients[direction];
        }
      }

      const Point x = map.position(point);
      const double volume = shapes.weight(point) * std::abs(mapped.jacobian);
      const double conductance = volume * conductivity_at(material, mesh, element, x);
      const double supply = volume * material.source.in(element)(x);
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
  return [&mesh, material, tables = corner_tables(mesh), map = ElementMap(mesh)](
             Index element, std::span<double> matrix, std::span<double> load) mutable {
    const ShapeTable& shapes = tables[mesh.elements.bases[element]];
    const Index count = shapes.node_count();
    map.move_to(element, shapes);
    for (Index corner = 0; corner < count; ++corner) {
      const MappedPoint mapped = map.at(corner);
      const Point x = map.position(corner);
      const double volume = shapes.weight(corner) * std::abs(mapped.jacobian);
      load[corner] += volume * material.source.in(element)(x);
      for (int direction = 0; direction < shapes.dimension(); ++direction) {
        const Point& gradient = mapped.xi_gradients[direction];
        const double conductance =
            volume * conductivity_at(material, mesh, element, x) * dot(gradient, gradient);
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
  std::vector<ShapeTable> centres;
  for (const Basis& basis : mesh.bases)
    centres.emplace_back(basis, Quadrature{{{0.5, 0.5, 0.5}, 1}});
  ElementMap map(mesh);
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    map.move_to(element, centres[mesh.elements.bases[element]]);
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
  std::vector<std::vector<std::pair<Side, ShapeTable>>> sides;
  for (const Basis& basis : mesh.bases) {
    sides.emplace_back();
    for (const Side& side : sides_of(basis)) sides.back().emplace_back(side, side.basis);
  }
  ElementMap map(mesh);
  for (const ElementSide face : flux.faces) {
    const auto& [side, shapes] = sides[mesh.elements.bases[face.element]][face.side];
    map.move_to(face.element, side, shapes);
    for (int point = 0; point < shapes.point_count(); ++point) {
      const double inflow =
          shapes.weight(point) * map.at(point).jacobian * flux.value(map.position(point));
      for (Index i = 0; i < shapes.node_count(); ++i) {
        const Index node = mesh.elements.nodes[face.element][side.nodes[i]];
        load[dofs.at_node(node)] += inflow * shapes.values(point)[i];
      }
    }
  }
}

}  // namespace femish
