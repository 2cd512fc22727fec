#pragma once

#include <algorithm>

#include "fem/dofs/space.hpp"
#include "fem/problem/cm_choice.hpp"
#include "fem/problem/problem.hpp"

namespace femish {

class FormPoint;

/// A problem on its mesh and space, at one time. It only refers to them.
struct Discretisation {
  const Mesh& mesh;
  const Problem& problem;
  const Space& space;
  double time = 0;

  Discretisation at(double other) const { return {mesh, problem, space, other}; }

  /// Whether the solution is interpolated like the geometry.
  bool is_isoparametric() const;
  /// Whether a batched kernel can serve, and the mesh is large enough to repay its tables.
  bool suits_batches() const { return mesh.elements.size() >= 256 && is_isoparametric(); }
};

/// An equation's integrals over the elements.
struct Form {
  std::vector<Term> terms;
  std::vector<Term> inertia;  ///< what multiplies du/dt, or the acceleration
};

/// A result that comes from the solution's derivatives, such as a flux or a stress.
struct Derived {
  std::string name;
  std::vector<std::string> components;
  /// Sets its components at a point, given the element's parameters.
  std::function<void(FormPoint& point, std::span<const double> local, double* values)> evaluate;
};

/// "u", then "u2" and so on, for dependent variables from 0.
std::string numbered_name(std::string stem, int variable);
/// "ux", "uy" and so on.
std::vector<std::string> vector_names(const std::string& stem, int count);

/// What is asked of an equation, which chooses the procedure that solves it.
enum class Course { steady, transient, vibration, load_path };

/// Each is a file in physics/equations, from which its word in `fem define equation;c`, the options
/// of `fem define material;c`, their help, the assembly and the results all follow.
struct Equation {
  std::string_view keyword;  ///< with its shortest form, as in `po[isson]`
  std::string_view help;
  int place = 100;  ///< in help
  Unknown unknown = Unknown::scalar;
  Course course = Course::steady;
  std::vector<const Property*> properties;

  /// Null if the solution is not one continuous field. The kernels refer to what `on` does.
  Form (*form)(const Discretisation& on) = nullptr;
  std::vector<Derived> (*derived)(const Discretisation& on) = nullptr;
  bool has_five_point = false;  ///< whether `form` heeds that option
  cm::Choice in_cm;             ///< none if cm lacks it, and then it has no files

  std::string name() const { return Keyword(keyword).word; }
  bool has(const Property& property) const { return std::ranges::count(properties, &property) > 0; }
};

}  // namespace femish
