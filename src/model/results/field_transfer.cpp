#include "model/results/field_transfer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/marks.hpp"
#include "fem/problem/problem.hpp"
#include "mesh/regions.hpp"
#include "mesh/variable_copy.hpp"
#include "model/results/result_reader.hpp"

namespace femish {
namespace {

constexpr Variable field_variable(int component) { return {Variable::Kind::field, component}; }

}  // namespace

std::optional<double> slot_of(const NodalVariable& source, Index node, int version, int slot) {
  const int count = source.version_count(node);
  if (count == 0 || slot >= source.slot_count) return std::nullopt;
  return source.slot(node, std::min(version, count - 1), slot);
}

Mesh with_geometry_as_fields(Mesh mesh) {
  mesh.nodes.fields.clear();
  mesh.elements.fields.clear();
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    copy_variable(mesh, Variable::coordinate(axis), field_variable(axis),
                  first_indices(mesh.nodes.size()), first_indices(mesh.elements.size()));
  }
  return mesh;
}

Mesh as_fields(const Model& model, Quantity quantity) {
  if (quantity == Quantity::geometry) return with_geometry_as_fields(model.mesh);
  if (quantity == Quantity::solution) return results_of(model).as_fields(model);
  Mesh mesh = model.mesh;
  if (quantity == Quantity::fibre) {
    mesh.nodes.fields = mesh.nodes.fibres;
    mesh.elements.fields = mesh.elements.fibres;
  }
  return mesh;
}

// Each source joins the draft for a moment, as a last field variable.
void substitute_fields(Mesh& draft, const Mesh& source, const Substitution& substitution,
                       std::span<const Index> nodes, std::span<const Index> elements) {
  for (std::size_t pair = 0; pair < substitution.targets.size(); ++pair) {
    const Variable target = field_variable(substitution.targets[pair]);
    const Variable given = field_variable(substitution.sources[pair]);
    if (target.component > size_of(draft.nodes.fields)) {
      throw Error(fmt::format("Field variable {} cannot be made before variable {}",
                              target.component + 1, draft.nodes.fields.size() + 1))
          .to_fix("number new variables in order");
    }
    const Variable guest =
        field_variable(std::max(size_of(draft.nodes.fields), target.component + 1));
    draft.nodes[guest] = source.nodes[given];
    draft.elements[guest] = source.elements.has(given) ? source.elements[given] : ElementVariable();
    for (double& slot : draft.nodes[guest].slots) slot *= substitution.sign;
    copy_variable(draft, guest, target, nodes, elements, substitution.adds);
    draft.nodes.fields.resize(guest.component);
    draft.elements.fields.resize(guest.component);
  }
}

}  // namespace femish
