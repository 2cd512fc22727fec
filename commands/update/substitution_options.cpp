#include "commands/update/substitution_options.hpp"

#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"

namespace femish::commands {
namespace {

constexpr std::array<std::string_view, 4> operations{"substitute", "add", "subtract", "from"};

std::string_view operation_of(const Arguments& arguments) {
  const std::string_view chosen =
      *std::find_if(operations.begin(), operations.end() - 1,
                    [&](std::string_view name) { return arguments.has(name); });
  arguments.require(chosen);
  for (const std::string_view other : operations) {
    if (other != chosen) refuse_options(arguments, other, chosen);
  }
  return chosen;
}

std::vector<int> chosen_components(const Arguments& arguments, std::string_view option, int count,
                                   int usual_count) {
  if (!arguments.has(option)) return first_indices(std::min(count, usual_count));
  std::vector<int> components = not_empty(arguments.integers(option), arguments.text(option));
  for (int& component : components) component = index_from(component, count, option);
  return components;
}

// cm names one variable on each side, by words whose meaning depends on their place.
void refuse_cmiss_variables(const Arguments& arguments, const Substitution& substitution) {
  const std::vector<std::string> numbers = arguments.all("depvar");
  if (numbers.empty() && !arguments.has("FIRST")) return;
  if (std::ranges::count(numbers, "1") == std::ssize(numbers) &&
      substitution.sources == std::vector{0} && substitution.targets == std::vector{0})
    return;
  throw not_implemented(
      fmt::format(R"("{}" in "{}")", numbers.empty() ? arguments.text("FIRST") : "depvar",
                  arguments.command().name()),
      "option")
      .to_fix("name the source's variable and the target's with: variables K to J");
}

}  // namespace

std::vector<Option> substitution_options(Option region) {
  constexpr std::string_view sources = "g[eometry]|s[olution]|fie[ld]|fib[re]";
  return {{"f[rom]", Takes::choice, sources, "copy these values, with their derivatives"},
          {"s[ubstitute]", Takes::choice, sources, "the same"},
          {"a[dd]", Takes::choice, sources, "add them"},
          {"subt[ract]", Takes::choice, sources, "subtract them"},
          {"v[ariables]", Takes::integers, "K,...", "which of the source's; all by default"},
          {"t[o]", Takes::integers, "J,...", "where each goes; from 1 by default"},
          {"n[odes]", Takes::nodes, "LIST", "which; all by default"},
          {.keyword = "de[pvar]",
           .takes = Takes::integer,
           .values = "1",
           .help = "cm's way to name a variable; only where the first goes to the first",
           .repeats = true},
          {.keyword = "FIRST",
           .takes = Takes::choice,
           .values = "1|x",
           .help = "likewise",
           .repeats = true},
          region,
          class_option};
}

Quantity source_of(const Arguments& arguments) {
  return static_cast<Quantity>(arguments.choice_number(operation_of(arguments)));
}

Substitution substitution_of(const Arguments& arguments, const Mesh& source, int target_count) {
  const std::string_view operation = operation_of(arguments);
  const int count = size_of(source.nodes.fields);
  if (count == 0) {
    throw Error(fmt::format("There is no {} at the nodes", arguments.text(operation)))
        .to_fix(fmt::format("first: fem define {};r;NAME", arguments.text(operation)));
  }
  Substitution result{.adds = operation == "add" || operation == "subtract",
                      .sign = operation == "subtract" ? -1.0 : 1.0};
  const int usual_count = arguments.has("to") ? size_of(arguments.integers("to")) : target_count;
  result.sources = chosen_components(arguments, "variables", count, usual_count);
  result.targets = chosen_components(arguments, "to", target_count, size_of(result.sources));
  refuse_cmiss_variables(arguments, result);
  if (result.sources.size() == result.targets.size()) return result;
  throw Error(
      fmt::format("{} variables cannot go to {}", result.sources.size(), result.targets.size()))
      .to_fix(R"(give as many for "variables" as for "to")");
}

}  // namespace femish::commands
