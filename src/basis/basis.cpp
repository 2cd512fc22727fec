#include "basis/basis.hpp"

#include <algorithm>
#include <numeric>

#include "core/index.hpp"

namespace femish {
namespace {

bool is_on_collapse(const Basis& basis, const LocalPlace& place) {
  const Collapse& collapse = basis.collapse;
  return collapse.exists() &&
         place[collapse.towards] == collapse.end * basis.steps[collapse.towards];
}

LocalPlace first_of_merged(const Basis& basis, LocalPlace place) {
  if (!is_on_collapse(basis, place)) return place;
  for (int i = 0; i < 3; ++i) place[i] = basis.collapse.directions[i] ? 0 : place[i];
  return place;
}

unsigned slope_directions(const Basis& basis, const LocalPlace& place) {
  unsigned directions = 0;
  for (int i = 0; i < basis.dimension; ++i) {
    const Slopes here = place[i] == 0 ? Slopes::at_start : Slopes::at_end;
    const bool has_slope = basis.slopes[i] == Slopes::both || basis.slopes[i] == here;
    if (has_slope && !(basis.collapse.directions[i] && is_on_collapse(basis, place)))
      directions |= 1U << i;
  }
  return directions;
}

}  // namespace

Basis Basis::tensor_product(int dimension, int degree) {
  Basis basis{.dimension = dimension};
  std::fill_n(basis.steps.begin(), dimension, degree);
  std::fill_n(basis.gauss_counts.begin(), dimension, degree + 1);
  return basis;
}

Basis Basis::cubic_hermite(int dimension, Scaling scaling) {
  Basis basis = tensor_product(dimension, 3);
  std::fill_n(basis.steps.begin(), dimension, 1);
  std::fill_n(basis.slopes.begin(), dimension, Slopes::both);
  basis.scaling = scaling;
  return basis;
}

Basis Basis::simplex(int dimension, int degree) {
  Basis basis = tensor_product(dimension, degree);
  basis.simplex_dimension = dimension;
  basis.gauss_counts = {degree == 1 ? 4 : dimension == 2 ? 7 : 14, 1, 1};
  return basis;
}

int Basis::node_count() const {
  if (is_tensor_product()) return (steps[0] + 1) * (steps[1] + 1) * (steps[2] + 1);
  return size_of(local_places(*this));
}

bool Basis::interpolates_like(const Basis& other) const {
  return dimension == other.dimension && simplex_dimension == other.simplex_dimension &&
         steps == other.steps && slopes == other.slopes && collapse == other.collapse &&
         family == other.family && drops_cross_derivative == other.drops_cross_derivative &&
         derivative_order == other.derivative_order;
}

std::vector<LocalPlace> local_places(const Basis& basis) {
  std::vector<LocalPlace> places;
  for (int k = 0; k <= basis.steps[2] && basis.has_nodes(); ++k) {
    for (int j = 0; j <= basis.steps[1]; ++j) {
      for (int i = 0; i <= basis.steps[0]; ++i) {
        const LocalPlace place{i, j, k};
        const int level =
            std::accumulate(place.begin(), place.begin() + basis.simplex_dimension, 0);
        if (level <= basis.steps[0] && !basis.skips(place) &&
            first_of_merged(basis, place) == place)
          places.push_back(place);
      }
    }
  }
  return places;
}

int node_at(const Basis& basis, LocalPlace place) {
  if (basis.skips(place)) return -1;
  const std::vector<LocalPlace> places = local_places(basis);
  return static_cast<int>(std::find(places.begin(), places.end(), first_of_merged(basis, place)) -
                          places.begin());
}

Xi xi_of(const Basis& basis, const LocalPlace& place) {
  Xi xi{};
  for (int i = 0; i < basis.dimension; ++i) xi[i] = 1.0 * place[i] / basis.steps[i];
  return xi;
}

std::vector<BasisParameter> parameters_of(const Basis& basis) {
  std::vector<BasisParameter> parameters;
  const std::vector<LocalPlace> places = local_places(basis);
  for (int node = 0; node < size_of(places); ++node) {
    const unsigned directions = slope_directions(basis, places[node]);
    int slot = 0;
    for (unsigned derivative = 0; derivative <= directions; ++derivative) {
      if ((derivative & ~directions) == 0) parameters.push_back({node, slot++, derivative});
    }
    if (slot == 4 && basis.drops_cross_derivative) parameters.pop_back();
  }
  for (std::size_t i = 0; i < basis.derivative_order.size(); ++i) {
    parameters[i].derivative = basis.derivative_order[i];
  }
  return parameters;
}

}  // namespace femish
