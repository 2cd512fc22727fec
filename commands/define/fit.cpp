#include "commands/commands.hpp"
#include "commands/data_options.hpp"
#include "commands/ip_exchange.hpp"
#include "formats/ip/fit_file.hpp"
#include "mesh/editing/nodal_derivatives.hpp"
#include "mesh/search/patches.hpp"
#include "mesh/topology/selection.hpp"
#include "model/fit_runs.hpp"

namespace femish::commands {
namespace {

// A fit with no variables yet.
Fit outline(const Model& model, const Arguments& arguments, DataKind usual_kind) {
  const Mesh& mesh = model.mesh;
  Fit fit{kind_of(arguments, usual_kind), chosen_region(mesh, arguments)};
  if (arguments.has("faces")) {
    refuse_options(arguments, "elements", "faces");
    fit.parts = distinct_faces(mesh, select_faces(mesh, arguments.text("faces")));
  } else if (arguments.has("elements") || model.fitting->faces.empty()) {
    fit.parts = whole_elements(elements_to_fit(mesh, arguments));
  } else {
    fit.parts = model.fitting->faces;
  }
  if (!arguments.has("region")) fit.region = mesh.elements.region_of(fit.parts[0].element);
  for (const ElementSide& part : fit.parts) {
    if (mesh.elements.region_of(part.element) == fit.region) continue;
    throw Error(fmt::format("Element {} is not in region {}", mesh.elements.numbers[part.element],
                            fit.region + 1))
        .to_fix("fit one region at a time");
  }
  return fit;
}

void adopt(Model& model, const Arguments& arguments, FitState state) {
  Fitting& fitting = *model.fitting;
  const int problem_class = arguments.integer_or("class", 1);
  const DataKind kind = state.fit.kind;
  fitting.fits[problem_class] = std::move(state);
  fitting.latest_class = problem_class;
  fitting.latest_kind = kind;
}

// In curvilinear coordinates the projection has matched the angles, so only the first is fitted.
std::vector<FitProblem> usual_problems(const Model& model, const Arguments& arguments,
                                       const Fit& fit) {
  if (is_angle(fit.kind)) {
    refuse_options(arguments, "variables", name_of(fit.kind));
    return {{{{Variable::Kind::fibre, fit.kind == DataKind::fibre ? 0 : 2}, 0}}};
  }
  const bool is_geometry = fit.kind == DataKind::geometry;
  const int coordinates = model.mesh.nodes.coordinate_count;
  const int most = is_geometry ? coordinates : std::max(1, model.fitting->data.value_count);
  std::vector<Index> chosen =
      first_indices(is_geometry && !model.mesh.regions[fit.region].is_cartesian() ? 1 : most);
  if (arguments.has("variables")) {
    chosen = ascending(not_empty(arguments.integers("variables"), arguments.text("variables")));
    for (Index& variable : chosen) variable = index_from(variable, most, "variables");
  }
  std::vector<FitProblem> problems;
  for (const Index variable : chosen) {
    if (!is_geometry || problems.empty()) problems.emplace_back();
    problems.back().push_back({{Variable::Kind::field, variable}, variable});
  }
  return problems;
}

SmoothingWeights given_weights(const Arguments& arguments, int dimension) {
  const std::vector<double> given = arguments.reals("smoothing");
  if ((given.size() != 2 && size_of(given) != smoothing_weight_count(dimension)) ||
      *std::min_element(given.begin(), given.end()) < 0) {
    throw Error(
        fmt::format("\"{}\" will not do for smoothing", excerpt(arguments.text("smoothing"))))
        .to_fix(
            "give two weights of 0 or more, for first and second derivatives, as in 0.001,0.01; or "
            "one for each derivative, in the order of an .ipfit");
  }
  SmoothingWeights weights{};
  for (int term = 0; term < smoothing_weight_count(dimension); ++term) {
    const auto [i, j, k] = smoothed_derivatives[term];
    weights[term] = given.size() > 2 ? given[term] : i + j + k <= 2 ? given[i + j + k - 1] : 0;
  }
  return weights;
}

void fix_nodes(const Mesh& mesh, const Arguments& arguments, Fit& fit) {
  for (const std::string_view option : {"fix", "pin"}) {
    if (!arguments.has(option)) continue;
    const std::string list = arguments.text(option);
    const int slot_count = option == "fix" ? FitVariable::most_slots : 1;
    for (const Index node : not_empty(select_nodes(mesh, list), list)) {
      for (FitProblem& problem : fit.problems) {
        for (FitVariable& variable : problem) {
          const int versions = mesh.nodes[variable.stored].version_count(node);
          for (int i = 0; i < versions * slot_count; ++i)
            variable.fixed[node].push_back(i / slot_count * FitVariable::most_slots +
                                           i % slot_count);
        }
      }
    }
  }
}

void fit_from_options(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  FitState state{outline(model, arguments, model.fitting->data.kind)};
  Fit& fit = state.fit;
  fit.problems = usual_problems(model, arguments, fit);
  fit.ties_as_cm = false;
  if (arguments.has("deviation")) arguments.require("smoothing");
  if (arguments.has("smoothing")) {
    fit.smoothing =
        arguments.has("deviation") ? Fit::Smoothing::on_change : Fit::Smoothing::on_field;
    const int lost = fit.is_on_faces() ? 1 : 0;
    int dimension = 1;
    for (const ElementSide& part : fit.parts)
      dimension = std::max(dimension, model.mesh.basis_of(part.element).dimension - lost);
    fit.weights.assign(fit.parts.size(), given_weights(arguments, dimension));
  }

  state.has_own_storage = fit.kind == DataKind::geometry && !fields_hold_geometry(model.mesh);
  Mesh draft = state.has_own_storage ? with_geometry_as_fields(model.mesh) : model.mesh;
  for (const FitProblem& problem : fit.problems)
    provide_variable(draft, problem[0].stored, fit.region);
  require_variables(draft, fit);
  fix_nodes(draft, arguments, fit);
  if (fit.kind != DataKind::geometry) model.annotate_mesh(std::move(draft));
  adopt(model, arguments, std::move(state));
}

void hold_fit_dialogue(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const bool writes = arguments.mode() == 'w';
  FitState state = writes ? required_fit(model)
                          : FitState{outline(model, arguments, model.fitting->latest_kind)};
  if (kind_of(arguments, state.fit.kind) != state.fit.kind) {
    throw Error(fmt::format("The fit that is defined is of the {}", name_of(state.fit.kind)))
        .to_fix("name that kind, or none");
  }
  // The questions ask about each derivative that the elements use, whether or not nodes hold it.
  Mesh mesh = state.has_own_storage ? with_geometry_as_fields(model.mesh) : model.mesh;
  for (const Variable variable : mesh.nodes.variables())
    widen(mesh.nodes[variable], slots_in_use(mesh, variable));
  exchange(
      session, arguments, fit_format,
      [&](Dialogue& dialogue) {
        in_stage("IPFIT", [&] { fit_dialogue(dialogue, mesh, state.fit); });
      },
      [&] { adopt(model, arguments, std::move(state)); });
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  (arguments.mode() == 'c' ? fit_from_options : hold_fit_dialogue)(session, arguments);
}

}  // namespace

Command define_fit() {
  Option kind = data_kind_option;
  kind.help = "what to fit; by default as the last fit, or with ;c as the data";
  return {
      .words = "fem define fit",
      .summary = "Say what to fit to the data, and how smoothly",
      .stage = "DEFIT",
      .modes = "cdlprw",
      .own_modes = "c",
      .file = data_file("ipfit"),
      .options =
          {
              kind,
              {"e[lements]", Takes::elements, "LIST", "which; the whole region by default"},
              {"fa[ces]", Takes::faces, "LIST", "or these faces; by default those of closest_face"},
              {"sm[oothing]", Takes::reals, "A,B", "weights on first and second xi derivatives",
               "c"},
              {"d[eviation]", Takes::nothing, "", "smooth the change, not the result", "c"},
              {"v[ariables]", Takes::integers, "J,...", "only these coordinates or values", "c"},
              {"fix", Takes::nodes, "LIST", "nodes that keep their values and derivatives", "c"},
              {"pin", Takes::nodes, "LIST", "nodes that keep their values", "c"},
              regions_option,
              class_option,
          },
      .cmiss_options =
          "ga[uss] gr[id] n[ode_group] t[ag] si[gnal] m[aterial] pa[tch] o[ptimisation]",
      .details =
          "With ;c, a field variable or angle that is missing is made like the first "
          "coordinate, and a curvilinear geometry has only its first coordinate fitted.",
      .example = "fem define fit;c geometry smoothing 0.001,0.01",
      .action = run};
}

}  // namespace femish::commands
