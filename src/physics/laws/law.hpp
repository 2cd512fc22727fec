#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "physics/laws/jet.hpp"

namespace femish::finite {

/// Green's strain E = (C - I) / 2 in the material axes: ff, ss, nn, fs, fn, sn.
using Strain = Symmetric<Jet>;

/// A law's parameters at one point.
using Constants = std::span<const double>;

/// A transversely isotropic material is alike in every direction across its fibres.
enum class Symmetry { isotropic, transversely_isotropic, orthotropic };

/// A passive material. It gives its energy or its stress, and the tangent is derived from that.
struct Law {
  std::string name;
  std::vector<std::string> parameters;

  /// Plausible constants, with which the tests check a named law's tangent against differences.
  std::vector<double> sample;

  /// W for each unit of reference volume; or else the second Piola-Kirchhoff stress S.
  std::function<Jet(const Strain&, Constants)> energy;
  std::function<Symmetric<Jet>(const Strain&, Constants)> stress;

  bool is_compressible = false;
  Symmetry symmetry = Symmetry::isotropic;

  /// The first constant multiplies the whole energy, so it must be above 0.
  bool first_constant_scales = true;

  /// Its constants end with field variable 1.
  bool takes_field = false;

  /// Its last three parameters are the stretches that the reference state has already.
  bool has_initial_stretches = false;

  /// The pressure starts at the value that frees the reference state of stress, and not at 0.
  bool starts_balanced = false;
};

/// Of C: I1 = tr C, I2 = (I1^2 - tr C^2) / 2 and I3 = det C.
Jet first_invariant(const Strain& strain);
Jet second_invariant(const Strain& strain);
Jet third_invariant(const Strain& strain);

/// Those that a command can ask for by name: every `Law name_law() {` under laws/, which the build
/// gathers.
const std::vector<Law>& named_laws();

// Those that the menus of an .ipmate offer.

/// Up to these powers of I1 - 3, I2 - 3 and I3 - 1. It is incompressible if the last is 0.
Law polynomial_law(const std::array<int, 3>& powers);
Law mooney_rivlin_law();
Law exponential_law();
Law blatz_ko_law();
Law lung_law();
Law guccione_law_with_trace();
Law orthotropic_law();
Law pole_zero_law();
Law pole_zero_law_with_shears();

}  // namespace femish::finite
