#include <fmt/core.h>

#include <algorithm>

#include "basis/sides.hpp"
#include "core/ascending.hpp"
#include "core/text/text.hpp"
#include "formats/ex/element_builder.hpp"
#include "formats/ex/ex.hpp"
#include "formats/ex/omissions.hpp"
#include "mesh/bases.hpp"
#include "mesh/topology/faces.hpp"
#include "mesh/topology/lines.hpp"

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

// Names that differ only in case or punctuation make one group. Unless the files number them apart,
// a line or face is also the element of that number and dimension.
std::map<std::string, Contents::Group> named_groups(const Contents& contents, const Warn& warn) {
  const auto append = [](Contents::Ranges& to, const Contents::Ranges& from) {
    to.insert(to.end(), from.begin(), from.end());
  };
  std::map<std::string, Contents::Group> groups;
  for (const auto& [name, given] : contents.groups) {
    if (is_unnamed(name)) continue;
    const std::string key = usable_name(name, warn);
    if (groups.contains(key)) {
      warn(
          fmt::format("The group \"{}\" is joined to another that is also called {} here\n"
                      "To fix: let their names differ in more than case or punctuation",
                      excerpt(name), excerpt(key)));
    }
    Contents::Group& group = groups[key];
    for (int dimension = 0; dimension <= 3; ++dimension) {
      append(group.members[dimension], given.members[dimension]);
      append(group.sides[dimension], given.sides[dimension]);
      if (contents.is_numbered_apart[dimension]) continue;
      append(group.members[dimension], given.sides[dimension]);
      append(group.sides[dimension], given.members[dimension]);
    }
  }
  return groups;
}

template <class Member>
void add_members(Groups<Member>& groups, const std::string& name, std::vector<Member> members) {
  if (!members.empty()) groups[name] = std::move(members);
}

/// By dimension, what was added to the files' element numbers.
using Shifts = std::array<Offset, 4>;

// A file may number its lines, faces and solids each from 1, but a mesh has one series.
Shifts separate_dimensions(Contents& contents, const Warn& warn) {
  std::array<std::vector<Index>, 4> numbers;
  for (const Contents::Element& element : contents.elements)
    numbers[element.dimension].push_back(element.number);
  Shifts shifts{};
  std::vector<Index> taken;
  for (int dimension = 3; dimension > 0; --dimension) {
    const auto is_taken = [&](Index number) { return find_number(taken, number) != no_index; };
    if (std::ranges::any_of(numbers[dimension], is_taken)) {
      shifts[dimension] = taken.back();
      if (std::ranges::max(numbers[dimension]) > std::numeric_limits<Index>::max() - taken.back()) {
        throw Error("Elements of different dimensions share numbers, and no others are left")
            .to_fix("give each element a number of its own");
      }
      warn(fmt::format("The {}-D elements share numbers with others, so {} is added to theirs",
                       dimension, taken.back()));
    }
    for (const Index number : numbers[dimension])
      taken.push_back(static_cast<Index>(number + shifts[dimension]));
    taken = ascending(std::move(taken));
  }
  for (Contents::Element& element : contents.elements)
    element.number += static_cast<Index>(shifts[element.dimension]);
  return shifts;
}

// The places of those among the ascending `numbers` that lie in the ranges, ascending.
std::vector<Index> members_in(Contents::Ranges ranges, std::span<const Index> numbers,
                              Offset shift = 0) {
  std::ranges::sort(ranges);
  std::vector<Index> members;
  auto next = numbers.begin();
  for (const auto& [first, last] : ranges) {
    next = std::lower_bound(next, numbers.end(), first + shift);
    for (; next != numbers.end() && *next <= last + shift; ++next)
      members.push_back(static_cast<Index>(next - numbers.begin()));
  }
  return members;
}

// The numbers that the elements of the highest dimension give their faces, or in 2-D their lines.
std::vector<Index> face_numbers(const Contents& contents, int dimension) {
  std::vector<Index> faces;
  for (const Contents::Element& entry : contents.elements) {
    if (entry.dimension == dimension)
      std::ranges::remove_copy(entry.sides, std::back_inserter(faces), 0);
  }
  return ascending(std::move(faces));
}

