#include "shell/session.hpp"

#include "core/interrupt.hpp"
#include "core/text/output_file.hpp"
#include "model/reservation.hpp"

namespace femish {

Session::Session(std::vector<Command> commands)
    : registry(std::move(commands)),
      model(empty_model({}, ParameterValues::at_start_up())),
      ask([](const std::string&) { return std::nullopt; }) {}

void Session::warn(const std::string& text) {
  const std::vector<std::string_view> lines = split(text, "\n");
  std::string report = fmt::format("Warning: {}\n", lines.empty() ? "" : lines.front());
  if (!places.empty()) report += fmt::format("  {}\n", places.back());
  for (std::size_t i = 1; i < lines.size(); ++i) report += fmt::format("  {}\n", lines[i]);
  console.print_error(report);
}

void Session::list(const Arguments& arguments, const std::function<void(const TextSink&)>& write) {
  if (!arguments.file_name().empty()) {
    return write_file(with_extension(arguments.file_name(), arguments.command().file.extension),
                      write);
  }
  write([this](std::string_view text) {
    check_interrupt();
    console.print(text);
  });
}

void write_file(const std::string& path, const std::function<void(const TextSink&)>& write) {
  OutputFile file(path);
  write([&](std::string_view text) { file.write(text); });
  file.commit();
}

}  // namespace femish
