#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish::ex {

// What EX files call bases, shapes and fields.

/// Such as c.Hermite*l.Lagrange or q.simplex(2)*q.simplex.
std::string basis_name(const Basis& basis);

/// Nothing if femish has no such basis.
std::optional<Basis> basis_named(std::string_view name);

/// The line that starts a run of elements of one shape.
std::string shape_line(int dimension, int simplex_dimension);

/// The names of a node's slots: value, d/ds1, d/ds2, d2/ds1ds2 and so on.
std::vector<std::string> slot_names(int count);

/// A mesh's variables of one kind, which EX files hold as the components of one field.
struct Field {
  std::string description;  ///< name, type and coordinate system
  std::vector<Variable> variables;
  std::vector<std::string> component_names;

  const std::string& name_of(Variable variable) const {
    return component_names[variable.component - variables[0].component];
  }

  /// The line that introduces the field, which is the `number`th of its header.
  std::string heading(int number) const;
};

/// "rectangular cartesian", or "prolate spheroidal, focus=..."
std::string system_description(const CoordinateSystem& system);

/// Coordinates, then any fibres, then any field variables.
std::vector<Field> fields_of(const Mesh& mesh, const CoordinateSystem& system);

/// Appends reals as cm does: after `lead`, `per_line` at a time, with no lead on further lines.
void append_reals(std::string& text, std::string_view lead, std::span<const double> values,
                  std::size_t per_line = 5);

}  // namespace femish::ex
