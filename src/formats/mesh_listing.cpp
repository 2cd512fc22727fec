#include "formats/mesh_listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/interrupt.hpp"
#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "mesh/geometry/element_map.hpp"
#include "mesh/geometry/scale_factors.hpp"
#include "mesh/topology/numbered_sides.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {
namespace {

std::string_view size_word(int dimension) {
  return std::array{"Length", "  Area", "Volume"}[dimension - 1];
}

std::string numbers_text(std::span<const Index> nodes, std::span<const int> locals,
                         std::span<const Index> numbers) {
  std::string text;
  for (const int local : locals) text += fmt::format(" {}", numbers[nodes[local]]);
  return text;
}

void write_tables(const TextSink& sink, const Mesh& mesh, Index element) {
  const Elements& elements = mesh.elements;
  for (Index basis = 0; basis < size_of(mesh.bases); ++basis) {
    if (!uses_basis(elements, element, basis)) continue;
    write_numbers(sink, fmt::format("   Nodes for basis {:2}:", basis + 1),
                  elements.nodes_for(basis, element), mesh.nodes.numbers);
    const std::span<const double> factors = elements.scale_factors_for(basis, element);
    if (factors.empty()) continue;
    write_columns(sink, "   Scale factors:     ", size_of(factors), 8,
                  [&](Offset i) { return fortran_e(factors[i], 12, 4); });
  }
  int count = 0;
  mesh.nodes.for_each_variable(mesh.nodes.coordinate_count, [&](Variable variable) {
    ++count;
    if (!elements.has(variable) || elements[variable].versions[element].empty()) return;
    const std::span<const Index> versions = elements[variable].versions[element];
    write_columns(sink, fmt::format("   Versions for nj={:2}:", count), size_of(versions), 10,
                  [&](Offset i) { return fmt::format(" {:5}", versions[i] + 1); });
  });
}

// One map for each place among an element's sides or edges.
template <class RuleAt>
std::vector<ElementMap> maps_by_place(const Mesh& mesh, int count, RuleAt rule_at) {
  std::vector<ElementMap> maps;
  maps.reserve(count);
  for (int place = 0; place < count; ++place)
    maps.emplace_back(mesh, [=](const Basis& basis) { return rule_at(basis, place); });
  return maps;
}

// Four points, as for scale factors.
Quadrature edge_rule(const Basis& basis, int place) {
  const Edge edge = edges_of(basis)[place];
  Quadrature rule = gauss_rule({.gauss_counts = {4, 1, 1}});
  for (QuadraturePoint& point : rule) point.xi = edge.start + point.xi[0] * (edge.end - edge.start);
  return rule;
}

}  // namespace

void write_numbers(const TextSink& sink, std::string lead, std::span<const Index> indices,
                   std::span<const Index> numbers) {
  write_columns(sink, std::move(lead), size_of(indices), 10,
                [&](Offset i) { return fmt::format(" {:5}", numbers[indices[i]]); });
}

double list_elements(const TextSink& sink, const Mesh& mesh, std::span<const Index> elements,
                     bool totals_only) {
  sink(" \n Listing elements:\n");
  write_numbers(sink, " ", elements, mesh.elements.numbers);

  ElementMap map(mesh);
  std::vector<long double> totals(mesh.bases.size());
  std::vector<Index> counts(mesh.bases.size());
  std::vector<int> dimensions;
  for (const Basis& basis : mesh.bases)
    dimensions.push_back(mesh.regions.front().swept_dimension(basis.dimension));
  long double sum = 0;
  long double volume = 0;
  int highest = 1;
  for (const Index element : elements) {
    check_interrupt();
    const double size = size_of_element(map, element);
    const Index basis = mesh.elements.bases[element];
    dimensions[basis] = mesh.system_of(element).swept_dimension(mesh.bases[basis].dimension);
    highest = std::max(highest, dimensions[basis]);
    totals[basis] += size;
    ++counts[basis];
    sum += size;
    if (dimensions[basis] == 3) volume += size;
    if (totals_only) continue;
    sink(fmt::format(" \n Element {:8}\n ================   (Region {:2})  {}={:12.5E}\n",
                     mesh.elements.numbers[element], mesh.elements.region_of(element) + 1,
                     size_word(dimensions[basis]), size));
    write_tables(sink, mesh, element);
  }

  for (Index basis = 0; basis < size_of(mesh.bases); ++basis) {
    const std::string_view word = size_word(dimensions[basis]);
    const auto total = static_cast<double>(totals[basis]);
    sink(
        fmt::format(" \n    Total     {} = {:13.5E}  (Basis type {:2})\n", word, total, basis + 1));
    sink(fmt::format("    Num. Elements    = {:13}\n", counts[basis]));
    if (counts[basis] > 0)
      sink(fmt::format("    Average   {} = {:13.5E}\n", word, total / counts[basis]));
  }
  if (!elements.empty()) {
    sink(fmt::format(" \n    Tot. Avg. {} = {:13.5E}\n    Tot. Elements    = {:13}\n",
                     size_word(highest), static_cast<double>(sum / size_of(elements)),
                     elements.size()));
  }
  return static_cast<double>(volume);
}

