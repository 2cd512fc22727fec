#include "physics/finite_elasticity/state.hpp"

#include <algorithm>

namespace femish::finite {
namespace {

void add_to(std::vector<double>& sum, double factor, const std::vector<double>& other) {
  sum.resize(std::max(sum.size(), other.size()));
  for (std::size_t i = 0; i < other.size(); ++i) sum[i] += factor * other[i];
}

}  // namespace

void Loads::add(double factor, const Loads& other) {
  add_to(forces, factor, other.forces);
  add_to(tensions, factor, other.tensions);
  gravity = gravity + factor * other.gravity;
  for (const auto& [side, values] : other.pressures) add_to(pressures[side], factor, values);
}

}  // namespace femish::finite
