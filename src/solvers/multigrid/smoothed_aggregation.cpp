#include "solvers/multigrid/smoothed_aggregation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/parts.hpp"
#include "sparse/block_kernels.hpp"

namespace femish {
namespace {

constexpr double noise = 1e-12;

/// Turns the Gram matrix R^T D R into R, which is upper triangular with a unit diagonal. A mode
/// that depends on earlier ones, as in a straight line of nodes, is left as it is.
void factorise_gram(double* gram, Offset order) {
  std::array<double, 6> sizes{};
  for (Offset k = 0; k < order; ++k) sizes[k] = gram[k * order + k];
  for (Offset k = 0; k < order; ++k) {
    double* row = gram + k * order;
    const double inverse = row[k] > noise * sizes[k] ? 1 / row[k] : 0;
    for (Offset i = k + 1; i < order; ++i) {
      for (Offset j = i; j < order; ++j) gram[i * order + j] -= row[i] * inverse * row[j];
    }
    for (Offset j = 0; j < order; ++j) row[j] = j > k ? row[j] * inverse : j == k ? 1 : 0;
  }
}

/// On each aggregate B = T R, where T's columns are orthogonal with the diagonal of A for weights.
/// So R holds the coarse level's modes.
NearNullSpace coarse_space(const BlockMatrix& matrix, std::span<const double> scales,
                           const NearNullSpace& space, const Aggregates& aggregates) {
  const Offset order = space.mode_count;
  NearNullSpace coarse{space.mode_count, space.translation_count,
                       filled(aggregates.count * order * order, order == 1 ? 1.0 : 0.0)};
  if (order == 1) return coarse;
  for_each_range(aggregates.count, 256, [&](Index begin, Index end) {
    for (Index row = 0; row < matrix.row_count; ++row) {
      const Index aggregate = aggregates.of_point[row / matrix.block_size];
      if (aggregate < begin || aggregate >= end || scales[row] == 0) continue;
      const double weight = 1 / (scales[row] * scales[row]);
      const double* modes = &space.modes[row * order];
      double* gram = &coarse.modes[aggregate * order * order];
      for (Offset i = 0; i < order; ++i) {
        for (Offset j = i; j < order; ++j) gram[i * order + j] += weight * modes[i] * modes[j];
      }
    }
    for (Index aggregate = begin; aggregate < end; ++aggregate) {
      factorise_gram(&coarse.modes[aggregate * order * order], order);
    }
  });
  return coarse;
}

struct Inputs {
  const BlockMatrix& matrix;
  std::span<const double> scales;
  const NearNullSpace& space;
  const NearNullSpace& coarse;
  const Aggregates& aggregates;
  double damping;
};

/// Makes P's rows for one point at a time.
template <int Rows, int Modes>
class ProlongationRows {
 public:
  explicit ProlongationRows(const Inputs& inputs)
      : in_(inputs), share_of_(inputs.aggregates.count, -1) {}

  /// Returns how many blocks it added.
  Index add_rows(Index point, Prolongation& part) {
    const Index own = in_.aggregates.of_point[point];
    if (own == no_index) return 0;
    gather_shares(point, own);
    const bool keeps_all = !in_.space.is_leader(point);
    const double least = least_strong_coupling * in_.aggregates.strongest[point];
    Index count = 0;
    for (Index place = share_count_ - 1; place >= 0; --place) {
      const Share& share = shares_[place];
      share_of_[share.aggregate] = -1;
      if (place == 0 || keeps_all || share.coupling >= least) {
        add_block(point, share, place == 0, part);
        ++count;
      } else {
        for (int k = 0; k < Rows * Modes; ++k) shares_[0].product[k] += share.product[k];
      }
    }
    return count;
  }

 private:
  /// The sum of A_ij B_j over the points j of one aggregate, and their strongest coupling.
  struct Share {
    Index aggregate;
    double coupling;
    std::array<double, std::size_t{Rows} * Modes> product;
  };

