#include <fmt/core.h>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "formats/ip/problems/problem_files.hpp"

namespace femish {
namespace {

void ask_stepping(Dialogue& dialogue, TimeStepping& stepping) {
  int algorithm = 1;
  dialogue.ask(
      Menu{"Specify whether time integration algorithm is", {"Linear", "Quadratic", "Cubic"}},
      algorithm);
  if (algorithm != 1)
    throw Error("Advection-diffusion needs the linear algorithm, in cm as here").to_fix("answer 1");
  int control = stepping.tolerance ? 2 : 1;
  dialogue.ask(Menu{"Specify whether", {"Fixed time step", "Automatic stepping"}}, control);
  stepping.tolerance = control == 2 ? std::optional(automatic_step_tolerance) : std::nullopt;

  dialogue.ask({"Specify the time integration parameter", 2.0 / 3, "2/3"}, stepping.theta);
  checked_theta(stepping.theta);
  dialogue.ask({"Specify the initial time (secs)", 0, "0"}, stepping.initial_time);
  if (dialogue.is_writing() && !stepping.final_time) {
    throw Error("An .ipsolv needs a final time")
        .to_fix("first: fem define solve;c final_time T time_step DT");
  }
  double finish = stepping.final_time.value_or(0);
  dialogue.ask({"Specify the  final time (secs)", 10, "10"}, finish);
  double step = stepping.step.value_or((finish - stepping.initial_time) / 100);
  dialogue.ask({"Specify the time increment (initial if automatic stepping)", 1, "1.0"}, step);
  stepping.final_time = finish;
  stepping.step = checked_step(step);
}

void ask_history(Dialogue& dialogue, SolveAnswers& answers) {
  dialogue.ask({.label = "Enter #time step intervals for history file o/p (0 for no o/p)",
                .width = 3,
                .bracket_touches_label = true},
               answers.history_interval);
  if (answers.history_interval == 0) return;
  dialogue.ask({"Enter filename for the output history file", "current"},
               std::string(answers.history_name),
               [&](std::string_view name) { answers.history_name = name; });
  bool is_binary = false;
  dialogue.ask(YesNoQuestion{"Is the history file to be stored as a binary file"}, is_binary);
  if (is_binary) dialogue.remark("femish has no binary history file, and writes it as text");
}

void ask_modes(Dialogue& dialogue, SolveAnswers& answers) {
  // From a file, the "(le [N]) :" after the label comes with the answer.
  const std::string present =
      answers.mode_count == 0 ? "" : fmt::format("{:3}", answers.mode_count);
  dialogue.ask({"Specify the number of eigenpairs required", "(le [all])", {.is_bare = true}},
               present, [&](std::string_view text) {
                 text = trimmed(text.substr(text.rfind(':') + 1));
                 const std::optional<Offset> count = text.empty() ? 0 : parse_integer(text);
                 if (!count || *count < (text.empty() ? 0 : 1) ||
                     *count > std::numeric_limits<Index>::max()) {
                   throw Error(fmt::format("\"{}\" is not a number of eigenpairs", excerpt(text)))
                       .to_fix("write one above 0");
                 }
                 answers.mode_count = static_cast<Index>(*count);
               });
  double least = 0;
  double most = 1;
  dialogue.ask({"Enter the minimum modal frequency required (kHz)", 0, "0.0"}, least);
  dialogue.ask({"Enter the maximum modal frequency required (kHz)", 1, "1.0"}, most);
  if (least != 0 || most != 1)
    dialogue.remark("The lowest modes are found whatever these limits, as in cm");
}

}  // namespace

void solve_dialogue(Dialogue& dialogue, const Problem& problem, SolveAnswers& answers) {
  require_in_cm(problem, solve_format);
  const bool is_transient = problem.is_transient();
  const YesNoQuestion lumping{"Do you want mass lumping"};
  if (problem.is_vibration()) {
    ask_modes(dialogue, answers);
    dialogue.ask(lumping, answers.lumps_mass);
    return ask_solver_output(dialogue);
  }
  if (is_transient) {
    ask_stepping(dialogue, answers.stepping);
    ask_history(dialogue, answers);
    bool lumps = false;
    dialogue.ask(lumping, lumps);
    if (lumps) dialogue.remark("Mass lumping has no effect on advection-diffusion, as in cm");
  }
  ask_linear_solver(dialogue, answers.solver);
  if (is_transient) {
    dialogue.ask({.label = "Enter the solution output frequency (0 for no output)", .width = 5},
                 answers.print_interval);
  }
  ask_matrix_output(dialogue);
  if (problem.equation->in_cm != cm::laplace) return;
  bool uses_salu = false;
  dialogue.ask({"Do you wish to use the Salu consistency criterion", if_more}, uses_salu);
  if (uses_salu) throw not_implemented("The Salu consistency criterion");
}

}  // namespace femish
