#include "model/fitting.hpp"

#include <fmt/core.h>

#include "core/error.hpp"

namespace femish {
namespace {

// Moving the entries themselves allocates nothing.
template <class Value>
void follow_keys(std::map<Index, Value>& by_node, const NewOfOld& new_of_old) {
  std::map<Index, Value> moved;
  while (!by_node.empty()) {
    auto entry = by_node.extract(by_node.begin());
    entry.key() = new_of_old[entry.key()];
    if (entry.key() != no_index) moved.insert(std::move(entry));
  }
  by_node.swap(moved);
}

bool is_identity(const NewOfOld& new_of_old) {
  for (Index old = 0; old < size_of(new_of_old); ++old) {
    if (new_of_old[old] != old) return false;
  }
  return true;
}

}  // namespace

Demands data_demands(Offset point_count) {
  if (point_count == 0) return {};
  return {{parameter::use_data, 1}, {parameter::data_points, point_count}};
}

void Fitting::require_data() const {
  if (data.size() > 0) return;
  throw Error("Define data first").to_fix("fem define data;r;NAME, or fem import data;FILE");
}

void Fitting::require_sites() const {
  require_data();
  if (sites.empty()) throw Error("Define xi first").to_fix("fem define xi;c closest");
}

void Fitting::require_node_sites() const {
  if (!node_sites.empty()) return;
  throw Error("No nodes have been located").to_fix("first: fem define xi;c nodes of 2 in 1");
}

FitState& Fitting::required_fit(int problem_class) {
  if (fits.contains(problem_class)) return fits.at(problem_class);
  throw Error("Define a fit first")
      .to_fix("fem define fit;c geometry smoothing 0.001,0.01" +
              (problem_class == 1 ? "" : fmt::format(" class {}", problem_class)));
}

const Fit* Fitting::latest_fit() const {
  return fits.contains(latest_class) ? &fits.at(latest_class).fit : nullptr;
}

void Fitting::forget_sites() {
  sites.clear();
  searches.clear();
  faces.clear();
}

void Fitting::forget_mesh() {
  forget_sites();
  node_sites.clear();
  fits.clear();
}

void Fitting::follow_nodes(const NewOfOld& new_of_old) {
  follow_keys(node_sites, new_of_old);
  for (auto& entry : fits) {
    FitState& state = entry.second;
    state.is_fresh = false;
    if (!is_identity(new_of_old)) state.own_result.clear();
    for (FitProblem& problem : state.fit.problems) {
      for (FitVariable& variable : problem) follow_keys(variable.fixed, new_of_old);
    }
  }
}

}  // namespace femish