  void gather_shares(Index point, Index own) {
    const std::span<const Index> layout = in_.matrix.layout(point);
    if (shares_.size() <= layout.size()) shares_.resize(layout.size() + 1);
    shares_[0] = {own};
    share_of_[own] = 0;
    Index count = 1;
    const double* block = in_.matrix.values_of(point);
    for (std::size_t k = 0; k < layout.size(); ++k, block += Offset{Rows} * Rows) {
      const Index other = point + layout[k];
      const Index aggregate = in_.aggregates.of_point[other];
      if (aggregate == no_index) continue;
      Index& place = share_of_[aggregate];
      if (place < 0) shares_[place = count++] = {aggregate};
      Share& share = shares_[place];
      if (in_.space.is_leader(other)) {
        const int translations = Rows == 1 ? 1 : in_.space.translation_count;
        share.coupling = std::max(share.coupling, coupling_of(block, Rows, translations));
      }
      const double* modes = &in_.space.modes[Offset{other} * Rows * Modes];
      auto product = share.product;
      for (int row = 0; row < Rows; ++row) {
        for (int column = 0; column < Rows; ++column) {
          for (int mode = 0; mode < Modes; ++mode)
            product[row * Modes + mode] +=
                block[column * Rows + row] * modes[column * Modes + mode];
        }
      }
      share.product = product;
    }
    share_count_ = count;
  }

  // Solves P R = B - damping D^-1 A B, row by row.
  void add_block(Index point, const Share& share, bool is_own, Prolongation& part) const {
    part.coarse_points.push_back(share.aggregate);
    const double* triangle = &in_.coarse.modes[Offset{share.aggregate} * Modes * Modes];
    for (int row = 0; row < Rows; ++row) {
      const Offset dof = Offset{point} * Rows + row;
      const double step = in_.damping * in_.scales[dof] * in_.scales[dof];
      std::array<double, Modes> entries{};
      for (int mode = 0; mode < Modes; ++mode) {
        double entry = (is_own ? in_.space.modes[dof * Modes + mode] : 0) -
                       step * share.product[row * Modes + mode];
        for (int k = 0; k < mode; ++k) entry -= entries[k] * triangle[k * Modes + mode];
        entries[mode] = entry;
        part.values.push_back(std::abs(entry) < noise ? 0 : static_cast<float>(entry));
      }
    }
  }

  const Inputs in_;
  std::vector<Index> share_of_;
  std::vector<Share> shares_;
  Index share_count_ = 0;
};

}  // namespace

Coarsening smoothed_aggregation(const BlockMatrix& matrix, std::span<const double> scales,
                                const NearNullSpace& space, const Aggregates& aggregates,
                                double damping) {
  Coarsening result{{matrix.block_size, space.mode_count, aggregates.count,
                     zeros<Offset>(Offset{matrix.point_count()} + 1)},
                    coarse_space(matrix, scales, space, aggregates)};
  Prolongation& whole = result.prolongation;
  const Inputs inputs{matrix, scales, space, result.space, aggregates, damping};
  const int area = whole.fine_size * whole.coarse_size;
  std::vector<Prolongation> parts = parts_of_range(
      matrix.point_count(), points_for_a_thread(matrix), [&](Index begin, Index end) {
        Prolongation part;
        const Offset likely_most = (matrix.first_block(end) - matrix.first_block(begin)) / 2;
        part.coarse_points.reserve(likely_most);
        part.values.reserve(likely_most * area);
        with_block_shape(whole, [&](auto rows, auto modes) {
          ProlongationRows<rows, modes> maker(inputs);
          for (Index point = begin; point < end; ++point) {
            if (point % 1024 == 0) check_interrupt();
            whole.starts[point + 1] = maker.add_rows(point, part);
          }
        });
        return part;
      });

  std::partial_sum(whole.starts.begin(), whole.starts.end(), whole.starts.begin());
  make_room(whole.coarse_points, whole.starts.back());
  make_room(whole.values, whole.starts.back() * area);
  for (Prolongation& part : parts) {
    whole.coarse_points.insert(whole.coarse_points.end(), part.coarse_points.begin(),
                               part.coarse_points.end());
    whole.values.insert(whole.values.end(), part.values.begin(), part.values.end());
    part = {};
  }
  return result;
}

}  // namespace femish
