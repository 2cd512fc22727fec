// What a problem has been given: its equation, its material and its conditions.

#include <algorithm>

#include "commands/commands.hpp"
#include "commands/problem_steps.hpp"
#include "model/finite/finite_elasticity.hpp"

namespace femish::commands {
namespace {

void list_every_equation(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  if (std::ranges::none_of(model.analyses,
                           [](const auto& each) { return each->problem.has_value(); }))
    model.required_problem();
  session.list(arguments, [&](const TextSink& sink) {
    for (const auto& analysis : model.analyses) {
      if (!analysis->problem) continue;
      const Problem& problem = *analysis->problem;
      const bool has_axis =
          model.mesh.regions[problem.region].symmetry != CoordinateSystem::Symmetry::none;
      sink(listed(
          fmt::format("class {}, region {}", analysis->problem_class, problem.region + 1),
          fmt::format(
              "{}{}{}{}", name_of(problem.equation),
              std::array{"", " plane_stress", " plane_strain"}[static_cast<int>(problem.plane)],
              has_axis ? " axisymmetric" : "", problem.five_point ? " five_point" : "")));
    }
  });
}

void list_law(const TextSink& sink, const Model& model) {
  const finite::Body body = finite_problem(model)->body(model.mesh);
  const finite::Material& material = body.material;
  sink(listed("law", material.law.name));
  for (std::size_t i = 0; i < material.constants.size(); ++i)
    sink(listed(material.law.parameters[i], material.constants[i].description()));
  sink(listed("density", material.density.description()));
  if (material.bulk_penalty != 0) sink(listed("bulk_penalty", material.bulk_penalty));
  if (body.activation != nullptr) sink(listed("activation", body.activation->level.description()));
}

void list_increments(const TextSink& sink, const Model& model) {
  const FiniteElasticity& own = *finite_problem(model);
  const finite::Conditions all = own.all_conditions(model.mesh, model.required_problem());
  const Point& gravity = all.loads.gravity;
  sink(listed("prescribed values",
              std::count(all.is_prescribed.begin(), all.is_prescribed.end(), true)) +
       listed("forces", std::count(all.has_force.begin(), all.has_force.end(), true)) +
       listed("faces under pressure",
              std::max(all.loads.pressures.size(), own.state.loads.pressures.size())) +
       listed("gravity", fmt::format("{}, {}, {}", gravity[0], gravity[1], gravity[2])) +
       listed("load factor", own.state.load_factor));
}

void list_material(Session& session, const Arguments& arguments) {
  if (session.model->analysis().finite)
    return session.list(arguments, [&](const TextSink& sink) { list_law(sink, *session.model); });
  const Problem& problem = session.model->required_problem();
  const auto is_in_use = [&](std::string_view name) {
    if (name == "conductivity") return !problem.is_elastic();
    if (name == "capacity") return problem.equation == Equation::diffusion;
    return name != "thickness" ||
           (problem.is_elastic() && (problem.plane != Plane::none || problem.component_count == 1));
  };
  session.list(arguments, [&](const TextSink& sink) {
    for (int variable = 0; variable < size_of(problem.materials); ++variable) {
      if (problem.materials.size() > 1) sink(listed("variable", variable + 1));
      for (const auto& [name, member] : material_properties) {
        std::vector<std::string> components;
        for (const Coefficient& component : problem.materials[variable].*member)
          components.push_back(component.description());
        if (!components.empty() && is_in_use(name)) sink(listed(name, joined(components, ", ")));
      }
    }
  });
}

void list_at_nodes(const TextSink& sink, const Problem& problem, std::string_view name,
                   const std::vector<NodeCondition>& conditions) {
  for (const NodeCondition& condition : conditions) {
    sink(listed(problem.is_elastic() ? fmt::format("{} {}", name, "xyz"[condition.component])
                                     : std::string(name),
                fmt::format("{} at {} node{}", condition.value.text(), condition.nodes.size(),
                            condition.nodes.size() == 1 ? "" : "s")));
  }
}

void list_conditions(Session& session, const Arguments& arguments) {
  if (session.model->analysis().finite)
    return session.list(arguments,
                        [&](const TextSink& sink) { list_increments(sink, *session.model); });
  const Problem& problem = session.model->required_problem();
  const Conditions& conditions = problem.conditions;
  session.list(arguments, [&](const TextSink& sink) {
    const auto count = [&](std::string_view name, const std::vector<NodalEntry>& entries) {
      if (!entries.empty()) sink(listed(fmt::format("{} from the file", name), entries.size()));
    };
    count("fixed values", conditions.fixed_entries);
    count("loads", conditions.load_entries);
    count("proportional fluxes", conditions.feedback_entries);
    count("starting values", conditions.start_entries);
    list_at_nodes(sink, problem, "fix", conditions.fixed);
    list_at_nodes(sink, problem, "force", conditions.forces);
    list_at_nodes(sink, problem, "start", conditions.start);
    for (const FaceCondition& condition : conditions.on_faces) {
      std::vector<std::string> values;
      for (const Expression& value : condition.values) values.push_back(value.text());
      sink(listed(
          std::array{"flux", "convection", "traction",
                     "pressure"}[static_cast<int>(condition.kind)],
          fmt::format("{} on {} face{}",
                      joined(values, condition.kind == FaceCondition::Kind::convection ? " ambient "
                                                                                       : ", "),
                      condition.faces.size(), condition.faces.size() == 1 ? "" : "s")));
    }
  });
}

}  // namespace

Command list_equations() {
  return {.words = "fem list equations",
          .summary = "Show the equation of every class and region",
          .stage = "LIEQUA",
          .file = listing_file("opequa"),
          .example = "fem list equations",
          .action = list_every_equation};
}

Command list_materials() {
  return {
      .words = "fem list materials",
      .summary = "Show a linear problem's coefficients",
      .stage = "LIMATE",
      .file = listing_file("opmate"),
      .options = {region_option, class_option},
      .details =
          "They have the names and units of fem define material;c, even if they came from a file.",
      .example = "fem list materials",
      .action = list_material};
}

Command list_initial() {
  return {.words = "fem list initial",
          .summary = "Show a linear problem's conditions",
          .stage = "LIINIT",
          .file = listing_file("opinit"),
          .options = {region_option, class_option},
          .example = "fem list initial",
          .action = list_conditions};
}

}  // namespace femish::commands
