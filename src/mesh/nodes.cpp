#include "mesh/nodes.hpp"

#include <numeric>

namespace femish {

std::span<double> NodalVariable::add_node(int version_count) {
  if (version_starts.empty() && version_count != 1) {
    Array<Offset> starts(Offset{node_count()} + 1);
    std::iota(starts.begin(), starts.end(), 0);
    version_starts = std::move(starts);
  }
  if (!version_starts.empty()) version_starts.push_back(version_starts.back() + version_count);
  const std::size_t start = slots.size();
  for (int i = 0; i < version_count * slot_count; ++i) slots.push_back(0);
  return std::span(slots).subspan(start);
}

void NodalVariable::add_node(const NodalVariable& source, Index node) {
  const int versions = source.version_count(node);
  const std::span<double> added = add_node(versions);
  for (int version = 0; version < versions; ++version) {
    for (int place = 0; place < slot_count; ++place) {
      added[version * slot_count + place] = source.slot(node, version, place);
    }
  }
}

void Nodes::add_number(Index number, RegionSet in_regions) {
  if (in_regions != 1) {
    regions.resize(numbers.size(), 1);
    regions.push_back(in_regions);
  }
  numbers.push_back(number);
}

std::vector<Variable> Nodes::variables() const {
  std::vector<Variable> all;
  for_each_variable(coordinate_count, [&](Variable variable) { all.push_back(variable); });
  return all;
}

}  // namespace femish
