#include "commands/chosen_problems.hpp"

#include "commands/mesh_options.hpp"
#include "shell/interpreter.hpp"

namespace femish::commands {
namespace {

std::vector<Problem> drafts_of(Model& model, const Arguments& arguments, Definition step) {
  std::vector<Problem> drafts;
  for_each_problem(model, arguments, [&] {
    model.required_problem().require_before(step);
    drafts.push_back(model.required_problem());
  });
  return drafts;
}

void commit_drafts(Session& session, std::vector<Problem>& drafts, Definition step) {
  for (Problem& draft : drafts) {
    session.model->choose_region(draft.region);
    amend_problem(session, std::move(draft), step, /*changes_equations=*/true);
  }
}

}  // namespace

std::vector<int> problem_regions(Model& model, const Arguments& arguments) {
  const std::optional<Problem>& chosen = model.analysis().problem;
  if (!arguments.has("region")) return {chosen ? chosen->region : 0};
  std::vector<int> regions = chosen_regions(model.mesh, arguments);
  if (Keyword("a[ll]").matches(arguments.text("region"))) {
    std::erase_if(regions, [&](int region) { return !model.has_problem_in(region); });
    if (regions.empty()) return {0};
  }
  for (const int region : regions) model.choose_region(region);
  return regions;
}

void for_each_problem(Model& model, const Arguments& arguments, const std::function<void()>& act) {
  const std::vector<int> regions = problem_regions(model, arguments);
  for (const int region : regions) {
    model.choose_region(region);
    try {
      act();
    } catch (Error& error) {
      if (regions.size() > 1) error.add_cause(fmt::format("This is in region {}.", region + 1));
      throw;
    }
  }
}

void amend_problem(Session& session, Problem draft, Definition step, bool changes_equations) {
  const Equations& equations = session.model->analysis().equations;
  const bool was_from_file = equations.origin > Equations::Origin::assembled;
  draft.defined = std::max(draft.defined, step);
  session.model->amend_problem(std::move(draft), changes_equations);
  if (was_from_file && equations.origin == Equations::Origin::none) {
    session.warn("The equations that were read from a file are set aside for the problem's own");
  }
}

std::vector<Index> problem_elements(const Model& model, const Arguments& arguments) {
  const int region = model.analysis().problem ? model.analysis().problem->region : 0;
  if (!arguments.has("elements")) return elements_of_region(model.mesh, region);
  std::vector<Index> elements = ascending(chosen_elements(model.mesh, arguments, "elements"));
  for (const Index element : elements) {
    if (model.mesh.elements.region_of(element) == region) continue;
    throw Error(fmt::format("Element {} is not in region {}", model.mesh.elements.numbers[element],
                            region + 1))
        .to_fix("name its problem with: region N");
  }
  return elements;
}

void exchange_problems(Session& session, const Arguments& arguments, IpFormat format,
                       Definition step, const std::function<void(Dialogue&, Problem&)>& questions) {
  Model& model = *session.model;
  std::vector<Problem> drafts = drafts_of(model, arguments, step);
  const auto ask = [&](Dialogue& dialogue, int turn) {
    model.choose_region(drafts[turn].region);
    questions(dialogue, drafts[turn]);
  };
  exchange(session, arguments, format, problem_regions(model, arguments), RegionTitles::given, ask,
           [&] { commit_drafts(session, drafts, step); });
}

void warn_if_stale(Session& session) {
  const Solution& solution = session.model->analysis().solution;
  if (solution.is_stale && !solution.values.empty()) {
    session.warn(
        "The problem has changed since this solution was found\nTo bring it up to date: fem solve");
  }
}

void warn_of_no_effect(Session& session, std::string_view option, std::string_view kind) {
  const std::string remark =
      fmt::format("The option \"{}\" has no effect, since the problem is {}", option, kind);
  if (session.strict) throw Error(remark).to_fix("leave it out");
  session.warn(remark);
}

void report(Session& session, const TextSink& sink, const std::string& name, double value) {
  sink(listed(name, value));
  std::string variable = name;
  std::ranges::transform(variable, variable.begin(), to_upper);
  session.interpreter->set_result(variable, fmt::format("{}", value + 0.0));
}

void set_named_variable(Session& session, const Arguments& arguments, double value) {
  if (!arguments.has("variable")) return;
  const std::string name = arguments.text("variable");
  if (name.empty() || !is_letter(name[0]) || !std::ranges::all_of(name, is_word_character)) {
    throw Error(fmt::format("\"{}\" cannot name a variable", excerpt(name)))
        .to_fix("use letters, digits and _, and leave off the $");
  }
  session.interpreter->set_variable(name, fmt::format("{}", value + 0.0));
}

}  // namespace femish::commands
