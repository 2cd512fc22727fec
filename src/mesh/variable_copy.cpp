#include "mesh/variable_copy.hpp"

#include <algorithm>

#include "core/marks.hpp"

namespace femish {
namespace {

NodalVariable combined(const NodalVariable& source, const NodalVariable& target,
                       const std::vector<bool>& is_chosen, bool adds) {
  NodalVariable result{std::max(source.slot_count, target.slot_count)};
  for (Index node = 0; node < size_of(is_chosen); ++node) {
    const int given = is_chosen[node] ? source.version_count(node) : 0;
    const int held = node < target.node_count() ? target.version_count(node) : 0;
    auto slot = result.add_node(std::max(given, held)).begin();
    for (int version = 0; version < std::max(given, held); ++version) {
      for (int place = 0; place < result.slot_count; ++place, ++slot) {
        if (held > 0) *slot = target.slot(node, std::min(version, held - 1), place);
        if (given == 0 || place >= source.slot_count) continue;
        *slot = (adds ? *slot : 0) + source.slot(node, std::min(version, given - 1), place);
      }
    }
  }
  return result;
}

void interpolate_alike(Elements& elements, Variable source, Variable target,
                       const std::vector<bool>& is_chosen) {
  ElementVariable& old = elements[target];
  ElementVariable result{.constants = old.constants};
  for (Index element = 0; element < elements.size(); ++element) {
    const bool follows = is_chosen[element] && elements.basis_for(target, element) == no_index;
    const Variable model = follows ? source : target;
    result.bases.push_back(elements.basis_for(model, element));
    result.versions.append_at(element, elements[model].versions[element]);
    if (follows) result.constants.erase(element);
  }
  old = std::move(result);
}

}  // namespace

void copy_variable(Mesh& mesh, Variable source, Variable target, std::span<const Index> nodes,
                   std::span<const Index> elements, bool adds) {
  NodalVariable& nodal = mesh.nodes[target];
  nodal = combined(mesh.nodes[source], nodal, marked(nodes, mesh.nodes.size()), adds);
  if (target.kind != Variable::Kind::coordinate)
    interpolate_alike(mesh.elements, source, target, marked(elements, mesh.elements.size()));
}

}  // namespace femish
