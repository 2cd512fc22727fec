#include "physics/fitting/iteration.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mesh/editing/nodal_derivatives.hpp"
#include "mesh/geometry/scale_factors.hpp"
#include "mesh/regions.hpp"

namespace femish {
namespace {

// Distances below this are rounding error, and never settle.
double negligible_distance(const DataPoints& data) {
  double greatest = 0;
  for (const Point& position : data.positions)
    greatest = std::max(greatest, dot(position, position));
  return 1e-13 * std::sqrt(greatest);
}

// A point of no weight is no part of the fit, and must not decide when it has settled.
double rms_distance(const Mesh& mesh, const DataPoints& data, std::span<const Site> sites) {
  const std::vector<double> all = distances(mesh, sites, data.positions);
  std::vector<double> counted;
  for (Index point = 0; point < data.size(); ++point) {
    const auto weights = data.weights_of(point).first(data.coordinate_count);
    if (sites[point].exists() &&
        std::ranges::any_of(weights, [](double weight) { return weight != 0; }))
      counted.push_back(all[point]);
  }
  return statistics_of(counted).root_mean_square;
}

// A factor by arc length depends on itself, and runs away if a derivative is much longer than 1.
// Normalising cures that, but undoes some of the fit. Whichever stays nearer the data is taken.
void renew_scale_factors(Mesh& mesh, std::span<const Index> nodes, const DataPoints& data,
                         std::span<const Site> sites) {
  const auto is_by_length = [&](Index basis) {
    return mesh.bases[basis].has_slopes() && mesh.bases[basis].scaling >= Scaling::arc_length;
  };
  if (std::none_of(mesh.elements.bases.begin(), mesh.elements.bases.end(), is_by_length))
    return update_scale_factors(mesh);
  Mesh normalised = mesh;
  normalise_derivatives(normalised, nodes);
  update_scale_factors(mesh);
  if (!(rms_distance(mesh, data, sites) < rms_distance(normalised, data, sites)))
    mesh = std::move(normalised);
}

}  // namespace

void iterate_fit(Mesh mesh, const Fit& fit, const DataPoints& data, std::vector<Site> sites,
                 std::span<const Search> searches, const VersionMapping* mapping,
                 const FitIteration& iteration,
                 const std::function<void(const Mesh&, const IteratedFit&)>& accept) {
  IteratedFit result{std::move(sites)};
  const auto project_and_measure = [&] {
    for (const Search& search : searches) project(mesh, search, data.positions, result.sites);
    const double distance = rms_distance(mesh, data, result.sites);
    iteration.report(result.rounds, distance);
    return distance;
  };
  const std::vector<Index> nodes = nodes_of_region(mesh, fit.region);
  const double negligible = negligible_distance(data);

  double distance = project_and_measure();
  store_geometry(mesh, fit);
  while (result.rounds < iteration.most_rounds && !result.has_settled) {
    result.point_count = solve_fit(mesh, fit, data, result.sites, mapping).point_count;
    adopt_geometry(mesh, fit, nodes);
    if (iteration.normalises) {
      normalise_derivatives(mesh, nodes);
    } else {
      renew_scale_factors(mesh, nodes, data, result.sites);
    }
    ++result.rounds;
    const double before = std::exchange(distance, project_and_measure());
    result.has_settled = std::abs(distance - before) <= iteration.tolerance * before + negligible;
    store_geometry(mesh, fit);
    accept(mesh, result);
  }
}

}  // namespace femish
