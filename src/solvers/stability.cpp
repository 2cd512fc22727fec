#include "solvers/stability.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/interrupt.hpp"
#include "solvers/dense.hpp"

namespace femish {
namespace {

// Arnoldi's method on the compliance, scaled so that M is the identity. Its eigenvalues are
// 1 / lambda, so the softest modes come first.
class ComplianceModes {
 public:
  ComplianceModes(const TangentSolver& factors, Index motion_count)
      : factors_(factors), next_(motion_count) {
    for (Index i = 0; i < motion_count; ++i) next_[i] = std::sin(1.0 + 1.0 * i * i);
    next_ = response_to(next_);  // which keeps the constraints
  }

  // False if there is nothing left to find.
  bool extend() {
    const double length = length_of(next_);
    if (!(length > negligible * largest_)) return false;
    for (double& value : next_) value /= length;
    basis_.push_back(std::move(next_));
    next_ = response_to(basis_.back());
    largest_ = std::max(largest_, length_of(next_));

    std::vector<double>& column = columns_.emplace_back(basis_.size());
    for (int pass = 0; pass < 2; ++pass) {
      for (std::size_t k = 0; k < basis_.size(); ++k) {
        const double part = std::inner_product(next_.begin(), next_.end(), basis_[k].begin(), 0.0);
        for (std::size_t i = 0; i < next_.size(); ++i) next_[i] -= part * basis_[k][i];
        column[k] += part;
      }
    }
    column.push_back(length_of(next_));
    return true;
  }

  // An estimate that has not settled proves nothing, if K is not symmetric.
  bool has_found_negative() const {
    const Index order = size_of(columns_);
    if (order == 0) return false;
    std::vector<double> projected;
    for (std::vector<double> column : columns_) {
      column.resize(order);
      projected.insert(projected.end(), column.begin(), column.end());
    }
    return std::ranges::any_of(
        ritz_values(order, std::move(projected)), [&](const RitzValue& ritz) {
          return ritz.real_part < -negligible * largest_ &&
                 columns_.back().back() * ritz.last_component < -0.01 * ritz.real_part;
        });
  }

 private:
  static constexpr double negligible = 1e-12;

  static double length_of(const std::vector<double>& vector) {
    return std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0));
  }

  std::vector<double> response_to(std::vector<double> load) const {
    const std::size_t count = load.size();
    load.resize(factors_.order());
    factors_.solve_scaled(load);
    load.resize(count);
    return load;
  }

  const TangentSolver& factors_;
  std::vector<std::vector<double>> basis_;
  std::vector<std::vector<double>> columns_;  // of the Hessenberg matrix
  std::vector<double> next_;
  double largest_ = 0;
};

}  // namespace

// A stable symmetric tangent has one negative pivot for each constraint and no more (Sylvester's
// law), which costs nothing to see. The sign of the determinant would miss two modes that go
// together, as in a square column. But a follower load spoils the symmetry, and then the pivots
// only raise a suspicion: the mode itself must be found.
bool has_unstable_mode(const CompressedRowMatrix& tangent, const TangentSolver& factors,
                       Index first_multiplier) {
  Index constraint_count = 0;
  for (Index row = first_multiplier; row < tangent.row_count; ++row) {
    if (tangent.at(row, row) <= 0) ++constraint_count;
  }
  const std::optional<Index> negative_count = factors.negative_pivot_count();
  if (negative_count == constraint_count) return false;

  const int most_steps = negative_count ? 160 : 20;
  ComplianceModes modes(factors, first_multiplier);
  for (int step = 1; step < most_steps && modes.extend(); ++step) {
    check_interrupt();
    if (step % 20 == 0 && modes.has_found_negative()) return true;
  }
  return modes.has_found_negative();
}

}  // namespace femish
