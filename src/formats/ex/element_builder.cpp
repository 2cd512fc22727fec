#include "formats/ex/element_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/interrupt.hpp"
#include "mesh/bases.hpp"
#include "mesh/geometry/element_values.hpp"

namespace femish::ex {
namespace {

constexpr double turn = 2 * std::numbers::pi;

// What a rule makes of the change in theta between neighbouring nodes along xi1.
double modified(double change, Modify modify) {
  constexpr double tolerance = 1e-10;
  switch (modify) {
    case Modify::increasing:
      return change <= tolerance ? change + turn : change;
    case Modify::decreasing:
      return change >= -tolerance ? change - turn : change;
    case Modify::non_decreasing:
      return change < -tolerance ? change + turn : change;
    case Modify::non_increasing:
      return change > tolerance ? change - turn : change;
    case Modify::closest:
      return std::remainder(change, turn);
    default:
      return change;
  }
}

class ElementBuilder {
 public:
  ElementBuilder(const Contents& contents, NodeTable& nodes, Mesh& mesh)
      : contents_(contents), nodes_(nodes), mesh_(mesh) {}

  void build(const Warn& warn) {
    for (const ElementHeader& header : contents_.element_headers) add_bases_in_order(header);
    for (std::span<const Contents::Element> left = contents_.elements; !left.empty();) {
      check_interrupt();
      std::size_t count = 1;
      while (count < left.size() && left[count].number == left[0].number) ++count;
      add_element(left.first(count));
      left = left.subspan(count);
    }
    if (first_clash_ != nullptr) {
      warn(fmt::format(
          "Element {} is given again with other nodes or scale factors; the last ones hold\n{}",
          first_clash_->number, first_clash_->origin.place()));
    }
    mesh_.nodes = nodes_.nodes();
    nodes_.report(warn);
    choose_gauss_points();
    check_theta(warn);
  }

 private:
  struct ThetaRule {
    Modify modify;
    const Origin* origin;
  };

  // cm lists its scale factor sets by basis number, so this keeps the order of the model's bases.
  void add_bases_in_order(const ElementHeader& header) {
    for (const Basis& basis : header.factor_sets) {
      const auto uses_it = [&](const ElementLayout& layout) { return layout.basis == basis; };
      if (std::ranges::any_of(header.layouts, uses_it)) found_or_added(mesh_, basis);
    }
  }

  template <class Step>
  static void at_entry(const Contents::Element& entry, Step step) {
    try {
      step();
    } catch (Error& error) {
      throw std::move(error).at(entry.origin.place());
    }
  }

  void add_element(std::span<const Contents::Element> entries) {
    record_ = {};
    record_.number = entries[0].number;
    hanging_.clear();
    for (const Contents::Element& entry : entries) at_entry(entry, [&] { find_hanging(entry); });
    for (const Contents::Element& entry : entries) at_entry(entry, [&] { add_fields(entry); });
    for (int axis = 0; axis < nodes_.coordinates().component_count; ++axis) {
      const Index basis = record_.coordinates[axis].basis;
      if (basis != no_index && mesh_.bases[basis].dimension <= nodes_.coordinates().component_count)
        continue;
      throw Error(
          fmt::format("Element {} has too few coordinates that come from nodes", record_.number))
          .at(entries[0].origin.place())
          .to_fix("give it a node based coordinate field, with a component for each dimension");
    }
    mesh_.elements.push_back(record_);
  }

  // A local node hangs where the first coordinate's value comes from several nodes.
  void find_hanging(const Contents::Element& entry) {
    for (const ElementLayout& layout : contents_.element_headers[entry.header].layouts) {
      if (layout.component.field != contents_.geometry || layout.component.number != 0) continue;
      for (std::size_t local = 0; local < layout.nodes.size(); ++local) {
        const Sum& value = layout.nodes[local].parameters[0];
        if (value.size() < 2) continue;
        Blend blend;
        gather(entry, layout.component, value, blend);
        if (std::ranges::count(blend, blend[0].node, &Share::node) == size_of(blend)) continue;
        hanging_.resize(layout.nodes.size(), no_index);
        hanging_[local] = nodes_.hanging_node(blend);
      }
    }
  }

