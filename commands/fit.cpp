#include <algorithm>

#include "commands/commands.hpp"
#include "commands/data_options.hpp"
#include "core/partial_work.hpp"
#include "formats/data/data_listing.hpp"
#include "model/fit_runs.hpp"

namespace femish::commands {
namespace {

void report_points(Session& session, Index used) {
  const Fitting& fitting = *session.model->fitting;
  const Index unprojected = unprojected_count(fitting.sites);
  const Index elsewhere = fitting.data.size() - used - unprojected;
  session.console.print(listed("points fitted", used) + listed("unprojected", unprojected));
  if (elsewhere > 0) session.console.print(listed("projected outside the fit", elsewhere));
}

void fit_once(Session& session, const Arguments& arguments) {
  if (arguments.has("tolerance") || arguments.has("normalise")) arguments.require("iterate");
  const FitReport report = run_fit(*session.model);
  for (std::size_t problem = 0; problem < report.residuals.size(); ++problem)
    session.print(" Fitting problem #{}:\n{}", problem + 1, error_lines(report.residuals[problem]));
  report_points(session, report.point_count);
}

void commit_rounds(Session& session, IteratedMesh result) {
  auto [mesh, outcome] = std::move(result);
  commit_reshaped(session, std::move(mesh));

  FitState& state = required_fit(*session.model);
  if (state.has_own_storage) {
    const Nodes& nodes = session.model->mesh.nodes;
    state.own_result.assign(nodes.coordinates.begin(),
                            nodes.coordinates.begin() + nodes.coordinate_count);
    state.is_fresh = true;
  }
  session.model->fitting->sites = std::move(outcome.sites);
  session.console.print(listed("iterations", outcome.rounds) +
                        listed("settled", outcome.has_settled ? "yes" : "no"));
  report_points(session, outcome.point_count);
}

void iterate(Session& session, const Arguments& arguments) {
  FitIteration iteration{
      .most_rounds = index_from(arguments.integer("iterate"), 10'000, "iterate") + 1,
      .normalises = arguments.has("normalise")};
  if (arguments.has("tolerance")) iteration.tolerance = arguments.real("tolerance");
  if (iteration.tolerance < 0)
    throw Error("The tolerance is negative").to_fix("give one such as 0.001");
  iteration.report = [&](int round, double distance) {
    session.console.print(listed(round == 0 ? "initial rms" : "rms", distance));
  };
  IteratedMesh latest;
  keeping_partial_work([&] { run_iterated_fit(*session.model, iteration, latest); },
                       [&]() -> std::string {
                         const int rounds = latest.outcome.rounds;
                         if (rounds == 0) return {};
                         commit_rounds(session, std::move(latest));
                         return fmt::format("The model keeps the fit of iteration {}.", rounds);
                       });
  commit_rounds(session, std::move(latest));
}

void warn_of_lost_coordinate(Session& session) {
  const int count = session.model->mesh.nodes.coordinate_count;
  const auto is_outside = [&](const Point& position) { return position[count] != 0; };
  if (count == 3 || std::ranges::none_of(session.model->fitting->data.positions, is_outside))
    return;
  session.warn(
      fmt::format("The mesh has no {}, so it cannot follow the data that way\n"
                  "To fit a surface in space: fem define mesh;c ... space 3",
                  "xyz"[count]));
}

void run(Session& session, const Arguments& arguments) {
  const Fit& fit = required_fit(*session.model).fit;
  if (kind_of(arguments, fit.kind) != fit.kind ||
      (arguments.has("region") && chosen_region(session.model->mesh, arguments) != fit.region)) {
    throw Error(fmt::format("The fit that is defined is of the {} in region {}", name_of(fit.kind),
                            fit.region + 1))
        .to_fix("define the one that is wanted, with: fem define fit");
  }
  if (fit.kind == DataKind::geometry) warn_of_lost_coordinate(session);
  (arguments.has("iterate") ? iterate : fit_once)(session, arguments);
}

}  // namespace

Command fit() {
  return {.words = "fem fit",
          .summary = "Fit the geometry, a field or the fibres to the data",
          .stage = "FIT",
          .options =
              {
                  {"i[terate]", Takes::integer, "N",
                   "project, fit, move the nodes and update scale factors, at most N times"},
                  {"t[olerance]", Takes::real, "T",
                   "stop when the RMS changes by less than this fraction; 0.001 by default"},
                  {"n[ormalise]", Takes::nothing, "", "give derivatives unit length each time"},
                  {"KIND", Takes::choice, data_kind_option.values, "checked against the fit"},
                  {"r[egion]", Takes::word, "N", "checked against the fit"},
                  class_option,
              },
          .cmiss_options = "ga[uss] gr[id] si[gnal] m[aterial] pa[tch] fo[urier]",
          .details =
              "Without iterate it is one linear solve with xi frozen, and the nodes move only "
              "on: fem update nodes fit",
          .example = "fem fit iterate 10",
          .action = run};
}

}  // namespace femish::commands
