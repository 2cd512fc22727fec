#include "commands/commands.hpp"
#include "commands/problem_steps.hpp"
#include "model/integrals.hpp"
#include "model/results.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  const SampledField field = result_field(model, arguments.text_or("quantity", ""));
  warn_if_stale(session);
  const std::vector<Expression> exact = arguments.expressions("VALUE");
  if (size_of(exact) != field.width()) {
    throw Error(fmt::format("{} needs {} formula{}, not {}", field.name, field.width(),
                            field.width() == 1 ? "" : "s", exact.size()))
        .to_fix("give one for each of: " + joined(field.components, ", "));
  }
  const ErrorNorms norms = error_norms(model.mesh, field, exact, model.analysis().solution.time,
                                       problem_elements(model, arguments));
  set_named_variable(session, arguments, norms.l2);
  session.list(arguments, [&](const TextSink& sink) {
    report(session, sink, "l2_error", norms.l2);
    if (norms.exact_l2 > 0) report(session, sink, "relative_error", norms.l2 / norms.exact_l2);
    report(session, sink, "max_error", norms.largest);
  });
}

}  // namespace

Command evaluate_error() {
  return {
      .words = "fem evaluate error",
      .summary = "Measure the solution against an exact one",
      .stage = "EVERRO",
      .file = listing_file("operro"),
      .options =
          {
              {"VALUE", Takes::expression, "VALUE|X,Y[,Z]", "the exact solution"},
              {"q[uantity]", Takes::word, "NAME",
               "what to compare in place of the solution, such as flux or stress_xx"},
              {"e[lements]", Takes::elements, "LIST",
               "where; the problem's whole region by default"},
              {"v[ariable]", Takes::word, "NAME", "a Perl variable for the L2 norm, without its $"},
              region_option,
              class_option,
          },
      .details =
          "It shows the error's L2 norm, that over the exact solution's, and the largest error at "
          "the "
          "integration points. They go to $L2_ERROR, $RELATIVE_ERROR and $MAX_ERROR.",
      .example = "fem evaluate error \"sin(pi*x)*sin(pi*y)\"",
      .action = run};
}

}  // namespace femish::commands