  void add_fields(const Contents::Element& entry) {
    for (const ElementLayout& layout : contents_.element_headers[entry.header].layouts) {
      const Variable variable = nodes_.variable_for(layout.component);
      const Interpolation given =
          layout.basis ? interpolation(entry, layout)
                       : Interpolation{
                             .constant = contents_.reals[entry.first_real + layout.constant_place]};
      // Other nodes or factors take another copy of the basis.
      const Index earlier = std::exchange(record_[variable], given).basis;
      if (earlier != no_index && earlier != given.basis && first_clash_ == nullptr)
        first_clash_ = &entry;
      if (variable.kind == Variable::Kind::coordinate &&
          variable.component == mesh_.regions[0].theta_axis()) {
        theta_rules_.resize(mesh_.elements.size() + 1);
        theta_rules_.back() = {layout.modify, &entry.origin};
      }
    }
  }

  Index node_in(const Contents::Element& entry, Index place) const {
    const Index number = contents_.integers[entry.first_integer + place];
    const Index node = find_number(nodes_.numbers(), number);
    if (node != no_index) return node;
    throw Error(fmt::format("Node {} of element {} is not defined", number, entry.number))
        .to_fix("check that the nodes and elements were exported with the same offset");
  }

  void gather(const Contents::Element& entry, Component component, const Sum& sum, Blend& blend) {
    const Offset factors = entry.first_real + contents_.element_headers[entry.header].value_count;
    blend.clear();
    for (const Term& term : sum) {
      Share& share =
          blend.emplace_back(nodes_.share_of(node_in(entry, term.place), component, term));
      share.weight = term.weight;
      for (const Index factor : term.factors) share.weight *= contents_.reals[factors + factor];
    }
  }

  // A cross derivative that the node lacks is zero whatever its factor, and a solution needs one.
  void scale_cross_derivatives(Index node, Component component, std::span<double> factors) const {
    for (unsigned slot = 3; slot < factors.size(); ++slot) {
      const unsigned last = std::bit_floor(slot);
      if (slot != last && blends_[slot].empty() &&
          nodes_.lacks(node, component, static_cast<int>(slot)))
        factors[slot] = factors[last] * factors[slot - last];
    }
  }

  // A lone term's weight becomes the scale factor, and a parameter with no terms gets the factor 0.
  Interpolation interpolation(const Contents::Element& entry, const ElementLayout& layout) {
    const bool hangs = hanging_.size() == layout.nodes.size();
    if (!hangs && !hanging_.empty() && layout.component.field == contents_.geometry)
      throw not_implemented("A hanging node whose coordinates have different bases");
    Interpolation result;
    std::vector<Index> nodes;
    std::vector<double> factors;
    for (const ElementLayout::Node& local : layout.nodes) {
      const Index hanging = hangs ? hanging_[nodes.size()] : no_index;
      nodes.push_back(hanging != no_index ? hanging : node_in(entry, local.place));
      blends_.resize(local.parameters.size());
      for (std::size_t slot = 0; slot < blends_.size(); ++slot) {
        Blend& blend = blends_[slot];
        gather(entry, layout.component, local.parameters[slot], blend);
        factors.push_back(blend.empty()       ? 0
                          : blend.size() == 1 ? std::exchange(blend[0].weight, 1)
                                              : 1);
      }
      result.versions.push_back(nodes_.version_for(nodes.back(), layout.component, blends_));
      scale_cross_derivatives(nodes.back(), layout.component,
                              std::span(factors).last(blends_.size()));
    }
    if (!layout.basis->has_slopes() &&
        std::all_of(factors.begin(), factors.end(), [](double factor) { return factor == 1; }))
      factors.clear();
    result.basis = basis_holding(*layout.basis, std::move(nodes), std::move(factors));
    return result;
  }

  // Nodes and factors belong to a basis, so variables that differ in either need a copy each.
  Index basis_holding(const Basis& wanted, std::vector<Index> nodes, std::vector<double> factors) {
    for (Index basis = 0;; ++basis) {
      if (basis == size_of(mesh_.bases)) mesh_.bases.push_back(wanted);
      if (mesh_.bases[basis] != wanted) continue;
      record_.nodes.resize(mesh_.bases.size());
      record_.scale_factors.resize(mesh_.bases.size());
      if (record_.nodes[basis].empty()) {
        record_.nodes[basis] = std::move(nodes);
        record_.scale_factors[basis] = std::move(factors);
        return basis;
      }
      if (record_.nodes[basis] == nodes && record_.scale_factors[basis] == factors) return basis;
    }
  }

