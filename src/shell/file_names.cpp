#include "shell/file_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace femish {
namespace {

// A part that starts with / discards what comes before it.
std::string appended(const std::string& start, const std::string& part) {
  return part.starts_with('/') ? part : start + part;
}

// cm puts no / after PATH, which may therefore be the start of a name. A PATH that is a directory
// gets one, unless cm's reading finds a file.
std::string located(const std::string& directory, const std::string& path,
                    const std::string& file) {
  const std::string start = appended(directory, path);
  const bool needs_slash = !path.empty() && !path.ends_with('/') && is_directory(start) &&
                           !is_file(appended(start, file));
  return appended(needs_slash ? start + "/" : start, file);
}

std::string without_extension(const std::string& name, std::string_view extension) {
  const std::string suffix = fmt::format(".{}", extension);
  return name.substr(0, name.size() - (name.ends_with(suffix) ? suffix.size() : 0));
}

struct Request {
  std::string directory;
  std::string path;
  std::string name;
};

Request request(FileNames& names, const Arguments& arguments, std::string_view extension) {
  const std::string name =
      arguments.file_name().empty() ? names.default_name : arguments.file_name();
  if (name != "cmiss") names.default_name = without_extension(name, extension);
  const std::string& path = arguments.file_path();
  const bool means_example = Keyword("exa[mple]").matches(path) || same_ignoring_case(path, "doc");
  if (means_example && !names.example_directory.empty()) return {names.example_directory, "", name};
  if (means_example && !is_directory(names.directory + path)) {
    throw Error("No example directory is set").to_fix("first: set directory example NAME");
  }
  return {names.directory, path, name};
}

std::optional<std::string> found_in(const std::vector<std::string>& places, const Request& asked,
                                    std::string_view extension) {
  for (const std::string& place : places) {
    for (const std::string& file :
         {with_extension(asked.name, extension), fmt::format("{}.{}", asked.name, extension)}) {
      if (std::string path = located(place, asked.path, file); is_file(path)) return path;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string FileNames::for_writing(const Arguments& arguments, std::string_view extension) {
  if (extension.empty()) extension = arguments.command().file.extension;
  const Request asked = request(*this, arguments, extension);
  return located(asked.directory, asked.path, with_extension(asked.name, extension));
}

std::string FileNames::for_reading(const Arguments& arguments,
                                   const std::vector<std::string>& fallbacks,
                                   std::string_view extension) {
  if (extension.empty()) extension = arguments.command().file.extension;
  const Request asked = request(*this, arguments, extension);
  std::vector<std::string> places{asked.directory, appended(script_directory, asked.directory)};
  places.insert(places.end(), fallbacks.begin(), fallbacks.end());
  if (const auto path = found_in(places, asked, extension)) return *path;

  std::string capitals(extension);
  std::ranges::transform(capitals, capitals.begin(), to_upper);
  if (const auto path = found_in(places, asked, capitals)) {
    default_name = without_extension(default_name, capitals);
    return *path;
  }
  return located(asked.directory, asked.path, with_extension(asked.name, extension));
}

std::string with_extension(const std::string& name, std::string_view extension) {
  const std::string suffix = fmt::format(".{}", extension);
  return name.ends_with(suffix) ? name : name + suffix;
}

std::string directory_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

bool is_directory(const std::string& path) {
  std::error_code failure;
  return std::filesystem::is_directory(path, failure);
}

bool is_file(const std::string& path) {
  std::error_code failure;
  return std::filesystem::exists(path, failure) && !is_directory(path);
}

std::vector<std::string> entries_of(const std::string& directory) {
  std::vector<std::string> names;
  std::error_code failure;
  for (const auto& entry :
       std::filesystem::directory_iterator(directory.empty() ? "." : directory, failure)) {
    names.push_back(entry.path().filename().string() + (entry.is_directory(failure) ? "/" : ""));
  }
  return names;
}

std::string preset_directory() {
  std::error_code failure;
  const std::string home = directory_of(std::filesystem::read_symlink("/proc/self/exe", failure));
  const std::string as_built = home + "presets/";
  return is_directory(as_built) ? as_built : home + FEMISH_INSTALLED_PRESETS;
}

}  // namespace femish
