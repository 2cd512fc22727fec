#pragma once

#include <string>

#include "formats/columns.hpp"
#include "physics/fitting/sampling.hpp"

namespace femish {

/// cm's three lines: the mean error, the mean absolute error and the root mean square.
std::string error_lines(const Statistics& errors);

/// The count of points, and what is known of them.
std::string data_heading(const DataPoints& data, bool has_sites);

/// A line for each point: its position in the list, label, coordinates, values and weights.
void list_points(const TextSink& sink, const DataPoints& data, std::span<const Index> points);

struct ErrorListing {
  std::vector<Index> elements;
  double least = 0;  ///< smaller errors are left out
  Index unprojected_count = 0;
  bool is_by_element = false;
  bool shows_points = false;
  bool is_of_geometric_fit = false;
};

/// `errors` and `sites` are by point. An error that is not a number is left out.
void list_errors(const TextSink& sink, const Mesh& mesh, std::span<const double> errors,
                 std::span<const Site> sites, const ErrorListing& listing);

}  // namespace femish
