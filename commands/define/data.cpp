#include "commands/commands.hpp"
#include "commands/data_options.hpp"
#include "formats/data/ipdata.hpp"

namespace femish::commands {
namespace {

int value_count_of(const Mesh& mesh, const Arguments& arguments, DataKind kind) {
  if (kind != DataKind::field) {
    refuse_options(arguments, "num_fields", name_of(kind));
    return kind == DataKind::geometry ? 0 : 1;
  }
  const Index count = arguments.integer_or("num_fields", std::max(1, size_of(mesh.nodes.fields)));
  return index_from(count, 99, "num_fields") + 1;
}

void read_points(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  const DataKind kind =
      kind_of(arguments, arguments.has("num_fields") ? DataKind::field : DataKind::geometry);
  const DataPoints layout{kind, mesh.nodes.coordinate_count, value_count_of(mesh, arguments, kind)};
  TextFile file = TextFile::open(session.files.for_reading(arguments));
  if (arguments.mode() == 'l') session.console.print(file.text());
  adopt_data(session, arguments, read_ipdata(file, layout, session.warnings()));
}

void write_points(Session& session, const Arguments& arguments) {
  session.model->fitting->require_data();
  const DataPoints& data = session.model->fitting->data;
  const DataKind kind = kind_of(arguments, DataKind::geometry);
  const int count = kind == DataKind::field && !arguments.has("num_fields")
                        ? std::max(1, data.value_count)
                        : value_count_of(session.model->mesh, arguments, kind);
  if (count > data.value_count) {
    throw Error(fmt::format("The points have {} values each, not {}", data.value_count, count))
        .to_fix("write them as geometry");
  }
  if (data.value_count > 0 && !arguments.has("KIND"))
    session.warn(
        fmt::format("Only the positions are written; for the values, add: {}", name_of(data.kind)));
  const double scale = 1 / unit_of_values(arguments, kind);
  write_file(session.files.for_writing(arguments),
             [&](const TextSink& sink) { write_ipdata(sink, data, count, scale); });
}

void move_to_sites(Session& session, const Arguments& arguments) {
  arguments.require("from_xi");
  refuse_options(arguments, "degrees num_fields", "from_xi");
  if (kind_of(arguments, DataKind::geometry) != DataKind::geometry)
    throw not_implemented("Calculating the values of data points");
  Fitting& fitting = *session.model->fitting;
  fitting.require_sites();
  DataPoints& data = fitting.data;
  data.positions =
      positions_at(*ChosenGeometry(*session.model, arguments), fitting.sites, data.positions);
  for (Index point = 0; point < data.size(); ++point) {
    std::fill_n(data.weights.begin() + Offset{point} * data.weight_count(), data.coordinate_count,
                fitting.sites[point].exists() ? 1 : 0);
  }
}

void run(Session& session, const Arguments& arguments) {
  note_that_regions_share_points(session, arguments);
  const char mode = arguments.mode();
  (mode == 'c' ? move_to_sites : mode == 'w' ? write_points : read_points)(session, arguments);
}

}  // namespace

Command define_data() {
  Option deformed = deformed_option;
  deformed.modes = "c";
  return {
      .words = "fem define data",
      .summary = "Read or write data points, or move them onto the mesh",
      .stage = "DEDATA",
      .modes = "clrw",
      .cmiss_modes = "dmp",
      .file = data_file("ipdata"),
      .options =
          {
              data_kind_option,
              {"n[um_fields]", Takes::integer, "K",
               "the values of a point; by default one for each field variable"},
              degrees_option,
              append_option,
              data_group_option,
              {"fr[om_xi]", Takes::nothing, "", "move each point to its place in the mesh", "c"},
              deformed,
              regions_option,
              class_option,
          },
      .cmiss_options = "fil[l_volume] spr[ead] spa[cing] from_n[ode] nod[es]",
      .details =
          "After a title line, each point has a label, its Cartesian coordinates, its "
          "values, and a weight for each coordinate and value. All regions share the points.",
      .example = "fem define data;r;surface",
      .action = run};
}

}  // namespace femish::commands
