#include "distributed/rows.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/interrupt.hpp"
#include "physics/boundary_terms.hpp"
#include "physics/nodal_values.hpp"
#include "physics/weak_form.hpp"

namespace femish::distributed {
namespace {

// Zeros wherever a condition adds to the matrix. Convection belongs to problems of one component.
CompressedRowMatrix boundary_pattern(const Mesh& mesh, const Problem& problem, const Dofs& dofs) {
  std::vector<MatrixEntry> entries;
  for (const FaceCondition& condition : problem.conditions.on_faces) {
    if (condition.kind != FaceCondition::Kind::convection) continue;
    for (const ElementSide face : condition.faces) {
      for (const Index row : dofs.of_elements()[face.element]) {
        for (const Index column : dofs.of_elements()[face.element])
          entries.push_back({row, column, 0});
      }
    }
  }
  for (const NodalEntry& entry : problem.conditions.feedback_entries) {
    for (const Dofs::Link& link : links_of(mesh, problem, dofs, entry)) {
      const Index dof = link.parameter * dofs.component_count() + entry.component;
      entries.push_back({dof, dof, 0});
    }
  }
  return entries.empty() ? CompressedRowMatrix()
                         : compress(dofs.size(), dofs.size(), std::move(entries));
}

// The parameter of the position: a place, or a derivative of one. Derivatives in curvilinear
// coordinates are taken as 0, which only slows multigrid.
Point position_parameter(const Mesh& mesh, const Dofs& dofs, Index dof) {
  const Index node = dofs.node_of(dof);
  if (dofs.is_value(dof)) return mesh.position(node);
  Point slope{};
  const int slot = (dof - dofs.at_node(node)) / dofs.component_count();
  for (int axis = 0; axis < mesh.nodes.coordinate_count && mesh.system_at(node).is_cartesian();
       ++axis)
    slope[axis] = mesh.nodes.coordinates[axis].slot(node, 0, slot);
  return slope;
}

}  // namespace

Rows::Rows(const Part& part, const Mesh& mesh, const Problem& problem, const Dofs& dofs)
    : part_(part), dofs_(dofs), width_(dofs.component_count()) {
  if (width_ == 1 && std::ranges::none_of(mesh.bases, &Basis::has_slopes))
    multigrid_ = Multigrid::classical;
  number_parameters();
  fix_values(mesh, problem);
  allocate();
  add_elements(mesh, problem);
  add_boundary(mesh, problem);
  add_fixed_diagonals();
  require_finite(load_);
  matrix_->finish(rigid_modes(mesh, problem));
}

void Rows::number_parameters() {
  for (Index parameter = 0; parameter < dofs_.parameter_count(); ++parameter) {
    if (part_.owns_node(dofs_.node_of(parameter * width_))) own_.push_back(parameter);
  }
  const std::vector<Numbers> counts = part_.team().gather({static_cast<double>(own_.size())});
  for (int rank = 0; rank < size_of(counts); ++rank) {
    if (rank == part_.team().rank()) first_ = static_cast<Index>(counts_.dofs / width_);
    counts_.dofs += static_cast<Offset>(counts[rank][0]) * width_;
  }
  if (counts_.dofs > std::numeric_limits<Index>::max())
    throw Error("The problem has more than 2^31 dofs").to_fix("use a coarser mesh");

  Numbers places(dofs_.parameter_count());
  for (Index i = 0; i < size_of(own_); ++i) places[own_[i]] = first_ + i;
  part_.share_by_parameter(dofs_, places, 1);
  global_.assign(places.begin(), places.end());
}

// Only its owner can tell whether a derivative is fixed.
void Rows::fix_values(const Mesh& mesh, const Problem& problem) {
  fixed_values_.assign(dofs_.size(), std::numeric_limits<double>::quiet_NaN());
  for_each_fixed_value(mesh, problem, dofs_, 0,
                       [&](Index dof, double value) { fixed_values_[dof] = value; });
  part_.share_by_parameter(dofs_, fixed_values_, width_);

  is_idle_.assign(dofs_.parameter_count(), true);
  double unknowns = 0;
  for (Index dof = 0; dof < dofs_.size(); ++dof) {
    is_fixed_.push_back(!std::isnan(fixed_values_[dof]));
    if (is_fixed_[dof]) continue;
    fixed_values_[dof] = 0;
    is_idle_[dof / width_] = false;
    if (owns(dof / width_)) ++unknowns;
  }
  counts_.unknowns = static_cast<Offset>(part_.team().total(unknowns));
}

void Rows::allocate() {
  const IndexLists elements_at = inverted(dofs_.of_elements(), dofs_.parameter_count());
  std::vector<Index> own_counts(own_.size(), 1);
  std::vector<Index> other_counts(own_.size());
  std::vector<Index> latest_row(dofs_.parameter_count(), no_index);
  double blocks = 0;
  for (Index row = 0; row < size_of(own_); ++row) {
    check_interrupt();
    for (const Index element : elements_at[own_[row]]) {
      for (const Index column : dofs_.of_elements()[element]) {
        if (std::exchange(latest_row[column], row) == row) continue;
        ++blocks;
        if (column != own_[row] && !is_idle_[own_[row]] && !is_idle_[column])
          ++(owns(column) ? own_counts : other_counts)[row];
      }
    }
  }
  counts_.entries = static_cast<Offset>(part_.team().total(blocks)) * width_ * width_;
  load_.resize(own_.size() * width_);
  fixed_diagonals_.resize(load_.size());
  matrix_.emplace(part_.team(), width_, own_counts, other_counts);
}

void Rows::add_elements(const Mesh& mesh, const Problem& problem) {
  const ElementKernel kernel = weak_form(mesh, problem, 0).stiffness;
  std::vector<double> matrix;
  std::vector<double> load;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const std::span<const Index> parameters = dofs_.of_elements()[element];
    if (std::ranges::none_of(parameters, [&](Index parameter) { return owns(parameter); }))
      continue;
    check_interrupt();
    const std::size_t count = parameters.size() * width_;
    matrix.assign(count * count, 0);
    load.assign(count, 0);
    kernel(element, matrix, load);

    const std::span<const double> factors = dofs_.factors(element);
    for (std::size_t i = 0; i < count && !factors.empty(); ++i) {
      load[i] *= factors[i / width_];
      for (std::size_t j = 0; j < count; ++j)
        matrix[i * count + j] *= factors[i / width_] * factors[j / width_];
    }
    require_finite(matrix);
    add_element(element, matrix, load);
  }
}

