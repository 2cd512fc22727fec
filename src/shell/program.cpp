#include "shell/program.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "core/interrupt.hpp"
#include "core/termination.hpp"
#include "core/text/text_file.hpp"
#include "shell/flags.hpp"
#include "shell/interpreter.hpp"
#include "shell/sizing.hpp"
#include "shell/terminal/prompt.hpp"
#include "shell/terminal/standard_input.hpp"
#include "solvers/threads.hpp"

namespace femish {
namespace {

bool execute(Interpreter& interpreter, const std::string& text) {
  TextFile lines("-execute", text);
  const auto next_line = [&](const std::string& /*prompt*/) -> std::optional<std::string> {
    if (!lines.next_line()) return std::nullopt;
    return std::string(lines.line());
  };
  return interpreter.run_lines(lines.name(), next_line, /*survives_interrupt=*/false);
}

bool run_named_script(Session& session, Interpreter& interpreter, const std::string& name) {
  const std::string usual = with_extension(name, "com");
  const std::string path = is_file(usual) || !is_file(name) ? usual : name;
  const std::string file = path.substr(directory_of(path).size());
  session.files.default_name = file.substr(0, file.rfind(".com"));
  try {
    return in_stage("READCOM", [&] { return interpreter.run_script(path); });
  } catch (const Error& error) {
    session.console.print_error(error.report());
    return false;
  }
}

// -parameters, -execute and FILE, in cm's order. The first failure ends them.
bool start_up(Session& session, Interpreter& interpreter, const Flags& flags) {
  interpreter.set_variable("0", flags.script.empty() ? "femish" : flags.script);
  if (!flags.parameters.empty() &&
      !interpreter.run_command("-parameters",
                               fmt::format("fem define parameters;r;\"{}\"", flags.parameters))) {
    return false;
  }
  for (const std::string& text : flags.lines_to_execute) {
    if (!execute(interpreter, text)) return false;
  }
  return flags.script.empty() || interpreter.exit_status() ||
         run_named_script(session, interpreter, flags.script);
}

int interpret(Session& session, const Flags& flags, const std::vector<std::string>& arguments) {
  const bool at_terminal = isatty(STDIN_FILENO) != 0;
  const bool reads_pipe = !at_terminal && flags.script.empty();
  std::optional<Prompt> prompt;
  PipedLines piped;
  if (at_terminal && !flags.batch) {
    prompt.emplace(session);
    session.ask = [&](const std::string& question) { return prompt->read_answer(question); };
  } else if (reads_pipe || !flags.batch) {
    session.ask = [&](const std::string& question) {
      std::optional<std::string> answer = piped.next();
      session.print("{}{}\n", question, answer.value_or(""));
      return answer;
    };
  }

  Interpreter interpreter(session, arguments);
  bool succeeded = start_up(session, interpreter, flags);
  if (prompt) {
    if (!flags.quiet && !interpreter.exit_status())
      session.print("Type help for the commands, and quit to leave.\n");
    session.console.flush();
    interpreter.run_lines(
        "prompt", [&](const std::string& text) { return prompt->read_command(text); },
        /*survives_interrupt=*/true);
    succeeded = true;
    clear_interrupt();
  } else if (reads_pipe) {
    succeeded = interpreter.run_lines(
                    "stdin", [&](const std::string& /*prompt*/) { return piped.next(); },
                    /*survives_interrupt=*/false) &&
                succeeded;
  }
  const int status = interpreter.exit_status().value_or(0);
  return interpreter.finish(status != 0 || succeeded ? status : 1);
}

}  // namespace

int run_program(const std::vector<std::string>& arguments, std::string_view version,
                std::vector<Command> commands) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file that grows too large is an error, not the end
  Console console;
  try {
    const Flags flags = parse_flags(arguments);
    if (flags.shows_usage) {
      console.print(program_usage());
      return 0;
    }
    if (flags.shows_version || !flags.quiet) console.print(fmt::format("femish {}\n", version));
    if (flags.shows_version) return 0;
    console.flush();

    if (flags.thread_count) set_thread_count(*flags.thread_count);
    if (flags.sizes) disarm_capacity_command(commands);
    Session session(std::move(commands));
    session.strict = flags.strict;
    session.echo = flags.quiet ? Echo::off : Echo::lines;
    session.model->ledger.set_growing(flags.grow);
    const int status = interpret(session, flags, arguments);
    if (flags.sizes && status != 0)
      session.warn("No parameter file was written, because the script failed");
    if (flags.sizes && status == 0) write_sizes(session, flags.script);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw Error("Some output could not be written").to_fix("check that the disk has room");
    }
    return status;
  } catch (const Error& error) {
    console.print_error(error.report());
  } catch (const std::exception& fault) {
    console.print_error(Error(fault.what()).report());
  }
  return 1;
}

void pass_on_interrupt() {
  if (!interrupt_requested()) return;
  std::fflush(nullptr);
  terminate_by(SIGINT);
}

}  // namespace femish
