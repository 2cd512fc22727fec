#include "solvers/dense.hpp"

#include "core/error.hpp"

// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
void dsygv_(const int* kind, const char* job, const char* triangle, const int* order, double* a,
            const int* a_stride, double* b, const int* b_stride, double* values, double* work,
            const int* work_size, int* status, std::size_t job_length, std::size_t triangle_length);
void dposv_(const char* triangle, const int* order, const int* count, double* a,
            const int* a_stride, double* b, const int* b_stride, int* status,
            std::size_t triangle_length);
}
// NOLINTEND(readability-identifier-naming)

namespace femish {

EigenPairs dense_eigenpairs(Index order, std::vector<double> a, std::vector<double> b) {
  if (b.empty()) {
    b.resize(a.size());
    for (Offset i = 0; i < order; ++i) b[i * order + i] = 1;
  }
  EigenPairs pairs{std::vector<double>(order)};
  std::vector<double> work(Offset{66} * order);
  const int kind = 1;
  const int work_size = size_of(work);
  int status = 0;
  dsygv_(&kind, "V", "U", &order, a.data(), &order, b.data(), &order, pairs.values.data(),
         work.data(), &work_size, &status, 1, 1);
  if (status != 0) {
    throw Error(status > order ? "The mass matrix is singular" : "The eigenvalues did not converge")
        .to_fix("look for a basis with too few Gauss points, or for values that overflow");
  }
  for (auto column = a.begin(); column != a.end(); column += order)
    pairs.vectors.emplace_back(column, column + order);
  return pairs;
}

void solve_dense(Index order, std::vector<double> a, std::span<double> right_hand_sides) {
  const int count = size_of(right_hand_sides) / order;
  int status = 0;
  dposv_("U", &order, &count, a.data(), &order, right_hand_sides.data(), &order, &status, 1);
  if (status != 0)
    throw Error("A basis's functions are not independent").to_fix("use another basis");
}

}  // namespace femish