// The column of a fixed dof moves to the load.
void Rows::add_element(Index element, std::span<double> matrix, std::span<double> load) {
  const std::span<const Index> parameters = dofs_.of_elements()[element];
  const std::size_t count = load.size();
  const auto for_each_dof = [&](auto visit) {
    std::size_t local = 0;
    for (const Index parameter : parameters) {
      for (int component = 0; component < width_; ++component)
        visit(local++, parameter, parameter * width_ + component);
    }
  };
  for_each_dof([&](std::size_t j, Index parameter, Index dof) {
    if (!is_fixed_[dof]) return;
    if (owns(parameter)) fixed_diagonals_[row_of(dof)] += matrix[j * count + j];
    for (std::size_t i = 0; i < count; ++i) {
      load[i] -= matrix[i * count + j] * fixed_values_[dof];
      matrix[i * count + j] = matrix[j * count + i] = 0;
    }
  });
  for_each_dof([&](std::size_t i, Index parameter, Index dof) {
    if (owns(parameter) && !is_fixed_[dof]) load_[row_of(dof)] += load[i];
  });

  block_rows_.clear();
  block_columns_.clear();
  for (const Index parameter : parameters) {
    block_columns_.push_back(is_idle_[parameter] ? no_index : global_[parameter]);
    block_rows_.push_back(owns(parameter) ? block_columns_.back() : no_index);
  }
  matrix_->add_blocks(block_rows_, block_columns_, matrix);
}

void Rows::add_boundary(const Mesh& mesh, const Problem& problem) {
  if (!problem.conditions.has_loads()) return;
  LinearSystem terms{boundary_pattern(mesh, problem, dofs_), Array<double>(dofs_.size())};
  add_boundary_terms(mesh, problem, dofs_, 0, terms);
  require_finite(terms.matrix.values);
  for (Index dof = 0; dof < dofs_.size(); ++dof) {
    if (!owns(dof / width_) || is_fixed_[dof]) continue;
    load_[row_of(dof)] += terms.load[dof];
    if (terms.matrix.row_count == 0) continue;
    const double* value = terms.matrix.values_of(dof).data();
    for (const Index column : terms.matrix.columns_of(dof)) {
      load_[row_of(dof)] -= *value * fixed_values_[column];
      if (!is_fixed_[column]) matrix_->add_entry(global_dof(dof), global_dof(column), *value);
      ++value;
    }
  }
}

// Each keeps its own size, which leaves the matrix as well scaled as it was.
void Rows::add_fixed_diagonals() {
  const Numbers diagonals = std::move(fixed_diagonals_);
  Numbers block(Offset{width_} * width_);
  for (const Index parameter : own_) {
    for (int component = 0; component < width_; ++component) {
      const Index dof = parameter * width_ + component;
      const double diagonal = diagonals[row_of(dof)];
      block[component * width_ + component] = is_fixed_[dof] && diagonal <= 0 ? 1 : diagonal;
    }
    matrix_->add_blocks({&global_[parameter], 1}, {&global_[parameter], 1}, block);
  }
}

// A constant in each component, and for a solid the rotations.
std::vector<Numbers> Rows::rigid_modes(const Mesh& mesh, const Problem& problem) const {
  const int rotations = problem.is_elastic() ? width_ * (width_ - 1) / 2 : 0;
  std::vector<Numbers> modes(width_ + rotations, Numbers(load_.size()));
  for (const Index parameter : own_) {
    const Index dof = parameter * width_;
    const Index row = row_of(dof);
    for (int component = 0; component < width_ && dofs_.is_value(dof); ++component)
      modes[component][row + component] = 1;
    for (int first = 0; first < rotations; ++first) {
      const int second = (first + 1) % width_;
      const Point position = position_parameter(mesh, dofs_, dof);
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
  for (Index dof = 0; dof < dofs_.size(); ++dof) {
    if (owns(dof / width_) && !is_fixed_[dof]) values[dof] = unknowns[row_of(dof)];
  }
  part_.share_by_parameter(dofs_, values, width_);
  return convergence;
}

}  // namespace femish::distributed
