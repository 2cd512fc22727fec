#include "commands/commands.hpp"
#include "commands/ip_exchange.hpp"
#include "model/demands.hpp"
#include "model/reservation.hpp"
#include "params/parameter_file.hpp"

namespace femish::commands {
namespace {

constexpr IpFormat parameters_format{"ippara", 1};

void read_parameters_file(Session& session, const Arguments& arguments) {
  TextFile file = TextFile::open(session.files.for_reading(arguments, {preset_directory()}));
  ParameterFile parameters = read_parameters(file, session.warnings());
  auto model = empty_model(session.model->ledger, parameters.values, [&](std::string_view name) {
    file.return_to({});
    while (file.line_number() < parameters.line_numbers[name]) file.next_line();
    return file.line_number() > 0 ? file.place() : file.name();
  });
  model->heading = parameters.heading;
  session.print(" File heading: {}\n", parameters.heading);
  if (arguments.mode() == 'l') {
    write_answers([&](Dialogue& dialogue) { parameters_dialogue(dialogue, parameters.values); },
                  [&](std::string_view text) { session.console.print(text); });
  }
  session.model = std::move(model);
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.mode() == 'r' || arguments.mode() == 'l')
    return read_parameters_file(session, arguments);
  if (arguments.has("minimal") && arguments.has("required")) {
    throw Error("A file cannot be both minimal and required").to_fix("choose one of the two");
  }
  const Ledger& ledger = session.model->ledger;
  ParameterValues values = arguments.has("minimal")    ? ledger.minimal(usage_of(*session.model))
                           : arguments.has("required") ? ledger.required()
                                                       : ledger.limits();
  exchange(
      session, arguments, parameters_format,
      [&](Dialogue& dialogue) { parameters_dialogue(dialogue, values); },
      [&] { session.model = empty_model(ledger, values); });
}

}  // namespace

Command define_parameters() {
  return {
      .words = "fem define parameters",
      .summary = "Read or write the sizes of the model's arrays",
      .stage = "DEPARA",
      .modes = "lprw",
      .file = data_file("ippara"),
      .options =
          {
              {"m[inimal]", Takes::nothing, "", "with ;w: just what the present model uses", "w"},
              {"r[equired]", Takes::nothing, "",
               "with ;w: the values in force, raised to what any command has needed so far", "w"},
          },
      .cmiss_options = "n[o_reallocate]",
      .details =
          "Reading or prompting erases the model and reserves its arrays afresh. The presets "
          "small, medium and large are found from any directory.",
      .example = "fem define parameters;r;medium",
      .action = run};
}

}  // namespace femish::commands
