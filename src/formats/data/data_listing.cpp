#include "formats/data/data_listing.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/text/number_text.hpp"

namespace femish {
namespace {

// Fortran's E12.6, which has no room for both a sign and a leading zero.
std::string error_text(double value) {
  std::string text = fortran_e(value, 12, 6);
  return text.starts_with("-0") ? text.erase(1, 1) : text;
}

}  // namespace

std::string error_lines(const Statistics& errors) {
  if (errors.count == 0) return " No data points in any elements\n";
  return fmt::format(
      " Average error           : {} +/- {}\n"
      " Average absolute error  : {} +/- {}\n"
      " Root mean squared error : {}\n",
      error_text(errors.mean), error_text(errors.deviation), error_text(errors.absolute_mean),
      error_text(errors.absolute_deviation), error_text(errors.root_mean_square));
}

std::string data_heading(const DataPoints& data, bool has_sites) {
  constexpr std::array kinds{"", " Field values defined\n", " Fibre angles defined\n",
                             " Sheet angles defined\n"};
  return fmt::format(" Total number of data points defined ={:8}\n{}{}", data.size(),
                     kinds[static_cast<int>(data.kind)],
                     has_sites ? " Xi positions calculated\n" : "");
}

void list_points(const TextSink& sink, const DataPoints& data, std::span<const Index> points) {
  for (const Index point : points) {
    sink(
        fmt::format(" point {} = label {} at {:.12g}", point + 1, data.labels[point],
                    fmt::join(std::span(data.positions[point]).first(data.coordinate_count), ",")));
    if (data.value_count > 0)
      sink(fmt::format(" values {:.12g}", fmt::join(data.values_of(point), ",")));
    sink(fmt::format(" weights {:.12g}\n", fmt::join(data.weights_of(point), ",")));
  }
}

void list_errors(const TextSink& sink, const Mesh& mesh, std::span<const double> errors,
                 std::span<const Site> sites, const ErrorListing& listing) {
  const IndexLists points = points_by_element(mesh, sites);
  std::vector<double> kept;
  for (const Index element : listing.elements) {
    const std::size_t first = kept.size();
    if (listing.is_by_element)
      sink(fmt::format(" \n Element# : {:5}\n", mesh.elements.numbers[element]));
    for (const Index point : points[element]) {
      if (!(std::abs(errors[point]) >= listing.least)) continue;
      kept.push_back(errors[point]);
      if (listing.shows_points)
        sink(fmt::format(" nd={:8} EDD(nd)={}\n", point + 1, fortran_e(errors[point], 12, 3)));
    }
    if (!listing.is_by_element) continue;
    sink(fmt::format(" Number of data points in fit in element = {:8}\n", kept.size() - first));
    if (kept.size() > first) sink(error_lines(statistics_of(std::span(kept).subspan(first))));
  }
  sink(fmt::format(" \n Number of data points in fit ={:8}\n", kept.size()));
  if (listing.unprojected_count > 0)
    sink(fmt::format(" Number of data points not projected ={:8}\n", listing.unprojected_count));
  if (listing.is_of_geometric_fit) sink(" Errors based on Euclidean norm\n");
  sink(" \n" + error_lines(statistics_of(kept)));
}

}  // namespace femish