// Each of the ascending `faces` as the side of the first element that has it. A group of `elements`
// lists all their faces too, so there are none if it does just that.
std::vector<ElementSide> sides_in(std::span<const Index> faces, std::span<const Index> elements,
                                  const Contents& contents, const Mesh& mesh) {
  if (faces.empty()) return {};
  const int dimension = mesh.dimension();
  const std::vector<std::vector<Side>> shapes = sides_by_basis(mesh);
  std::vector<bool> is_found(faces.size());
  std::vector<ElementSide> sides;
  std::vector<Index> own_faces;
  for (const Contents::Element& entry : contents.elements) {
    if (entry.dimension != dimension) continue;
    const Index element = find_number(mesh.elements.numbers, entry.number);
    if (find_number(elements, element) != no_index)
      std::ranges::remove_copy(entry.sides, std::back_inserter(own_faces), 0);
    for (int side = 0; side < size_of(shapes[mesh.elements.bases[element]]); ++side) {
      const Index face = find_number(faces, entry.sides[side]);
      if (face == no_index || is_found[face]) continue;
      is_found[face] = true;
      sides.push_back({element, side});
    }
  }
  if (std::ranges::equal(faces, ascending(std::move(own_faces)))) sides.clear();
  return sides;
}

void add_groups(const Contents& contents, const Shifts& shifts, Mesh& mesh, const Warn& warn) {
  const int highest = mesh.dimension();
  const std::vector<Index> all_faces = face_numbers(contents, highest);
  for (const auto& [name, group] : named_groups(contents, warn)) {
    add_members(mesh.node_groups, name, members_in(group.members[0], mesh.nodes.numbers));

    std::vector<Index> elements;
    for (int dimension = 1; dimension <= 3; ++dimension) {
      for (const Index element :
           members_in(group.members[dimension], mesh.elements.numbers, shifts[dimension])) {
        if (mesh.basis_of(element).dimension == dimension) elements.push_back(element);
      }
    }
    elements = ascending(std::move(elements));
    if (highest > 1) {
      std::vector<Index> faces = members_in(group.sides[highest - 1], all_faces);
      for (Index& face : faces) face = all_faces[face];
      add_members(mesh.face_groups, name, sides_in(faces, elements, contents, mesh));
    }
    add_members(mesh.element_groups, name, std::move(elements));

    const bool is_kept = mesh.node_groups.contains(name) || mesh.element_groups.contains(name) ||
                         mesh.face_groups.contains(name);
    if (!is_kept && !(group.sides[1].empty() && group.sides[2].empty()))
      warn(fmt::format(
          "The group {} has none of the mesh's nodes, elements or faces, so it is left out",
          excerpt(name)));
  }
}

// Files that have fewer lines or faces than cm would make share them between elements that run
// different ways.
bool is_oriented(const Contents& contents, const Mesh& mesh) {
  if (contents.sides[1].empty()) return true;
  const Lines lines(mesh);
  Index edge_count = 0;
  for (Index line = 0; line < lines.size(); ++line) {
    if (mesh.basis_of(lines[line].element).dimension > 1) ++edge_count;
  }
  if (edge_count > size_of(ascending(contents.sides[1]))) return false;
  if (contents.sides[2].empty()) return true;
  const Faces faces(mesh);
  Index face_count = 0;
  for (Index face = 0; face < faces.size(); ++face) {
    if (faces[face].first.side != Faces::whole_element) ++face_count;
  }
  return face_count <= size_of(ascending(contents.sides[2]));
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
  ex::omit_what_cannot_be_held(contents, warn);
  const Shifts shifts = separate_dimensions(contents, warn);
  std::stable_sort(contents.elements.begin(), contents.elements.end(),
                   [](const auto& a, const auto& b) { return a.number < b.number; });

  ex::NodeTable nodes(contents, warn);
  Mesh mesh;
  mesh.regions = {nodes.coordinates().system};
  ex::build_elements(contents, nodes, mesh, warn);
  mesh.is_oriented = is_oriented(contents, mesh);
  add_groups(contents, shifts, mesh, warn);
  return mesh;
}

}  // namespace femish
