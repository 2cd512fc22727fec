#include "support/problems.hpp"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>

namespace femish::testing {

Outcome growing_script(const std::string& text) {
  return Workspace().script("set capacity grow\n" + text);
}

std::string mesh(std::string_view options) {
  return fmt::format("fem define mesh;c {}\n", options);
}

std::string geometry_files(char mode, std::string_view name) {
  std::string lines;
  for (const char* noun : {"coordinates", "bases", "nodes", "elements"}) {
    lines += fmt::format("fem define {};{};{}\n", noun, mode, name);
  }
  return lines;
}

DenseMatrix market_matrix(std::string_view text) {
  const std::string_view banner = text.substr(0, text.find('\n'));
  const Vector numbers = numbers_in(text.substr(banner.size()));
  const auto count = [&](std::size_t place) { return static_cast<std::size_t>(numbers.at(place)); };
  DenseMatrix matrix(count(0), Vector(count(1)));
  if (banner.ends_with("array real general")) {
    for (std::size_t i = 0; i < count(0) * count(1); ++i) {
      matrix[i % count(0)][i / count(0)] = numbers.at(2 + i);
    }
  } else {
    for (std::size_t i = 3; i < 3 + 3 * count(2); i += 3) {
      matrix.at(count(i) - 1).at(count(i + 1) - 1) += numbers.at(i + 2);
    }
  }
  return matrix;
}

Vector market_vector(std::string_view text) {
  Vector column;
  for (const Vector& row : market_matrix(text)) column.push_back(row.at(0));
  return column;
}

DenseMatrix node_positions(std::string_view text) {
  DenseMatrix positions;
  for (const std::string& line : split(text, '\n')) {
    if (line.starts_with(" Node number")) positions.emplace_back();
    if (line.starts_with(" The Xj(")) {
      positions.back().push_back(std::stod(line.substr(line.rfind(':') + 1)));
    }
  }
  return positions;
}

std::map<std::string, long> parameter_values(std::string_view text) {
  std::map<std::string, long> values;
  for (const std::string& line : split(text, '\n')) {
    const std::size_t close = line.find(")[");
    if (close == std::string::npos) continue;
    const bool is_switch = line.starts_with(" USE_");
    const std::size_t start = is_switch ? 1 : line.rfind('(', close) + 1;
    const std::string name = line.substr(start, line.find_first_of(" )", start) - start);
    values[name] = std::stol(line.substr(line.find(':', close) + 1));
  }
  return values;
}

Vector numbers_between(std::string_view text, std::string_view first, std::string_view second) {
  const std::size_t start = text.find(first);
  if (start == std::string_view::npos) {
    throw std::runtime_error(fmt::format("no \"{}\" in:\n{}", first, text));
  }
  text.remove_prefix(start + first.size());
  return numbers_in(text.substr(0, text.find(second)));
}

Verdict agree(const Vector& found, const Vector& expected, double tolerance) {
  Verdict verdict(found.size() == expected.size());
  double largest = 0;
  for (const double value : expected) largest = std::max(largest, std::abs(value));
  for (std::size_t i = 0; verdict && i < found.size(); ++i) {
    verdict = std::abs(found[i] - expected[i]) <= tolerance * largest;
  }
  if (!verdict) {
    verdict.message() << fmt::format("\nfound    {:.600}\nexpected {:.600}",
                                     fmt::to_string(fmt::join(found, " ")),
                                     fmt::to_string(fmt::join(expected, " ")));
  }
  return verdict;
}

}  // namespace femish::testing
