#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/define/condition_options.hpp"
#include "commands/families/family.hpp"
#include "model/analysis.hpp"
#include "physics/declared.hpp"

namespace femish::commands {
namespace {

// As a loop over loads does, if it forgets that they add up.
bool repeats_last_load(const Conditions& earlier, const Conditions& added) {
  return !earlier.on_faces.empty() && !added.on_faces.empty() &&
         earlier.on_faces.back().law == added.on_faces.back().law &&
         earlier.on_faces.back().faces == added.on_faces.back().faces;
}

// With no draft of each problem, since copies would make N commands cost N^2.
void add_conditions(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  std::vector<Conditions> additions;
  for_each_problem(model, arguments, [&] {
    const Problem& problem = model.required_problem();
    problem.require_before(Definition::initial);
    additions.push_back(conditions_from(model.mesh, arguments, problem));
    if (!model.analysis().solution.values.empty() &&
        repeats_last_load(problem.conditions, additions.back()))
      session.print(" Note: this adds to the load on these faces; fem cancel initial clears it\n");
    model.analysis().problem->conditions.reserve_for(additions.back());
  });
  auto addition = additions.begin();
  for_each_problem(model, arguments, [&] {
    const bool adds_loads = addition->has_loads();
    Problem& problem = *model.analysis().problem;
    problem.conditions.append(std::move(*addition++));
    amend_problem(session, std::move(problem), Definition::initial, adds_loads);
  });
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.mode() == 'c') return add_conditions(session, arguments);
  if (arguments.adds()) throw not_implemented("\";add\" with an .ipinit", "option");
  family_of(*session.model, arguments).exchange_initial(session, arguments);
}

std::vector<Option> condition_options() {
  std::vector<Option> options{
      {"fix", Takes::expression, "VALUE|X,Y[,Z]",
       "u, or the displacement; where two conditions meet, the later holds", "c"},
      {"for[ce]", Takes::expression, "X,Y[,Z]", "at each node; in a scalar problem, a point source",
       "c"},
      {"sta[rt]", Takes::expression, "VALUE",
       "u at the initial time, at every node by default; otherwise it starts at 0", "c"},
      {"n[odes]", Takes::nodes, "LIST", "where fix, force or start applies", "c"}};
  for (const FaceLaw& law : declared_face_laws())
    options.push_back({law.keyword, Takes::expression, law.values, law.help, "c"});
  options.insert(
      options.end(),
      {{"amb[ient]", Takes::expression, "VALUE", "for a flux that names it", "c"},
       {"fa[ces]", Takes::faces, "LIST", "where a flux, traction or pressure applies", "c"},
       {"com[ponent]", Takes::choice, "x|y|z", "the one that fix, force or traction gives", "c"},
       {"nof[ix]", Takes::nothing, "",
        "finite elasticity: keeps the prescriptions that are in force", "lpr"},
       problem_regions_option,
       class_option});
  return options;
}

}  // namespace

Command define_initial() {
  return {.words = "fem define initial",
          .summary = "Set boundary and initial conditions",
          .stage = "DEINIT",
          .modes = "cdlprw",
          .cmiss_modes = "g",
          .own_modes = "c",
          .file = data_file("ipinit"),
          .adds = true,
          .options = condition_options(),
          .cmiss_options = "us[ing]=so[lve]",
          .details =
              "Each ;c adds to the conditions, and a file replaces them. Any value may be a quoted "
              "formula in x, y, z and t. A boundary with no condition has no flux or traction.",
          .example = "fem define initial;c fix 0 nodes boundary",
          .action = run};
}

}  // namespace femish::commands
