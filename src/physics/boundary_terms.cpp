#include "physics/boundary_terms.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "mesh/face_normals.hpp"
#include "physics/form_point.hpp"
#include "physics/nodal_values.hpp"

namespace femish {
namespace {

using Kind = FaceCondition::Kind;

// What a condition puts into a unit of area is supply - loss * u.
struct Exchange {
  Point supply{};
  double loss = 0;
};

Exchange exchange_at(const FaceCondition& condition, const FormPoint& point, const Side& side) {
  Point values{};
  for (std::size_t i = 0; i < condition.values.size(); ++i)
    values[i] = condition.values[i](point.position(), point.time());
  if (condition.kind == Kind::pressure) return {-values[0] * outward_normal(point.mapped(), side)};
  if (condition.kind != Kind::convection) return {values};
  if (values[0] >= 0) return {{values[0] * values[1]}, values[0]};
  throw Error(
      fmt::format("The convection coefficient is {:g} on element {}, and cannot be negative",
                  values[0], point.mesh().elements.numbers[point.element()]))
      .to_fix("give a positive one: heat then flows from the warmer side");
}

// Calls `add(element, matrix, load)` for each face. Only convection has a matrix, which finite
// differences lump, having no entries across a face.
template <class Add>
void integrate_faces(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time,
                     Add add) {
  std::vector<std::vector<Side>> sides;
  for (const Basis& basis : mesh.bases) sides.push_back(sides_of(basis));
  Integration integrate(mesh, problem, time);
  const std::size_t width = dofs.component_count();
  std::vector<double> matrix;
  std::vector<double> load;
  for (const FaceCondition& condition : problem.conditions.on_faces) {
    for (const ElementSide face : condition.faces) {
      check_interrupt();
      const std::size_t count = dofs.of_elements()[face.element].size() * width;
      if (count == 0) continue;
      load.assign(count, 0);
      matrix.assign(condition.kind == Kind::convection ? count * count : 0, 0);
      const Side& side = sides[mesh.elements.bases[face.element]][face.side];
      const auto add_point = [&](const FormPoint& point) {
        const double area = point.mapped().measure(side) * point(problem.materials[0].thickness);
        if (area == 0) return;
        const Exchange exchange = exchange_at(condition, point, side);
        const std::span<const double> shapes = point.shapes();
        for (std::size_t i = 0; i < count; ++i) {
          load[i] += area * shapes[i / width] * exchange.supply[i % width];
          for (std::size_t j = 0; j < count && !matrix.empty(); ++j)
            matrix[i * count + (problem.five_point ? i : j)] +=
                area * exchange.loss * (shapes[i] * shapes[j]);
        }
      };
      integrate(face.element, add_point, face.side);
      add(face.element, std::span(matrix), std::span(load));
    }
  }
}

// Calls `add(dof, ratio, value)`. An entry that stands for several dofs goes to the first.
template <class Add>
void for_each_entry(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                    std::span<const NodalEntry> entries, Add add) {
  for (const NodalEntry& entry : entries) {
    const std::vector<Dofs::Link> links = links_of(mesh, problem, dofs, entry);
    if (!links.empty())
      add(links[0].parameter * dofs.component_count() + entry.component, links[0].ratio,
          entry.value);
  }
}

void add_nodal_loads(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time,
                     std::span<double> load) {
  for (const NodeCondition& force : problem.conditions.forces) {
    for (const Index node : force.nodes) {
      if (dofs.at_node(node) != no_index)
        load[dofs.at_node(node) + force.component] += force.value(mesh.position(node), time);
    }
  }
  for_each_entry(mesh, problem, dofs, problem.conditions.load_entries,
                 [&](Index dof, double ratio, double value) { load[dof] += ratio * value; });
}

}  // namespace

void add_boundary_terms(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time,
                        LinearSystem& system) {
  const bool has_matrix = system.matrix.row_count > 0;
  add_nodal_loads(mesh, problem, dofs, time, system.load);
  integrate_faces(mesh, problem, dofs, time,
                  [&](Index element, std::span<double> matrix, std::span<double> load) {
                    add_element(dofs, element, has_matrix ? matrix : matrix.first(0), load, system);
                  });
  if (!has_matrix) return;
  for_each_entry(mesh, problem, dofs, problem.conditions.feedback_entries,
                 [&](Index dof, double ratio, double value) {
                   const std::span<const Index> columns = system.matrix.columns_of(dof);
                   const auto diagonal = std::ranges::lower_bound(columns, dof) - columns.begin();
                   system.matrix.values[system.matrix.row_index[dof] + diagonal] -=
                       ratio * ratio * value;
                 });
}

void add_boundary_terms(const Mesh& mesh, const Problem& problem, const Dofs& dofs, double time,
                        BlockMatrix& matrix) {
  const auto add_face = [&](Index element, std::span<double> entries, std::span<double> load) {
    const std::span<const Index> parameters = dofs.of_elements()[element];
    const std::span<const double> factors = dofs.factors(element);
    const Index width = dofs.component_count();
    for (Index k = 0; k < size_of(entries); ++k) {
      if (entries[k] == 0) continue;
      const Index i = k / size_of(load);
      const Index j = k % size_of(load);
      matrix.at(parameters[i / width] * width + i % width,
                parameters[j / width] * width + j % width) +=
          factors.empty() ? entries[k] : entries[k] * (factors[i / width] * factors[j / width]);
    }
  };
  if (std::ranges::count(problem.conditions.on_faces, Kind::convection, &FaceCondition::kind) > 0)
    integrate_faces(mesh, problem, dofs, time, add_face);
  for_each_entry(
      mesh, problem, dofs, problem.conditions.feedback_entries,
      [&](Index dof, double ratio, double value) { matrix.at(dof, dof) -= ratio * ratio * value; });
}

Array<double> applied_forces(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                             std::span<const double> values, double time) {
  LinearSystem system{{}, Array<double>(dofs.size())};
  add_nodal_loads(mesh, problem, dofs, time, system.load);
  std::vector<double> local;
  integrate_faces(mesh, problem, dofs, time,
                  [&](Index element, std::span<double> matrix, std::span<double> load) {
                    dofs.gather(element, values, dofs.component_count(), local);
                    for (std::size_t i = 0; i < matrix.size(); ++i)
                      load[i / load.size()] -= matrix[i] * local[i % load.size()];
                    add_element(dofs, element, {}, load, system);
                  });
  for_each_entry(mesh, problem, dofs, problem.conditions.feedback_entries,
                 [&](Index dof, double ratio, double value) {
                   system.load[dof] += ratio * ratio * value * values[dof];
                 });
  return std::move(system.load);
}

}  // namespace femish
