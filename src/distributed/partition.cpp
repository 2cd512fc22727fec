#include "distributed/partition.hpp"

#include <fmt/core.h>
#include <metis.h>

#include <algorithm>
#include <limits>

#include "sparse/metis_call.hpp"

namespace femish::distributed {
namespace {

// With fewer nodes for each rank, METIS may fail to fill its parts.
constexpr Offset fewest_nodes_for_metis = 16;

std::vector<idx_t> in_runs(Index node_count, int rank_count) {
  std::vector<idx_t> owners(node_count);
  for (Index node = 0; node < node_count; ++node)
    owners[node] = static_cast<idx_t>(Offset{node} * rank_count / node_count);
  return owners;
}

std::vector<idx_t> by_metis(const Mesh& mesh, const Space& space, int rank_count) {
  const int width = space.component_count();
  std::vector<idx_t> weights(mesh.nodes.size());
  for (Index dof = 0; dof < space.size(); dof += width) ++weights[space.node_of(dof)];

  std::vector<idx_t> starts{0};
  std::vector<idx_t> nodes;
  double couplings = 0;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    for (const Index parameter : space.stencils()[element]) {
      const idx_t node = space.node_of(parameter * width);
      if (std::find(nodes.begin() + starts.back(), nodes.end(), node) == nodes.end())
        nodes.push_back(node);
    }
    const auto count = static_cast<double>(std::ssize(nodes) - starts.back());
    couplings += count * count;
    if (couplings > std::numeric_limits<idx_t>::max()) return in_runs(size_of(weights), rank_count);
    if (count > 0) starts.push_back(size_of(nodes));
  }

  idx_t element_count = size_of(starts) - 1;
  idx_t node_count = mesh.nodes.size();
  idx_t part_count = rank_count;
  idx_t cut = 0;
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = 1;
  std::vector<idx_t> element_owners(element_count);
  std::vector<idx_t> owners(node_count);
  const int status = call_metis([&] {
    return METIS_PartMeshNodal(&element_count, &node_count, starts.data(), nodes.data(),
                               weights.data(), nullptr, &part_count, nullptr, options.data(), &cut,
                               element_owners.data(), owners.data());
  });
  if (status == METIS_ERROR_MEMORY) throw out_of_memory();
  if (status != METIS_OK)
    throw Error(fmt::format("METIS failed with status {}", status)).to_fix("use fewer ranks");
  return owners;
}

}  // namespace

Part partition(const Team& team, const Mesh& mesh, const Space& space) {
  Numbers chosen;
  if (team.is_first()) {
    const bool is_small = mesh.nodes.size() < fewest_nodes_for_metis * team.size();
    const std::vector<idx_t> owners = team.size() == 1 || is_small
                                          ? in_runs(mesh.nodes.size(), team.size())
                                          : by_metis(mesh, space, team.size());
    chosen.assign(owners.begin(), owners.end());
  }
  chosen = std::move(team.gather(chosen).front());

  Ownership ownership{{chosen.begin(), chosen.end()}};
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const Index node = mesh.elements.nodes[element].front();
    ownership.own_elements.push_back(ownership.node_owners[node] == team.rank());
  }
  return {team, mesh, std::move(ownership)};
}

}  // namespace femish::distributed
