#include "mesh/geometry/scale_factors.hpp"

#include <algorithm>
#include <cmath>

#include "core/interrupt.hpp"

namespace femish {
namespace {

bool is_calculated(const Basis& basis) {
  return basis.has_slopes() && basis.scaling >= Scaling::angle;
}

// A node's slope along some direction lies on the edges parallel to it: on one of them if the node
// is at a corner, and otherwise between several.
struct EdgeShare {
  int edge;
  int end;
  double weight;
};

std::vector<EdgeShare> shares_of(const std::vector<Edge>& edges, const Xi& node, int direction) {
  std::vector<EdgeShare> shares;
  for (int edge = 0; edge < size_of(edges); ++edge) {
    double weight = edges[edge].direction == direction ? 1 : 0;
    for (int i = 0; i < 3; ++i) {
      if (i != direction) weight *= 1 - std::abs(edges[edge].start[i] - node[i]);
    }
    if (weight > 0) shares.push_back({edge, node[direction] > 0 ? 1 : 0, weight});
  }
  return shares;
}

// Turns the lines' factors into those of one basis, element by element.
class FactorSpreader {
 public:
  FactorSpreader(const Mesh& mesh, const Lines& lines, Index basis)
      : mesh_(mesh),
        lines_(lines),
        parameters_(parameters_of(mesh.bases[basis])),
        shares_(mesh.bases.size()) {
    for (const LocalPlace& place : local_places(mesh.bases[basis]))
      nodes_.push_back(xi_of(mesh.bases[basis], place));
  }

  const std::vector<BasisParameter>& parameters() const { return parameters_; }

  const std::vector<EdgeShare>& shares(Index element, int node, int direction) {
    std::vector<std::vector<EdgeShare>>& known = shares_[mesh_.elements.bases[element]];
    for (int i = size_of(known); i < 3 * size_of(nodes_); ++i) {
      known.push_back(shares_of(lines_.edges(element), nodes_[i / 3], i % 3));
    }
    return known[3 * node + direction];
  }

  std::vector<double> factors(Index element, const std::vector<EndFactors>& of_lines) {
    std::vector<double> result(parameters_.size(), 1.0);
    for (std::size_t i = 0; i < parameters_.size(); ++i) {
      for (int direction = 0; direction < 3; ++direction) {
        if ((parameters_[i].derivative >> direction & 1) == 0) continue;
        double factor = 0;
        for (const EdgeShare& share : shares(element, parameters_[i].node, direction)) {
          const Index line = lines_.of_element(element)[share.edge];
          if (line != no_index) factor += share.weight * of_lines[line][share.end];
        }
        if (std::abs(factor) >= 1e-6) result[i] *= factor;  // cm takes a vanishing factor as 1
      }
    }
    return result;
  }

 private:
  const Mesh& mesh_;
  const Lines& lines_;
  std::vector<BasisParameter> parameters_;
  std::vector<Xi> nodes_;
  std::vector<std::vector<std::vector<EdgeShare>>> shares_;  ///< by the element's own basis
};

void spread(Mesh& mesh, const Lines& lines, const std::vector<EndFactors>& factors, Index basis,
            bool keeps_present) {
  FactorSpreader spreader(mesh, lines, basis);
  Lists<double> result;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    check_interrupt();
    const std::span<const double> present = mesh.elements.scale_factors_for(basis, element);
    if (keeps_present && !present.empty()) {
      result.append_at(element, present);
    } else if (uses_basis(mesh.elements, element, basis)) {
      result.append_at(element, spreader.factors(element, factors));
    }
  }
  mesh.elements.scale_factors.resize(mesh.bases.size());
  mesh.elements.scale_factors[basis] = std::move(result);
}

void calculate(Mesh& mesh, ScaleFactorIteration iteration, bool keeps_present) {
  std::vector<Index> wanting;
  for (Index basis = 0; basis < size_of(mesh.bases); ++basis) {
    for (Index element = 0; element < mesh.elements.size() && is_calculated(mesh.bases[basis]);
         ++element) {
      if (!uses_basis(mesh.elements, element, basis)) continue;
      if (keeps_present && !mesh.elements.scale_factors_for(basis, element).empty()) continue;
      wanting.push_back(basis);
      break;
    }
  }
  if (wanting.empty()) return;
  const Lines lines(mesh);
  const std::vector<EndFactors> factors = line_scale_factors(mesh, lines, iteration);
  for (const Index basis : wanting) spread(mesh, lines, factors, basis, keeps_present);
}

}  // namespace

void update_scale_factors(Mesh& mesh, ScaleFactorIteration iteration) {
  calculate(mesh, iteration, /*keeps_present=*/false);
}

void add_missing_scale_factors(Mesh& mesh) { calculate(mesh, {}, /*keeps_present=*/true); }

void apply_line_factors(Mesh& mesh, const Lines& lines, const std::vector<EndFactors>& factors,
                        Index basis) {
  spread(mesh, lines, factors, basis, /*keeps_present=*/false);
}

std::vector<EndFactors> held_line_factors(const Mesh& mesh, const Lines& lines, Index basis) {
  std::vector<EndFactors> factors(lines.size(), {1, 1});
  FactorSpreader spreader(mesh, lines, basis);
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const std::span<const double> held = mesh.elements.scale_factors_for(basis, element);
    for (std::size_t i = 0; i < held.size(); ++i) {
      const BasisParameter& parameter = spreader.parameters()[i];
      for (int direction = 0; direction < 3; ++direction) {
        if (parameter.derivative != 1U << direction) continue;
        for (const EdgeShare& share : spreader.shares(element, parameter.node, direction)) {
          const Index line = lines.of_element(element)[share.edge];
          if (line != no_index && share.weight == 1) factors[line][share.end] = held[i];
        }
      }
    }
  }
  return factors;
}

bool uses_basis(const Elements& elements, Index element, Index basis) {
  bool uses = false;
  elements.for_each_variable(
      3, [&](Variable variable) { uses = uses || elements.basis_for(variable, element) == basis; });
  return uses;
}

}  // namespace femish
