#pragma once

#include <array>
#include <vector>

namespace femish {

/// One scalar that a mesh interpolates: a coordinate, a fibre angle or a field variable.
struct Variable {
  enum class Kind { coordinate, fibre, field };

  Kind kind = Kind::coordinate;
  int component = 0;  ///< fibres: the fibre, imbrication and sheet angles, in radians

  static constexpr Variable coordinate(int axis) { return {Kind::coordinate, axis}; }
};

/// Something kept for each variable.
template <class Part>
struct PerVariable {
  std::array<Part, 3> coordinates;
  std::vector<Part> fibres;
  std::vector<Part> fields;

  bool has(Variable variable) const {
    return variable.kind == Variable::Kind::coordinate ||
           static_cast<std::size_t>(variable.component) < others(*this, variable).size();
  }

  const Part& operator[](Variable variable) const {
    if (variable.kind == Variable::Kind::coordinate) return coordinates[variable.component];
    return others(*this, variable)[variable.component];
  }

  /// Adds the variable if it is new.
  Part& operator[](Variable variable) {
    if (variable.kind == Variable::Kind::coordinate) return coordinates[variable.component];
    if (!has(variable)) others(*this, variable).resize(variable.component + 1);
    return others(*this, variable)[variable.component];
  }

  /// Coordinates, then fibres, then fields.
  template <class Visit>
  void for_each_variable(int coordinate_count, Visit visit) const {
    for (int i = 0; i < coordinate_count; ++i) visit(Variable::coordinate(i));
    for (int i = 0; i < static_cast<int>(fibres.size()); ++i)
      visit(Variable{Variable::Kind::fibre, i});
    for (int i = 0; i < static_cast<int>(fields.size()); ++i)
      visit(Variable{Variable::Kind::field, i});
  }

 private:
  template <class Self>
  static auto& others(Self& self, Variable variable) {
    return variable.kind == Variable::Kind::fibre ? self.fibres : self.fields;
  }
};

}  // namespace femish
