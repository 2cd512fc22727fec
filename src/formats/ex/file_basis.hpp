#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/ex/headers.hpp"

namespace femish::ex {

/// A basis as a file names it, and the one of ours that holds it exactly. The two differ for a
/// prism whose triangle is not in xi1 and xi2, and for a Hermite serendipity basis, which lacks
/// cross derivatives.
struct FileBasis {
  Basis basis;
  int turns = 0;  ///< our direction i is the file's i + turns, cyclically, which keeps the hand
  unsigned serendipity = 0;  ///< bit i is set for each such direction

  /// Nothing if femish has no basis to hold it.
  static std::optional<FileBasis> named(std::string_view name);

  /// For each of the file's local nodes.
  std::vector<int> parameter_counts() const;

  /// Our local nodes and their parameters, from the file's.
  std::vector<ElementLayout::Node> own_nodes(std::vector<ElementLayout::Node> given) const;
};

/// A prism's faces in our order, from the file's.
std::array<Index, 6> turned_sides(const std::array<Index, 6>& given, int turns);

}  // namespace femish::ex
