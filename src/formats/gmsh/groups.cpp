#include "formats/gmsh/groups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/ascending.hpp"
#include "core/interrupt.hpp"
#include "core/text/text.hpp"
#include "mesh/bases.hpp"
#include "mesh/topology/topology.hpp"

namespace femish::gmsh {
namespace {

constexpr std::array group_kinds{"point", "curve", "surface", "volume"};

// A name that a LIST can hold.
std::string key_for(const std::string& name, Label group) {
  if (name.empty()) return fmt::format("{}_{}", group_kinds[group.dimension], group.tag);
  std::string key;
  for (const std::string_view word : split(name))
    key += (key.empty() ? "" : "_") + lower_case(word);
  for (std::size_t i = 0; i < key.size(); ++i) {
    if (key[i] == ',' || key[i] == ':' || key[i] == ';' || key.compare(i, 2, "..") == 0)
      key[i] = '_';
  }
  const bool looks_numeric = is_digit(key[0]) || key[0] == '-' || key[0] == '+';
  return looks_numeric ? fmt::format("{}_{}", group_kinds[group.dimension], key) : key;
}

// Groups with the very same name get one key, whatever their dimensions. Others stay apart.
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

// Where a name stands for several dimensions, each of them gets a key of its own as well.
std::map<Label, std::vector<std::string>> with_own_keys(const std::map<Label, std::string>& keys,
                                                        const Warn& warn) {
  std::map<std::string, std::map<int, std::string>> own_keys;
  for (const auto& [group, key] : keys) own_keys[key][group.dimension];
  for (auto& [key, by_dimension] : own_keys) {
    if (by_dimension.size() == 1) continue;
    std::vector<std::string> kinds;
    std::vector<std::string> names;
    for (auto& [dimension, own] : by_dimension) {
      own = fmt::format("{}_{}", key, group_kinds[dimension]);
      while (own_keys.contains(own)) own += '_';
      kinds.emplace_back(group_kinds[dimension]);
      names.push_back(own);
    }
    warn(
        fmt::format("The name {} is given to a {}, so in a list of nodes it means them all\n"
                    "To fix: write {} for one alone; or rename them in Gmsh",
                    key, joined(kinds, " and a "), joined(names, " or ")));
  }
  std::map<Label, std::vector<std::string>> all;
  for (const auto& [group, key] : keys) {
    all[group] = {key};
    if (own_keys[key].size() > 1) all[group].push_back(own_keys[key][group.dimension]);
  }
  return all;
}

// No face or element group says what points and lines stand for, so their cells are kept as spans.
void add_spans(Mesh& mesh, const Contents& contents,
               const std::map<Label, std::vector<std::string>>& keys) {
  for (const auto& [group, names] : keys) {
    const bool is_low = group.dimension < mesh.bases.front().dimension - 1;
    if (is_low || names.size() > 1) mesh.node_spans[names.front()];
    if (is_low) mesh.node_spans[names.back()];
  }
  auto add_cells = [span = 0](const CellBlock& block, Spans& spans) mutable {
    for (Index cell = 0; cell < size_of(block.tags); ++cell, ++span) {
      for (const Index node : block.nodes_of(cell)) {
        if (node != no_index) spans.push_back({node, span});
      }
    }
  };
  for (const CellBlock& block : contents.blocks) {
    for (const Offset tag : block.groups) {
      for (const std::string& key : keys.at({block.type->dimension, tag})) {
        if (mesh.node_spans.contains(key)) add_cells(block, mesh.node_spans[key]);
      }
    }
  }
}

// A corner_key.
using Corners = std::array<Index, 4>;

Corners corners_of(const CellBlock& block, Index cell) {
  Corners corners{no_index, no_index, no_index, no_index};
  std::copy_n(block.nodes_of(cell).begin(), block.type->corner_count, corners.begin());
  return corner_key(corners);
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

  const std::vector<std::vector<Side>> sides = sides_by_basis(mesh);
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
      const auto cell = found.find(corner_key(corners));
      if (cell != found.end() && cell->second.element == no_index) cell->second = {element, side};
    }
  }
  return found;
}

template <class Member>
void put_in_order(Groups<Member>& groups) {
  for (auto& [key, members] : groups) members = ascending(std::move(members));
}

// The nodes of a block's cells, and the sides of elements that its cells are.
struct BlockMembers {
  std::vector<Index> nodes;
  std::vector<ElementSide> faces;
  bool is_whole = true;  ///< whether all its cells lie on the elements
};

// `is_taken` is workspace, by node: all false before and after.
BlockMembers members_of(const CellBlock& block, int dimension,
                        const std::map<Corners, ElementSide>& sides, std::vector<bool>& is_taken) {
  BlockMembers members;
  for (const Index node : block.nodes) {
    if (node == no_index) {
      members.is_whole = false;
    } else if (!is_taken[node]) {
      is_taken[node] = true;
      members.nodes.push_back(node);
    }
  }
  for (const Index node : members.nodes) is_taken[node] = false;

  if (block.type->dimension != dimension - 1) return members;
  for (Index cell = 0; cell < size_of(block.tags); ++cell) {
    const ElementSide side = sides.at(corners_of(block, cell));
    if (side.element == no_index) {
      members.is_whole = false;
    } else {
      members.faces.push_back(side);
    }
  }
  return members;
}

}  // namespace

void add_groups(Mesh& mesh, const Contents& contents,
                const std::vector<std::vector<Index>>& elements, const Warn& warn) {
  const int dimension = mesh.bases.front().dimension;
  const auto keys = with_own_keys(group_keys(contents, warn), warn);
  const std::map<Corners, ElementSide> sides = find_sides(mesh, contents, dimension);
  std::vector<bool> is_taken(mesh.nodes.size());
  std::set<std::string> incomplete;

  for (Index place = 0; place < size_of(contents.blocks); ++place) {
    const CellBlock& block = contents.blocks[place];
    if (block.groups.empty()) continue;
    const BlockMembers members = members_of(block, dimension, sides, is_taken);
    for (const Offset tag : block.groups) {
      for (const std::string& key : keys.at({block.type->dimension, tag})) {
        const auto extend = [&](auto& groups, const auto& more) {
          if (!more.empty()) groups[key].insert(groups[key].end(), more.begin(), more.end());
        };
        extend(mesh.node_groups, members.nodes);
        extend(mesh.element_groups, elements[place]);
        extend(mesh.face_groups, members.faces);
        if (!members.is_whole) incomplete.insert(key);
      }
    }
  }
  add_spans(mesh, contents, keys);
  put_in_order(mesh.node_spans);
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
