#include "commands/commands.hpp"
#include "commands/data_options.hpp"
#include "formats/data/point_table.hpp"

namespace femish::commands {
namespace {

std::string find_data_file(Session& session, const Arguments& arguments) {
  const std::string& name = arguments.file_name();
  const std::size_t dot = name.rfind('.');
  std::vector<std::string> extensions{"csv", "txt", "xyz", "tsv", "dat"};
  if (dot != std::string::npos && name.find('/', dot) == std::string::npos)
    extensions.insert(extensions.begin(), name.substr(dot + 1));
  for (const std::string& extension : extensions) {
    std::string path = session.files.for_reading(arguments, {}, extension);
    if (is_file(path)) return path;
  }
  return session.files.for_reading(arguments, {}, extensions.front());
}

void run(Session& session, const Arguments& arguments) {
  const std::string path = find_data_file(session, arguments);
  if (path.ends_with(".ipdata"))
    throw Error("An .ipdata file is not a plain table").to_fix("use: fem define data;r;NAME");
  const Nodes& nodes = session.model->mesh.nodes;
  PointTableOptions options{kind_of(arguments, DataKind::geometry)};
  if (nodes.size() > 0) options.coordinate_count = nodes.coordinate_count;
  const std::string columns = arguments.text_or("columns", "");
  for (const std::string_view column : split(columns, ","))
    options.columns.emplace_back(trimmed(column));
  if (arguments.has("decimal"))
    options.decimal_mark = arguments.text("decimal") == "comma" ? ',' : '.';
  TextFile file = TextFile::open(path);
  adopt_data(session, arguments, read_point_table(file, options));
}

}  // namespace

Command import_data() {
  return {
      .words = "fem import da[ta]",
      .summary = "Read data points from CSV or plain text",
      .stage = "IMDATA",
      .file = data_file("csv"),
      .options =
          {
              data_kind_option,
              {"c[olumns]", Takes::word, "A,B,...",
               "those of the coordinates, then the values, by name or number"},
              {"dec[imal]", Takes::choice, "p[oint]|c[omma]", "where the file leaves it in doubt"},
              degrees_option,
              append_option,
              data_group_option,
          },
      .details =
          "The separator and decimal mark are found from the text. A header may name the "
          "columns x, y, z, weight and label. A name without an extension tries .csv, .txt, "
          ".xyz, .tsv and .dat.",
      .example = "fem import data;scan.csv",
      .action = run};
}

}  // namespace femish::commands
