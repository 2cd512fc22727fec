#include "formats/ex/element_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/ascending.hpp"
#include "core/error.hpp"
#include "core/text/text.hpp"

namespace femish::ex {

ElementDescriber::FullBasis::FullBasis(const Basis& basis)
    : own_parameters(parameters_of(basis)),
      is_padded(basis.drops_cross_derivative ||
                (basis.collapse.exists() && !basis.collapse.is_hermite_simplex)) {
  if (!basis.has_nodes()) return;
  if (basis.family != nullptr) {
    throw Error(fmt::format("An EX file cannot hold {} elements", basis.family->name))
        .to_fix("use a Lagrange shape, such as quad9 or hex27, or: fem export vtk;NAME");
  }
  name = basis_name(basis);
  const Basis full{.dimension = basis.dimension,
                   .simplex_dimension = basis.simplex_dimension,
                   .steps = basis.steps,
                   .slopes = basis.slopes};
  for (const LocalPlace& place : local_places(full)) nodes.push_back({node_at(basis, place)});
  for (const BasisParameter& wanted : parameters_of(full)) {
    Node& node = nodes[wanted.node];
    int parameter = size_of(own_parameters) - 1;
    while (parameter >= 0 && (own_parameters[parameter].node != node.own ||
                              own_parameters[parameter].derivative != wanted.derivative))
      --parameter;
    node.parameters.push_back(parameter);
    factors.push_back(parameter);
  }
  if (!is_padded) factors = first_indices(size_of(own_parameters));
}

ElementDescriber::ElementDescriber(const Mesh& mesh, const CoordinateSystem& system,
                                   std::vector<Field> fields)
    : mesh_(mesh), system_(system), fields_(std::move(fields)) {
  for (const Basis& basis : mesh.bases) full_bases_.emplace_back(basis);
}

Index ElementDescriber::basis_for(Variable variable) const {
  const bool is_nodal = mesh_.nodes.has(variable) && constant(variable) == nullptr;
  return is_nodal ? mesh_.elements.basis_for(variable, element_) : no_index;
}

const double* ElementDescriber::constant(Variable variable) const {
  if (!mesh_.elements.has(variable)) return nullptr;
  const std::map<Index, double>& constants = mesh_.elements[variable].constants;
  const auto found = constants.find(element_);
  return found == constants.end() ? nullptr : &found->second;
}

bool ElementDescriber::defines(const Field& field) const {
  return std::any_of(field.variables.begin(), field.variables.end(), [&](Variable variable) {
    return basis_for(variable) != no_index || constant(variable) != nullptr;
  });
}

Index ElementDescriber::place_of(Index node) const {
  return static_cast<Index>(std::find(nodes_.begin(), nodes_.end(), node) - nodes_.begin());
}

void ElementDescriber::gather_namesakes() {
  for (auto first = bases_.begin(); bases_.end() - first > 2;) {
    const std::string& name = full_bases_[*first].name;
    first = std::stable_partition(first, bases_.end(),
                                  [&](Index basis) { return full_bases_[basis].name == name; });
  }
}

bool ElementDescriber::move_to(Index element) {
  element_ = element;
  bases_.clear();
  nodes_.clear();
  constants_.clear();
  std::vector<Index> signature;
  for (const Field& field : fields_) {
    signature.push_back(defines(field) ? 1 : 0);
    if (!defines(field)) continue;
    for (const Variable variable : field.variables) {
      const Index basis = signature.emplace_back(basis_for(variable));
      if (basis == no_index) {  // a field has all its components or none, so a missing one is 0
        constants_.push_back(constant(variable) != nullptr ? *constant(variable) : 0);
        continue;
      }
      bases_.push_back(basis);
      const std::span<const Index> versions = mesh_.elements[variable].versions[element];
      signature.push_back(size_of(versions));
      signature.insert(signature.end(), versions.begin(), versions.end());
    }
  }
  bases_ = ascending(std::move(bases_));
  for (const Index basis : bases_) {
    for (const Index node : mesh_.elements.nodes_for(basis, element)) {
      if (signature.emplace_back(place_of(node)) == size_of(nodes_)) nodes_.push_back(node);
    }
  }
  gather_namesakes();
  signature_.swap(signature);
  return signature != signature_;
}

// Zinc finds a set by its basis's name, so bases of one name share a set, one after another.
std::string ElementDescriber::factor_sets() const {
  std::vector<std::pair<std::string_view, std::size_t>> sets;
  for (const Index basis : bases_) {
    const FullBasis& full = full_bases_[basis];
    if (sets.empty() || sets.back().first != full.name) sets.emplace_back(full.name, 0);
    sets.back().second += full.factors.size();
  }
  std::string text = fmt::format(" #Scale factor sets={:2}\n", sets.size());
  for (const auto& [name, size] : sets)
    text += fmt::format("   {}, #Scale factors={:2}\n", name, size);
  return text;
}

std::string ElementDescriber::header() const {
  std::string fields;
  int count = 0;
  for (const Field& field : fields_) {
    if (!defines(field)) continue;
    fields += field.heading(++count);
    for (const Variable variable : field.variables) {
      fields += fmt::format("   {}.  {}", field.name_of(variable), component(variable));
    }
  }
  return factor_sets() + fmt::format(" #Nodes={:12}\n #Fields={}\n", nodes_.size(), count) + fields;
}

std::string ElementDescriber::component(Variable variable) const {
  const Index basis = basis_for(variable);
  if (basis == no_index) {
    std::vector<std::string> terms(mesh_.basis_of(element_).dimension, "constant");
    std::vector<std::string> divisions;
    for (int i = 1; i <= size_of(terms); ++i) divisions.push_back(fmt::format("#xi{}=0", i));
    return fmt::format("{}, no modify, grid based.\n     {}\n", joined(terms, "*"),
                       joined(divisions, ", "));
  }

  const FullBasis& full = full_bases_[basis];
  const bool wraps = variable.kind == Variable::Kind::coordinate &&
                     variable.component == system_.theta_axis() &&
                     mesh_.bases[basis].simplex_dimension == 0;
  std::string text = fmt::format("{}, {}, standard node based.\n     #Nodes={:2}\n", full.name,
                                 !wraps                      ? "no modify"
                                 : system_.theta_sense() > 0 ? "increasing in xi1"
                                                             : "decreasing in xi1",
                                 full.nodes.size());

  int first_factor = 1;
  for (auto earlier = bases_.begin(); *earlier != basis; ++earlier)
    first_factor += size_of(full_bases_[*earlier].factors);
  const std::span<const Index> nodes = mesh_.elements.nodes_for(basis, element_);
  const std::span<const Index> versions = mesh_.elements[variable].versions[element_];
  const int slot_count = mesh_.nodes[variable].slot_count;
  int padded_place = 0;
  for (const FullBasis::Node& node : full.nodes) {
    const int first_value = 1 + (versions.empty() ? 0 : versions[node.own] * slot_count);
    std::string values;
    std::string factors;
    for (const int parameter : node.parameters) {
      const int slot = parameter < 0 ? slot_count : full.own_parameters[parameter].slot;
      const int factor = first_factor + (full.is_padded ? padded_place++ : parameter);
      values += fmt::format(" {:3}", slot < slot_count ? first_value + slot : 0);
      factors += fmt::format(" {:3}", parameter < 0 ? 0 : factor);
    }
    text += fmt::format(
        "     {:2}.  #Values={}\n       Value indices:  {}\n       Scale factor indices:{}\n",
        place_of(nodes[node.own]) + 1, node.parameters.size(), values, factors);
  }
  return text;
}

void ElementDescriber::append_scale_factors(std::string& text) const {
  std::vector<double> factors;
  for (const Index basis : bases_) {
    const std::span<const double> held = mesh_.elements.scale_factors_for(basis, element_);
    factors.clear();
    for (const int parameter : full_bases_[basis].factors) {
      factors.push_back(parameter < 0 ? 0 : held.empty() ? 1 : held[parameter]);
    }
    append_reals(text, "    ", factors, full_bases_[basis].is_padded ? 4 : 5);
  }
}

}  // namespace femish::ex
