#include <fmt/core.h>

#include <algorithm>

#include "basis/sides.hpp"
#include "core/ascending.hpp"
#include "core/text.hpp"
#include "formats/ex/element_builder.hpp"
#include "formats/ex/ex.hpp"
#include "mesh/lines.hpp"

namespace femish {
namespace {

using ex::Contents;

// FIRST..LAST is what cm calls an export that was given no name.
bool is_unnamed(std::string_view name) {
  return name.empty() || (name.find("..") != std::string_view::npos &&
                          name.find_first_not_of("0123456789. ") == std::string_view::npos);
}

// A name that a LIST can hold.
std::string usable_name(std::string_view name, const Warn& warn) {
  std::string usable = lower_case(name);
  const bool has_range = usable.find("..") != std::string::npos;
  for (char& letter : usable) {
    if (is_blank(letter) || letter == ',' || letter == ':' || (has_range && letter == '.'))
      letter = '_';
  }
  if (is_digit(usable[0]) || usable[0] == '-' || usable[0] == '+') usable.insert(0, "group_");
  if (usable != lower_case(name))
    warn(fmt::format("The group \"{}\" is called {}", excerpt(name), excerpt(usable)));
  return usable;
}

// Names that differ only in case or punctuation make one group.
std::map<std::string, Contents::Group> named_groups(const Contents& contents, const Warn& warn) {
  const auto append = [](std::vector<Index>& to, const std::vector<Index>& from) {
    to.insert(to.end(), from.begin(), from.end());
  };
  std::map<std::string, Contents::Group> groups;
  for (const auto& [name, given] : contents.groups) {
    if (is_unnamed(name)) continue;
    Contents::Group& group = groups[usable_name(name, warn)];
    append(group.nodes, given.nodes);
    for (int dimension = 1; dimension <= 3; ++dimension)
      append(group.elements[dimension], given.elements[dimension]);
  }
  return groups;
}

template <class Member>
void add_members(Groups<Member>& groups, const std::string& name, std::vector<Member> members) {
  if (!members.empty()) groups[name] = std::move(members);
}

// For each of the files' faces in the group, the side of the first element that has it.
std::vector<ElementSide> sides_in(const Contents::Group& group, const Contents& contents,
                                  const Mesh& mesh) {
  const int dimension = mesh.dimension();
  if (dimension < 2 || group.elements[dimension - 1].empty()) return {};
  const std::vector<Index> faces = ascending(group.elements[dimension - 1]);
  std::vector<bool> is_found(faces.size());
  std::vector<ElementSide> sides;
  for (const Contents::Element& entry : contents.elements) {
    for (int side = 0; side < size_of(entry.sides) && entry.dimension == dimension; ++side) {
      const Index face = find_number(faces, entry.sides[side]);
      if (face == no_index || is_found[face]) continue;
      is_found[face] = true;
      const Index element = find_number(mesh.elements.numbers, entry.number);
      if (side < size_of(sides_of(mesh.basis_of(element)))) sides.push_back({element, side});
    }
  }
  return sides;
}

// A group of elements lists all their faces too, so only one without elements is a face group.
void add_groups(const Contents& contents, Mesh& mesh, const Warn& warn) {
  for (const auto& [name, group] : named_groups(contents, warn)) {
    std::vector<Index> nodes;
    for (const Index number : group.nodes) nodes.push_back(find_number(mesh.nodes.numbers, number));
    add_members(mesh.node_groups, name, ascending(std::move(nodes)));

    std::vector<Index> elements;
    for (int dimension = 1; dimension <= 3; ++dimension) {
      for (const Index number : group.elements[dimension]) {
        const Index element = find_number(mesh.elements.numbers, number);
        if (element != no_index && mesh.basis_of(element).dimension == dimension)
          elements.push_back(element);
      }
    }
    if (elements.empty()) add_members(mesh.face_groups, name, sides_in(group, contents, mesh));
    add_members(mesh.element_groups, name, ascending(std::move(elements)));
  }
}

// Files that have fewer lines than cm would make share them between elements that run opposite
// ways.
bool has_oriented_lines(const Contents& contents, const Mesh& mesh) {
  if (contents.lines.empty()) return true;
  const Lines lines(mesh);
  Index edge_count = 0;
  for (Index line = 0; line < lines.size(); ++line) {
    if (mesh.basis_of(lines[line].element).dimension > 1) ++edge_count;
  }
  return edge_count <= size_of(ascending(contents.lines));
}

}  // namespace

Mesh read_ex(std::span<TextFile> files, const Warn& warn) {
  Contents contents;
  for (TextFile& file : files) ex::read_contents(file, contents, warn);
  if (contents.nodes.empty()) {
    throw Error("The file holds no nodes")
        .at(files.front().name())
        .to_fix("check that it is the file meant");
  }
  std::stable_sort(contents.elements.begin(), contents.elements.end(),
                   [](const auto& a, const auto& b) { return a.number < b.number; });

  ex::NodeTable nodes(contents, warn);
  Mesh mesh;
  mesh.regions = {nodes.coordinates().system};
  ex::build_elements(contents, nodes, mesh, warn);
  mesh.is_oriented = has_oriented_lines(contents, mesh);
  add_groups(contents, mesh, warn);
  if (const std::vector<Index> extended = nodes.extended_numbers(); !extended.empty()) {
    warn(fmt::format(
        "Elements reorder the derivatives, or mix the versions, of {} nodes, such as node {}\n"
        "Each such use becomes a further version of the node, which keeps the shape exact",
        extended.size(), extended.front()));
  }
  return mesh;
}

}  // namespace femish
