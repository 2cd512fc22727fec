#include "physics/finite_elasticity/point_state.hpp"

#include "basis/auxiliary.hpp"

namespace femish::finite {

Deformation::Deformation(const Body& body, const State& state)
    : body_(body), changes_(body.layout.reference_values(body.mesh)) {
  for (std::size_t dof = 0; dof < changes_.size(); ++dof)
    changes_[dof] = state.values[dof] - changes_[dof];
  if (body.activation != nullptr && body.activation->follows_load) activation_ = state.load_factor;
}

std::vector<PointState> Deformation::at(const Patch& patch) const {
  std::vector<double> parameters;
  body_.layout.stencils().gather(patch.element, changes_, 1, parameters);
  std::vector<PointState> states;
  for (int point = 0; point < size_of(patch.points); ++point) {
    const ReferencePoint& reference = patch.points[point];
    PointState& state = states.emplace_back(PointState{patch.fields(point, parameters)});
    const PointFields before = in_cartesian(body_.system(), reference.fields);
    const PointFields after = in_cartesian(body_.system(), state.fields);
    for (int axis = 0; axis < 3; ++axis)
      state.displacement[axis] = after[Offset{4} * axis] - before[Offset{4} * axis];

    const Tensor from_axes = product(position_gradient(after), reference.to_xi);
    state.deformation = product(from_axes, reference.axes);
    const auto stress = [&](double tension, double slope) {
      const MaterialPoint material{patch.constants_at(point), after[pressure_entry], tension, slope,
                                   body_.material.bulk_penalty};
      return stress_response(body_.material.law, material, green_strain(from_axes)).stress;
    };
    const Symmetric<double> passive = stress(0, 0);
    state.passive = congruent(transpose(reference.axes), in_full(passive));
    if (reference.tension == 0) continue;
    const double total = stress(activation_ * reference.tension, body_.activation->slope)[0];
    state.active = congruent(transpose(reference.axes), in_full({total - passive[0]}));
  }
  return states;
}

Mesh deformed_mesh(const Mesh& mesh, const Layout& layout, std::span<const double> values) {
  Mesh deformed = mesh;
  layout.for_each_nodal(3, [&](const NodalParameter& parameter, Index dof) {
    NodalVariable& coordinate = deformed.nodes.coordinates[parameter.axis];
    if (parameter.slot >= coordinate.slot_count) return;
    coordinate.at(parameter.node)[parameter.version * coordinate.slot_count + parameter.slot] =
        values[dof];
  });
  return deformed;
}

std::vector<double> starting_values(const Body& body) {
  const Layout& layout = body.layout;
  std::vector<double> values = layout.reference_values(body.mesh);
  if (body.formulation.variable_count() == 3 || !body.material.law.starts_balanced) return values;

  PatchMaker maker(body);
  ElementMap centre(body.mesh, point_rule({0.25, 0.25, 0.25}));
  for (const Index element : layout.elements()) {
    centre.move_to(element);
    const Patch patch = maker.at(centre);
    const double pressure =
        -stress_response(body.material.law, {patch.constants_at(0)}, {}).stress[0] / 2;
    for (const Index node : layout.pressure_nodes(element))
      values[layout.dof_of({node, pressure_variable})] = pressure;
    if (layout.pressure_nodes(element).empty() &&
        loaded_face(layout.pressure_basis(element)->auxiliary, 0) < 0)
      values[layout.auxiliary_dof(element, 0)] = pressure;
  }
  return values;
}

}  // namespace femish::finite
