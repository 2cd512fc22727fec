#pragma once

#include <array>
#include <vector>

#include "physics/version_ties.hpp"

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

/// Numbers the dofs: variable by variable, then by node, version and slot. The pressure's element
/// parameters come last. A node has the slots that its elements use.
class Layout {
 public:
  /// What is stored: a coordinate, a derivative of one, or a pressure.
  enum class Kind : std::uint8_t { value, first, second, third, nodal_pressure, element_pressure };

  /// Throws if the mesh cannot carry the problem.
  Layout(const Mesh& mesh, const Formulation& formulation);

  Index size() const { return size_of(kinds_); }
  Index coordinate_dof_count() const { return starts_[pressure_variable].front(); }
  Kind kind_of(Index dof) const { return kinds_[dof]; }

  int slot_count(int variable, Index node) const { return slot_counts_[variable][node]; }
  int version_count(int variable, Index node) const;

  /// no_index if there is no such dof.
  Index dof_of(const NodalParameter& parameter) const;

  /// Calls `visit(parameter, dof)` for each nodal dof of the first `variable_count` variables.
  template <class Visit>
  void for_each_nodal(int variable_count, Visit visit) const {
    for (int variable = 0; variable < variable_count; ++variable) {
      for (Index node = 0; node < size_of(slot_counts_[variable]); ++node) {
        const Index start = starts_[variable][node];
        const int slots = slot_count(variable, node);
        for (Index dof = start; dof < starts_[variable][node + 1]; ++dof)
          visit(NodalParameter{node, variable, (dof - start) / slots, (dof - start) % slots}, dof);
      }
    }
  }

  int auxiliary_count(Index element) const {
    return auxiliary_starts_[element + 1] - auxiliary_starts_[element];
  }
  Index auxiliary_dof(Index element, int parameter) const {
    return auxiliary_starts_[element] + parameter;
  }

  /// Those of the region, ascending.
  const std::vector<Index>& elements() const { return elements_; }

  /// An element's parameters are those of each variable's basis in turn. Each is a dof times a
  /// scale factor.
  std::span<const Index> dofs(Index element) const { return dofs_[element]; }
  std::span<const double> factors(Index element) const { return factors_[element]; }

  /// Null if the material is compressible.
  const Basis* pressure_basis(Index element) const;
  std::span<const Index> pressure_nodes(Index element) const { return pressure_nodes_[element]; }

  /// The undeformed coordinates, and no pressure.
  std::vector<double> reference_values(const Mesh& mesh) const;

 private:
  struct LocalDof {
    NodalParameter parameter;
    unsigned derivative;
    double factor;
  };

  void choose_pressure_bases(const Mesh& mesh, const Formulation& formulation);
  void list_nodal(const Mesh& mesh, Index element, std::vector<LocalDof>& list) const;

  std::vector<Index> elements_;
  std::array<std::vector<Index>, 4> starts_;
  std::array<std::vector<int>, 4> slot_counts_;
  std::vector<Index> auxiliary_starts_;
  std::vector<Kind> kinds_;
  IndexLists dofs_;
  Lists<double> factors_;

  std::vector<Basis> bases_;  ///< the mesh's, and any that only the pressure has
  std::vector<std::vector<BasisParameter>> parameters_;
  std::vector<Index> pressure_bases_;
  IndexLists pressure_nodes_;
};

}  // namespace femish::finite
