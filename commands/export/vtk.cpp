#include "formats/vtk.hpp"

#include <deque>
#include <filesystem>
#include <fstream>

#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "core/termination.hpp"
#include "core/text/output_file.hpp"
#include "model/results/field_results.hpp"
#include "model/results/results.hpp"

namespace femish::commands {
namespace {

// Fields of one name in several regions become one.
void add_fields(std::vector<SampledField> more, std::vector<SampledField>& fields) {
  for (SampledField& field : more) {
    const auto known = std::ranges::find(fields, field.name, &SampledField::name);
    if (known == fields.end()) {
      fields.push_back(std::move(field));
      continue;
    }
    known->sample = [first = known->sample, second = field.sample](ElementMap& map,
                                                                   std::span<double> values) {
      return first(map, values) || second(map, values);
    };
  }
}

std::string frame_path(const std::string& stem, std::size_t frame) {
  return fmt::format("{}_{:04}.vtu", stem, frame);
}

// Only the frames that the earlier .pvd plays are known to be ours to remove.
std::size_t earlier_frame_count(const std::string& stem) {
  if (!std::filesystem::is_regular_file(stem + ".pvd")) return 0;
  std::ifstream series(stem + ".pvd");
  const std::string name = stem.substr(directory_of(stem).size());
  std::size_t count = 0;
  for (std::string line; std::getline(series, line);) {
    if (plays_file(line, frame_path(name, count))) ++count;
  }
  return count;
}

// The .pvd goes first and comes last, so that not even SIGKILL has it play two runs.
void replace_series(const std::string& stem, OutputFile& series, std::deque<OutputFile>& grids,
                    std::size_t frame_count) {
  const std::size_t earlier_count = earlier_frame_count(stem);
  const DeferredTermination deferred;
  series.remove_earlier();
  for (OutputFile& grid : grids) grid.commit();
  for (std::size_t frame = frame_count; frame < earlier_count; ++frame)
    std::remove(frame_path(stem, frame).c_str());
  series.commit();
}

// No file takes its name until all are written, so a failure leaves an earlier series whole.
void write_series(Session& session, const std::string& path, VtkSubject subject) {
  const Analysis& analysis = session.model->analysis();
  const std::string stem = path.substr(0, path.size() - std::string_view(".vtu").size());
  OutputFile series(stem + ".pvd");
  std::deque<OutputFile> grids;
  const auto write_grid = [&](const std::string& name) {
    OutputFile& file = grids.emplace_back(name);
    write_vtk([&](std::string_view text) { file.write(text); }, subject);
    file.flush();
  };
  write_grid(path);
  SolvedState state = solved_state(*session.model);
  std::vector<VtkSeriesEntry> entries;
  for (const Frame& frame : analysis.solution.frames) {
    state.values = *frame.values;
    state.time = frame.time;
    subject.fields = sampled(state, field_results(state, {}));
    const std::string name = frame_path(stem, entries.size());
    write_grid(name);
    entries.push_back({frame.time, name.substr(directory_of(name).size())});
  }
  write_vtk_series([&](std::string_view text) { series.write(text); }, entries);
  series.flush();
  replace_series(stem, series, grids, entries.size());

  session.print(" Wrote {} states, which {}.pvd plays\n", entries.size(), stem);
  if (const std::string next = frame_path(stem, entries.size()); is_file(next))
    session.print(" Note: {} and any after it are no part of this series\n", next);
  if (analysis.solution.frame_interval > analysis.settings.frame_interval)
    session.print(" Note: to bound the memory, they are {} steps apart\n",
                  analysis.solution.frame_interval);
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  model.require_elements();
  VtkSubject subject{model.mesh, chosen_nodes(model.mesh, arguments, "nodes"),
                     chosen_elements(model.mesh, arguments, "elements")};
  if (subject.elements.empty())
    throw Error("The region has no elements").to_fix("choose another, or add: region all");
  std::vector<int> transient_regions;
  for (const int region : chosen_regions(model.mesh, arguments)) {
    if (!model.has_problem_in(region)) continue;
    model.choose_region(region);
    warn_if_stale(session);
    add_fields(result_fields(model), subject.fields);
    if (!model.analysis().solution.frames.empty() && !arguments.has("last"))
      transient_regions.push_back(region);
  }
  if (transient_regions.size() > 1) {
    throw Error("A series holds one region's states")
        .to_fix("export each region by itself, or add: last");
  }
  const std::string path = session.files.for_writing(arguments);
  if (transient_regions.empty())
    return write_file(path, [&](const TextSink& sink) { write_vtk(sink, subject); });
  model.choose_region(transient_regions.front());
  write_series(session, path, subject);
}

}  // namespace

Command export_vtk() {
  return {
      .words = "fem export vt[k]",
      .summary = "Write the mesh, its fields and any solution for ParaView or meshio",
      .stage = "EXVTK",
      .file = data_file("vtu"),
      .options = {regions_option,
                  class_option,
                  {"la[st]", Takes::nothing, "", "of a transient solution, the last state alone"}},
      .details =
          "Points carry u and flux; or displacement, stress, strain and von_mises; or mode_1, "
          "mode_2 and so on. They also have node_number, the fibre angles, fibre_direction and "
          "field_1, field_2 and so on; cells carry element_number. Hermite, cubic and curvilinear "
          "elements become curved Lagrange cells, in Cartesian coordinates. A transient solution "
          "also gives the series NAME.pvd.",
      .example = "fem export vtk;plate",
      .action = run};
}

}  // namespace femish::commands
