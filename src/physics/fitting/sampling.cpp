#include "physics/fitting/sampling.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "basis/polynomials.hpp"
#include "core/distance.hpp"
#include "core/interrupt.hpp"
#include "core/parallel.hpp"
#include "mesh/geometry/element_values.hpp"

namespace femish {
namespace {

// One variable in one element at a time. Give each thread its own.
class Interpolants {
 public:
  explicit Interpolants(const Mesh& mesh)
      : mesh_(mesh), values_(mesh), shapes_(mesh.bases.size()) {}

  Polynomial of(Variable variable, Index element) {
    const Elements& elements = mesh_.elements;
    if (elements.has(variable) && elements[variable].constants.contains(element))
      return {{}, {elements[variable].constants.at(element)}};
    const Index basis = elements.basis_for(variable, element);
    if (basis == no_index || !mesh_.nodes.has(variable))
      return {{}, {std::numeric_limits<double>::quiet_NaN()}};
    if (!shapes_[basis])
      shapes_[basis].emplace(mesh_.bases[basis], Domain(mesh_.bases[basis], Domain::whole));
    values_.gather(variable, element, parameters_);
    return shapes_[basis]->interpolant(parameters_);
  }

 private:
  const Mesh& mesh_;
  ElementValues values_;
  std::vector<std::optional<ShapePolynomials>> shapes_;
  std::vector<double> parameters_;
};

// Calls `body(interpolants, element, points)` for each element that holds some points.
template <class Body>
void for_each_holder(const Mesh& mesh, std::span<const Site> sites, Body body) {
  const IndexLists points = points_by_element(mesh, sites);
  for_each_range(points.size(), 16, [&](Index begin, Index end) {
    Interpolants interpolants(mesh);
    for (Index element = begin; element < end && !interrupt_requested(); ++element) {
      if (!points[element].empty()) body(interpolants, element, points[element]);
    }
  });
  check_interrupt();
}

}  // namespace

IndexLists grouped(std::span<const Index> group_of_item, Index group_count) {
  IndexLists groups;
  groups.starts.assign(Offset{group_count} + 1, 0);
  for (const Index group : group_of_item) {
    if (group != no_index) ++groups.starts[group];
  }
  std::partial_sum(groups.starts.begin(), groups.starts.end(), groups.starts.begin());

  // Filling each group from its end leaves `starts` at its start.
  groups.items.resize(groups.starts.back());
  for (Index item = size_of(group_of_item) - 1; item >= 0; --item) {
    if (group_of_item[item] != no_index) groups.items[--groups.starts[group_of_item[item]]] = item;
  }
  return groups;
}

IndexLists points_by_element(const Mesh& mesh, std::span<const Site> sites) {
  std::vector<Index> elements;
  elements.reserve(sites.size());
  for (const Site& site : sites) elements.push_back(site.element);
  return grouped(elements, mesh.elements.size());
}

std::vector<double> values_at(const Mesh& mesh, Variable variable, std::span<const Site> sites) {
  std::vector<double> values(sites.size());
  for_each_holder(mesh, sites, [&](Interpolants& interpolants, Index element, auto points) {
    const Polynomial interpolant = interpolants.of(variable, element);
    for (const Index point : points) values[point] = interpolant(sites[point].xi);
  });
  return values;
}

std::vector<Point> positions_at(const Mesh& mesh, std::span<const Site> sites,
                                std::vector<Point> positions) {
  for_each_holder(mesh, sites, [&](Interpolants& interpolants, Index element, auto points) {
    std::array<Polynomial, 3> coordinates{};
    for (int axis = 0; axis < mesh.nodes.coordinate_count; ++axis)
      coordinates[axis] = interpolants.of(Variable::coordinate(axis), element);
    const CoordinateSystem& system = mesh.system_of(element);
    for (const Index point : points) {
      const Xi& xi = sites[point].xi;
      positions[point] = system.to_cartesian(
          {system.first_coordinate(coordinates[0](xi)), coordinates[1](xi), coordinates[2](xi)});
    }
  });
  return positions;
}

std::vector<Point> error_vectors(const Mesh& mesh, std::span<const Site> sites,
                                 const std::vector<Point>& positions) {
  std::vector<Point> errors = positions_at(mesh, sites, positions);
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] = errors[i] - positions[i];
  return errors;
}

std::vector<double> distances(const Mesh& mesh, std::span<const Site> sites,
                              const std::vector<Point>& positions) {
  std::vector<double> lengths;
  lengths.reserve(positions.size());
  for (const Point& error : error_vectors(mesh, sites, positions)) lengths.push_back(length(error));
  return lengths;
}

Statistics statistics_of(std::span<const double> errors) {
  Statistics result{std::ssize(errors)};
  if (errors.empty()) return result;
  const auto count = static_cast<double>(errors.size());
  double squares = 0;
  for (const double error : errors) {
    result.mean += error / count;
    result.absolute_mean += std::abs(error) / count;
    result.greatest = std::max(result.greatest, std::abs(error));
    squares += error * error;
  }
  double spread = 0;
  double absolute_spread = 0;
  for (const double error : errors) {
    spread += std::pow(error - result.mean, 2);
    absolute_spread += std::pow(std::abs(error) - result.absolute_mean, 2);
  }
  result.root_mean_square = std::sqrt(squares / count);
  result.deviation = std::sqrt(spread / std::max(count - 1, 1.0));
  result.absolute_deviation = std::sqrt(absolute_spread / std::max(count - 1, 1.0));
  return result;
}

Statistics statistics_of(std::span<const double> errors, std::span<const Site> sites) {
  std::vector<double> projected;
  projected.reserve(sites.size());
  for (std::size_t point = 0; point < sites.size(); ++point) {
    if (sites[point].exists()) projected.push_back(errors[point]);
  }
  return statistics_of(projected);
}

}  // namespace femish
