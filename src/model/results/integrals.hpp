#pragma once

#include "core/text/expression.hpp"
#include "mesh/sampled_field.hpp"

namespace femish {

// Integrals of results, by a rule finer than the elements' own.

/// Throws where the field is not defined, since no value would be right there.
void sample_or_throw(const SampledField& field, ElementMap& map, std::span<double> values);

/// The integrand may name the fields' components, and over faces the normal nx, ny, nz: outward, or
/// on inner faces that of `facing_one_way`.
double integrate_over_elements(const Mesh& mesh, const std::vector<SampledField>& fields,
                               const std::string& integrand, double time,
                               std::span<const Index> elements);
double integrate_over_faces(const Mesh& mesh, const std::vector<SampledField>& fields,
                            const std::string& integrand, double time,
                            std::span<const ElementSide> faces);

struct ErrorNorms {
  double l2 = 0;
  double exact_l2 = 0;
  double largest = 0;  ///< at the points of the rule
};

/// `exact` has a formula for each of the field's components.
ErrorNorms error_norms(const Mesh& mesh, const SampledField& field,
                       std::span<const Expression> exact, double time,
                       std::span<const Index> elements);

}  // namespace femish
