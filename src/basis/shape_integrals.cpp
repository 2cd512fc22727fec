#include "basis/shape_integrals.hpp"

#include <algorithm>

#include "basis/shape_table.hpp"
#include "core/vectorised.hpp"

namespace femish {
namespace {

constexpr Index packs_in_tensor = 9;
constexpr Index most_for_one_table = 9;

/// Two bits: whether the row's function is differentiated along a direction, and the column's.
constexpr int kind_count = 4;
int kind_of(int a, int b, int direction) {
  return (a == direction ? 2 : 0) + (b == direction ? 1 : 0);
}

Basis along(const Basis& basis, int direction) {
  return {.steps = {basis.steps[direction]},
          .slopes = {basis.slopes[direction]},
          .gauss_counts = {basis.gauss_counts[direction], 1, 1}};
}

/// Of a line's functions pair / n and pair % n.
double product_at(const ShapeTable& line, int kind, Index pair, int point) {
  const auto factors = [&](int bit) {
    return (kind & bit) != 0 ? line.derivatives(point, 0) : line.values(point);
  };
  const Index count = size_of(line.values(0));
  return factors(2)[pair / count] * factors(1)[pair % count];
}

/// The table for every entry, or for those up to the diagonal, and where each entry comes out.
PackTable whole_table(const ShapeTable& shapes, Index point_count, int dimension, bool is_symmetric,
                      std::vector<Index>& places) {
  const Index count = size_of(shapes.values(0));
  std::vector<std::pair<Index, Index>> entries;
  places.resize(Offset{count} * count);
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < (is_symmetric ? i + 1 : count); ++j) {
      places[i * count + j] = size_of(entries);
      if (is_symmetric) places[j * count + i] = size_of(entries);
      entries.emplace_back(i, j);
    }
  }
  std::vector<Index> weights;
  for (Index point = 0; point < point_count; ++point) {
    for (int a = 0; a < dimension; ++a) {
      for (int b = 0; b < (is_symmetric ? a + 1 : dimension); ++b)
        weights.push_back(point * packs_in_tensor + 3 * a + b);
    }
  }
  return {size_of(entries), weights, [&](Index row, Index k) {
            const auto [i, j] = entries[row];
            const int point = weights[k] / packs_in_tensor;
            const int a = weights[k] % packs_in_tensor / 3;
            const int b = weights[k] % 3;
            const std::span<const double> first = shapes.derivatives(point, a);
            const std::span<const double> second = shapes.derivatives(point, b);
            return first[i] * second[j] + (is_symmetric && a != b ? second[i] * first[j] : 0);
          }};
}

/// For each function of a tensor product, which of a direction's own functions is its factor.
std::vector<Index> factors_along(const Basis& basis, int direction) {
  const std::vector<LocalPlace> places = local_places(basis);
  const std::vector<BasisParameter> own = parameters_of(along(basis, direction));
  std::vector<Index> factors;
  for (const BasisParameter& parameter : parameters_of(basis)) {
    const auto factor = std::ranges::find_if(own, [&](const BasisParameter& candidate) {
      return candidate.node == places[parameter.node][direction] &&
             candidate.derivative == (parameter.derivative >> direction & 1);
    });
    factors.push_back(static_cast<Index>(factor - own.begin()));
  }
  return factors;
}

}  // namespace

ShapeIntegrals::ShapeIntegrals(const Basis& basis)
    : dimension_(basis.dimension), shapes_(basis, gauss_rule(basis)) {
  const Quadrature rule = gauss_rule(basis);
  const Index count = size_of(shapes_.values(0));
  values_ = {count, first_indices(size_of(rule)),
             [&](Index i, Index point) { return shapes_.values(point)[i]; }};
  if (count > most_for_one_table && basis.is_tensor_product() && dimension_ > 1) {
    prepare_directions(basis);
    return;
  }
  products_ = whole_table(shapes_, size_of(rule), dimension_, false, places_);
  symmetric_products_ = whole_table(shapes_, size_of(rule), dimension_, true, symmetric_places_);
  sums_.resize(places_.size());
}

