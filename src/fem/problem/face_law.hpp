#pragma once

#include <string_view>

#include "core/point.hpp"
#include "core/text/keyword.hpp"
#include "fem/assembly/term.hpp"

namespace femish {

/// What a problem solves for.
enum class Unknown { scalar, displacement };

/// One point of a face.
struct FacePoint {
  Point given{};   ///< the condition's values there; an ambient one is the second
  Point normal{};  ///< outward
  double u = 0;    ///< of a scalar problem
};

/// What enters through a unit of area.
struct Exchange {
  Point supply{};   ///< the flux, or the traction
  double loss = 0;  ///< -d(supply)/du, which must not be negative
};

/// A kind of condition on faces. Each is a file in physics/conditions, from which the option of
/// `fem define initial;c`, its help, its listing and its term all follow.
struct FaceLaw {
  std::string_view keyword;  ///< with its shortest form, as in `fl[ux]`
  std::string_view values;   ///< how help shows them
  std::string_view help;
  Unknown acts_on = Unknown::scalar;
  bool is_vector = false;
  /// Its value is then a coefficient, which cannot be negative, and an ambient value follows.
  bool takes_ambient = false;
  bool needs_absolute_values = false;  ///< of u and the ambient
  /// It acts along the normal, and turns with the face under a large deformation.
  bool follows_surface = false;
  Dependence dependence = Dependence::none;
  Exchange (*exchange)(const FacePoint& point) = nullptr;

  std::string name() const { return Keyword(keyword).word; }

  /// Throws if the values are out of range. `element` is the number of one to blame, or 0.
  void check(const Point& given, Index element) const;
};

}  // namespace femish
