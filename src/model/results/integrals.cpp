#include "model/results/integrals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "mesh/geometry/face_normals.hpp"

namespace femish {
namespace {

// An element's own points are where its error is smallest, so they would flatter a norm. A linear
// element may also carry a cubic solution.
Basis with_finer_rule(Basis basis) {
  for (int i = basis.simplex_dimension; i < basis.dimension; ++i) {
    const int degree = basis.slopes[i] == Slopes::none ? basis.steps[i] : 3;
    basis.gauss_counts[i] = std::max({basis.gauss_counts[i], degree + 2, 4});
  }
  if (basis.simplex_dimension > 0) basis.gauss_counts[0] = basis.simplex_dimension == 2 ? 7 : 14;
  return basis;
}

Quadrature finer_rule(const Basis& basis) { return gauss_rule(with_finer_rule(basis)); }

std::vector<std::string> variable_names(const std::vector<SampledField>& fields, bool has_normal) {
  std::vector<std::string> names;
  for (const SampledField& field : fields)
    names.insert(names.end(), field.components.begin(), field.components.end());
  if (has_normal) names.insert(names.end(), {"nx", "ny", "nz"});
  return names;
}

// Samples only the fields that its formula names.
class Integrand {
 public:
  Integrand(const std::vector<SampledField>& fields, const std::string& text, double time,
            bool has_normal)
      : fields_(fields),
        time_(time),
        formula_(text, variable_names(fields, has_normal)),
        samples_(fields.size()) {
    for (const SampledField& field : fields)
      is_used_.push_back(std::ranges::any_of(
          field.components, [&](const std::string& name) { return formula_.uses(name); }));
  }

  Normals normals() const {
    const bool is_named = formula_.uses("nx") || formula_.uses("ny") || formula_.uses("nz");
    return is_named ? Normals::needed : Normals::unused;
  }

  double integrate(ElementMap& map, const Side* side) {
    check_interrupt();
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      samples_[i].resize(Offset{map.point_count()} * fields_[i].width());
      if (is_used_[i]) sample_or_throw(fields_[i], map, samples_[i]);
    }
    double sum = 0;
    for (int point = 0; point < map.point_count(); ++point) {
      const MappedPoint mapped = map.at(point);
      const double measure = side != nullptr ? mapped.measure(*side) : mapped.measure();
      if (measure == 0) continue;
      values_.clear();
      for (std::size_t i = 0; i < fields_.size(); ++i) {
        const auto first = samples_[i].begin() + Offset{point} * fields_[i].width();
        values_.insert(values_.end(), first, first + fields_[i].width());
      }
      if (side != nullptr) {
        for (const double part : outward_normal(mapped, *side)) values_.push_back(part);
      }
      sum += measure * formula_(mapped.position, time_, values_);
    }
    return sum;
  }

 private:
  const std::vector<SampledField>& fields_;
  double time_;
  Expression formula_;
  std::vector<bool> is_used_;
  std::vector<std::vector<double>> samples_;
  std::vector<double> values_;
};

}  // namespace

void sample_or_throw(const SampledField& field, ElementMap& map, std::span<double> values) {
  if (field.sample(map, values)) return;
  throw Error(fmt::format("{} is not defined in element {}", field.name,
                          map.mesh().elements.numbers[map.element()]))
      .to_fix(
          "keep to the elements that have it; a field variable gets its elements from "
          "fem update field, or: fem define elements;r;NAME field");
}

double integrate_over_elements(const Mesh& mesh, const std::vector<SampledField>& fields,
                               const std::string& integrand, double time,
                               std::span<const Index> elements) {
  Integrand function(fields, integrand, time, /*has_normal=*/false);
  ElementMap map(mesh, finer_rule);
  double sum = 0;
  for (const Index element : elements) {
    map.move_to(element);
    sum += function.integrate(map, nullptr);
  }
  return sum;
}

double integrate_over_faces(const Mesh& mesh, const std::vector<SampledField>& fields,
                            const std::string& integrand, double time,
                            std::span<const ElementSide> faces) {
  Integrand function(fields, integrand, time, /*has_normal=*/true);
  SideMaps maps(mesh, with_finer_rule);
  double sum = 0;
  for (const ElementSide face : facing_one_way(mesh, faces, function.normals())) {
    const Side side = sides_of(mesh.basis_of(face.element))[face.side];
    sum += function.integrate(maps.on(face), &side);
  }
  return sum;
}

ErrorNorms error_norms(const Mesh& mesh, const SampledField& field,
                       std::span<const Expression> exact, double time,
                       std::span<const Index> elements) {
  ErrorNorms norms;
  ElementMap map(mesh, finer_rule);
  std::vector<double> values;
  for (const Index element : elements) {
    check_interrupt();
    map.move_to(element);
    values.resize(map.point_count() * exact.size());
    sample_or_throw(field, map, values);
    for (int point = 0; point < map.point_count(); ++point) {
      const MappedPoint mapped = map.at(point);
      double square = 0;
      for (std::size_t i = 0; i < exact.size(); ++i) {
        const double expected = exact[i](mapped.position, time);
        square += std::pow(values[point * exact.size() + i] - expected, 2);
        norms.exact_l2 += mapped.measure() * expected * expected;
      }
      norms.l2 += mapped.measure() * square;
      norms.largest = std::max(norms.largest, square);
    }
  }
  return {std::sqrt(norms.l2), std::sqrt(norms.exact_l2), std::sqrt(norms.largest)};
}

}  // namespace femish