void list_faces(const TextSink& sink, const Mesh& mesh, std::span<const ElementSide> faces,
                bool totals_only) {
  const Topology topology(mesh);
  std::optional<NumberedSides> numbered;
  if (!totals_only) numbered.emplace(mesh);
  std::vector<ElementMap> maps = maps_by_place(mesh, 6, [](const Basis& basis, int side) {
    return side_rule(basis, sides_of(basis)[side]);
  });
  std::array<std::optional<long double>, 3> totals;  // by dimension
  for (const ElementSide face : faces) {
    check_interrupt();
    const Side& side = topology.sides(face.element)[face.side];
    ElementMap& map = maps[face.side];
    map.move_to(face.element);
    double size = 0;
    for (int point = 0; point < map.point_count(); ++point) size += map.at(point).measure(side);
    const int dimension = std::min(2, mesh.system_of(face.element).swept_dimension(side.dimension));
    totals[dimension] = totals[dimension].value_or(0) + size;
    if (!numbered) continue;

    const Index number = numbered->number_of(face);
    const Index neighbour = topology.neighbour(face);
    sink(fmt::format(
        " Face {}: side {} of element {}, {}; nodes{}; {} {:.12g}\n",
        number == no_index ? "-" : std::to_string(number + 1), face.side + 1,
        mesh.elements.numbers[face.element],
        neighbour == no_index ? "exterior"
                              : fmt::format("beside element {}", mesh.elements.numbers[neighbour]),
        numbers_text(mesh.elements.nodes[face.element], side.nodes, mesh.nodes.numbers),
        std::array{"weight", "length", "area"}[dimension], size));
  }
  sink(fmt::format(" faces = {}\n", faces.size()));
  for (const int dimension : {1, 2}) {
    if (!totals[dimension]) continue;
    sink(fmt::format(" {} = {:.12g}\n", dimension == 1 ? "length" : "area",
                     static_cast<double>(*totals[dimension])));
  }
}

void list_lines(const TextSink& sink, const Mesh& mesh, const Lines& lines,
                std::span<const Index> chosen, bool totals_only) {
  std::vector<ElementMap> maps = maps_by_place(mesh, 12, edge_rule);
  const Quadrature rule = edge_rule(Basis::tensor_product(1, 1), 0);
  std::vector<std::vector<EndFactors>> factors(mesh.bases.size());
  long double total = 0;
  for (const Index line : chosen) {
    check_interrupt();
    const Index element = lines[line].element;
    const Edge& edge = lines.edge_of(line);
    ElementMap& map = maps[lines[line].edge];
    map.move_to(element);
    double length = 0;
    for (int point = 0; point < map.point_count(); ++point) {
      MappedPoint mapped = map.at(point);
      mapped.weight = rule[point].weight;  // a line is not swept round an axis
      length += mapped.measure({.dimension = 1, .tangents = {edge.end - edge.start}});
    }
    total += length;
    if (totals_only) continue;

    sink(fmt::format(" Line {}: xi{}; nodes{}; length {:.12g}", line + 1, edge.direction + 1,
                     numbers_text(mesh.elements.nodes[element], edge.nodes, mesh.nodes.numbers),
                     length));
    const Index basis = mesh.elements.bases[element];
    if (mesh.bases[basis].slopes[edge.direction] != Slopes::none) {
      if (factors[basis].empty()) factors[basis] = held_line_factors(mesh, lines, basis);
      sink(fmt::format("; scale factors {:.12g} {:.12g}", factors[basis][line][0],
                       factors[basis][line][1]));
    }
    sink("\n");
  }
  sink(fmt::format(" lines = {}\n length = {:.12g}\n", chosen.size(), static_cast<double>(total)));
}

namespace {

std::string interpolation_of(const Basis& basis) {
  if (!basis.has_nodes()) return "auxiliary only";
  if (basis.family != nullptr) return std::string(basis.family->name);
  std::vector<std::string> directions;
  for (int i = std::max(basis.simplex_dimension - 1, 0); i < basis.dimension; ++i) {
    const char* degree = std::array{"linear", "quadratic", "cubic"}[basis.steps[i] - 1];
    if (i < basis.simplex_dimension) {
      directions.push_back(fmt::format("{} {}", degree, i == 1 ? "triangle" : "tetrahedron"));
    } else if (basis.slopes[i] == Slopes::none) {
      directions.push_back(fmt::format("{} Lagrange", degree));
    } else {
      directions.emplace_back(basis.slopes[i] == Slopes::both ? "cubic Hermite"
                                                              : "quadratic Hermite");
    }
    if (basis.collapse.directions[i]) directions.back() += " (collapsed)";
  }
  return joined(directions, " * ");
}

}  // namespace

void list_basis(const TextSink& sink, const Basis& basis, Index number) {
  constexpr std::array scalings{
      "unit",       "read in, by element",        "read in, by line",        "angle change",
      "arc length", "arithmetic mean arc length", "harmonic mean arc length"};
  sink(fmt::format(
      " basis = {}\n interpolation = {}\n dimension = {}\n nodes = {}\n nodal parameters = {}\n"
      " auxiliary parameters = {}\n gauss points = {}\n scale factors = {}\n",
      number + 1, interpolation_of(basis), basis.dimension, basis.node_count(),
      parameters_of(basis).size(), basis.auxiliary.degrees.size(), basis.gauss_point_count(),
      scalings[static_cast<int>(basis.scaling) - 1]));
}

void list_groups(const TextSink& sink, const Groups<Index>& groups,
                 std::span<const Index> numbers) {
  if (groups.empty()) sink(" No groups are defined\n");
  for (const auto& [name, members] : groups) {
    write_numbers(sink, fmt::format(" {} =", name), members, numbers);
  }
}

// The sides of a 1-D mesh have no numbers, and are left out.
void list_face_groups(const TextSink& sink, const Mesh& mesh) {
  if (mesh.face_groups.empty()) return list_groups(sink, {}, {});
  const NumberedSides sides(mesh);
  Groups<Index> groups;
  for (const auto& [name, faces] : mesh.face_groups) {
    std::vector<Index>& members = groups[name];
    for (const ElementSide face : faces) members.push_back(sides.number_of(face));
    std::erase(members, no_index);
    for (Index& member : members) ++member;
  }
  list_groups(sink, groups, first_indices(sides.size() + 1));
}

}  // namespace femish
