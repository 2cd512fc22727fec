#pragma once

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "support/ip_text.hpp"
#include "support/workspace.hpp"

namespace femish::testing {

using Row = std::vector<double>;

inline const std::string statistics = "fem list data statistics\n";

/// Rows made from points scattered over the unit cube, the same every time.
inline std::string scattered(int count, const std::function<Row(double, double, double)>& row_at,
                             unsigned seed = 1) {
  std::mt19937 random(seed);
  const auto next = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  std::string text;
  for (int i = 0; i < count; ++i) {
    const std::array place{next(), next(), next()};
    text += fmt::format("{}\n", fmt::join(row_at(place[0], place[1], place[2]), " "));
  }
  return text;
}

/// The numbers on a listed line, such as " point 1 = element 3 xi 0.5,0.25".
inline Row listed_numbers(const Outcome& outcome, std::string_view name) {
  std::string text = outcome.value(name);
  std::replace(text.begin(), text.end(), ',', ' ');
  return numbers_in(text);
}

/// What an .exnode gives for a node.
inline Row exported(const std::string& text, int node) {
  const std::size_t start = text.find(fmt::format("Node: {:12}\n", node)) + 19;
  return numbers_in(text.substr(start, text.find_first_of("N#", start) - start));
}

inline Verdict agree(const Row& found, const Row& expected, double tolerance = 1e-10) {
  Verdict verdict(std::equal(found.begin(), found.end(), expected.begin(), expected.end(),
                             [&](double a, double b) { return std::abs(a - b) <= tolerance; }));
  verdict.message() << fmt::format("{} is not {}", fmt::join(found, " "), fmt::join(expected, " "));
  return verdict;
}

inline constexpr std::string_view read_mesh =
    "fem define $_;r;mesh for qw(coordinates bases nodes elements)\n";

inline void write_mesh(const Workspace& workspace, IpCoordinates coordinates, const IpBasis& basis,
                       const IpNodes& nodes, const std::vector<IpElement>& elements,
                       double focus = 0) {
  const auto slopes = std::count(basis.interpolants.begin(), basis.interpolants.end(), '5');
  workspace.write("mesh.ipcoor", ipcoor(coordinates));
  workspace.write("mesh.ipbase", ipbase({basis}));
  workspace.write("mesh.ipnode", ipnode(nodes, (1 << slopes) - 1, focus));
  workspace.write("mesh.ipelem", ipelem(elements, nodes));
}

/// Quadrilaterals on rings of `around` nodes each.
inline std::vector<IpElement> tube_elements(int around, int along) {
  std::vector<IpElement> elements;
  for (int j = 0; j < along; ++j) {
    for (int i = 0; i < around; ++i) {
      const int first = 1 + j * around + i;
      const int next = 1 + j * around + (i + 1) % around;
      elements.push_back({{first, next, first + around, next + around}});
    }
  }
  return elements;
}

}  // namespace femish::testing
