#pragma once

#include <string_view>
#include <vector>

#include "physics/conditions.hpp"
#include "physics/material.hpp"

namespace femish {

enum class Equation {
  laplace,
  poisson,
  helmholtz,
  yukawa,
  diffusion,
  elasticity,
  modal,
  finite_elasticity
};

/// The word for it in `fem define equation;c`.
std::string_view name_of(Equation equation);

/// How a 2-D elastic body stands for a solid, unless its region has an axis of symmetry.
enum class Plane { none, stress, strain };

/// Which of an element's nodes its matrix couples.
enum class Coupling { all_nodes, along_edges };

/// The steps of a problem, in the order that cm requires.
enum class Definition { equation, material, initial, solve, solution };

/// An equation on one region, with its coefficients and conditions.
struct Problem {
  Equation equation = Equation::poisson;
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

  bool is_elastic() const { return equation >= Equation::elasticity; }
  Coupling coupling() const { return five_point ? Coupling::along_edges : Coupling::all_nodes; }
  Index basis_in(const Mesh& mesh, Index element) const {
    return bases.empty() ? mesh.elements.bases[element] : bases[element];
  }

  /// Without fibres, cm's material axes follow each element's xi. Ours are then x, y and z.
  bool has_element_axes(const Mesh& mesh) const {
    return is_from_file || !mesh.nodes.fibres.empty();
  }

  /// Whether the matrix is symmetric and positive definite, once the body is held.
  bool is_definite() const;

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
