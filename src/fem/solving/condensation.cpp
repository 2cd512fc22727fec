#include "fem/solving/condensation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

namespace femish {

Condensation::Condensation(const CompressedRowMatrix& reduced, const SolverSettings& settings,
                           const Constraints& constraints, const std::optional<Discretisation>& on)
    : old_of_new_(first_indices(reduced.row_count)) {
  const std::unordered_set<Index> members(settings.substructure.begin(),
                                          settings.substructure.end());
  const auto member_of = [&](Index unknown) {
    return on ? on->space.node_of(constraints.dof_of(unknown)) : constraints.dof_of(unknown);
  };
  const auto first_kept =
      std::stable_partition(old_of_new_.begin(), old_of_new_.end(),
                            [&](Index unknown) { return !members.contains(member_of(unknown)); });
  kept_count_ = static_cast<Index>(old_of_new_.end() - first_kept);
  if (kept_count_ == 0 && !members.empty()) {
    throw Error("The substructure has no unknowns to condense onto")
        .to_fix("choose nodes that are not fixed");
  }

  const auto name_equation = [&](Index equation) {
    const Index member = member_of(old_of_new_[equation]);
    return on ? fmt::format("node {}", on->mesh.nodes.numbers[member])
              : fmt::format("row {}", member + 1);
  };
  const ProfileOptions options{settings.profile, kept_count_, name_equation};
  if (kept_count_ == 0) {
    solver_.emplace(reduced, options);
    return;
  }
  std::vector<Index> new_of_old(old_of_new_.size());
  for (Index place = 0; place < size_of(old_of_new_); ++place)
    new_of_old[old_of_new_[place]] = place;
  solver_.emplace(permuted(reduced, new_of_old), options);
}

std::vector<double> Condensation::moved(std::span<const double> load) const {
  std::vector<double> result(load.size());
  for (std::size_t i = 0; i < load.size(); ++i) result[i] = load[old_of_new_[i]];
  return result;
}

std::vector<double> Condensation::solve(std::span<const double> load) const {
  const std::vector<double> found = solver_->solve(moved(load));
  std::vector<double> unknowns(found.size());
  for (std::size_t i = 0; i < found.size(); ++i) unknowns[old_of_new_[i]] = found[i];
  return unknowns;
}

CompressedRowMatrix Condensation::matrix() const {
  std::vector<MatrixEntry> entries;
  for (const double value : solver_->condensed_matrix()) {
    const auto place = std::div(std::ssize(entries), Offset{kept_count_});
    entries.push_back({static_cast<Index>(place.quot), static_cast<Index>(place.rem), value});
  }
  return compress(kept_count_, kept_count_, std::move(entries));
}

std::vector<double> Condensation::load(std::span<const double> whole) const {
  return solver_->condensed_load(moved(whole));
}

}  // namespace femish
