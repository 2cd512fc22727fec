#include "formats/ex/names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish::ex {
namespace {

struct Interpolant {
  std::string_view name;
  int steps;
  Slopes slopes;
  bool is_simplex;
};

constexpr std::array<Interpolant, 8> interpolants{{{"l.Lagrange", 1, Slopes::none, false},
                                                   {"q.Lagrange", 2, Slopes::none, false},
                                                   {"c.Lagrange", 3, Slopes::none, false},
                                                   {"c.Hermite", 1, Slopes::both, false},
                                                   {"LagrangeHermite", 1, Slopes::at_end, false},
                                                   {"HermiteLagrange", 1, Slopes::at_start, false},
                                                   {"l.simplex", 1, Slopes::none, true},
                                                   {"q.simplex", 2, Slopes::none, true}}};

// A simplex's first direction names the others that span it.
std::string product_of(std::vector<std::string> terms, int simplex_dimension) {
  if (simplex_dimension > 0) terms.front() += simplex_dimension == 2 ? "(2)" : "(2;3)";
  return joined(terms, "*");
}

// cm's four digits if they are enough.
std::string focus_text(double focus) {
  const std::string brief = fortran_e(focus, 12, 4);
  return parse_real(trimmed(brief)) == focus ? brief : fortran_e(focus, 24, 16);
}

}  // namespace

std::string basis_name(const Basis& basis) {
  std::vector<std::string> terms;
  for (int i = 0; i < basis.dimension; ++i) {
    for (const Interpolant& interpolant : interpolants) {
      if (interpolant.steps == basis.steps[i] && interpolant.slopes == basis.slopes[i] &&
          interpolant.is_simplex == (i < basis.simplex_dimension))
        terms.emplace_back(interpolant.name);
    }
  }
  return product_of(terms, basis.simplex_dimension);
}

std::optional<Basis> basis_named(std::string_view name) {
  const std::vector<std::string_view> terms = split(name, "* \t");
  if (terms.empty() || terms.size() > 3) return std::nullopt;
  Basis basis{.dimension = size_of(terms)};
  for (int i = 0; i < basis.dimension; ++i) {
    const auto* const found =
        std::find_if(interpolants.begin(), interpolants.end(), [&](const Interpolant& known) {
          return same_ignoring_case(known.name, terms[i].substr(0, terms[i].find('(')));
        });
    if (found == interpolants.end()) return std::nullopt;
    basis.steps[i] = found->steps;
    basis.slopes[i] = found->slopes;
    if (found->is_simplex) {
      if (basis.simplex_dimension++ != i || basis.steps[i] != basis.steps[0]) return std::nullopt;
      basis.gauss_counts[0] = Basis::simplex(i + 1, found->steps).gauss_counts[0];
    } else {
      basis.gauss_counts[i] = found->slopes == Slopes::none ? found->steps + 1 : 4;
    }
  }
  if (basis.has_slopes()) basis.scaling = Scaling::by_element;
  if (basis.simplex_dimension == 1) return std::nullopt;
  return basis;
}

std::string shape_line(int dimension, int simplex_dimension) {
  if (simplex_dimension == 0) return fmt::format(" Shape.  Dimension={}\n", dimension);
  std::vector<std::string> terms(dimension, "line");
  std::fill_n(terms.begin(), simplex_dimension, "simplex");
  return fmt::format(" Shape.  Dimension={}, {}\n", dimension,
                     product_of(terms, simplex_dimension));
}

std::vector<std::string> slot_names(int count) {
  std::vector<std::string> names{"value", "d/ds1",     "d/ds2",     "d2/ds1ds2",
                                 "d/ds3", "d2/ds1ds3", "d2/ds2ds3", "d3/ds1ds2ds3"};
  names.resize(count);
  return names;
}

std::string Field::heading(int number) const {
  return fmt::format("{:2}) {}, #Components={}\n", number, description, variables.size());
}

std::string system_description(const CoordinateSystem& system) {
  const bool has_focus = system.kind == CoordinateSystem::Kind::prolate;
  return fmt::format("{}{}", system.name(), has_focus ? ", focus=" + focus_text(system.focus) : "");
}

std::vector<Field> fields_of(const Mesh& mesh, const CoordinateSystem& system) {
  std::vector<Field> fields;
  const auto add = [&](std::string description, Variable::Kind kind, int count, auto name_of) {
    if (count == 0) return;
    Field& field = fields.emplace_back(Field{std::move(description)});
    for (int component = 0; component < count; ++component) {
      field.variables.push_back({kind, component});
      field.component_names.emplace_back(name_of(component));
    }
  };
  add("coordinates, coordinate, " + system_description(system), Variable::Kind::coordinate,
      mesh.nodes.coordinate_count, [&](int axis) { return system.name_of(axis); });
  add("fibres, anatomical, fibre", Variable::Kind::fibre, size_of(mesh.nodes.fibres),
      [](int angle) {
        return std::array{"fibre angle", "imbrication angle", "sheet angle"}[angle];
      });
  add("general, field, rectangular cartesian", Variable::Kind::field,
      std::max(size_of(mesh.nodes.fields), size_of(mesh.elements.fields)),
      [](int component) { return std::to_string(component + 1); });
  return fields;
}

void append_reals(std::string& text, std::string_view lead, std::span<const double> values,
                  std::size_t per_line) {
  text += lead;
  for (std::size_t i = 0; i < values.size(); ++i) {
    text += i > 0 && i % per_line == 0 ? "\n " : " ";
    text += fortran_e(values[i], 24, 16);
  }
  text += '\n';
}

}  // namespace femish::ex
