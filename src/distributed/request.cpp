#include "distributed/request.hpp"

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <climits>

#include "model/analysis.hpp"
#include "solvers/threads.hpp"

namespace femish::distributed {
namespace {

// Each field is its length, a colon and its text.
class Writer {
 public:
  template <class... Values>
  void put(const Values&... values) {
    (put_text(fmt::format("{}", values)), ...);
  }
  std::string text() && { return std::move(text_); }

 private:
  void put_text(const std::string& field) { text_ += fmt::format("{}:{}", field.size(), field); }

  std::string text_;
};

class Reader {
 public:
  explicit Reader(const std::string& text) : text_(text) {}

  bool has_more() const { return place_ < text_.size(); }
  int integer() { return std::stoi(text()); }
  std::string text() {
    const std::size_t start = text_.find(':', place_) + 1;
    const std::size_t length = std::stoul(text_.substr(place_, start - place_));
    place_ = start + length;
    return text_.substr(start, length);
  }

 private:
  const std::string& text_;
  std::size_t place_ = 0;
};

std::string working_directory() {
  std::array<char, PATH_MAX> path{};
  return getcwd(path.data(), path.size()) != nullptr ? path.data() : ".";
}

}  // namespace

Request::Request(const Command& serial, const Arguments& arguments)
    : command(&serial),
      mode(arguments.mode()),
      adds(arguments.adds()),
      file_name(arguments.file_name()),
      file_path(arguments.file_path()) {
  for (const Option& option : serial.options) {
    for (std::string& value : arguments.all(option.name()))
      options.emplace_back(option.name(), std::move(value));
  }
}

Arguments Request::arguments() const {
  std::vector<Word> words{{"verb"}, {"noun"}};
  if (adds) words[0].qualifiers = {"add"};
  if (!command->modes.empty()) words[1].qualifiers.emplace_back(mode == '_' ? 0 : 1, mode);
  words[1].qualifiers.insert(words[1].qualifiers.end(), {file_name, file_path});
  for (const auto& given : options) {
    const Option& option = *std::ranges::find(command->options, given.first, &Option::name);
    if (!option.is_positional()) words.push_back({given.first});
    // A final comma would draw the next word into the value.
    if (option.takes != Takes::nothing)
      words.push_back({given.second.ends_with(',') ? given.second + " " : given.second});
  }
  return {*command, words, 2, [](const std::string& /*about_empty_qualifiers*/) {}};
}

bool Request::has_any(std::string_view names) const {
  return std::ranges::any_of(options,
                             [&](const auto& option) { return is_among(option.first, names); });
}

void Request::drop(std::string_view names) {
  std::erase_if(options, [&](const auto& option) { return is_among(option.first, names); });
}

std::string encode(const Request& request, const Session& session) {
  const FileNames& files = session.files;
  const Analysis& analysis = session.model->analysis();
  Writer writer;
  writer.put(working_directory(), files.default_name, files.directory, files.example_directory,
             files.script_directory, omp_get_max_threads(), session.strict ? 1 : 0,
             session.model->ledger.grows() ? 1 : 0, analysis.problem_class,
             analysis.problem ? analysis.problem->region : 0);
  writer.put(request.command->words, request.mode, request.adds ? 1 : 0, request.file_name,
             request.file_path);
  for (const auto& [name, value] : request.options) writer.put(name, value);
  return std::move(writer).text();
}

Request decode(const std::string& text, Session& session) {
  Reader reader(text);
  // On a machine that lacks the directory, only a command that needs a file should fail.
  [[maybe_unused]] const int status = chdir(reader.text().c_str());
  session.files = {reader.text(), reader.text(), reader.text(), reader.text()};
  set_thread_count(reader.integer());
  session.strict = reader.integer() != 0;
  session.model->ledger.set_growing(reader.integer() != 0);
  session.model->choose_class(reader.integer());
  session.model->choose_region(reader.integer());

  Request request(*std::ranges::find(session.registry.commands(), reader.text(), &Command::words));
  request.mode = reader.text().front();
  request.adds = reader.integer() != 0;
  request.file_name = reader.text();
  request.file_path = reader.text();
  while (reader.has_more()) {
    const std::string name = reader.text();
    request.options.emplace_back(name, reader.text());
  }
  return request;
}

}  // namespace femish::distributed
