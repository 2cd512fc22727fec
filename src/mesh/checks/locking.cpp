// A quadrilateral or brick that is bent shows it within itself: its shear and its change of volume
// vary in ways that incompatible modes would remove. A simplex has one strain, and shows it by
// differing from the mean of its neighbours, as in Zienkiewicz and Zhu's estimate of the error.

#include "mesh/checks/locking.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unordered_map>

#include "core/distance.hpp"
#include "core/interrupt.hpp"
#include "mesh/geometry/material_axes.hpp"
#include "mesh/regions.hpp"
#include "mesh/topology/selection_by_place.hpp"

namespace femish {
namespace {

// A body that locks outright escapes into other motions, and then stores the less in its volume the
// stiffer that is. So its pressures are weighed as if lambda were at most this many times mu.
constexpr double stiffest_volume(bool is_simplex) { return is_simplex ? 30 : 100; }

struct Strain {
  std::array<Point, 3> rows{};

  double trace() const { return rows[0][0] + rows[1][1] + rows[2][2]; }
  double square() const {
    return dot(rows[0], rows[0]) + dot(rows[1], rows[1]) + dot(rows[2], rows[2]);
  }
  double between(const Point& a, const Point& b) const {
    return dot(a, Point{dot(rows[0], b), dot(rows[1], b), dot(rows[2], b)});
  }
  void add(double factor, const Strain& other) {
    for (int i = 0; i < 3; ++i) rows[i] = rows[i] + factor * other.rows[i];
  }
};

struct StrainedElement {
  std::vector<Strain> strains;  ///< near each node: at the Gauss points of a tensor product
  Axes axes;
  double share_of_volume;  ///< for each of those
  double least_strain;     ///< that stands out from the rounding of its displacements
  LikeSolid solid;
  double lambda;
  double mu;
};

Quadrature drawn_in(const Basis& basis, double factor) {
  Quadrature rule;
  for (const LocalPlace& place : local_places(basis))
    rule.push_back({factor * xi_of(basis, place) + (1 - factor) * centre_rule(basis)[0].xi, 1});
  return rule;
}

bool is_linear(const Basis& basis) {
  return basis.dimension > 1 && !basis.has_slopes() && !basis.collapse.exists() &&
         std::ranges::max(basis.steps) == 1;
}

class EnergySums {
 public:
  EnergySums(const Mesh& mesh, StrainedBody& body)
      : mesh_(mesh),
        body_(body),
        at_nodes_(mesh, [](const Basis& basis) { return drawn_in(basis, 1); }),
        inside_(mesh, [](const Basis& basis) { return drawn_in(basis, 1 / std::sqrt(3.0)); }) {}

  void add(Index element) {
    const StrainedElement& own = strained(element);
    const bool is_simplex = mesh_.basis_of(element).simplex_dimension > 1;
    const FalseEnergy excess = is_simplex ? among_neighbours(element) : within(own);
    // A material that is soft in shear is the less stiffened by it.
    const double softening =
        own.solid.shear_modulus > 0 ? std::min(1.0, own.solid.shear_modulus / own.mu) : 1;
    double energy = (softening - 1) * excess.sum();
    for (const Strain& strain : own.strains) {
      energy += 2 * own.mu * strain.square() + own.lambda * std::pow(strain.trace(), 2);
      noise_ += own.share_of_volume * own.mu * std::pow(own.least_strain, 2);
    }
    const double weighed =
        excess.in_volume * std::max(1.0, own.lambda / own.mu / stiffest_volume(is_simplex));
    const double factor = own.share_of_volume * softening;
    terms_.push_back({{factor * excess.in_shape, factor * weighed},
                      own.share_of_volume * energy + factor * (weighed - excess.in_volume)});
  }

  // The worst few are left out, since no element can follow the strain under a point load.
  std::optional<FalseEnergy> shares() {
    std::erase_if(terms_, [](const Term& term) { return !std::isfinite(term.total); });
    std::ranges::sort(terms_, {}, [](const Term& term) { return term.excess.sum(); });
    Term sum;
    for (const Term& term : std::span(terms_).first(terms_.size() - terms_.size() / 40)) {
      sum.excess.in_shape += term.excess.in_shape;
      sum.excess.in_volume += term.excess.in_volume;
      sum.total += term.total;
    }
    if (!(sum.total > noise_)) return std::nullopt;
    return FalseEnergy{sum.excess.in_shape / sum.total, sum.excess.in_volume / sum.total};
  }

 private:
  struct Term {
    FalseEnergy excess;
    double total = 0;
  };

  Strain strain_at(int point, std::span<const double> displacements) const {
    const MappedPoint mapped = inside_.at(point);
    const int dimension = body_.displacement.width();
    std::array<Point, 3> gradients{};
    Point moved{};
    for (int i = 0; i < dimension; ++i) {
      for (int node = 0; node < inside_.point_count(); ++node) {
        const double value = displacements[node * dimension + i];
        moved[i] += value * inside_.shapes().values(point)[node];
        for (int xi = 0; xi < dimension; ++xi) {
          gradients[i] = gradients[i] + value * inside_.shapes().derivatives(point, xi)[node] *
                                            mapped.xi_gradients[xi];
        }
      }
    }
    Strain strain;
    for (int i = 0; i < dimension; ++i) {
      for (int j = 0; j < dimension; ++j) {
        double twice = gradients[i][j] + gradients[j][i];
        for (int k = 0; body_.is_finite && k < 3; ++k) twice += gradients[k][i] * gradients[k][j];
        strain.rows[i][j] = twice / 2;
      }
    }
    const CoordinateSystem::Symmetry symmetry = mesh_.regions[body_.region].symmetry;
    const int radial = symmetry == CoordinateSystem::Symmetry::about_x ? 1 : 0;
    if (symmetry != CoordinateSystem::Symmetry::none)
      strain.rows[2][2] = moved[radial] / mapped.position[radial];
    return strain;
  }

