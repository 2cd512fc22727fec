#include "distributed/rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/interrupt.hpp"
#include "fem/dofs/nodal_values.hpp"

namespace femish::distributed {
namespace {

// The parameter of the position: a place, or a derivative of one. Derivatives in curvilinear
// coordinates are taken as 0, which only slows multigrid.
Point position_parameter(const Mesh& mesh, const Space& space, Index dof) {
  const Index node = space.node_of(dof);
  if (space.is_value(dof)) return mesh.position(node);
  Point slope{};
  const int slot = (dof - space.at_node(node)) / space.component_count();
  for (int axis = 0; axis < mesh.nodes.coordinate_count && mesh.system_at(node).is_cartesian();
       ++axis)
    slope[axis] = mesh.nodes.coordinates[axis].slot(node, 0, slot);
  return slope;
}

}  // namespace

Rows::Rows(const Part& part, const Discretisation& on)
    : part_(part), space_(on.space), width_(on.space.component_count()) {
  if (width_ == 1 && std::ranges::none_of(on.mesh.bases, &Basis::has_slopes))
    multigrid_ = Multigrid::classical;
  number_parameters();
  fix_values(on);

  const System system(on, space_.stencils().only([&](Index element) {
    return std::ranges::any_of(space_.stencils()[element],
                               [&](Index parameter) { return owns(parameter); });
  }));
  BlockMatrix matrix = system.pattern();
  matrix.allocate_values();
  Array<double> load(space_.size());
  system.add_linear({&matrix, load});
  Array<double> from_fixed(space_.size());
  multiply(matrix, fixed_values_, from_fixed);

  allocate(matrix);
  for (const Index parameter : own_) {
    check_interrupt();
    add_row(matrix, parameter);
    for (Index dof = parameter * width_; dof < (parameter + 1) * width_; ++dof)
      load_.push_back(is_fixed_[dof] ? 0 : load[dof] - from_fixed[dof]);
  }
  matrix_->finish(rigid_modes(on));
}

void Rows::number_parameters() {
  for (Index parameter = 0; parameter < space_.parameter_count(); ++parameter) {
    if (part_.owns_node(space_.node_of(parameter * width_))) own_.push_back(parameter);
  }
  const std::vector<Numbers> counts = part_.team().gather({static_cast<double>(own_.size())});
  for (int rank = 0; rank < size_of(counts); ++rank) {
    if (rank == part_.team().rank()) first_ = static_cast<Index>(counts_.dofs / width_);
    counts_.dofs += static_cast<Offset>(counts[rank][0]) * width_;
  }
  if (counts_.dofs > std::numeric_limits<Index>::max())
    throw Error("The problem has more than 2^31 dofs").to_fix("use a coarser mesh");

  Numbers places(space_.parameter_count());
  for (Index i = 0; i < size_of(own_); ++i) places[own_[i]] = first_ + i;
  part_.share_by_parameter(space_, places, 1);
  global_.assign(places.begin(), places.end());
}

// Only its owner can tell whether a derivative is fixed.
void Rows::fix_values(const Discretisation& on) {
  fixed_values_.assign(space_.size(), std::numeric_limits<double>::quiet_NaN());
  constraints_of(on).put_fixed_values(fixed_values_);
  part_.share_by_parameter(space_, fixed_values_, width_);

  is_idle_.assign(space_.parameter_count(), true);
  double unknowns = 0;
  for (Index dof = 0; dof < space_.size(); ++dof) {
    is_fixed_.push_back(!std::isnan(fixed_values_[dof]));
    if (is_fixed_[dof]) continue;
    fixed_values_[dof] = 0;
    is_idle_[dof / width_] = false;
    if (owns(dof / width_)) ++unknowns;
  }
  counts_.unknowns = static_cast<Offset>(part_.team().total(unknowns));
}

void Rows::allocate(const BlockMatrix& matrix) {
  std::vector<Index> own_counts(own_.size(), 1);
  std::vector<Index> other_counts(own_.size());
  double blocks = 0;
  for (Index row = 0; row < size_of(own_); ++row) {
    for (const Index stripe : matrix.layout(own_[row])) {
      ++blocks;
      const Index column = own_[row] + stripe;
      if (stripe != 0 && !is_idle_[own_[row]] && !is_idle_[column])
        ++(owns(column) ? own_counts : other_counts)[row];
    }
  }
  counts_.entries = static_cast<Offset>(part_.team().total(blocks)) * width_ * width_;
  matrix_.emplace(part_.team(), width_, own_counts, other_counts);
}

// A fixed dof keeps its diagonal, which leaves the matrix as well scaled as it was.
void Rows::add_row(const BlockMatrix& matrix, Index parameter) {
  const std::span<const Index> layout = matrix.layout(parameter);
  block_columns_.clear();
  block_row_.resize(layout.size() * width_ * width_);
  const double* entry = matrix.values_of(parameter);
  for (std::size_t k = 0; k < layout.size(); ++k) {
    const Index other = parameter + layout[k];
    const bool is_empty = other != parameter && (is_idle_[parameter] || is_idle_[other]);
    block_columns_.push_back(is_empty ? no_index : global_[other]);
    for (int j = 0; j < width_; ++j) {
      for (int i = 0; i < width_; ++i, ++entry) {
        const Index row = parameter * width_ + i;
        const Index column = other * width_ + j;
        double& value = block_row_[(i * layout.size() + k) * width_ + j] = *entry;
        if (is_fixed_[row] || is_fixed_[column]) value = row != column ? 0 : value > 0 ? value : 1;
      }
    }
  }
  matrix_->add_blocks({&global_[parameter], 1}, block_columns_, block_row_);
}

// A constant in each component, and for a solid the rotations.
std::vector<Numbers> Rows::rigid_modes(const Discretisation& on) const {
  const int rotations = on.problem.moves_body() ? width_ * (width_ - 1) / 2 : 0;
  std::vector<Numbers> modes(width_ + rotations, Numbers(load_.size()));
  for (const Index parameter : own_) {
    const Index dof = parameter * width_;
    const Index row = row_of(dof);
    for (int component = 0; component < width_ && space_.is_value(dof); ++component)
      modes[component][row + component] = 1;
    for (int first = 0; first < rotations; ++first) {
      const int second = (first + 1) % width_;
      const Point position = position_parameter(on.mesh, space_, dof);
      modes[width_ + first][row + first] = -position[second];
      modes[width_ + first][row + second] = position[first];
    }
  }
  return modes;
}

Convergence Rows::solve(Algorithm algorithm, double tolerance, Array<double>& values) const {
  Numbers unknowns(load_.size());
  Convergence convergence = matrix_->solve(load_, unknowns, algorithm, multigrid_, tolerance);
  values = fixed_values_;
  for (Index dof = 0; dof < space_.size(); ++dof) {
    if (owns(dof / width_) && !is_fixed_[dof]) values[dof] = unknowns[row_of(dof)];
  }
  part_.share_by_parameter(space_, values, width_);
  return convergence;
}

}  // namespace femish::distributed
