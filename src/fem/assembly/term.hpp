#pragma once

#include <functional>
#include <optional>

#include "core/error.hpp"
#include "fem/dofs/stencils.hpp"

namespace femish {

class ElementBatch;
struct BatchEquations;
struct Mesh;

/// One cell's share of R(u) = 0. Rows go by shape function, then by component.
struct LocalEquations {
  Index cell = 0;              ///< its place among the term's
  Index element = 0;           ///< the stencil that it has
  std::vector<double> values;  ///< the parameters of u; empty unless the term is nonlinear
  std::vector<double> load;    ///< -R at those values, or at u = 0
  std::vector<double> matrix;  ///< dR/du, by rows; empty if it is not wanted
  std::size_t stride = 0;      ///< of those rows, which a kernel may pad

  std::size_t size() const { return load.size(); }
  double& at(std::size_t row, std::size_t column) { return matrix[row * stride + column]; }
};

/// Adds to equations that start at zero. Each thread works with a copy of its own.
using Kernel = std::function<void(LocalEquations& local)>;

/// The same for eight elements at once. It sets every entry; or returns false if the batch needs
/// the general kernel, as one with a faulty coefficient does for its error.
using BatchKernel = std::function<bool(ElementBatch& batch, BatchEquations& equations)>;

/// How R depends on u.
enum class Dependence { none, linear, nonlinear };

/// One part of R: an integral over elements or faces, or a sum over points.
struct Term {
  /// How threads share the cells. Each way sums in the order of the cells, so that no result
  /// depends on their number.
  enum class Sharing {
    by_rows,    ///< each owns a range of rows, and integrates every cell that touches them
    in_rounds,  ///< for a kernel too costly to run twice: all integrate some cells, then all add
                ///< them
    none,       ///< for a kernel whose copies are not independent
  };

  Kernel kernel;
  BatchKernel batched;         ///< optional
  const Mesh* mesh = nullptr;  ///< whose elements those batches hold

  /// The element of each cell. Without it, each element is a cell.
  std::optional<std::vector<Index>> elements;
  /// In place of the elements' stencils.
  std::optional<Stencils> stencils;
  Sharing sharing = Sharing::by_rows;

  Dependence dependence = Dependence::linear;
  bool is_definite = true;  ///< its matrix is symmetric, and has no negative eigenvalue
  bool anchors = false;     ///< a constant u has energy in it, so nothing need be fixed

  /// Warns if a solution is out of the range in which the term means something. Optional.
  std::function<void(std::span<const double> values, const Warn& warn)> review;

  Index cell_count(const Stencils& all) const { return elements ? size_of(*elements) : all.size(); }
  Index element_of(Index cell) const { return elements ? (*elements)[cell] : cell; }
};

}  // namespace femish
