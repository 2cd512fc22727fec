#include "formats/ex/headers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/number_text.hpp"
#include "core/text.hpp"
#include "formats/ex/names.hpp"

namespace femish::ex {
namespace {

Error unsupported(std::string_view what, std::string_view text) {
  return not_implemented(fmt::format("The {} \"{}\" in an EX file", what, excerpt(text)));
}

double focus_in(std::string_view attribute) {
  const std::optional<double> focus =
      parse_real(trimmed(attribute.substr(attribute.find('=') + 1)));
  if (focus && *focus > 0) return *focus;
  throw Error(fmt::format("\"{}\" does not give a positive focus", excerpt(attribute)))
      .to_fix("write it as: focus=35.25");
}

void take_attribute(FieldDeclaration& field, std::string_view text) {
  using Kind = CoordinateSystem::Kind;
  const std::string attribute = lower_case(text);
  for (const Kind kind : {Kind::cartesian, Kind::cylindrical, Kind::spherical, Kind::prolate}) {
    if (split(attribute) != split(CoordinateSystem{.kind = kind}.name())) continue;
    field.system.kind = kind;
    return;
  }
  if (attribute == "coordinate") {
    field.is_coordinate = true;
  } else if (attribute == "fibre") {
    field.is_fibre = true;
  } else if (attribute.starts_with("focus")) {
    field.system.focus = focus_in(attribute);
  } else if (is_digit(attribute.front())) {
    throw Error("The focus has a comma in it").to_fix("write a decimal point, not a decimal comma");
  } else if (!is_among(attribute, "field anatomical real integer")) {
    throw unsupported("kind of field", text);
  }
}

// 1) coordinates, coordinate, prolate spheroidal, focus=35.25, #Components=3
int read_field(Scanner& scanner, std::vector<FieldDeclaration>& fields) {
  scanner.integer("a field's number");
  scanner.expect(")");
  FieldDeclaration field{.name = std::string(scanner.until(',', "a field's name"))};
  for (const std::string_view attribute : split(scanner.until('#', "\"#Components=\""), ",")) {
    if (!trimmed(attribute).empty()) take_attribute(field, trimmed(attribute));
  }
  field.component_count = field.is_coordinate || field.is_fibre ? scanner.count("Components=", 1, 3)
                                                                : scanner.count("Components=", 1);
  for (int known = 0; known < size_of(fields); ++known) {
    if (fields[known] == field) return known;
    if (fields[known].name != field.name) continue;
    throw Error(
        fmt::format("The field \"{}\" was declared differently before", excerpt(field.name)))
        .to_fix("give it the same type, coordinate system, focus and components in every header");
  }
  fields.push_back(std::move(field));
  return size_of(fields) - 1;
}

// Calls `read` just after each component's name.
template <class Read>
void read_components(Scanner& scanner, std::vector<FieldDeclaration>& fields, Read read) {
  for (Index left = scanner.integer("#Fields"); left > 0; --left) {
    const int field = read_field(scanner, fields);
    for (int number = 0; number < fields[field].component_count; ++number) {
      scanner.until('.', "a component's name and a full stop");
      read(Component{field, number});
    }
  }
}

// Value index=1, #Derivatives=1 (d/ds1), #Versions=2
NodeLayout read_node_layout(Scanner& scanner, Component component) {
  scanner.count("Value index=");
  scanner.expect(",");
  NodeLayout layout{component, slot_names(1 + scanner.count("#Derivatives=", 0, 7))};
  if (scanner.accept_here('(')) {
    const std::vector<std::string_view> names = split(scanner.until(')', "\")\""), ", \t");
    if (names.size() + 1 != layout.slot_names.size()) {
      throw Error(fmt::format("#Derivatives is {}, but {} are named", layout.slot_names.size() - 1,
                              names.size()))
          .to_fix("make the count and the names agree");
    }
    std::transform(names.begin(), names.end(), layout.slot_names.begin() + 1, lower_case);
  }
  if (scanner.accept_here(',')) layout.version_count = scanner.count("#Versions=", 1);
  return layout;
}

// d/ds1, or d/ds1(2) for its second version
void read_label(Scanner& scanner, ParameterSource& source) {
  const std::string text = lower_case(scanner.word("a value's label"));
  const std::vector<std::string_view> parts = split(text, "()");
  const Offset version = parts.size() == 2 ? parse_integer(parts[1]).value_or(0) : 1;
  if (parts.empty() || parts.size() > 2 || version < 1 || version > std::numeric_limits<int>::max())
    throw Error(fmt::format("\"{}\" is not a value's label", excerpt(text)))
        .to_fix("write it as d/ds1, or as d/ds1(2) for a second version");
  if (parts[0] != "zero") source.label = parts[0];
  source.version = static_cast<int>(version - 1);
}

ElementLayout::Node read_node_sources(Scanner& scanner, const ElementHeader& header,
                                      int parameter_count) {
  ElementLayout::Node node{scanner.integer("a local node", 1, header.node_count) - 1};
  scanner.expect(".");
  node.parameters.resize(scanner.count("#Values=", parameter_count, parameter_count));
  if (scanner.accept("Value labels:")) {
    for (ParameterSource& source : node.parameters) read_label(scanner, source);
  } else {
    scanner.expect("Value indices:");
    for (ParameterSource& source : node.parameters)
      source.value_index = scanner.integer("a value index");
  }
  if (!scanner.accept("Scale factor indices:")) return node;
  const auto most = std::min<Offset>(header.factor_count, std::numeric_limits<Index>::max());
  for (ParameterSource& source : node.parameters)
    source.factor = scanner.integer("a scale factor index", 0, static_cast<Index>(most));
  return node;
}

Modify read_modify(Scanner& scanner) {
  constexpr std::array names{"no modify,",
                             "increasing in xi1,",
                             "decreasing in xi1,",
                             "non-increasing in xi1,",
                             "non-decreasing in xi1,",
                             "closest in xi1,"};
  for (int i = 0; i < size_of(names); ++i) {
    if (scanner.accept(names[i])) return static_cast<Modify>(i);
  }
  throw scanner.unexpected(R"("no modify", or a rule such as "increasing in xi1")");
}

// A grid with no divisions holds one value for the whole element.
void read_constant_grid(Scanner& scanner, int dimension) {
  for (int i = 1; i <= dimension; ++i) {
    if (scanner.count(fmt::format("#xi{}=", i)) != 0)
      throw not_implemented("A field that varies over a grid within each element");
    scanner.accept_here(',');
  }
}

ElementLayout read_element_layout(Scanner& scanner, const ElementHeader& header, int dimension,
                                  Component component) {
  const std::string_view name = scanner.until(',', "the name of a basis");
  ElementLayout layout{.component = component, .modify = read_modify(scanner)};
  if (scanner.accept("grid based.")) {
    read_constant_grid(scanner, dimension);
    return layout;
  }
  if (!scanner.accept("standard node based.")) throw unsupported("mapping", scanner.rest_of_line());
  layout.basis = basis_named(name);
  if (!layout.basis) throw unsupported("basis", name);
  if (layout.basis->dimension != dimension) {
    throw Error(fmt::format("The basis {} does not suit an element of dimension {}", excerpt(name),
                            dimension))
        .to_fix("correct it, or the Shape line above");
  }
  std::vector<int> parameter_counts(layout.basis->node_count());
  for (const BasisParameter& parameter : parameters_of(*layout.basis))
    ++parameter_counts[parameter.node];
  scanner.count("#Nodes=", size_of(parameter_counts), size_of(parameter_counts));
  for (const int count : parameter_counts)
    layout.nodes.push_back(read_node_sources(scanner, header, count));
  return layout;
}

}  // namespace

NodeHeader read_node_header(Scanner& scanner, std::vector<FieldDeclaration>& fields) {
  NodeHeader header;
  read_components(scanner, fields, [&](Component component) {
    header.push_back(read_node_layout(scanner, component));
  });
  return header;
}

ElementHeader read_element_header(Scanner& scanner, int dimension,
                                  std::vector<FieldDeclaration>& fields) {
  ElementHeader header;
  for (Index left = scanner.integer("#Scale factor sets"); left > 0; --left) {
    const std::optional<Basis> basis = basis_named(scanner.until(',', "a scale factor set"));
    if (basis) header.factor_sets.push_back(*basis);
    header.factor_count += scanner.count("#Scale factors=");
  }
  header.node_count = scanner.count("#Nodes=");
  scanner.expect("#Fields=");
  read_components(scanner, fields, [&](Component component) {
    header.layouts.push_back(read_element_layout(scanner, header, dimension, component));
    if (!header.layouts.back().basis) ++header.constant_count;
  });
  return header;
}

}  // namespace femish::ex
