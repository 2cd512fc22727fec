#include "formats/gmsh/groups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "basis/sides.hpp"
#include "core/interrupt.hpp"
#include "core/text.hpp"

namespace femish::gmsh {
namespace {

// A name that a LIST can hold.
std::string key_for(const std::string& name, Label group) {
  constexpr std::array kinds{"point", "curve", "surface", "volume"};
  if (name.empty()) return fmt::format("{}_{}", kinds[group.dimension], group.tag);
  std::string key;
  for (const std::string_view word : split(name))
    key += (key.empty() ? "" : "_") + lower_case(word);
  for (std::size_t i = 0; i < key.size(); ++i) {
    if (key[i] == ',' || key[i] == ':' || key[i] == ';' || key.compare(i, 2, "..") == 0)
      key[i] = '_';
  }
  const bool looks_numeric = is_digit(key[0]) || key[0] == '-' || key[0] == '+';
  return looks_numeric ? fmt::format("{}_{}", kinds[group.dimension], key) : key;
}

// Groups with the very same name are one, whatever their dimensions. Others stay apart.
std::map<Label, std::string> group_keys(const Contents& contents, const Warn& warn) {
  std::map<Label, std::string> keys;
  for (const CellBlock& block : contents.blocks) {
    for (const Offset tag : block.groups) keys[{block.type->dimension, tag}];
  }
  std::map<std::string, std::string> name_with_key;
  for (auto& [group, key] : keys) {
    const auto named = contents.group_names.find(group);
    const std::string name = named == contents.group_names.end() ? "" : named->second;
    key = key_for(name, group);
    while (name_with_key.try_emplace(key, name).first->second != name)
      key += fmt::format("_{}", group.tag);
    std::string expected = lower_case(name);
    std::replace(expected.begin(), expected.end(), ' ', '_');
    if (!name.empty() && key != expected)
      warn(fmt::format("The physical group \"{}\" is called {} here", excerpt(name), key));
  }
  return keys;
}

// The distinct corners of a face, descending, then no_index.
using Corners = std::array<Index, 4>;

Corners in_order(Corners corners) {
  std::sort(corners.begin(), corners.end(), std::greater<>());
  std::fill(std::unique(corners.begin(), corners.end()), corners.end(), no_index);
  return corners;
}

Corners corners_of(const CellBlock& block, Index cell) {
  Corners corners{no_index, no_index, no_index, no_index};
  std::copy_n(block.nodes_of(cell).begin(), block.type->corner_count, corners.begin());
  return in_order(corners);
}

// The side that each grouped cell of the next dimension down lies on. One between two elements
// goes to the first, so that a load on it is counted once.
std::map<Corners, ElementSide> find_sides(const Mesh& mesh, const Contents& contents,
                                          int dimension) {
  std::map<Corners, ElementSide> found;
  std::vector<char> is_corner(mesh.nodes.size());
  for (const CellBlock& block : contents.blocks) {
    if (block.type->dimension != dimension - 1 || block.groups.empty()) continue;
    for (Index cell = 0; cell < size_of(block.tags); ++cell)
      found[corners_of(block, cell)] = {no_index, 0};
    for (const Index node : block.nodes) {
      if (node != no_index) is_corner[node] = 1;
    }
  }

  std::vector<std::vector<Side>> sides;
  for (const Basis& basis : mesh.bases) sides.push_back(sides_of(basis));
  const auto is_wanted = [&](Index node) { return node == no_index || is_corner[node] != 0; };
  for (Index element = 0; element < mesh.elements.size() && !found.empty(); ++element) {
    const std::span<const Index> nodes = mesh.elements.nodes[element];
    if (std::count_if(nodes.begin(), nodes.end(), is_wanted) < dimension) continue;
    check_interrupt();
    const std::vector<Side>& own = sides[mesh.elements.bases[element]];
    for (int side = 0; side < size_of(own); ++side) {
      Corners corners{no_index, no_index, no_index, no_index};
      for (int i = 0; i < size_of(own[side].corners); ++i) corners[i] = nodes[own[side].corners[i]];
      if (!std::all_of(corners.begin(), corners.end(), is_wanted)) continue;
      const auto cell = found.find(in_order(corners));
      if (cell != found.end() && cell->second.element == no_index) cell->second = {element, side};
    }
  }
  return found;
}

template <class Member>
void put_in_order(Groups<Member>& groups) {
  for (auto& [key, members] : groups) {
    if (!std::is_sorted(members.begin(), members.end())) std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
  }
}

}  // namespace

void add_groups(Mesh& mesh, const Contents& contents,
                const std::vector<std::vector<Index>>& elements, const Warn& warn) {
  const int dimension = mesh.bases.front().dimension;
  const std::map<Label, std::string> keys = group_keys(contents, warn);
  const std::map<Corners, ElementSide> sides = find_sides(mesh, contents, dimension);
  std::vector<Index> last_block_at(mesh.nodes.size(), no_index);
  std::set<std::string> incomplete;

  for (Index place = 0; place < size_of(contents.blocks); ++place) {
    const CellBlock& block = contents.blocks[place];
    if (block.groups.empty()) continue;
    bool is_whole = true;
    std::vector<Index> nodes;
    for (const Index node : block.nodes) {
      if (node == no_index) {
        is_whole = false;
      } else if (last_block_at[node] != place) {
        last_block_at[node] = place;
        nodes.push_back(node);
      }
    }
    std::vector<ElementSide> faces;
    for (Index cell = 0; cell < size_of(block.tags) && block.type->dimension == dimension - 1;
         ++cell) {
      const ElementSide side = sides.at(corners_of(block, cell));
      if (side.element != no_index) faces.push_back(side);
      is_whole = is_whole && side.element != no_index;
    }

    for (const Offset tag : block.groups) {
      const std::string& key = keys.at({block.type->dimension, tag});
      const auto extend = [&](auto& groups, const auto& more) {
        if (!more.empty()) groups[key].insert(groups[key].end(), more.begin(), more.end());
      };
      extend(mesh.node_groups, nodes);
      extend(mesh.element_groups, elements[place]);
      extend(mesh.face_groups, faces);
      if (!is_whole) incomplete.insert(key);
    }
  }
  put_in_order(mesh.node_groups);
  put_in_order(mesh.element_groups);
  put_in_order(mesh.face_groups);
  for (const std::string& key : incomplete) {
    warn(
        fmt::format("The part of the group {} that does not lie on the {}-D elements is left out\n"
                    "In Gmsh, embed it in them, and put all of the domain in physical groups.",
                    key, dimension));
  }
}

}  // namespace femish::gmsh