  // EX files hold no quadrature. Every basis of a cubic or curvilinear element gets four points.
  void choose_gauss_points() {
    const std::vector<Variable> variables = mesh_.nodes.variables();
    for (Index element = 0; element < mesh_.elements.size(); ++element) {
      bool is_curved = !mesh_.regions[0].is_cartesian();
      for (const Variable variable : variables) {
        const Index basis = mesh_.elements.basis_for(variable, element);
        if (basis == no_index || variable.kind != Variable::Kind::coordinate) continue;
        const Basis& used = mesh_.bases[basis];
        is_curved = is_curved || used.has_slopes() ||
                    *std::max_element(used.steps.begin(), used.steps.end()) == 3;
      }
      for (const Variable variable : variables) {
        const Index basis = mesh_.elements.basis_for(variable, element);
        if (basis == no_index || !is_curved) continue;
        Basis& used = mesh_.bases[basis];
        if (used.simplex_dimension > 0)
          used.gauss_counts[0] = Basis::simplex(used.simplex_dimension, 2).gauss_counts[0];
        for (int i = used.simplex_dimension; i < used.dimension; ++i) used.gauss_counts[i] = 4;
      }
    }
  }

  // A mesh always wraps theta as cm does. The file's own rule must give the same element.
  void check_theta(const Warn& warn) const {
    const CoordinateSystem& system = mesh_.regions[0];
    const Variable theta = Variable::coordinate(system.theta_axis());
    const Modify own = system.theta_sense() > 0 ? Modify::increasing : Modify::decreasing;
    const ElementValues values(mesh_);
    std::vector<double> stored;
    bool has_warned = false;
    for (Index element = 0; element < size_of(theta_rules_); ++element) {
      const ThetaRule rule = theta_rules_[element];
      const Index basis = mesh_.elements.basis_for(theta, element);
      if (rule.modify == own || mesh_.bases[basis].simplex_dimension > 0) continue;
      values.gather_stored(theta, element, stored);
      bool agrees = true;
      double last = 0;
      for (std::size_t i = 0; i < stored.size(); ++i) {
        const BasisParameter& parameter = values.parameters(basis)[i];
        if (parameter.slot != 0) continue;
        const double change = stored[i] - last;
        last = stored[i];
        if (parameter.node % (mesh_.bases[basis].steps[0] + 1) == 0) continue;
        agrees = agrees && std::abs(modified(change, rule.modify) - modified(change, own)) < 1;
      }
      if (agrees) continue;

      const std::string fault = fmt::format("Theta does not {} along xi1 in element {}",
                                            own == Modify::increasing ? "increase" : "decrease",
                                            mesh_.elements.numbers[element]);
      // cm writes "no modify" for some elements that it does wrap.
      if (rule.modify != Modify::none || mesh_.bases[basis].dimension == 3) {
        throw Error(fault)
            .at(rule.origin->place())
            .because(fmt::format("It must in {} coordinates, as in cm", system.name()))
            .to_fix("reorder the element's nodes, or write the mesh in Cartesian coordinates");
      }
      if (!has_warned) warn(fault + "; a full turn is added, as in cm, despite \"no modify\"");
      has_warned = true;
    }
  }

  const Contents& contents_;
  NodeTable& nodes_;
  Mesh& mesh_;
  ElementRecord record_;
  std::vector<Index> hanging_;  ///< the element's, by local node; empty if it has none
  std::vector<Blend> blends_;   ///< workspace
  const Contents::Element* first_clash_ = nullptr;
  std::vector<ThetaRule> theta_rules_;  ///< by element; empty if there is no theta
};

}  // namespace

void build_elements(const Contents& contents, NodeTable& nodes, Mesh& mesh, const Warn& warn) {
  ElementBuilder(contents, nodes, mesh).build(warn);
}

}  // namespace femish::ex
