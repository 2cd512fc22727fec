#pragma once

#include <limits>
#include <span>
#include <vector>

#include "sparse/stripes/structure.hpp"

// Melhem's MAT/VEC network forms y = A x with a chain of cells, one for each stripe. The items of x
// flow down the chain and those of y flow up it, through queues. In one global cycle the items move
// as far as they can; then each cell that holds both x_j and y_i for its next position (i, j) adds
// a_ij x_j to y_i.

namespace femish {

/// How many items the queue into each cell holds, counting the one in use.
struct NetworkBuffers {
  static constexpr Index unlimited = std::numeric_limits<Index>::max();

  Index x = unlimited;
  Index y = 1;
};

struct NetworkRun {
  /// Whether work was left that no cell could do. The other figures then stop at that point.
  bool deadlocked = false;
  Offset cycles = 0;
  /// The most items of x to pass any one cell in a cycle, summed over the cycles.
  Offset communication = 0;
  /// A x, from `multiply_on_network` alone.
  std::vector<double> y;
};

/// The timing of the network, which does not depend on the values.
NetworkRun simulate_network(const StripeStructure& structure, NetworkBuffers buffers = {});

/// The same run with the arithmetic done. `structure` must cover `matrix`, which needs its values.
NetworkRun multiply_on_network(const StripeStructure& structure, const CompressedRowMatrix& matrix,
                               std::span<const double> x, NetworkBuffers buffers = {});

/// The least x buffer that takes no more cycles than an unlimited one, with a y buffer of 1.
Index least_x_buffer(const StripeStructure& structure);

/// The network's rival: a systolic array with a cell for each diagonal of the band.
struct SystolicArray {
  Offset cells = 0;
  Offset steps = 0;  ///< 2 n, which leaves out filling and draining the array
};

SystolicArray systolic_array_for(const CompressedRowMatrix& pattern);

}  // namespace femish
