#include "formats/ex/field_heading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish::ex {
namespace {

double focus_in(std::string_view attribute) {
  const std::optional<double> focus =
      parse_real(trimmed(attribute.substr(attribute.find('=') + 1)));
  if (focus && *focus > 0) return *focus;
  throw Error(fmt::format("\"{}\" does not give a positive focus", excerpt(attribute)))
      .to_fix("write it as: focus=35.25");
}

// Returns why a mesh cannot hold a field with this attribute, or nothing.
std::string_view take_attribute(FieldDeclaration& field, std::string_view text) {
  using Kind = CoordinateSystem::Kind;
  const std::string attribute = lower_case(text);
  for (const Kind kind : {Kind::cartesian, Kind::cylindrical, Kind::spherical, Kind::prolate}) {
    if (split(attribute) != split(CoordinateSystem{.kind = kind}.name())) continue;
    field.system.kind = kind;
    return {};
  }
  if (attribute.starts_with("oblate")) return "is in oblate spheroidal coordinates";
  if (is_among(attribute, "string url")) {
    field.kind = ValueKind::text;
    return "holds text";
  }
  if (attribute == "element_xi") {
    field.kind = ValueKind::site;
    return "holds places in elements";
  }
  if (is_among(attribute, "constant indexed")) {
    field.table_size = 1;
    return "has its values at neither nodes nor elements";
  }
  if (attribute == "coordinate") {
    field.is_coordinate = true;
  } else if (attribute == "fibre") {
    field.is_fibre = true;
  } else if (attribute.starts_with("focus")) {
    field.system.focus = focus_in(attribute);
  } else if (is_digit(attribute.front())) {
    throw Error("The focus has a comma in it").to_fix("write a decimal point, not a decimal comma");
  } else if (!attribute.starts_with("index_field") &&
             !is_among(attribute, "field anatomical real double float integer short unsigned")) {
    throw not_implemented(fmt::format("The kind of field \"{}\" in an EX file", excerpt(text)));
  }
  return {};
}

int declare(const FieldDeclaration& field, std::vector<FieldDeclaration>& declared) {
  const auto known = std::ranges::find(declared, field.name, &FieldDeclaration::name);
  const auto place = static_cast<int>(known - declared.begin());
  if (known == declared.end()) declared.push_back(field);
  if (declared[place] == field) return place;
  throw Error(fmt::format("The field \"{}\" was declared differently before", excerpt(field.name)))
      .to_fix("give it the same type, coordinate system, focus and components in every header");
}

int read_declaration(Scanner& scanner, Fields& fields) {
  scanner.integer("a field's number");
  scanner.expect(")");
  FieldDeclaration field{.name = std::string(scanner.until(',', "a field's name"))};
  std::string_view obstacle;
  const auto read_attributes = [&] {
    for (const std::string_view attribute : split(scanner.until('#', "\"#Components=\""), ",")) {
      if (trimmed(attribute).empty()) continue;
      const std::string_view found = take_attribute(field, trimmed(attribute));
      if (obstacle.empty()) obstacle = found;
    }
  };
  read_attributes();
  if (field.table_size > 0 && scanner.accept("Values=")) {
    field.table_size = scanner.integer("#Values", 1);
    read_attributes();
  }
  field.component_count = field.is_coordinate || field.is_fibre ? scanner.count("Components=", 1, 3)
                                                                : scanner.count("Components=", 1);
  const int place = declare(field, fields.declared);
  if (!obstacle.empty()) fields.leave_out(place, std::string(obstacle));
  return place;
}

}  // namespace

void Fields::leave_out(int field, std::string obstacle) {
  if (declared[field].is_coordinate && declared[field].name == "coordinates")
    throw not_implemented("Geometry that " + obstacle);
  obstacles.emplace(field, std::move(obstacle));
}

FieldHeading read_field_heading(Scanner& scanner, Fields& fields, std::vector<ValueRun>& tables) {
  FieldHeading heading{read_declaration(scanner, fields)};
  const FieldDeclaration& field = fields.declared[heading.field];
  if (scanner.version() > 1 || field.kind == ValueKind::site) {
    Scanner::Pairs pairs =
        scanner.pairs({"host mesh", "host mesh dimension", "mesh dimension", "time sequence"});
    heading.host_dimension = static_cast<int>(
        std::clamp<Offset>(parse_integer(pairs["host mesh dimension"]).value_or(0), 0, 3));
    heading.time_sequence = pairs["time sequence"];
  }
  if (field.table_size > 0) {
    for (int i = 0; i < field.component_count; ++i) pass_component_name(scanner);
    tables.push_back(
        {field.kind, Offset{field.table_size} * field.component_count, heading.host_dimension});
  }
  return heading;
}

void pass_component_name(Scanner& scanner) {
  scanner.until('.', "a component's name and a full stop");
}

}  // namespace femish::ex
