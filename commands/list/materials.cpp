#include "commands/commands.hpp"
#include "model/analysis.hpp"
#include "model/finite/finite_elasticity.hpp"

namespace femish::commands {
namespace {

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

void run(Session& session, const Arguments& arguments) {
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

}  // namespace

Command list_materials() {
  return {
      .words = "fem list materials",
      .summary = "Show the problem's coefficients, or its law",
      .stage = "LIMATE",
      .file = listing_file("opmate"),
      .options = {region_option, class_option},
      .cmiss_options = "us[ing]=so[lve]",
      .details =
          "They have the names and units of fem define material;c, even if they came from a file.",
      .example = "fem list materials",
      .action = run};
}

}  // namespace femish::commands
