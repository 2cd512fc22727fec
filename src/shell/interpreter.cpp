#include "shell/interpreter.hpp"

#include <algorithm>
#include <utility>

#include "core/interrupt.hpp"
#include "core/text/text_file.hpp"
#include "shell/dispatch.hpp"
#include "shell/perl/failure.hpp"
#include "shell/perl/lexing.hpp"

namespace femish {
namespace {

constexpr std::size_t deepest_nesting = 100;

// A `#line` directive can hold neither a quote nor a line break.
std::string perl_file_name(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c == '"' || c == '\n'; }, '?');
  return name;
}

std::string perl_of(const std::string& name, std::span<const Statement> statements) {
  std::string perl = fmt::format("#line {} \"{}\"\n", statements.front().first_line, name);
  for (const Statement& statement : statements) {
    perl += fmt::format("femish::reach({});{}", statement.last_line, statement.perl);
  }
  return perl;
}

// What follows ## in a comment is not echoed.
std::string_view echoed(std::string_view line) {
  std::size_t mark = 0;
  while ((mark = line.find_first_of("#\"'", mark)) != std::string_view::npos && line[mark] != '#') {
    const std::size_t length = delimited_length(line.substr(mark));
    mark += length == std::string_view::npos ? 1 : length;
  }
  return mark != std::string_view::npos && line.substr(mark).starts_with("##")
             ? line.substr(0, mark)
             : line;
}

}  // namespace

Interpreter::Interpreter(Session& session, const std::vector<std::string>& program_arguments)
    : session_(session),
      results_(session.registry, perl_),
      perl_({.execute =
                 [this](const std::string& file, int line, const std::string& command) {
                   return run_command(fmt::format("{}:{}", file, line), command);
                 },
             .abandon = [this](const std::string& command) { results_.after_failure(command); },
             .reach_statement = [this](int last_line) { reach_statement(last_line); },
             .give_warning = [this](const std::string& text) { session_.warn(text); }},
            program_arguments) {
  session.interpreter = this;
}

bool Interpreter::run_script(const std::string& path) {
  if (sources_.size() >= deepest_nesting) {
    throw Error(fmt::format("Command files are nested too deeply: more than {}", deepest_nesting))
        .to_fix(fmt::format("stop the recursion: {} may read itself, perhaps through another file",
                            path));
  }
  TextFile file = TextFile::open(path);
  Source source{.name = perl_file_name(path), .echoes = true};
  while (file.next_line()) source.lines.emplace_back(file.line());
  const std::vector<Statement> statements = translate_script(file.text(), 1, Lexicals::as_in_perl);

  const std::string outer_directory =
      std::exchange(session_.files.script_directory, directory_of(path));
  perl_.seek_modules_in(session_.files.script_directory);
  const bool succeeded = statements.empty() || run_statements(source, statements);
  session_.files.script_directory = outer_directory;
  // END blocks and the prompt may still want the modules of the outermost script.
  if (!sources_.empty()) perl_.seek_modules_in(outer_directory);
  return succeeded;
}

bool Interpreter::run_lines(const std::string& name, const LineSource& next_line,
                            bool survives_interrupt) {
  Source source{name};
  bool succeeded = true;
  for (bool has_more = true; has_more && !exit_status();) {
    if (interrupt_requested() && !survives_interrupt) return false;
    clear_interrupt();
    has_reported_interrupt_ = false;

    const int first_line = size_of(source.lines) + 1;
    TypedLines typed;
    std::optional<std::string> line = next_line("> ");
    while (line && !typed.add(source.lines.emplace_back(*line))) line = next_line("... ");
    if (interrupt_requested()) continue;

    has_more = line.has_value();
    for (const Statement& statement :
         translate_script(typed.text(), first_line, Lexicals::outlive_the_line)) {
      if (!exit_status()) succeeded = run_statements(source, {&statement, 1}) && succeeded;
    }
  }
  return succeeded;
}

// A script is compiled whole, so that `my`, `use` and subs mean what they do in Perl. If it does
// not compile, the statements before the fault still run first, as in cm, which reads line by line.
bool Interpreter::run_statements(Source& source, std::span<const Statement> statements) {
  sources_.push_back(&source);
  const int lines_reached = source.lines_reached;
  // Typed statements are evaluated one by one, yet $@ must last from each to the next.
  const std::string start = source.echoes ? "" : "$@ = $femish::last_error;\n";
  const std::string end = source.echoes ? "" : ";$femish::last_error = $@";
  std::optional<PerlHost::Failure> failure =
      perl_.evaluate(start + perl_of(source.name, statements) + end);

  if (failure && source.lines_reached == lines_reached) {
    const int line = line_named_in(*failure, source.name);
    const auto faulty =
        std::find_if(statements.begin(), statements.end() - 1,
                     [&](const Statement& statement) { return statement.last_line >= line; });
    if (faulty != statements.begin()) {
      perl_.forget_end_blocks(source.name);
      failure = perl_.evaluate(
          fmt::format("{};eval {};die $@ if $@", perl_of(source.name, {statements.begin(), faulty}),
                      perl_literal(perl_of(source.name, {faulty, statements.end()}))));
    }
  }
  if (failure) report(*failure, source);
  sources_.pop_back();
  return !failure;
}

void Interpreter::reach_statement(int last_line) {
  if (sources_.empty()) return;
  Source& source = *sources_.back();
  for (; source.lines_reached < std::min(last_line, size_of(source.lines));
       ++source.lines_reached) {
    const std::string_view line = echoed(source.lines[source.lines_reached]);
    if (source.echoes && session_.echo == Echo::lines && !trimmed(line).empty()) {
      session_.print("> {}\n", line);
    }
  }
  session_.console.flush();
}

bool Interpreter::run_command(const std::string& place, const std::string& command) noexcept {
  if (session_.echo == Echo::commands) session_.print("|{}\n", command);
  session_.console.flush();
  session_.places.push_back(fmt::format("{}: {}", place, excerpt(command)));
  bool succeeded = false;
  try {
    dispatch(session_, command);
    results_.after_success(command);
    succeeded = true;
  } catch (const AlreadyReported&) {
  } catch (Error& error) {
    report(std::move(error));
  } catch (const std::exception& fault) {
    report(Error(fmt::format("Internal fault: {}", fault.what())).to_fix("please report this"));
  }
  if (!succeeded) results_.after_failure(command);
  session_.places.pop_back();
  session_.console.flush();
  return succeeded;
}

// The place of the command comes first, after those of the few innermost that led to it.
void Interpreter::report(Error error) {
  // One Ctrl-C stops a command and every script around it, but is reported once.
  if (interrupt_requested() && std::exchange(has_reported_interrupt_, true)) return;
  constexpr Index most_places = 5;
  const std::vector<std::string>& places = session_.places;
  for (Index i = size_of(places) - 1; i >= std::max(0, size_of(places) - most_places); --i) {
    error.add_place(places[i]);
  }
  session_.console.print_error(error.report());
}

void Interpreter::report(const PerlHost::Failure& failure, const Source& source) {
  if (failure.message.starts_with(command_failure)) return;
  report(error_for(failure, source.name, source.lines, session_.registry));
}

}  // namespace femish
