#include "physics/assembly.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <numeric>
#include <utility>

#include "basis/sides.hpp"
#include "core/interrupt.hpp"
#include "core/parallel.hpp"

namespace femish {
namespace {

constexpr Index rows_for_a_thread = 1024;

// For each of an element's rows, those that it is coupled with, itself included.
std::vector<std::vector<int>> local_couplings(const Basis& basis, Index row_count,
                                              Coupling coupling) {
  const std::vector<int> all = first_indices(row_count);
  std::vector<std::vector<int>> coupled(all.size(), all);
  if (coupling == Coupling::along_edges) {
    for (const int node : all) coupled[node] = {node};
    for (const Edge& edge : edges_of(basis)) {
      coupled[edge.nodes.front()].push_back(edge.nodes.back());
      coupled[edge.nodes.back()].push_back(edge.nodes.front());
    }
  }
  return coupled;
}

void scale(std::span<const double> factors, std::span<double> matrix, std::span<double> load) {
  for (std::size_t i = 0; i < factors.size(); ++i) {
    load[i] *= factors[i];
    for (std::size_t j = 0; j < factors.size(); ++j)
      matrix[i * factors.size() + j] *= factors[i] * factors[j];
  }
}

void add_to_row(CompressedRowMatrix& matrix, Index row, std::span<const Index> columns,
                std::span<const double> values) {
  const std::span<const Index> stored = matrix.columns_of(row);
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (values[j] == 0) continue;  // nodes that the kernel does not couple may have no entry
    const auto place = std::lower_bound(stored.begin(), stored.end(), columns[j]) - stored.begin();
    matrix.values[matrix.row_index[row] + place] += values[j];
  }
}

}  // namespace

CompressedRowMatrix sparsity_pattern(const Mesh& mesh, const IndexLists& element_rows,
                                     Index row_count, Coupling coupling) {
  const IndexLists elements_at = inverted(element_rows, row_count);
  std::vector<std::vector<std::vector<int>>> couplings(mesh.bases.size());
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    auto& coupled = couplings[mesh.elements.bases[element]];
    if (coupled.empty() && !element_rows[element].empty()) {
      coupled = local_couplings(mesh.basis_of(element), size_of(element_rows[element]), coupling);
    }
  }

  CompressedRowMatrix pattern{{row_count, row_count}};
  pattern.row_index.resize(Offset{row_count} + 1);
  std::map<Index, Array<Index>> columns_from_row;
  std::mutex mutex;
  for_each_range(row_count, rows_for_a_thread, [&](Index begin, Index end) {
    Array<Index> columns;
    std::vector<Index> latest_row(row_count, no_index);
    for (Index row = begin; row < end; ++row) {
      check_interrupt();
      const auto row_start = static_cast<Offset>(columns.size());
      for (const Index element : elements_at[row]) {
        const std::span<const Index> rows = element_rows[element];
        for (std::size_t local = 0; local < rows.size(); ++local) {
          if (rows[local] != row) continue;
          for (const int other : couplings[mesh.elements.bases[element]][local]) {
            const Index column = rows[other];
            if (std::exchange(latest_row[column], row) != row) columns.push_back(column);
          }
        }
      }
      std::sort(columns.begin() + row_start, columns.end());
      pattern.row_index[row + 1] = static_cast<Offset>(columns.size()) - row_start;
    }
    const std::scoped_lock lock(mutex);
    columns_from_row[begin] = std::move(columns);
  });

  std::partial_sum(pattern.row_index.begin(), pattern.row_index.end(), pattern.row_index.begin());
  pattern.column_index.reserve(pattern.row_index.back());
  for (const auto& [first_row, columns] : columns_from_row) {
    pattern.column_index.insert(pattern.column_index.end(), columns.begin(), columns.end());
  }
  return pattern;
}

LinearSystem assemble(const Dofs& dofs, CompressedRowMatrix pattern, const ElementKernel& kernel) {
  LinearSystem system{std::move(pattern), Array<double>(dofs.size())};
  system.matrix.values.resize(system.matrix.entry_count());
  for_each_range(dofs.size(), rows_for_a_thread, [&](Index begin, Index end) {
    const auto owns = [&](Index row) { return row >= begin && row < end; };
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a kernel holds workspace
    const ElementKernel own_kernel = kernel;
    std::vector<double> matrix;
    std::vector<double> load;
    for (Index element = 0; element < dofs.of_elements().size(); ++element) {
      const std::span<const Index> rows = dofs.of_elements()[element];
      if (std::none_of(rows.begin(), rows.end(), owns)) continue;
      check_interrupt();

      const std::size_t count = rows.size();
      matrix.assign(count * count, 0);
      load.assign(count, 0);
      own_kernel(element, matrix, load);
      scale(dofs.factors(element), matrix, load);
      for (std::size_t i = 0; i < count; ++i) {
        if (!owns(rows[i])) continue;
        add_to_row(system.matrix, rows[i], rows, std::span(matrix).subspan(i * count, count));
        system.load[rows[i]] += load[i];
      }
    }
  });
  return system;
}

}  // namespace femish
