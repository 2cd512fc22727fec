#include "shell/sizing.hpp"

#include "core/text/plain_text.hpp"
#include "core/text/text_file.hpp"
#include "formats/ip/answerers.hpp"
#include "model/demands.hpp"
#include "params/parameter_file.hpp"

namespace femish {
namespace {

constexpr std::string_view heading_start = "The least parameters that run ";

// The enforced ones cover every model that the script made. The rest need only suit the last.
ParameterValues least_values(const Model& model) {
  Ledger from_nothing = model.ledger;
  from_nothing.set_limits({});
  const ParameterValues asked = from_nothing.required();
  ParameterValues values = model.ledger.minimal(usage_of(model));
  for (const ParameterEntry& entry : parameter_table()) {
    if (entry.has(ParameterEntry::enforced)) values[entry.name] = asked[entry.name];
  }
  return values;
}

bool is_someone_elses(const std::string& path) {
  return is_file(path) && TextFile::open(path).text().find(heading_start) == std::string::npos;
}

}  // namespace

void disarm_capacity_command(std::vector<Command>& commands) {
  for (Command& command : commands) {
    if (command.name() != "set capacity") continue;
    command.action = [](Session& session, const Arguments& arguments) {
      if (arguments.text("POLICY") == "fixed")
        session.warn("Under --size, capacities go on growing");
    };
  }
}

void write_sizes(Session& session, const std::string& script) {
  std::string name = script.substr(directory_of(script).size());
  if (name.ends_with(".com")) name.resize(name.size() - 4);
  const std::string heading = fmt::format("{}{}.com", heading_start, plain_text(name));
  while (is_someone_elses(name + ".ippara")) name += "_sized";

  ParameterValues values = least_values(*session.model);
  write_file(name + ".ippara", [&](const TextSink& sink) {
    sink(ip_header({"ippara", 1}, heading));
    write_answers([&](Dialogue& dialogue) { parameters_dialogue(dialogue, values); }, sink);
  });
  session.console.print(listed("parameter file", name + ".ippara"));
}

}  // namespace femish
