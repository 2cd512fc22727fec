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

void scale(std::span<const double> factors, std::size_t width, std::span<double> matrix,
           std::span<double> load) {
  if (factors.empty()) return;
  for (std::size_t i = 0; i < load.size(); ++i) {
    load[i] *= factors[i / width];
    for (std::size_t j = 0; j < load.size() && !matrix.empty(); ++j)
      matrix[i * load.size() + j] *= factors[i / width] * factors[j / width];
  }
}

// A parameter's components have neighbouring columns, so one search places them all.
void add_to_row(CompressedRowMatrix& matrix, Index row, std::span<const Index> parameters,
                int width, std::span<const double> values) {
  const std::span<const Index> stored = matrix.columns_of(row);
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    if (width == 1 && values[j] == 0) continue;  // nodes that are not coupled may have no entry
    const auto place =
        std::lower_bound(stored.begin(), stored.end(), parameters[j] * width) - stored.begin();
    for (int component = 0; component < width; ++component)
      matrix.values[matrix.row_index[row] + place + component] += values[j * width + component];
  }
}

// Only to the rows of the parameters from `begin` to `end`.
void add_rows(const Dofs& dofs, Index element, std::span<double> matrix, std::span<double> load,
              LinearSystem& system, Index begin, Index end) {
  const std::span<const Index> parameters = dofs.of_elements()[element];
  const int width = dofs.component_count();
  scale(dofs.factors(element), width, matrix, load);
  for (std::size_t i = 0; i < load.size(); ++i) {
    const Index parameter = parameters[i / width];
    if (parameter < begin || parameter >= end) continue;
    const Index row = parameter * width + static_cast<Index>(i % width);
    system.load[row] += load[i];
    if (!matrix.empty())
      add_to_row(system.matrix, row, parameters, width,
                 matrix.subspan(i * load.size(), load.size()));
  }
}

}  // namespace

std::vector<std::vector<int>> edge_couplings(const Basis& basis) {
  std::vector<std::vector<int>> coupled;
  for (const int node : first_indices(basis.node_count())) coupled.push_back({node});
  for (const Edge& edge : edges_of(basis)) {
    coupled[edge.nodes.front()].push_back(edge.nodes.back());
    coupled[edge.nodes.back()].push_back(edge.nodes.front());
  }
  return coupled;
}

CompressedRowMatrix sparsity_pattern(const Mesh& mesh, const IndexLists& element_rows,
                                     Index row_count, Coupling coupling) {
  const IndexLists elements_at = inverted(element_rows, row_count);
  std::vector<std::vector<std::vector<int>>> couplings(mesh.bases.size());
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    auto& coupled = couplings[mesh.elements.bases[element]];
    if (coupling == Coupling::along_edges && coupled.empty() && !element_rows[element].empty()) {
      coupled = edge_couplings(mesh.basis_of(element));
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
        const auto couple = [&](Index column) {
          if (std::exchange(latest_row[column], row) != row) columns.push_back(column);
        };
        for (std::size_t local = 0; local < rows.size(); ++local) {
          if (coupling == Coupling::all_nodes) {
            couple(rows[local]);
          } else if (rows[local] == row) {
            for (const int other : couplings[mesh.elements.bases[element]][local])
              couple(rows[other]);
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

CompressedRowMatrix sparsity_pattern(const Mesh& mesh, const Dofs& dofs, Coupling coupling) {
  CompressedRowMatrix blocks =
      sparsity_pattern(mesh, dofs.of_elements(), dofs.parameter_count(), coupling);
  const int width = dofs.component_count();
  if (width == 1) return blocks;
  CompressedRowMatrix pattern{{dofs.size(), dofs.size(), {0}}};
  pattern.column_index.reserve(blocks.entry_count() * width * width);
  for (Index row = 0; row < dofs.size(); ++row) {
    for (const Index parameter : blocks.columns_of(row / width)) {
      for (int component = 0; component < width; ++component)
        pattern.column_index.push_back(parameter * width + component);
    }
    pattern.row_index.push_back(pattern.entry_count());
  }
  return pattern;
}

LinearSystem assemble(const Dofs& dofs, CompressedRowMatrix pattern, const ElementKernel& kernel) {
  LinearSystem system{std::move(pattern), Array<double>(dofs.size())};
  system.matrix.values.assign(system.matrix.entry_count(), 0);
  for_each_range(dofs.parameter_count(), rows_for_a_thread, [&](Index begin, Index end) {
    const auto owns = [&](Index parameter) { return parameter >= begin && parameter < end; };
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a kernel holds workspace
    const ElementKernel own_kernel = kernel;
    std::vector<double> matrix;
    std::vector<double> load;
    for (Index element = 0; element < dofs.of_elements().size(); ++element) {
      const std::span<const Index> parameters = dofs.of_elements()[element];
      if (std::none_of(parameters.begin(), parameters.end(), owns)) continue;
      check_interrupt();

      const std::size_t count = parameters.size() * dofs.component_count();
      matrix.assign(system.matrix.row_count > 0 ? count * count : 0, 0);
      load.assign(count, 0);
      own_kernel(element, matrix, load);
      add_rows(dofs, element, matrix, load, system, begin, end);
    }
  });
  return system;
}

void add_element(const Dofs& dofs, Index element, std::span<double> matrix, std::span<double> load,
                 LinearSystem& system) {
  add_rows(dofs, element, matrix, load, system, 0, dofs.parameter_count());
}

}  // namespace femish
