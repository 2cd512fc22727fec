#include "physics/fitting/normal_equations.hpp"

#include "fem/assembly/assembler.hpp"
#include "fem/assembly/pattern.hpp"

namespace femish {
namespace {

// A cell is one variable on one part. A part's variables are integrated together, and kept for the
// cells that follow.
class PartKernel {
 public:
  struct Outputs {
    std::span<double> residuals;       ///< by part, point and variable
    std::span<double> even_diagonals;  ///< beside the stencils' points
  };

  PartKernel(const FitSubject& subject, const Mesh& start, const IndexLists& cells, Outputs outputs)
      : subject_(subject),
        start_(start),
        cells_(cells),
        outputs_(outputs),
        integrator_(subject, start),
        terms_(subject.problem.size()) {}
  PartKernel(const PartKernel& other)
      : PartKernel(other.subject_, other.start_, other.cells_, other.outputs_) {}

  void operator()(LocalEquations& local) {
    const Index width = size_of(terms_);
    const Index variable = local.cell % width;
    if (part_ != local.cell / width) {
      part_ = local.cell / width;
      residuals_.resize(subject_.points[part_].size() * width);
      integrator_.integrate(part_, !local.matrix.empty(), terms_, residuals_);
    }
    for (std::size_t i = variable; i < residuals_.size(); i += width)
      outputs_.residuals[subject_.points.starts[part_] * width + i] = residuals_[i];

    const PartTerms& terms = terms_[variable];
    local.load = terms.load;
    if (local.matrix.empty()) return;
    std::ranges::copy(terms.even_diagonal, &outputs_.even_diagonals[cells_.starts[local.cell]]);
    for (std::size_t i = 0; i < local.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j)
        local.at(i, j) = local.at(j, i) = terms.matrix[i * local.size() + j];
    }
  }

 private:
  const FitSubject& subject_;
  const Mesh& start_;
  const IndexLists& cells_;
  Outputs outputs_;
  PartIntegrator integrator_;
  Index part_ = no_index;
  std::vector<PartTerms> terms_;
  std::vector<double> residuals_;
};

}  // namespace

NormalEquations::NormalEquations(const FitSubject& subject, const FitSpace& space)
    : subject_(subject),
      space_(space),
      start_(subject.fit.smoothing == Fit::Smoothing::on_change ? subject.mesh : Mesh()),
      reference_diagonal_(space.constraints().unknown_count()),
      residuals_(subject.points.items.size() * subject.problem.size()) {
  BlockMatrix matrix = pattern_of(space.stencils());
  matrix.allocate_values();
  assemble(&matrix);
  matrix_ = space.constraints().reduced(matrix);
}

void NormalEquations::assemble(BlockMatrix* matrix) {
  const Stencils& stencils = space_.stencils();
  const Constraints& constraints = space_.constraints();
  std::vector<double> load(constraints.size());
  std::vector<double> even_diagonals(matrix != nullptr ? stencils.points->items.size() : 0);
  Assembler(stencils).add(
      {.kernel = PartKernel(subject_, start_, *stencils.points, {residuals_, even_diagonals}),
       .sharing = Term::Sharing::in_rounds},
      {matrix, load});
  load_ = constraints.reduced(load);

  const double* even = even_diagonals.data();
  for (Index cell = 0; cell < stencils.size() && matrix != nullptr; ++cell) {
    for (std::size_t i = 0; i < stencils[cell].size(); ++i, ++even) {
      const Index dof = stencils[cell][i];
      const double factor = stencils.factor(cell, i) * constraints.coefficient(dof);
      if (!constraints.is_fixed(dof))
        reference_diagonal_[constraints.unknown_at(dof)] += factor * factor * *even;
    }
  }
}

}  // namespace femish
