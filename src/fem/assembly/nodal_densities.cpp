#include "fem/assembly/nodal_densities.hpp"

#include <algorithm>
#include <numeric>

#include "core/interrupt.hpp"
#include "fem/assembly/assembler.hpp"
#include "fem/assembly/form_point.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "mesh/regions.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

class Spreader {
 public:
  Spreader(const Mesh& mesh, const Problem& problem, const Space& space,
           std::span<const NodalEntry> entries)
      : mesh_(mesh),
        problem_(problem),
        space_(space),
        integrate_(mesh, problem, 0),
        densities_(space.size()),
        is_given_(space.size()) {
    for (const NodalEntry& entry : entries) {
      for (const Space::Link& link : links_of(mesh, problem, space, entry)) {
        const Index dof = link.parameter * space.component_count() + entry.component;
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
        side.nodes, [&](int local) { return is_given_[space_.at_node(nodes[local]) + component]; });
    if (given == 0 || (needs_every_node && given < std::ssize(side.nodes))) return;

    const std::vector<double> shares = side.dimension == 2 && !problem_.moves_body()
                                           ? interpolated(face, side, component)
                                           : node_by_node(face, side, component);
    std::vector<double> load(shares.size() * space_.component_count());
    for (std::size_t i = 0; i < shares.size(); ++i)
      load[i * space_.component_count() + component] = shares[i];
    elements_.push_back(face.element);
    loads_.push_back(load);
  }

  Term term() const {
    return {.kernel =
                [this](LocalEquations& local) {
                  std::ranges::copy(loads_[local.cell], local.load.begin());
                },
            .elements = elements_,
            .dependence = Dependence::none};
  }

 private:
  std::vector<double> interpolated(ElementSide face, const Side& side, int component) {
    const std::size_t width = space_.component_count();
    std::vector<double> local;
    space_.stencils().gather(face.element, densities_, space_.component_count(), local);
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
      shares[i] *= size * densities_[space_.at_node(nodes[parameters[i].node]) + component];
    return shares;
  }

  const Mesh& mesh_;
  const Problem& problem_;
  const Space& space_;
  Integration integrate_;
  Array<double> densities_;
  std::vector<bool> is_given_;
  std::vector<Index> elements_;
  Lists<double> loads_;  ///< for each of those
};

}  // namespace

void add_nodal_densities(const Mesh& mesh, const Problem& problem, const Space& space,
                         std::span<const NodalEntry> densities, Spread spread,
                         std::span<double> loads) {
  if (densities.empty()) return;
  const Topology topology(mesh);
  Spreader spreader(mesh, problem, space, densities);
  for (const Index element : elements_of_region(mesh, problem.region)) {
    check_interrupt();
    for (int side = 0; side < size_of(topology.sides(element)); ++side) {
      if (spread != Spread::covered_sides && topology.neighbour({element, side}) != no_index)
        continue;
      for (int component = 0; component < space.component_count(); ++component)
        spreader.spread_over({element, side}, component, spread != Spread::touching_exterior_sides);
    }
  }
  Assembler(space.stencils()).add(spreader.term(), {.load = loads});
}

}  // namespace femish
