#pragma once

#include <optional>

#include "fem/problem/coefficient.hpp"
#include "physics/laws/law.hpp"

namespace femish::finite {

/// A passive material, as an .ipmate or a command gives it.
struct Material {
  enum class Axes { coordinates = 1, fibres, active_fibres };  ///< as in the file's first menu

  /// The answers by which an .ipmate chooses the law.
  struct Choice {
    int argument = 1;  ///< invariants, extension ratios or fibre strains
    int form = 1;
    int variant = 1;
    std::array<int, 3> powers{1, 1, 1};
  };

  Law law;
  std::vector<Coefficient> constants;  ///< one for each of the law's parameters
  Axes axes = Axes::fibres;
  Coefficient density{0.0};

  /// K in a further energy K (J - 1)^2 / 2. The constraint holds J at 1 only in the mean; this
  /// holds it at each point, and vanishes in the exact solution.
  double bulk_penalty = 0;

  // Kept for writing.
  std::optional<Choice> choice;
  Coefficient slack_stretch{1.0};
  Coefficient activation_delay{0.0};

  // The lung's penalty on its volume.
  double volume_limit = 1;
  double volume_penalty = 1000;

  /// Whether an .ipmate has ruled out active tension.
  bool is_passive() const { return choice && axes != Axes::active_fibres; }
};

/// Active tension along the fibres: T (1 + beta (lambda - 1)) for each unit of reference area.
struct Activation {
  enum class Kind { calcium = 1, tension = 4 };  ///< as in an .ipacti's menu

  Kind kind = Kind::calcium;
  Coefficient level{0.0};  ///< the calcium level, or T itself
  double slope = 1.45;
  double reference_tension = 100;
  double half_saturation = 0.5;
  double hill_exponent = 3;
  double most_calcium = 1;  ///< cm scales the tension with it, and not the calcium
  bool follows_load = false;

  /// T, at a level.
  double tension(double at) const {
    if (at <= 0) return 0;
    if (kind == Kind::tension) return at;
    return most_calcium * reference_tension / (1 + std::pow(half_saturation / at, hill_exponent));
  }
};

}  // namespace femish::finite
