#include "physics/nodal_densities.hpp"

#include <algorithm>
#include <numeric>

#include "core/interrupt.hpp"
#include "mesh/regions.hpp"
#include "mesh/topology.hpp"
#include "physics/assembly.hpp"
#include "physics/form_point.hpp"
#include "physics/nodal_values.hpp"

namespace femish {
namespace {

class Spreader {
 public:
  Spreader(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
           std::span<const NodalEntry> entries)
      : mesh_(mesh),
        problem_(problem),
        dofs_(dofs),
        integrate_(mesh, problem, 0),
        densities_(dofs.size()),
        is_given_(dofs.size()),
        system_{{}, Array<double>(dofs.size())} {
    for (const NodalEntry& entry : entries) {
      for (const Dofs::Link& link : links_of(mesh, problem, dofs, entry)) {
        const Index dof = link.parameter * dofs.component_count() + entry.component;
        densities_[dof] = entry.value / link.ratio;
        is_given_[dof] = true;
      }
    }
  }

  void spread_over(ElementSide face, int component, bool needs_every_node) {
    const Index basis = problem_.basis_in(mesh_, face.element);
    const std::span<const Index> nodes = mesh_.elements.nodes_for(basis, face.element);
    const Side side = sides_of(mesh_.bases[basis])[face.side];
    const auto given = std::ranges::count_if(
        side.nodes, [&](int local) { return is_given_[dofs_.at_node(nodes[local]) + component]; });
    if (given == 0 || (needs_every_node && given < std::ssize(side.nodes))) return;

    const std::vector<double> shares = side.dimension == 2 && !problem_.is_elastic()
                                           ? interpolated(face, side, component)
                                           : node_by_node(face, side, component);
    std::vector<double> load(shares.size() * dofs_.component_count());
    for (std::size_t i = 0; i < shares.size(); ++i)
      load[i * dofs_.component_count() + component] = shares[i];
    add_element(dofs_, face.element, {}, load, system_);
  }

  std::span<const double> loads() const { return system_.load; }

 private:
  std::vector<double> interpolated(ElementSide face, const Side& side, int component) {
    const std::size_t width = dofs_.component_count();
    std::vector<double> local;
    dofs_.gather(face.element, densities_, dofs_.component_count(), local);
    std::vector<double> shares(local.size() / width);
    const auto add = [&](const FormPoint& point) {
      double density = 0;
      for (std::size_t i = 0; i < shares.size(); ++i)
        density += point.shapes()[i] * local[i * width + component];
      for (std::size_t i = 0; i < shares.size(); ++i)
        shares[i] += point.mapped().measure(side) * density * point.shapes()[i];
    };
    integrate_(face.element, add, face.side);
    return shares;
  }

  // With no factor for any symmetry, as in cm.
  std::vector<double> node_by_node(ElementSide face, const Side& side, int component) {
    const Index basis = problem_.basis_in(mesh_, face.element);
    const std::vector<BasisParameter> parameters = parameters_of(mesh_.bases[basis]);
    const Quadrature rule = side_rule(mesh_.bases[basis], side);
    std::vector<double> shares(parameters.size());
    double size = 0;
    auto next = rule.begin();
    const auto add = [&](const FormPoint& point) {
      MappedPoint plain = point.mapped();
      plain.weight = next++->weight;
      size += plain.measure(side);
      for (std::size_t i = 0; i < shares.size(); ++i)
        shares[i] += plain.weight * point.shapes()[i] * (side.is_triangle ? 2 : 1);
    };
    integrate_(face.element, add, face.side);
    const std::span<const Index> nodes = mesh_.elements.nodes_for(basis, face.element);
    for (std::size_t i = 0; i < shares.size(); ++i)
      shares[i] *= size * densities_[dofs_.at_node(nodes[parameters[i].node]) + component];
    return shares;
  }

  const Mesh& mesh_;
  const Problem& problem_;
  const Dofs& dofs_;
  Integration integrate_;
  Array<double> densities_;
  std::vector<bool> is_given_;
  LinearSystem system_;
};

}  // namespace

void add_nodal_densities(const Mesh& mesh, const Problem& problem, const Dofs& dofs,
                         std::span<const NodalEntry> densities, Spread spread,
                         std::span<double> loads) {
  if (densities.empty()) return;
  const Topology topology(mesh);
  Spreader spreader(mesh, problem, dofs, densities);
  for (const Index element : elements_of_region(mesh, problem.region)) {
    check_interrupt();
    for (int side = 0; side < size_of(topology.sides(element)); ++side) {
      if (spread != Spread::covered_sides && topology.neighbour({element, side}) != no_index)
        continue;
      for (int component = 0; component < dofs.component_count(); ++component)
        spreader.spread_over({element, side}, component, spread != Spread::touching_exterior_sides);
    }
  }
  std::ranges::transform(loads, spreader.loads(), loads.begin(), std::plus<>());
}

}  // namespace femish
