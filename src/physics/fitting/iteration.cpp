#include "physics/fitting/iteration.hpp"

#include <cmath>
#include <utility>

#include "mesh/nodal_derivatives.hpp"
#include "mesh/regions.hpp"
#include "mesh/scale_factors.hpp"

namespace femish {
namespace {

// Distances below this are rounding error, and never settle.
double negligible_distance(const DataPoints& data) {
  double greatest = 0;
  for (const Point& position : data.positions)
    greatest = std::max(greatest, dot(position, position));
  return 1e-13 * std::sqrt(greatest);
}

}  // namespace

IteratedFit iterate_fit(Mesh& mesh, const Fit& fit, const DataPoints& data, std::vector<Site> sites,
                        std::span<const Search> searches, const VersionMapping* mapping,
                        const FitIteration& iteration) {
  IteratedFit result{std::move(sites)};
  const auto project_and_measure = [&] {
    for (const Search& search : searches) project(mesh, search, data.positions, result.sites);
    const double distance =
        statistics_of(distances(mesh, result.sites, data.positions), result.sites).root_mean_square;
    iteration.report(result.rounds, distance);
    return distance;
  };
  const std::vector<Index> nodes = nodes_of_region(mesh, fit.region);
  const double negligible = negligible_distance(data);

  double distance = project_and_measure();
  while (result.rounds < iteration.most_rounds && !result.has_settled) {
    store_geometry(mesh, fit);
    result.point_count = solve_fit(mesh, fit, data, result.sites, mapping).point_count;
    adopt_geometry(mesh, fit, nodes);
    if (iteration.normalises) {
      normalise_derivatives(mesh, nodes);
    } else {
      update_scale_factors(mesh);
    }
    ++result.rounds;
    const double before = std::exchange(distance, project_and_measure());
    result.has_settled = std::abs(distance - before) <= iteration.tolerance * before + negligible;
  }
  store_geometry(mesh, fit);
  return result;
}

}  // namespace femish
