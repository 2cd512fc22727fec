#include "model/fit_runs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/error.hpp"
#include "mesh/geometry/scale_factors.hpp"
#include "mesh/regions.hpp"
#include "mesh/variable_copy.hpp"
#include "model/analysis.hpp"

namespace femish {
namespace {

constexpr Variable field(int component) { return {Variable::Kind::field, component}; }

void require_geometric(const Fit& fit, std::string_view remedy) {
  if (fit.kind == DataKind::geometry) return;
  throw Error(fmt::format("The fit is of a {}, not of the geometry", name_of(fit.kind)))
      .to_fix(std::string(remedy));
}

std::vector<Search> searches_to_repeat(const Fitting& fitting, const Fit& fit) {
  const auto is_by_distance = [](const Search& search) {
    return search.method != Search::Method::contain && search.method != Search::Method::linear;
  };
  if (!fitting.searches.empty() &&
      std::all_of(fitting.searches.begin(), fitting.searches.end(), is_by_distance))
    return fitting.searches;
  return {{Search::Method::closest, fit.parts}};
}

}  // namespace

FitState& required_fit(Model& model) {
  return model.fitting->required_fit(model.analysis().problem_class);
}

bool fields_hold_geometry(const Mesh& mesh) {
  for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis) {
    if (!mesh.nodes.has(field(axis)) ||
        mesh.nodes.fields[axis].slots != mesh.nodes.coordinates[axis].slots)
      return false;
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      if (mesh.elements.basis_for(field(axis), element) !=
          mesh.elements.basis_for(Variable::coordinate(axis), element))
        return false;
    }
  }
  return true;
}

void provide_variable(Mesh& mesh, Variable variable, int region) {
  const std::vector<Index> elements = elements_of_region(mesh, region);
  for (Variable next{variable.kind, 0}; next.component <= variable.component; ++next.component) {
    const bool exists = mesh.nodes.has(next);
    if (exists && next.component < variable.component) continue;
    std::vector<Index> nodes = nodes_of_region(mesh, region);
    std::erase_if(nodes,
                  [&](Index node) { return exists && mesh.nodes[next].version_count(node) > 0; });
    if (nodes.empty() && std::none_of(elements.begin(), elements.end(), [&](Index element) {
          return mesh.elements.basis_for(next, element) == no_index;
        }))
      continue;
    copy_variable(mesh, Variable::coordinate(0), next, nodes, elements);
    for (const Index node : nodes) std::ranges::fill(mesh.nodes[next].at(node), 0);
  }
}

FitReport run_fit(Model& model) {
  FitState& state = required_fit(model);
  const Fitting& fitting = *model.fitting;
  fitting.require_sites();
  Mesh draft = state.has_own_storage ? with_geometry_as_fields(model.mesh) : model.mesh;
  if (state.fit.kind == DataKind::geometry && !state.is_fresh) store_geometry(draft, state.fit);
  if (state.has_own_storage && state.is_fresh) draft.nodes.fields = state.own_result;
  FitReport report = solve_fit(draft, state.fit, fitting.data, fitting.sites, model.mapping.get());
  if (state.has_own_storage) {
    state.own_result = std::move(draft.nodes.fields);
  } else {
    model.annotate_mesh(std::move(draft));
  }
  state.is_fresh = true;
  return report;
}

void run_iterated_fit(Model& model, const FitIteration& iteration, IteratedMesh& latest) {
  const FitState& state = required_fit(model);
  const Fitting& fitting = *model.fitting;
  fitting.require_data();
  require_geometric(state.fit, "leave out iterate: one solve finds a field or fibre");
  std::vector<Site> sites = fitting.sites;
  sites.resize(fitting.data.size());
  const auto accept = [&](const Mesh& mesh, const IteratedFit& outcome) {
    IteratedMesh result{mesh, outcome};
    if (state.has_own_storage) {
      result.mesh.nodes.fields = model.mesh.nodes.fields;
      result.mesh.elements.fields = model.mesh.elements.fields;
      if (!model.mesh.nodes.fields.empty()) update_scale_factors(result.mesh);
    }
    latest = std::move(result);
  };
  iterate_fit(state.has_own_storage ? with_geometry_as_fields(model.mesh) : model.mesh, state.fit,
              fitting.data, std::move(sites), searches_to_repeat(fitting, state.fit),
              model.mapping.get(), iteration, accept);
}

void adopt_fit(Mesh& draft, const FitState& state, std::span<const Index> nodes) {
  require_geometric(state.fit, "leave this command out: the result is already in place");
  if (!state.has_own_storage) return adopt_geometry(draft, state.fit, nodes);
  if (state.own_result.empty() || state.own_result[0].node_count() != draft.nodes.size())
    throw Error("There is no result of a fit to take").to_fix("first: fem fit");
  std::vector<NodalVariable> fields = std::exchange(draft.nodes.fields, state.own_result);
  for (const FitVariable& variable : state.fit.problems.front())
    copy_variable(draft, variable.stored, Variable::coordinate(variable.column), nodes, {});
  draft.nodes.fields = std::move(fields);
}

std::vector<double> data_errors(const Fitting& fitting, const Mesh& geometry) {
  const DataPoints& data = fitting.data;
  const Fit* fit = fitting.latest_fit();
  if (fit == nullptr || fit->kind == DataKind::geometry ||
      fit->problems[0][0].column >= data.value_count)
    return distances(geometry, fitting.sites, data.positions);
  const FitVariable& variable = fit->problems[0][0];
  std::vector<double> errors = values_at(geometry, variable.stored, fitting.sites);
  for (Index point = 0; point < data.size(); ++point) {
    errors[point] -= data.values_of(point)[variable.column];
    // A fibre is the same when it is turned end for end.
    if (fit->kind != DataKind::field)
      errors[point] = std::remainder(errors[point], std::numbers::pi);
  }
  return errors;
}

}  // namespace femish
