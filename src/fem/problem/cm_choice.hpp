#pragma once

namespace femish::cm {

/// The answers to the opening menus of an .ipequa. They settle what cm asks in the rest of that
/// file and in the other three, and how it names and lists results.
struct Choice {
  enum Analysis { none, static_analysis, time_integration, modal_analysis };

  int analysis = none;
  int number = 0;
  int variant = 1;

  bool operator==(const Choice&) const = default;
};

inline constexpr Choice linear_elasticity{Choice::static_analysis, 1};
inline constexpr Choice finite_elasticity{Choice::static_analysis, 2};
inline constexpr Choice laplace{Choice::static_analysis, 3};
inline constexpr Choice helmholtz{Choice::static_analysis, 4, 1};
inline constexpr Choice yukawa{Choice::static_analysis, 4, 2};
inline constexpr Choice poisson{Choice::static_analysis, 5};
inline constexpr Choice advection_diffusion{Choice::time_integration, 3};
inline constexpr Choice elastic_modes{Choice::modal_analysis, 1};

}  // namespace femish::cm
