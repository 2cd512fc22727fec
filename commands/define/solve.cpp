#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/families/family.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"
#include "commands/solve/procedure.hpp"
#include "mesh/topology/selection.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

constexpr std::string_view profile_options =
    "format ijstep neqblk neqbio out_of_core memory substructure nodes";

// The choices of an option are declared in the order of their enumeration.
template <class Enumeration>
Enumeration choice(const Arguments& arguments, std::string_view option) {
  return static_cast<Enumeration>(arguments.has(option) ? arguments.choice_number(option) : 0);
}

ProfileSettings profile_settings(const Arguments& arguments) {
  ProfileSettings settings{.format = choice<ProfileFormat>(arguments, "format"),
                           .address_step = arguments.integer_or("ijstep", 0),
                           .compute_block = arguments.integer_or("neqblk", 0),
                           .storage_block = arguments.integer_or("neqbio", 0)};
  if (!arguments.has("out_of_core") && !arguments.has("memory")) return settings;
  settings.directory = arguments.text("out_of_core");
  if (!is_directory(settings.directory)) {
    throw Error(fmt::format("There is no directory \"{}\" for the factors", settings.directory))
        .to_fix("create it, or name another");
  }
  if (arguments.has("memory")) {
    const double megabytes = arguments.real("memory");
    if (!(megabytes > 0 && megabytes < 1e12)) {
      throw Error(fmt::format("The memory cannot be {} MB", megabytes))
          .to_fix("give a positive size");
    }
    settings.memory_bound = static_cast<std::size_t>(megabytes * ProfileSettings::megabyte);
  }
  return settings;
}

std::vector<Index> substructure(const Model& model, const Arguments& arguments) {
  if (!arguments.has("substructure") && !arguments.has("nodes")) return {};
  arguments.require("substructure");
  const std::string list = arguments.text("nodes");
  if (!model.is_imported()) return ascending(not_empty(select_nodes(model.mesh, list), list));
  return ascending(not_empty(select_rows(model.analysis().equations.order(), list), list));
}

void read_procedure_settings(const Model& model, const Arguments& arguments,
                             SolveSettings& settings) {
  for (const Procedure& procedure : declared_procedures()) {
    for (const Option& option : procedure.settings) {
      if (!arguments.has(option.name()) || procedure.suits(model.required_problem())) continue;
      throw Error(
          fmt::format("\"{}\" is an option of {} problems", option.name(), procedure.equation))
          .to_fix(
              fmt::format("leave it out, or first: fem define equation;c {}", procedure.equation));
    }
    const std::optional<Problem>& problem = model.analysis().problem;
    if (problem && procedure.read_settings != nullptr && procedure.suits(*problem))
      procedure.read_settings(arguments, settings);
  }
}

SolveSettings settings_from(const Model& model, const Arguments& arguments) {
  SolveSettings settings{{.method = choice<Method>(arguments, "method"),
                          .storage = choice<Storage>(arguments, "storage"),
                          .profile = profile_settings(arguments),
                          .substructure = substructure(model, arguments)}};
  if (arguments.has("tolerance")) settings.tolerance = fraction_of(arguments, "tolerance");

  for (const std::string_view option : split(profile_options)) {
    if (!arguments.has(option) || settings.method == Method::profile) continue;
    if (settings.method != Method::automatic) {
      throw Error(fmt::format("\"{}\" is an option of the profile solver", option))
          .to_fix("use method profile, or leave the option out");
    }
    settings.method = Method::profile;
  }
  read_procedure_settings(model, arguments, settings);
  return settings;
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  if (arguments.mode() != 'c')
    return family_of(model, arguments).exchange_solve(session, arguments);
  std::vector<SolveSettings> drafts;
  for_each_problem(model, arguments, [&] {
    if (model.analysis().problem) model.analysis().problem->require_before(Definition::solve);
    SolveSettings& settings = drafts.emplace_back(settings_from(model, arguments));
    ResolvedProfileSettings resolved = resolve(settings.profile, !settings.substructure.empty());
    for (const std::string& note : resolved.notes) session.print(" Note: {}\n", note);
    settings.profile = std::move(resolved.in_force);
  });
  auto draft = drafts.begin();
  for_each_problem(model, arguments, [&] {
    model.analysis().settings = std::move(*draft++);
    if (model.analysis().problem) model.analysis().problem->defined = Definition::solve;
  });
}

std::vector<Option> with_settings(std::initializer_list<Option> others) {
  std::vector<Option> options{
      {"met[hod]", Takes::choice, "a[uto]|d[irect]|p[rofile]|cg|g[mres]|mu[ltigrid]",
       "auto is profile if one of its options is given, cg under storage stripes, multigrid on a "
       "large definite problem, and otherwise direct"},
      {"t[olerance]", Takes::real, "T",
       "the relative residual at which an iteration stops, 1e-8 by default; the other methods warn "
       "above it, or above 1e-6"},
      {"st[orage]", Takes::choice, "c[ompressed_row]|r[ow_column]|s[tripes]", "of GK and GKK"},
      {"f[ormat]", Takes::choice, "p[rofile]|b[lock]|s[lab]",
       "of the profile solver's factors; slab pivots"},
      {"i[jstep]", Takes::integer, "N",
       "their layout, and so the kernel: 1, NEQBLK or NEQBIO; 0 chooses"},
      {"neqbl[k]", Takes::integer, "N", "the side of a tile held in registers; 0 chooses"},
      {"neqbi[o]", Takes::integer, "N", "the side of a stored block; 0 chooses"},
      {"o[ut_of_core]", Takes::word, "DIR", "keeps the factors in scratch files there"},
      {"mem[ory]", Takes::real, "MB", "the most that the solver then holds; 256 by default"},
      {"su[bstructure]", Takes::nothing, "", "condenses onto the nodes that follow"},
      {"no[des]", Takes::nodes, "LIST", "the substructure's nodes, or an imported matrix's rows"},
  };
  for (const Procedure& procedure : declared_procedures())
    std::ranges::copy(procedure.settings, std::back_inserter(options));
  for (Option& option : options) option.modes = "c";
  options.insert(options.end(), others);
  return options;
}

}  // namespace

Command define_solve() {
  return {
      .words = "fem define solve",
      .summary = "Choose the solver, the time steps or the modes",
      .stage = "DESOLV",
      .modes = "cdlprw",
      .cmiss_modes = "m",
      .own_modes = "c",
      .file = data_file("ipsolv"),
      .options = with_settings({
          {"na[me]", Takes::word, "NAME", "of the history file, in place of the .ipsolv's", "dlpr"},
          problem_regions_option,
          class_option,
      }),
      .cmiss_options = "co[upled] us[ing]=so[lve]",
      .details =
          "After fem define equation;c the command is optional. Each call starts from the "
          "defaults.",
      .example = "fem define solve;c method profile format block",
      .action = run};
}

}  // namespace femish::commands
