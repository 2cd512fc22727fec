#pragma once

#include <array>
#include <vector>

#include "fem/dofs/version_ties.hpp"

namespace femish::finite {

/// The dependent variables are the three deformed coordinates, and then the pressure.
inline constexpr int pressure_variable = 3;

/// What an .ipequa settles.
struct Formulation {
  enum class Kind { compressible = 1, incompressible = 2, lung = 6 };  ///< as in its menu

  int region = 0;
  Kind kind = Kind::incompressible;
  bool is_sparse = true;

  /// Of each variable, by element. Empty if a command set up the problem: the coordinates then have
  /// the geometry's bases, and the pressure is of a lower order.
  std::array<std::vector<Index>, 4> bases;

  bool is_from_file() const { return !bases[0].empty(); }
  int variable_count() const { return kind == Kind::incompressible ? 4 : 3; }

  /// The basis whose Gauss points the element is integrated with.
  Index rule_basis(const Mesh& mesh, Index element) const {
    return is_from_file() ? bases[0][element] : mesh.elements.bases[element];
  }
};

/// How the pressure is interpolated, if the material is incompressible.
class PressureBases {
 public:
  /// Throws if the mesh cannot carry the problem.
  PressureBases(const Mesh& mesh, const Formulation& formulation);

  /// Null if the material is compressible.
  const Basis* pressure_basis(Index element) const;
  std::span<const Index> pressure_nodes(Index element) const { return pressure_nodes_[element]; }

  Field::Interpolation in(const Mesh& mesh, Index element) const;

  /// Those of the region, ascending.
  const std::vector<Index>& elements() const { return elements_; }

 private:
  void choose(const Mesh& mesh, const Formulation& formulation);

  std::vector<Index> elements_;
  std::vector<Basis> bases_;  ///< the mesh's, and any that only the pressure has
  std::vector<Index> pressure_bases_;
  IndexLists pressure_nodes_;
};

/// The space of the three deformed coordinates, with all their versions, and the pressure.
class Layout : public PressureBases, public Space {
 public:
  /// What is stored: a coordinate, a derivative of one, or a pressure.
  enum class Kind : std::uint8_t { value, first, second, third, nodal_pressure, element_pressure };

  Layout(const Mesh& mesh, const Formulation& formulation);

  Index coordinate_dof_count() const { return first_dof(pressure_variable); }
  Kind kind_of(Index dof) const { return kinds_[dof]; }

  /// The undeformed coordinates, and no pressure.
  std::vector<double> reference_values(const Mesh& mesh) const;

 private:
  std::vector<Kind> kinds_;
};

}  // namespace femish::finite
