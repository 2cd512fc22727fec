#include "commands/commands.hpp"
#include "commands/data_options.hpp"
#include "commands/ex_options.hpp"
#include "formats/data/data_export.hpp"

namespace femish::commands {
namespace {

std::vector<Offset> numbers_of(const DataPoints& data, std::span<const Index> points,
                               const Arguments& arguments, Index usual_offset) {
  const bool by_position = arguments.text_or("cmiss_number", "ndp") == "nd";
  std::vector<Index> own;
  for (const Index point : points) own.push_back(by_position ? point + 1 : data.labels[point]);
  const Offset offset = usual_offset == 0 && !arguments.has("offset")
                            ? 0
                            : ex_offset(arguments, "offset", usual_offset, own);
  std::vector<Offset> numbers(own.begin(), own.end());
  for (Offset& number : numbers) number += offset;
  return numbers;
}

std::vector<int> chosen_columns(const DataPoints& data, const Arguments& arguments, bool is_vtk) {
  if (!arguments.has("field_nums")) return first_indices(is_vtk ? data.value_count : 0);
  if (data.value_count == 0)
    throw Error("The data points have no values").to_fix("read them as field, fibre or sheet data");
  std::vector<int> columns = arguments.integers("field_nums");
  for (int& column : columns) column = index_from(column, data.value_count, "field_nums");
  return columns;
}

void run(Session& session, const Arguments& arguments) {
  const Fitting& fitting = *session.model->fitting;
  fitting.require_data();
  chosen_regions(session.model->mesh, arguments);
  const bool is_vtk = arguments.has("vtk") || arguments.file_name().ends_with(".vtu");
  DataExport subject{fitting.data, chosen_points(fitting.data, arguments, "number")};
  subject.numbers = numbers_of(fitting.data, subject.points, arguments, is_vtk ? 0 : 10'000);
  subject.columns = chosen_columns(fitting.data, arguments, is_vtk);
  subject.values_name =
      name_for_file(arguments, "field_name", is_vtk ? name_of(fitting.data.kind) : "UnknownField");
  if (subject.values_name.find_first_of("<>&\",") != std::string::npos)
    throw Error("A field's name cannot hold any of < > & \" ,").to_fix("choose another");
  if (arguments.has("errors") || arguments.has("deformed") || (is_vtk && !fitting.sites.empty())) {
    fitting.require_sites();
    subject.errors = error_vectors(*ChosenGeometry(*session.model, arguments), fitting.sites,
                                   fitting.data.positions);
  }
  if (is_vtk) {
    refuse_options(arguments, "as", "vtk");
    return write_file(session.files.for_writing(arguments, "vtu"), [&](const TextSink& sink) {
      write_data_vtk(sink, subject, session.model->mesh, fitting.sites);
    });
  }
  if (!subject.columns.empty() && (subject.values_name == "coordinates" ||
                                   (subject.values_name == "error" && !subject.errors.empty()))) {
    throw Error(fmt::format("The file would have two fields called {}", subject.values_name))
        .to_fix("choose another field_name");
  }
  const std::string group = name_for_file(
      arguments, "as", fmt::format("{}..{}", subject.numbers.front(), subject.numbers.back()));
  write_file(session.files.for_writing(arguments),
             [&](const TextSink& sink) { write_exdata(sink, subject, group); });
  if (ascending(subject.numbers).size() < subject.numbers.size())
    session.warn("Some points share a label, so a viewer will merge them; add: cmiss_number nd");
}

}  // namespace

Command export_data() {
  return {.words = "fem export data",
          .summary = "Write the data points and their errors, for cmgui or ParaView",
          .stage = "EXDATA",
          .file = data_file("exdata"),
          .options =
              {
                  ex_name_option,
                  {"e[rrors]", Takes::nothing, "", "add the vector from each point to the mesh"},
                  {"v[tk]", Takes::nothing, "", "write NAME.vtu, with the values and any errors"},
                  {"n[umber]", Takes::word, "LIST", "only these points, by position or group"},
                  {"o[ffset]", Takes::integer, "N",
                   "added to the numbers; 10000 by default in .exdata"},
                  {"field_nu[ms]", Takes::integers, "J,...", "add these values"},
                  {"field_na[me]", Takes::word, "NAME", "what to call them"},
                  {"cm[iss_number]", Takes::choice, "nd|ndp",
                   "number by position, or by label: the default"},
                  deformed_option,
                  regions_option,
                  class_option,
              },
          .example = "fem export data;points as points error",
          .action = run};
}

}  // namespace femish::commands
