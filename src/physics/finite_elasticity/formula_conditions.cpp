#include "physics/finite_elasticity/formula_conditions.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "fem/dofs/constraints.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "physics/elastic/hooke.hpp"

namespace femish::finite {
namespace {

void require_cartesian(const Body& body, std::string_view load) {
  if (body.system().is_cartesian()) return;
  throw Error(std::string(load) + " needs Cartesian coordinates in finite elasticity")
      .to_fix("load the body by pressures or displacements");
}

// The linear problems' dofs know which derivatives a fixed face holds. Their element parameters are
// ours, where the coordinate has the first one's basis.
void add_displacements(const Body& body, const Problem& problem, Conditions& conditions) {
  const Mesh& mesh = body.mesh;
  const Space linear(mesh, problem);
  const Constraints constraints = constraints_of({mesh, problem, linear});
  const Array<double> fixed_values = constraints.fixed_values();
  std::vector<std::vector<BasisParameter>> parameters;
  for (const Basis& basis : mesh.bases) parameters.push_back(parameters_of(basis));

  for (const Index element : body.layout.elements()) {
    const std::vector<BasisParameter>& shared = parameters[mesh.elements.bases[element]];
    const std::span<const Index> shared_nodes = mesh.elements.nodes[element];
    std::size_t local = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const Index basis = mesh.elements.basis_for(Variable::coordinate(axis), element);
      const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
      for (std::size_t own = 0; own < parameters[basis].size(); ++own, ++local) {
        const BasisParameter& parameter = parameters[basis][own];
        const auto is_same = [&](const BasisParameter& other) {
          return shared_nodes[other.node] == nodes[parameter.node] &&
                 other.derivative == parameter.derivative;
        };
        const std::size_t i = own < shared.size() && is_same(shared[own])
                                  ? own
                                  : std::ranges::find_if(shared, is_same) - shared.begin();
        if (i == shared.size()) continue;
        const Index source = 3 * linear.stencils()[element][i] + axis;
        const double scale = linear.stencils().factor(element, i);
        const Index dof = body.layout.stencils()[element][local];
        const double factor = body.layout.stencils().factor(element, local);
        if (scale == 0 || factor == 0 || !constraints.is_fixed(source)) continue;
        conditions.is_prescribed[dof] = true;
        conditions.increments[dof] = fixed_values[source] * scale / factor;
      }
    }
  }
}

void add_force(Conditions& conditions, Index dof, double force) {
  if (force == 0) return;
  conditions.has_force[dof] = true;
  conditions.loads.forces[dof] += force;
}

// Shares a force at one of the patch's points among the element's dofs.
void add_point_force(const Layout& layout, const Patch& patch, int point, int axis, double force,
                     Conditions& conditions) {
  const double* function = patch.shapes(point, 4 * axis);
  for (Index i = patch.starts[axis]; i < patch.starts[axis + 1]; ++i) {
    add_force(conditions, layout.stencils()[patch.element][i],
              force * layout.stencils().factor(patch.element, i) * *function++);
  }
}

void add_on_face(const Body& body, const FaceCondition& condition, ElementSide face,
                 const Patch& patch, Conditions& conditions) {
  const Side side = sides_of(body.mesh.basis_of(face.element))[face.side];
  for (int i = 0; i < size_of(patch.points); ++i) {
    const ReferencePoint& point = patch.points[i];
    const Point x = body.position(point);
    if (condition.law->follows_surface) {
      std::vector<double>& pressures = conditions.loads.pressures[face];
      pressures.resize(patch.points.size());
      pressures[i] += condition.values[0](x);
      continue;
    }
    require_cartesian(body, "A traction");
    const MappedPoint mapped{.tangents = transpose(position_gradient(point.fields)),
                             .weight = std::abs(point.weight)};
    FacePoint here;
    for (std::size_t k = 0; k < condition.values.size(); ++k)
      here.given[k] = condition.values[k](x);
    const Point traction = condition.law->exchange(here).supply;
    for (int axis = 0; axis < 3; ++axis)
      add_point_force(body.layout, patch, i, axis, mapped.measure(side) * traction[axis],
                      conditions);
  }
}

void add_body_force(const Body& body, const Components& force, PatchMaker& maker,
                    Conditions& conditions) {
  require_cartesian(body, "A body force");
  ElementMap map(body.mesh);
  for (const Index element : body.layout.elements()) {
    map.move_to(element);
    const Patch patch = maker.at(map);
    for (int i = 0; i < size_of(patch.points); ++i) {
      const ReferencePoint& point = patch.points[i];
      for (int axis = 0; axis < size_of(force); ++axis) {
        add_point_force(body.layout, patch, i, axis,
                        point.volume * force[axis](map, i, body.position(point)), conditions);
      }
    }
  }
}

}  // namespace

void add_formula_conditions(const Body& body, const Problem& problem, Conditions& conditions) {
  if (problem.load_varies_in_time() || problem.fixed_values_vary_in_time()) {
    throw Error("Finite elasticity is static, so its conditions cannot depend on t")
        .to_fix("to apply them in stages: fem solve increment 0.1 step 10");
  }
  const femish::Conditions& given = problem.conditions;
  if (!given.fixed.empty()) add_displacements(body, problem, conditions);
  for (const NodeCondition& force : given.forces) {
    require_cartesian(body, "A force");
    for (const Index node : force.nodes) {
      const Index dof = body.layout.dof_of({node, force.component});
      if (dof != no_index) add_force(conditions, dof, force.value(body.mesh.position(node)));
    }
  }
  PatchMaker maker(body);
  for (const FaceCondition& condition : given.on_faces) {
    for (const ElementSide face : condition.faces) {
      if (body.mesh.elements.region_of(face.element) == problem.region)
        add_on_face(body, condition, face, maker.on(face), conditions);
    }
  }
  const Components& body_force = problem.materials.front()[properties::body_force];
  if (!is_zero(body_force)) add_body_force(body, body_force, maker, conditions);
}

}  // namespace femish::finite
