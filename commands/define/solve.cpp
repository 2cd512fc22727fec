#include "commands/commands.hpp"
#include "commands/define/finite_definitions.hpp"
#include "commands/define/solve_file.hpp"
#include "commands/mesh_steps.hpp"
#include "commands/option_checks.hpp"
#include "commands/problem_steps.hpp"
#include "mesh/selection.hpp"
#include "model/analysis.hpp"

namespace femish::commands {
namespace {

constexpr std::string_view profile_options =
    "format ijstep neqblk neqbio out_of_core memory substructure nodes";

constexpr std::string_view time_options =
    "theta initial_time final_time time_step step_tolerance history keep_every";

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

double fraction_of(const Arguments& arguments, std::string_view option) {
  const double fraction = arguments.real(option);
  if (fraction > 0 && fraction < 1) return fraction;
  throw Error(fmt::format("The {} cannot be {}", option, fraction))
      .to_fix("give one between 0 and 1");
}

void require_equation(const Model& model, const Arguments& arguments, std::string_view options,
                      Equation equation) {
  for (const std::string_view option : split(options)) {
    if (!arguments.has(option) || model.required_problem().equation == equation) continue;
    throw Error(fmt::format("\"{}\" is an option of {} problems", option, name_of(equation)))
        .to_fix(fmt::format("leave it out, or first: fem define equation;c {}", name_of(equation)));
  }
}

void add_time_settings(const Arguments& arguments, SolveSettings& settings) {
  TimeStepping& stepping = settings.stepping;
  if (arguments.has("theta")) stepping.theta = checked_theta(arguments.real("theta"));
  if (arguments.has("initial_time")) stepping.initial_time = arguments.real("initial_time");
  if (arguments.has("final_time")) stepping.final_time = arguments.real("final_time");
  if (arguments.has("time_step")) stepping.step = checked_step(arguments.real("time_step"));
  if (arguments.has("step_tolerance"))
    stepping.tolerance = fraction_of(arguments, "step_tolerance");
  settings.history_name = arguments.text_or("history", "");
  settings.frame_interval = count_of(arguments, "keep_every", 1, 0);
  if (settings.frame_interval == 0 && arguments.has("history"))
    throw Error("With keep_every 0 the history would be empty").to_fix("leave one of them out");
  settings.history_interval = settings.frame_interval;
}

SolveSettings settings_from(const Model& model, const Arguments& arguments) {
  SolveSettings settings{.method = choice<Method>(arguments, "method"),
                         .storage = choice<Storage>(arguments, "storage"),
                         .profile = profile_settings(arguments),
                         .substructure = substructure(model, arguments)};
  if (arguments.has("tolerance")) settings.tolerance = fraction_of(arguments, "tolerance");
  require_equation(model, arguments, time_options, Equation::diffusion);
  require_equation(model, arguments, "modes lumped", Equation::modal);
  add_time_settings(arguments, settings);
  if (arguments.has("modes")) settings.mode_count = count_of(arguments, "modes", 1, 1);
  settings.lumps_mass = arguments.has("lumped");
  for (const std::string_view option : split(profile_options)) {
    if (!arguments.has(option) || settings.method == Method::profile) continue;
    if (settings.method != Method::automatic) {
      throw Error(fmt::format("\"{}\" is an option of the profile solver", option))
          .to_fix("use method profile, or leave the option out");
    }
    settings.method = Method::profile;
  }
  return settings;
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const bool is_finite = names_finite_problems(model, arguments);
  if (arguments.mode() != 'c')
    return (is_finite ? exchange_finite_solve : exchange_solve_file)(session, arguments);
  std::vector<SolveSettings> drafts;
  for_each_problem(model, arguments, [&] {
    if (model.analysis().problem) model.analysis().problem->require_before(Definition::solve);
    SolveSettings& settings = drafts.emplace_back(settings_from(model, arguments));
    if (is_finite &&
        (settings.method > Method::direct || settings.storage != Storage::compressed_row))
      throw Error("Finite elasticity is solved directly").to_fix("give only the tolerance");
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
      {"met[hod]", Takes::choice, "a[uto]|d[irect]|p[rofile]|cg|g[mres]",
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
      {"th[eta]", Takes::real, "T",
       "of the time steps: 1 is backward Euler and 0.5 Crank-Nicolson; 2/3 by default"},
      {"ini[tial_time]", Takes::real, "T", "0 by default"},
      {"fin[al_time]", Takes::real, "T", "or give it later: fem solve to T"},
      {"tim[e_step]", Takes::real, "DT", "a hundredth of the run by default"},
      {"ste[p_tolerance]", Takes::real, "E",
       "halves and doubles the step to keep each one's error below E times the largest u"},
      {"hi[story]", Takes::word, "NAME", "writes the states to NAME.iphist"},
      {"ke[ep_every]", Takes::integer, "N",
       "steps between the states in that file and in a VTK series; 1 by default, and 0 keeps none"},
      {"mod[es]", Takes::integer, "N", "how many a modal analysis finds; 6 by default"},
      {"lum[ped]", Takes::nothing, "", "gives it a diagonal mass matrix"},
  };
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
