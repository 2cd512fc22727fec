#include "shell/dispatch.hpp"

#include <algorithm>

#include "core/limits.hpp"
#include "mesh/topology/selection.hpp"
#include "model/timing.hpp"
#include "shell/arguments.hpp"
#include "shell/formula_warnings.hpp"
#include "shell/help.hpp"
#include "shell/interpreter.hpp"
#include "shell/terminal/progress_line.hpp"

namespace femish {
namespace {

using Words = std::span<const Word>;

bool asks_for_help(const Word& word) { return word.text == "?" || word.text == "??"; }

void choose_problem(Model& model, const Arguments& arguments) {
  const auto number = [&](std::string_view name) -> std::optional<Index> {
    for (const Option& option : arguments.command().options) {
      if (option.takes == Takes::problem && option.name() == name && arguments.has(name) &&
          !Keyword("a[ll]").matches(arguments.text(name)))
        return arguments.integer(name);
    }
    return std::nullopt;
  };
  model.choose_class(number("class").value_or(1));
  if (const std::optional<Index> region = number("region")) model.choose_region(*region - 1);
}

bool names_group(const Mesh& mesh, const std::string& word) {
  const auto is_in = [&](const std::vector<std::string>& names) {
    return std::ranges::find(names, lower_case(word)) != names.end();
  };
  // To say "all" is to ask for what happens anyway.
  return !same_ignoring_case(word, "all") &&
         (is_in(node_group_names(mesh)) || is_in(element_group_names(mesh)) ||
          is_in(face_group_names(mesh)));
}

// The action may replace the model, and its timing with it.
void run_timed(Session& session, const Arguments& arguments) {
  const std::string name = arguments.command().name();
  const Timing::Mark start = session.model->timing->mark();
  session.model->timing->progress = progress_line();
  arguments.command().action(session, arguments);
  constexpr std::string_view prefix = "fem ";
  if (name.starts_with(prefix)) session.model->timing->record(name.substr(prefix.size()), start);
}

void run(Session& session, const Registry::Route& route, Words words) {
  const Command& command = *route.command;
  if (route.length < words.size() && asks_for_help(words.back())) {
    return session.console.print(help_on(command));
  }
  const Warn object = [&](const std::string& objection) {
    if (!session.strict) return session.warn(objection);
    throw Error(objection).to_fix(
        fmt::format("see: help {}; or run without --strict", command.name()));
  };
  in_stage(command.stage, [&] {
    const Arguments arguments(command, words, route.length, object, [&](const std::string& word) {
      return names_group(session.model->mesh, word);
    });
    choose_problem(*session.model, arguments);
    warn_of_doubtful_formulas(*session.model, arguments, session.warnings());
    run_timed(session, arguments);
  });
}

Error lacking(const Session& session, const Registry::Route& route, Words words) {
  std::vector<Word> as_fem{{"fem"}};
  as_fem.insert(as_fem.end(), words.begin(), words.end());
  const Command* meant = session.registry.follow(as_fem).command;
  return not_implemented(fmt::format("\"{}\"", route.path), "command")
      .because(meant != nullptr ? fmt::format("Did you mean \"{}\"?", meant->name()) : "")
      .to_fix("see the commands that femish has with: help");
}

// The words stop short of a command, or go on with one that matches nothing.
void go_astray(Session& session, const Registry::Route& route, Words words) {
  const Registry& registry = session.registry;
  const bool has_choices = !registry.choices_after(route.path).empty();
  const bool ended = route.length == words.size() || asks_for_help(words[route.length]);
  const bool is_fem = route.path.starts_with("fem");
  if (!registry.branches_at(route.path) || (!has_choices && (ended || !is_fem))) {
    throw lacking(session, route, words);
  }
  if (ended) {
    if (route.length == words.size()) {
      session.warn(fmt::format("\"{}\" does nothing without one of these words", route.path));
    }
    return session.console.print(list_choices(registry, route.path));
  }

  // cm lets a quit, or a sum to work out, stand in place of any verb or noun.
  const std::string& typed = words[route.length].text;
  if (Keyword("q[uit]").matches(typed)) return session.interpreter->quit();
  if (is_fem && !typed.empty() && !is_letter(typed.front()) &&
      typed.find_first_of("0123456789(") != std::string::npos) {
    return session.console.print(listed(typed, Expression(typed)({})));
  }
  in_stage("UNKNOW", [&] { throw registry.unknown_word(route.path, typed); });
}

void follow_and_run(Session& session, Words words) {
  const Registry::Route route = session.registry.follow(words);
  (route.command != nullptr ? run : go_astray)(session, route, words);
}

// The stages bear cm's names: PARSE splits the line, SYNTAX takes its first word, and FEM hands the
// verb and noun to FEMA.
void run_fem(Session& session, Words words) {
  if (words.size() == 1) return follow_and_run(session, words);
  in_stage("FEMA", [&] { follow_and_run(session, words); });
}

void run_words(Session& session, Words words) {
  if (session.registry.follow(words.first(1)).path != "fem") return follow_and_run(session, words);
  in_stage("FEM", [&] { run_fem(session, words); });
}

}  // namespace

void dispatch(Session& session, std::string_view command) {
  in_stage("PARSE", [&] {
    if (command.size() > longest_line) throw line_too_long();
    const std::vector<Word> words = parse_words(command);
    if (!words.empty()) in_stage("SYNTAX", [&] { run_words(session, words); });
  });
}

}  // namespace femish
