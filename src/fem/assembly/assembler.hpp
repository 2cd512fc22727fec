#pragma once

#include "core/progress.hpp"
#include "fem/assembly/term.hpp"
#include "sparse/block_matrix.hpp"

namespace femish {

/// What an assembly adds to. Either of the first two may be left out.
struct Sums {
  BlockMatrix* matrix = nullptr;   ///< += weight dR/du
  std::span<double> load;          ///< -= weight R(u)
  std::span<const double> values;  ///< u, by dof; empty for 0
  double weight = 1;
  Progress progress;
};

/// The one assembler: it runs a term's kernel over its cells, on all threads, and scatters what
/// each gives into the sums.
class Assembler {
 public:
  /// One that will fill a matrix many times may remember where each entry of a cell goes.
  explicit Assembler(Stencils stencils, bool remembers_places = false);
  Assembler(Assembler&&) noexcept;
  ~Assembler();

  const Stencils& stencils() const { return stencils_; }

  /// Returns whether it saw every Jacobian to be positive, which spares a search for inverted
  /// elements.
  bool add(const Term& term, const Sums& sums) const;

  struct Places;

 private:
  Stencils stencils_;
  mutable std::vector<Places> remembered_;  ///< by cell
};

}  // namespace femish