  const StrainedElement& strained(Index element) {
    const auto [place, is_new] = known_.try_emplace(element);
    StrainedElement& result = place->second;
    if (!is_new) return result;
    at_nodes_.move_to(element);
    inside_.move_to(element);
    std::vector<double> displacements(Offset{at_nodes_.point_count()} * body_.displacement.width());
    body_.displacement.sample(at_nodes_, displacements);
    for (int point = 0; point < inside_.point_count(); ++point)
      result.strains.push_back(strain_at(point, displacements));

    const Basis& basis = mesh_.basis_of(element);
    MappedPoint middle = inside_.at(0);
    const MappedPoint far = inside_.at(inside_.point_count() - 1);
    for (int i = 0; i < 3; ++i) middle.tangents[i] = middle.tangents[i] + far.tangents[i];
    result.axes = reference_axes(middle, basis.dimension, basis.dimension).value_or(Axes{});
    const int parts = std::array{1, 1, 2, 6}[basis.simplex_dimension];
    result.share_of_volume =
        (middle.measure() + far.measure()) / (2 * parts * inside_.point_count());
    const auto [least, most] = std::ranges::minmax(displacements);
    result.least_strain = 1e-6 * std::max(-least, most) / length(far.tangents[0]);

    result.solid = body_.solid_in(inside_);
    const double ratio = result.solid.poisson_ratio;
    result.mu = result.solid.young / (2 * (1 + ratio));
    result.lambda = 2 * result.mu * ratio / (1 - (body_.is_plane_stress ? 1 : 2) * ratio);
    return result;
  }

  FalseEnergy within(const StrainedElement& own) const {
    const int dimension = body_.displacement.width();
    Strain mean;
    for (const Strain& strain : own.strains) mean.add(1.0 / size_of(own.strains), strain);
    // What is saved if a bent element is free to contract sideways.
    const double modulus = std::pow(own.lambda, 2) / (own.lambda + 2 * own.mu / (dimension - 1));
    FalseEnergy excess;
    for (int point = 0; point < size_of(own.strains); ++point) {
      excess.in_volume += modulus * std::pow(own.strains[point].trace() - mean.trace(), 2);
      for (int i = 0; i < dimension; ++i) {
        for (int j = 0; j < i; ++j) {
          Strain variation = own.strains[point];
          for (const int step : {0, 1 << i, 1 << j, 1 << i | 1 << j})
            variation.add(-0.25, own.strains[point ^ step]);
          excess.in_shape += 4 * own.mu * std::pow(variation.between(own.axes[i], own.axes[j]), 2);
        }
      }
    }
    return excess;
  }

  // Over the elements there whose material is much the same, since another may strain otherwise.
  Strain mean_at(Index node, const LikeSolid& solid) {
    if (!elements_at_) elements_at_ = elements_at_nodes(mesh_);
    Strain sum;
    double volume = 0;
    for (const Index element : (*elements_at_)[node]) {
      if (mesh_.elements.region_of(element) != body_.region) continue;
      const StrainedElement& other = strained(element);
      if (std::abs(other.solid.young - solid.young) > 0.2 * solid.young ||
          std::abs(other.solid.poisson_ratio - solid.poisson_ratio) > 0.02)
        continue;
      const std::span<const Index> nodes = mesh_.elements.nodes[element];
      sum.add(other.share_of_volume, other.strains[std::ranges::find(nodes, node) - nodes.begin()]);
      volume += other.share_of_volume;
    }
    Strain mean;
    mean.add(1 / volume, sum);
    return mean;
  }

  // The integral of the square of a linear function comes from its values at the corners.
  FalseEnergy among_neighbours(Index element) {
    const StrainedElement& own = strained(element);
    const std::span<const Index> nodes = mesh_.elements.nodes[element];
    FalseEnergy excess;
    const auto add_square = [&](const Strain& strain) {
      excess.in_shape += 2 * own.mu * strain.square() / (size_of(nodes) + 1);
      excess.in_volume += own.lambda * std::pow(strain.trace(), 2) / (size_of(nodes) + 1);
    };
    Strain sum;
    for (int local = 0; local < size_of(nodes); ++local) {
      Strain difference = mean_at(nodes[local], own.solid);
      difference.add(-1, own.strains[local]);
      add_square(difference);
      sum.add(1, difference);
    }
    add_square(sum);
    return excess;
  }

  const Mesh& mesh_;
  StrainedBody& body_;
  ElementMap at_nodes_;
  ElementMap inside_;
  std::optional<IndexLists> elements_at_;
  std::unordered_map<Index, StrainedElement> known_;
  std::vector<Term> terms_;
  double noise_ = 0;
};

}  // namespace

std::optional<FalseEnergy> false_energy(const Mesh& mesh, StrainedBody& body, Index sample_size) {
  if (!mesh.regions[body.region].is_cartesian()) return std::nullopt;
  const std::vector<Index> elements = elements_of_region(mesh, body.region);
  if (!std::ranges::all_of(elements,
                           [&](Index element) { return is_linear(mesh.basis_of(element)); }))
    return std::nullopt;
  EnergySums sums(mesh, body);
  for (Index i = 0; i < std::min(sample_size, size_of(elements)); ++i) {
    check_interrupt();
    // Steps of the golden ratio fall in with no row or layer of a regular mesh.
    const double along = std::fmod(i * (std::numbers::phi - 1), 1) * size_of(elements);
    sums.add(elements[size_of(elements) <= sample_size ? i : static_cast<Index>(along)]);
  }
  return sums.shares();
}

}  // namespace femish
