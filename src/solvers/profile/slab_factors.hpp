#pragma once

#include <vector>

#include "solvers/profile/factors.hpp"
#include "solvers/profile/pivot_check.hpp"
#include "solvers/profile/strip_kernels.hpp"

namespace femish::profile {

/// Gaussian elimination with scaled partial pivoting, a slab of NEQBIO columns at a time.
///
/// A slab holds only the blocks that pivoting could fill. They start transposed, as AU's are. When
/// the slab is finished, those from the diagonal down are turned to lie as AL's do, which is how
/// the kernels want their sources. A slab's interchanges do not reach the slabs before it.
class SlabFactors : public Factors {
 public:
  /// `settings` must be in force.
  SlabFactors(const CompressedRowMatrix& matrix, const ProfileSettings& settings,
              const StripKernels& kernels, const PivotCheck& check);

  void forward(std::span<double> x) const override;
  void backward(std::span<double> x) const override;
  const StripStore& store() const override { return store_; }

 private:
  void load(const CompressedRowMatrix& matrix, const Segment& segment) const;
  void interchange(const Segment& segment, Index slab, Index source) const;
  void reduce(const Segment& segment, Index slab, const Segment& sources,
              const StripKernels& kernels) const;
  void finish(const Segment& segment, Index slab, const PivotCheck& check,
              std::span<double> scratch);
  void eliminate_rows(double* rows, Index slab, const PivotCheck& check);
  void forward(const Segment& segment, Index slab, std::span<double> x) const;
  void backward(const Segment& segment, Index slab, std::span<double> x) const;

  Index end_row(Index slab) const { return std::min(layout_.order, layout_.end_column(slab)); }

  StripLayout layout_;
  StripStore store_;
  std::vector<double> row_scales_;
  std::vector<Index> pivot_rows_;  // step k exchanges rows k and pivot_rows_[k]
};

}  // namespace femish::profile
