#include "commands/mesh_commit.hpp"

#include "mesh/variable_copy.hpp"
#include "model/analysis.hpp"
#include "physics/scalar/five_point.hpp"

namespace femish::commands {

void commit_reshaped(Session& session, Mesh draft) {
  Model& model = *session.model;
  const std::string doubt = inversion_warning(draft);
  model.reshape_mesh(std::move(draft), first_indices(model.mesh.nodes.size()));
  if (!doubt.empty()) session.warn(doubt);
  if (model.analysis().problem && model.analysis().problem->five_point &&
      !is_orthogonal(model.mesh)) {
    session.warn(std::string(five_point_needs_right_angles));
  }
}

void copy_field_to_coordinate(Mesh& mesh, std::span<const Index> nodes, int field, int axis,
                              bool adds) {
  const Variable source{Variable::Kind::field, field};
  if (!mesh.nodes.has(source) || std::ranges::none_of(nodes, [&](Index node) {
        return mesh.nodes[source].version_count(node) > 0;
      })) {
    throw Error(fmt::format("Field variable {} is not defined at these nodes", field + 1))
        .to_fix("first: fem define field;r;NAME, or fem update field from geometry");
  }
  copy_variable(mesh, source, Variable::coordinate(axis), nodes, {}, adds);
}

}  // namespace femish::commands