// Each pass takes the fastest index, a Gauss point, and gives the slowest, a pair of functions.
void ShapeIntegrals::prepare_directions(const Basis& basis) {
  const Index count = function_count();
  places_.resize(Offset{count} * count);
  Index size = basis.gauss_point_count();
  Index pair_stride = 1;
  for (int direction = 0; direction < dimension_; ++direction) {
    const Basis line = along(basis, direction);
    const ShapeTable shapes(line, gauss_rule(line));
    const Index own_count = size_of(shapes.values(0));
    const Index pair_count = own_count * own_count;
    const Index point_count = line.gauss_counts[0];
    const std::vector<Index> factors = factors_along(basis, direction);
    for (Index entry = 0; entry < count * count; ++entry) {
      places_[entry] += pair_stride * (factors[entry / count] * own_count + factors[entry % count]);
    }
    pair_stride *= pair_count;

    if (direction == dimension_ - 1) {
      std::vector<Index> places = first_indices(kind_count * point_count);
      for (Index& place : places) place = place / point_count * size + place % point_count;
      products_ = {pair_count, places, [&](Index pair, Index k) {
                     return product_at(shapes, k / point_count, pair, k % point_count);
                   }};
      second_sums_.resize(Offset{kind_count} * size);
      sums_.resize(pair_stride);
      break;
    }
    std::vector<Index> places = first_indices(point_count);
    for (Index& place : places) place *= direction == 0 ? packs_in_tensor : 1;
    Direction& own = directions_.emplace_back(Direction{point_count});
    for (int kind = 0; kind < kind_count; ++kind) {
      own.products[kind] = {pair_count, places, [&](Index pair, Index point) {
                              return product_at(shapes, kind, pair, point);
                            }};
    }
    size = size / point_count * pair_count;
    if (direction == 0) first_sums_.resize(size);
  }
  for (Index entry = 0; entry < count * count; ++entry) {
    symmetric_places_.push_back(
        std::max(places_[entry], places_[entry % count * count + entry / count]));
  }
}

// Terms that treat the last direction alike are added before that pass, which is the costly one.
void ShapeIntegrals::sum_by_direction(std::span<const PackTensor> weights) {
  const Index kind_size = size_of(second_sums_) / kind_count;
  std::array<bool, kind_count> is_begun{};
  for (int a = 0; a < dimension_; ++a) {
    for (int b = 0; b < dimension_; ++b) {
      const int last_kind = kind_of(a, b, dimension_ - 1);
      const Pack* from = &weights[0][a][b];
      Index size = size_of(weights);
      for (int direction = 0; direction < size_of(directions_); ++direction) {
        const Index point_count = directions_[direction].point_count;
        const PackTable& table = directions_[direction].products[kind_of(a, b, direction)];
        const bool is_merged = direction == dimension_ - 2;
        Pack* to = is_merged ? &second_sums_[Offset{last_kind} * kind_size] : first_sums_.data();
        size /= point_count;
        table.multiply(from, to,
                       {.count = size,
                        .from_stride = Offset{point_count} * (direction == 0 ? packs_in_tensor : 1),
                        .to_stride = size,
                        .adds = is_merged && is_begun[last_kind]});
        size *= table.row_count();
        from = to;
      }
      is_begun[last_kind] = true;
    }
  }
  const Index count = size_of(sums_) / products_.row_count();
  products_.multiply(second_sums_.data(), sums_.data(),
                     {.count = count, .from_stride = kind_size / count, .to_stride = count});
}

void ShapeIntegrals::of_values(std::span<const Pack> weights, Target load) {
  values_.multiply(weights.data(), load.first, {.to_stride = load.row_stride});
}

void ShapeIntegrals::of_value_products(std::span<const Pack> weights, Target matrix, bool adds) {
  const Index count = function_count();
  if (value_products_.row_count() == 0) {
    std::vector<std::pair<Index, Index>> entries;
    for (Index i = 0; i < count; ++i) {
      for (Index j = 0; j <= i; ++j) entries.emplace_back(i, j);
    }
    value_products_ = {size_of(entries), first_indices(size_of(weights)),
                       [&](Index row, Index point) {
                         return shapes_.values(point)[entries[row].first] *
                                shapes_.values(point)[entries[row].second];
                       }};
  }
  value_products_.multiply(weights.data(), sums_.data(), {});
  vectorised([count, sums = sums_.data(), matrix, adds] {
    for (Index i = 0; i < count; ++i) {
      for (Index j = 0; j < count; ++j) {
        const Pack& sum = sums[std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j)];
        Pack& entry = matrix.first[i * matrix.row_stride + j * matrix.column_stride];
        entry.lanes = adds ? entry.lanes + sum.lanes : sum.lanes;
      }
    }
  });
}

void ShapeIntegrals::of_slope_products(std::span<const PackTensor> weights, bool is_symmetric,
                                       Target matrix) {
  if (directions_.empty()) {
    (is_symmetric ? symmetric_products_ : products_)
        .multiply(weights[0][0].data(), sums_.data(), {});
  } else {
    sum_by_direction(weights);
  }
  vectorised([&, count = function_count(), sums = sums_.data(), matrix] {
    const Index* place = (is_symmetric ? symmetric_places_ : places_).data();
    for (Index i = 0; i < count; ++i) {
      Pack* row = matrix.first + i * matrix.row_stride;
      for (Index j = 0; j < count; ++j) row[j * matrix.column_stride].lanes = sums[*place++].lanes;
    }
  });
}

}  // namespace femish
