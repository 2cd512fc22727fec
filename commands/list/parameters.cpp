#include "commands/commands.hpp"
#include "model/demands.hpp"
#include "model/reservation.hpp"
#include "params/listing.hpp"

namespace femish::commands {
namespace {

std::string memory_report(const Model& model) {
  std::string text;
  ArrayMemory total{"total", 0, 0};
  const auto add_lines = [&](const ArrayMemory& array) {
    text += listed(array.name + " reserved", array.reserved_bytes) +
            listed(array.name + " in use", array.used_bytes);
  };
  for (const ArrayMemory& array : memory_of(model)) {
    add_lines(array);
    total.reserved_bytes += array.reserved_bytes;
    total.used_bytes += array.used_bytes;
  }
  add_lines(total);
  return text + listed("capacity", model.ledger.grows() ? "grow" : "fixed");
}

std::string report(const Model& model, const Arguments& arguments) {
  const ParameterValues& limits = model.ledger.limits();
  const std::string what = arguments.text_or("REPORT", "all");
  if (arguments.has("GROUP") && arguments.has("REPORT")) {
    throw Error("Only one report can be listed at a time")
        .to_fix("name a group or a report, not both");
  }
  if (what == "memory") return memory_report(model);
  if (what == "use") return list_switches(limits);
  if (what == "dipoles") return list_dipole_dimensions(limits);
  if (what == "timevars") return list_time_dimensions(limits);

  const std::string group = lower_case(arguments.text_or("GROUP", ""));
  if (auto text = list_dimensions(model.ledger, usage_of(model), group.substr(0, 2))) return *text;
  throw Error(fmt::format("There are no parameters listed under \"{}\"", excerpt(group)))
      .to_fix("use the first two letters of a dimension, such as np; or all, use or memory");
}

void run(Session& session, const Arguments& arguments) {
  session.list(arguments, [&](const TextSink& sink) { sink(report(*session.model, arguments)); });
}

}  // namespace

Command list_parameters() {
  return {
      .words = "fem list parameters",
      .summary = "Show the limits, beside what is used or was needed",
      .stage = "LIPARA",
      .file = listing_file("oppara"),
      .options =
          {
              {"REPORT", Takes::choice, "a[ll]|d[imensions]|us[e]|m[emory]|dip[oles]|time[vars]",
               "every dimension, which is the default; the USE_ switches; or the bytes reserved "
               "and in use, array by array"},
              {"GROUP", Takes::word, "np|ne|ny|nz|...",
               "the dimensions that start with these two letters"},
              class_option,
          },
      .cmiss_options =
          "i[type] j[type] k[type] nh_[loc] nj_[loc] nx_[list] ca[lls] o[ffsets] v[ersions] "
          "usi[ng] f[orce_nx]",
      .example = "fem list parameters np",
      .action = run};
}

}  // namespace femish::commands
