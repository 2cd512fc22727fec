#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "mesh/selection.hpp"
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

SolveSettings settings_from(const Model& model, const Arguments& arguments) {
  SolveSettings settings{.method = choice<Method>(arguments, "method"),
                         .storage = choice<Storage>(arguments, "storage"),
                         .profile = profile_settings(arguments),
                         .substructure = substructure(model, arguments)};
  if (arguments.has("tolerance")) {
    settings.tolerance = arguments.real("tolerance");
    if (!(settings.tolerance > 0 && settings.tolerance < 1)) {
      throw Error(fmt::format("The tolerance cannot be {}", *settings.tolerance))
          .to_fix("give one between 0 and 1");
    }
  }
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
  SolveSettings settings = settings_from(*session.model, arguments);
  ResolvedProfileSettings resolved = resolve(settings.profile, !settings.substructure.empty());
  for (const std::string& note : resolved.notes) session.print(" Note: {}\n", note);
  settings.profile = std::move(resolved.in_force);
  session.model->analysis().settings = std::move(settings);
}

}  // namespace

Command define_solve() {
  return {
      .words = "fem define solve",
      .summary = "Choose how the matrix is stored and solved",
      .stage = "DESOLV",
      .modes = "c",
      .cmiss_modes = "dlmprw",
      .options =
          {
              {"met[hod]", Takes::choice, "a[uto]|d[irect]|p[rofile]|cg",
               "auto is profile if one of its options is given, cg under storage stripes, and "
               "otherwise direct"},
              {"t[olerance]", Takes::real, "T",
               "the relative residual at which cg stops, 1e-8 by default; the other methods warn "
               "above it"},
              {"st[orage]", Takes::choice, "c[ompressed_row]|r[ow_column]|s[tripes]",
               "of GK and GKK"},
              {"f[ormat]", Takes::choice, "p[rofile]|b[lock]|s[lab]",
               "of the profile solver's factors; slab pivots"},
              {"i[jstep]", Takes::integer, "N",
               "their layout, and so the kernel: 1, NEQBLK or NEQBIO; 0 chooses"},
              {"neqbl[k]", Takes::integer, "N", "the side of a tile held in registers; 0 chooses"},
              {"neqbi[o]", Takes::integer, "N", "the side of a stored block; 0 chooses"},
              {"o[ut_of_core]", Takes::word, "DIR", "keeps the factors in scratch files there"},
              {"mem[ory]", Takes::real, "MB",
               "the most that the solver then holds; 256 by default"},
              {"su[bstructure]", Takes::nothing, "", "condenses onto the nodes that follow"},
              {"no[des]", Takes::nodes, "LIST",
               "the substructure's nodes, or an imported matrix's rows"},
              region_option,
              class_option,
          },
      .details = "The command is optional. Each call starts from the defaults.",
      .example = "fem define solve;c method profile format block",
      .action = run};
}

}  // namespace femish::commands
