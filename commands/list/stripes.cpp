#include <algorithm>
#include <cmath>

#include "commands/commands.hpp"
#include "model/analysis.hpp"
#include "model/equations.hpp"
#include "model/stripes.hpp"
#include "sparse/ordering.hpp"
#include "sparse/stripes/network.hpp"
#include "sparse/stripes/schedule.hpp"

namespace femish::commands {
namespace {

// The network multiplies by a vector of distinct values, and is compared with the ordinary product.
void write_network(const TextSink& sink, const Arguments& arguments,
                   const StripeStructure& structure, const CompressedRowMatrix& matrix) {
  NetworkBuffers buffers;
  buffers.x = arguments.integer_or("buffer", buffers.x);
  std::vector<double> x(matrix.row_count);
  for (Index i = 0; i < matrix.row_count; ++i) x[i] = std::sin(i + 1.0);
  const NetworkRun network = multiply_on_network(structure, matrix, x, buffers);
  if (network.deadlocked) {
    return sink(listed("deadlock", fmt::format("after {} cycles", network.cycles)) +
                listed("buffer", buffers.x) + listed("buffer needed", least_x_buffer(structure)));
  }

  std::vector<double> y(x.size());
  multiply(matrix, x, y);
  double difference = 0;
  for (std::size_t i = 0; i < y.size(); ++i)
    difference = std::max(difference, std::abs(y[i] - network.y[i]));
  const SystolicArray systolic = systolic_array_for(matrix);
  sink(listed("cycles", network.cycles) +
       listed("buffer", arguments.has("buffer") ? buffers.x : least_x_buffer(structure)) +
       listed("communication", network.communication) + listed("product error", difference) +
       listed("systolic cells", systolic.cells) + listed("systolic steps", systolic.steps));
}

void write_schedule(const TextSink& sink, const GridStripes& grid) {
  const AnalyticSchedule schedule =
      analytic_schedule(grid.identities, grid.offsets, grid.identity_count);
  sink(listed("gap", schedule.gap) + listed("d_min", schedule.d_min) +
       listed("xi sum", schedule.xi_sum) + listed("max xi", schedule.max_xi));
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.integer_or("buffer", 1) < 1) {
    throw Error("A buffer holds at least one item").to_fix("give a buffer of 1 or more");
  }
  form_equations(*session.model, session.warnings());
  const auto matrix = session.model->analysis().equations.stiffness.compressed_rows();
  const std::optional<GridStripes> grid = grid_stripes(*session.model, *matrix);
  const std::string kind = arguments.text_or("STRUCTURE", grid ? "constructive" : "greedy");
  if (kind != "greedy" && !grid) {
    throw Error(
        fmt::format("The {} stripes need a rectangular grid, numbered by columns, rows or colours",
                    kind))
        .to_fix("first: fem renumber columnwise; or: fem list stripes greedy");
  }
  if (arguments.has("schedule") && kind != "constructive") {
    throw Error("Only constructive stripes have an analytic schedule").to_fix("leave out schedule");
  }
  StripeStructure structure = kind == "greedy"
                                  ? greedy_stripes(*matrix)
                                  : constructive_stripes(*matrix, grid->identities, grid->offsets);
  if (kind == "trimmed") structure = trimmed_stripes(std::move(structure), *matrix);

  session.list(arguments, [&](const TextSink& sink) {
    sink(listed("structure", kind) + listed("order", matrix->row_count) +
         listed("nonzeros", matrix->entry_count()) + listed("band", envelope_of(*matrix).band) +
         listed("stripes", structure.stripe_count()) +
         listed("class", name_of(overlap_class_of(structure))) +
         listed("separation", separation_of(structure)));
    if (arguments.has("network") || arguments.has("buffer"))
      write_network(sink, arguments, structure, *matrix);
    if (arguments.has("schedule")) write_schedule(sink, *grid);
  });
}

}  // namespace

Command list_stripes() {
  return {.words = "fem list stri[pes]",
          .summary = "Analyse the stripe structure of GK",
          .stage = "LISTRI",
          .file = listing_file("opstri"),
          .options =
              {
                  {"STRUCTURE", Takes::choice, "c[onstructive]|t[rimmed]|g[reedy]",
                   "constructive by default on a suitably numbered grid, and otherwise greedy"},
                  {"n[etwork]", Takes::nothing, "",
                   "multiplies on a simulated MAT/VEC network, and compares a systolic array"},
                  {"b[uffer]", Takes::integer, "N",
                   "the length of the network's x queues; unlimited by default"},
                  {"s[chedule]", Takes::nothing, "", "the figures of Melhem's analytic schedule"},
                  region_option,
                  class_option,
              },
          .example = "fem list stripes greedy network",
          .action = run};
}

}  // namespace femish::commands
