#pragma once

#include <string_view>
#include <vector>

#include "fem/problem/conditions.hpp"
#include "fem/problem/material.hpp"

namespace femish {

struct Equation;

/// How a 2-D elastic body stands for a solid, unless its region has an axis of symmetry.
enum class Plane { none, stress, strain };

/// The steps of a problem, in the order that cm requires.
enum class Definition { equation, material, initial, solve, solution };

/// An equation on one region, with its coefficients and conditions.
struct Problem {
  const Equation* equation = nullptr;
  int region = 0;
  int component_count = 1;  ///< of the solution
  Plane plane = Plane::none;
  bool five_point = false;  ///< finite differences in place of Galerkin's method

  /// The solution's basis in each element; empty if it is that of the first coordinate.
  std::vector<Index> bases;

  /// One for each dependent variable of a scalar equation, and one for an elastic body.
  std::vector<Material> materials{Material()};
  Conditions conditions;

  bool is_from_file = false;  ///< an .ipequa, so that it keeps cm's conventions
  /// What only that file says.
  struct FromFile {
    bool is_standard_laplace = false;  ///< which has no conductivity
    bool has_thermal_strain = false;
    bool is_sparse = true;
  } from_file;
  Definition defined = Definition::solve;  ///< the furthest made; `;c` needs no more

  // What its equation declares.
  bool moves_body() const;  ///< the solution is a displacement
  bool is_transient() const;
  bool is_vibration() const;

  Index basis_in(const Mesh& mesh, Index element) const {
    return bases.empty() ? mesh.elements.bases[element] : bases[element];
  }

  /// Without fibres, cm's material axes follow each element's xi. Ours are then x, y and z.
  bool has_element_axes(const Mesh& mesh) const {
    return is_from_file || !mesh.nodes.fibres.empty();
  }

  /// Calls `visit(property, coefficient)` for every component that has been given.
  template <class Visit>
  void for_each_coefficient(Visit visit) const {
    for (const Material& material : materials) {
      for (const auto& [property, components] : material.given) {
        for (const Coefficient& coefficient : components) visit(*property, coefficient);
      }
    }
  }

  bool uses_fields() const;
  /// Whether any coefficient or condition does.
  bool depends_on_time() const;
  bool matrices_vary_in_time() const;
  bool load_varies_in_time() const;
  bool fixed_values_vary_in_time() const;

  /// Throws an Error that names the first definition before `step` which is still to be made.
  void require_before(Definition step) const;

  void follow_nodes(const NewOfOld& new_of_old, Index node_count);
};

}  // namespace femish
