#include "formats/ex/file_basis.hpp"

#include <algorithm>
#include <bit>

#include "core/text/text.hpp"
#include "formats/ex/names.hpp"

namespace femish::ex {
namespace {

using LocalNodes = std::vector<ElementLayout::Node>;

// Our local node for each of the file's, which run along its own xi1 fastest.
std::vector<Index> node_order(const Basis& basis, int turns) {
  const std::vector<LocalPlace> places = local_places(basis);
  std::vector<Index> order = first_indices(size_of(places));
  std::ranges::sort(order, {}, [&](Index node) {
    const auto along = [&](int direction) { return places[node][(direction + 3 - turns) % 3]; };
    return LocalPlace{along(2), along(1), along(0)};
  });
  return order;
}

bool has_bit(unsigned bits, int i) { return (bits >> i & 1) != 0; }

// A serendipity node holds its value, then a slope for each direction.
const Sum& slope_of(const ElementLayout::Node& node, unsigned serendipity, int direction) {
  return node.parameters[1 + std::popcount(serendipity & ((1U << direction) - 1))];
}

// A serendipity function is a sum of n that are each Hermite in one direction and linear in the
// rest, less n - 1 times the linear one. So its derivative along m directions is the sum of each
// slope's differences along the others, less m - 1 times the value's along them all.
Sum cross_derivative(const FileBasis& file, const LocalNodes& nodes, BasisParameter wanted) {
  const std::vector<LocalPlace> places = local_places(file.basis);
  const LocalPlace& here = places[wanted.node];
  Sum sum;
  const auto add = [&](const Sum& terms, double weight) {
    for (const Term& term : terms) sum.emplace_back(term).weight *= weight;
  };
  for (int node = 0; node < size_of(nodes); ++node) {
    const LocalPlace& there = places[node];
    const auto sign_along = [&](int i) { return there[i] == 0 ? -1 : 1; };
    int sign = 1;
    for (int i = 0; i < 3; ++i)
      sign *= has_bit(wanted.derivative, i) ? sign_along(i) : there[i] == here[i] ? 1 : 0;
    if (sign == 0) continue;
    add(nodes[node].parameters[0], sign * (1 - std::popcount(wanted.derivative)));
    for (int i = 0; i < 3; ++i) {
      if (has_bit(wanted.derivative, i) && there[i] == here[i])
        add(slope_of(nodes[node], file.serendipity, i), sign * sign_along(i));
    }
  }
  return sum;
}

LocalNodes with_cross_derivatives(const FileBasis& file, const LocalNodes& given) {
  LocalNodes full;
  for (const ElementLayout::Node& node : given) full.push_back({node.place, {node.parameters[0]}});
  for (const BasisParameter& parameter : parameters_of(file.basis)) {
    if (parameter.derivative == 0) continue;
    full[parameter.node].parameters.push_back(std::has_single_bit(parameter.derivative)
                                                  ? slope_of(given[parameter.node],
                                                             file.serendipity,
                                                             std::countr_zero(parameter.derivative))
                                                  : cross_derivative(file, given, parameter));
  }
  return full;
}

}  // namespace

std::optional<FileBasis> FileBasis::named(std::string_view name) {
  std::vector<std::string> terms;
  for (const std::string_view term : split(name, "* \t"))
    terms.push_back(lower_case(term.substr(0, term.find('('))));
  if (terms.size() > 3) return std::nullopt;

  FileBasis file;
  const auto is_simplex = [](const std::string& term) { return term.ends_with("simplex"); };
  if (terms.size() == 3 && std::ranges::count_if(terms, is_simplex) == 2) {
    const auto line = std::ranges::find_if_not(terms, is_simplex);
    file.turns = static_cast<int>(line - terms.begin() + 1) % 3;
    std::rotate(terms.begin(), terms.begin() + file.turns, terms.end());
  }
  for (int i = 0; i < size_of(terms); ++i) {
    if (terms[i] != "c.hermiteserendipity") continue;
    terms[i] = "c.Hermite";
    file.serendipity |= 1U << i;
  }
  const std::optional<Basis> basis = basis_named(joined(terms, "*"));
  if (!basis) return std::nullopt;
  for (int i = 0; i < 3 && file.serendipity != 0; ++i) {
    if (!has_bit(file.serendipity, i) && basis->slopes[i] != Slopes::none) return std::nullopt;
  }
  file.basis = *basis;
  return file;
}

std::vector<int> FileBasis::parameter_counts() const {
  std::vector<int> own(basis.node_count());
  for (const BasisParameter& parameter : parameters_of(basis)) {
    if (serendipity == 0 || std::popcount(parameter.derivative) < 2) ++own[parameter.node];
  }
  std::vector<int> counts;
  for (const Index node : node_order(basis, turns)) counts.push_back(own[node]);
  return counts;
}

LocalNodes FileBasis::own_nodes(LocalNodes given) const {
  const std::vector<Index> order = node_order(basis, turns);
  LocalNodes own(given.size());
  for (std::size_t node = 0; node < given.size(); ++node) own[order[node]] = std::move(given[node]);
  return serendipity == 0 ? own : with_cross_derivatives(*this, own);
}

// A file lists faces by direction, with the sloping one after the triangle's last direction.
std::array<Index, 6> turned_sides(const std::array<Index, 6>& given, int turns) {
  if (turns == 1) return {given[2], given[3], given[4], given[0], given[1]};
  if (turns == 2) return {given[3], given[0], given[4], given[1], given[2]};
  return given;
}

}  // namespace femish::ex
