#pragma once

#include <functional>
#include <span>

#include "physics/dofs.hpp"
#include "physics/problem.hpp"
#include "sparse/compressed_row.hpp"

namespace femish {

/// K u = f
struct LinearSystem {
  CompressedRowMatrix matrix;
  Array<double> load;
};

/// Adds one element's matrix, by rows, and load to arrays that start at zero. Components are
/// interleaved, as dofs are. An empty matrix is not wanted. Each thread works with its own copy.
using ElementKernel =
    std::function<void(Index element, std::span<double> matrix, std::span<double> load)>;

/// For each of an element's nodes, those along its edges, itself included.
std::vector<std::vector<int>> edge_couplings(const Basis& basis);

/// Where a matrix has entries, given each element's rows: its parameters, or its nodes.
CompressedRowMatrix sparsity_pattern(const Mesh& mesh, const IndexLists& element_rows,
                                     Index row_count, Coupling coupling);

/// That of a problem's matrices.
CompressedRowMatrix sparsity_pattern(const Mesh& mesh, const Dofs& dofs, Coupling coupling);

/// Each thread owns a range of rows, and integrates every element that touches them. So no two
/// threads write one entry, and every sum runs in element order whatever the number of threads.
/// A pattern with no rows gives the load alone.
LinearSystem assemble(const Dofs& dofs, CompressedRowMatrix pattern, const ElementKernel& kernel);

/// Adds what a kernel gave for one element. The matrix may be empty.
void add_element(const Dofs& dofs, Index element, std::span<double> matrix, std::span<double> load,
                 LinearSystem& system);

}  // namespace femish
