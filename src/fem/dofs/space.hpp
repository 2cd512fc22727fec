#pragma once

#include <array>
#include <map>

#include "fem/dofs/stencils.hpp"
#include "mesh/mesh.hpp"

namespace femish {

struct Problem;

/// One number stored at a node. All four count from 0.
struct NodalParameter {
  Index node = 0;
  int axis = 0;  ///< the coordinate, or the field of a Space that stands for it
  int version = 0;
  int slot = 0;
};

/// One unknown function.
struct Field {
  /// How an element interpolates it. There is no basis where it is not defined.
  struct Interpolation {
    const Basis* basis = nullptr;
    std::span<const Index> nodes;
    std::span<const Index> versions;
    std::span<const double> scale_factors;
  };

  std::function<Interpolation(Index element)> in;
  /// If it is given, each of its versions has dofs of its own, which constraints may tie.
  const NodalVariable* versions = nullptr;
  /// Otherwise the field may be kept continuous: a node has one value, and where it has versions,
  /// or an element repeats it, each derivative belongs to the edge or face along which it points.
  bool is_continuous = false;
  int least_slot_count = 0;             ///< beyond this, a node has the slots that its elements use
  bool has_element_parameters = false;  ///< the auxiliary ones of its bases
};

/// The one numbering of dofs. Parameters go field by field, then by node, version and slot; those
/// of the elements come last. Each has a dof for each component:
///
///     dof = parameter * component_count + component
class Space {
 public:
  /// Where the parameters are just the nodes, a mesh that stays lends its own lists of them.
  enum class MeshLife { passes, stays };

  Space(const Mesh& mesh, std::span<const Field> fields, int component_count = 1);
  /// That of a problem whose solution is one continuous field.
  Space(const Mesh& mesh, const Problem& problem, MeshLife life = MeshLife::passes);

  int component_count() const { return stencils_.width; }
  Index parameter_count() const { return stencils_.point_count; }
  Index size() const { return parameter_count() * component_count(); }

  /// By element: the parameters of each field's basis in turn. None outside the region.
  const Stencils& stencils() const { return stencils_; }

  /// no_index for a dof of an element.
  Index node_of(Index dof) const { return node_of_[dof / component_count()]; }
  /// Whether it is its node's value of the first field.
  bool is_value(Index dof) const { return dof - at_node(node_of(dof)) < component_count(); }
  /// The first of the node's dofs in the first field; no_index if it has none.
  Index at_node(Index node) const {
    const Array<Index>& starts = fields_[0].starts;
    return starts[node] < starts[node + 1] ? starts[node] * component_count() : no_index;
  }

  Index first_dof(int field) const { return fields_[field].starts.front() * component_count(); }
  /// How many slots a file has for the node.
  int slot_count(int field, Index node) const;
  int slot_count(Index node) const { return slot_count(0, node); }
  int version_count(int field, Index node) const;
  /// The first component; no_index if there is no such dof.
  Index dof_of(const NodalParameter& parameter) const;

  /// Calls `visit(parameter, dof)` for the nodal parameters of the first `field_count` fields.
  template <class Visit>
  void for_each_nodal(int field_count, Visit visit) const {
    for (int field = 0; field < field_count; ++field) {
      const Array<Index>& starts = fields_[field].starts;
      for (Index node = 0; node + 1 < size_of(starts); ++node) {
        const int slots = slot_count(field, node);
        for (Index i = 0; i < starts[node + 1] - starts[node]; ++i) {
          visit(NodalParameter{node, field, i / slots, i % slots},
                (starts[node] + i) * component_count());
        }
      }
    }
  }

  int auxiliary_count(Index element) const {
    return auxiliary_starts_.empty() ? 0
                                     : auxiliary_starts_[element + 1] - auxiliary_starts_[element];
  }
  Index auxiliary_dof(Index element, int place) const { return auxiliary_starts_[element] + place; }

  /// A value or derivative of a continuous field, as a file names it, is `ratio` times a parameter.
  struct Link {
    Index parameter;
    double ratio;
    std::array<int, 3> versions;  ///< of each coordinate, in an element that uses it
  };

  /// Those behind one slot of a node. There can be several only at a node with versions, or one
  /// that an element repeats. `version` is that of coordinate `axis`, or -1 for any.
  std::vector<Link> links(Index node, int slot, int axis, int version) const;

 private:
  class Placer;

  struct Numbering {
    Array<Index> starts;           ///< by node
    std::vector<int> slot_counts;  ///< by node; empty if each has one version
  };

  void number(const Mesh& mesh, std::span<const Field> fields);
  void add_field(const Field& field, std::vector<int> slot_counts);
  void add_parameters(Index node, Offset count);

  Stencils stencils_;
  std::vector<Numbering> fields_;
  std::vector<Index> auxiliary_starts_;
  Array<Index> node_of_;
  /// By node and slot, where the derivatives belong to edges and faces. Parameters count from the
  /// node's first.
  std::map<Index, std::vector<std::vector<Link>>> irregular_;
};

}  // namespace femish
