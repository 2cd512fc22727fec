#include "formats/ex/omissions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/ascending.hpp"
#include "core/text/text.hpp"
#include "mesh/mesh.hpp"

namespace femish::ex {
namespace {

int chosen_geometry(const Contents& contents) {
  const auto& [declared, obstacles] = contents.fields;
  int chosen = -1;
  for (int field = 0; field < size_of(declared); ++field) {
    if (declared[field].is_coordinate &&
        (chosen < 0 || obstacles.contains(chosen) || declared[field].name == "coordinates"))
      chosen = field;
  }
  const std::string& file = contents.nodes.front().origin.file->name();
  if (chosen < 0) {
    throw Error("No field is of the type \"coordinate\"")
        .at(file)
        .to_fix("import the files that hold the geometry");
  }
  if (obstacles.contains(chosen))
    throw not_implemented("Geometry that " + obstacles.at(chosen)).at(file);
  return chosen;
}

template <class Header>
bool has_field(const Header& header, int field) {
  return std::ranges::any_of(header.layouts,
                             [&](const auto& layout) { return layout.component.field == field; });
}

Error no_coordinates(const Contents& contents, Index number) {
  const Contents::Node& node = *std::ranges::find(contents.nodes, number, &Contents::Node::number);
  return Error(fmt::format("Node {} has no coordinates", number))
      .at(node.origin.place())
      .to_fix(fmt::format("give it the field \"{}\"", excerpt(contents.geometry_field().name)));
}

void omit_fields_at(std::span<const Index> unplaced, Contents& contents) {
  for (const Contents::Element& element : contents.elements) {
    for (const ElementLayout& layout : contents.element_headers[element.header].layouts) {
      for (const ElementLayout::Node& local : layout.nodes) {
        if (local.place == no_index) continue;
        const Index number = contents.integers[element.first_integer + local.place];
        if (find_number(unplaced, number) == no_index) continue;
        if (layout.component.field == contents.geometry) throw no_coordinates(contents, number);
        contents.fields.leave_out(layout.component.field, "uses nodes that have no coordinates");
      }
    }
  }
}

// Such as markers, which name a place in an element.
void omit_unplaced_nodes(Contents& contents, const Warn& warn) {
  std::vector<Index> placed;
  std::vector<Index> unplaced;
  for (const Contents::Node& node : contents.nodes) {
    const bool is_placed =
        node.header != no_index && has_field(contents.node_headers[node.header], contents.geometry);
    (is_placed ? placed : unplaced).push_back(node.number);
  }
  if (placed.empty()) throw no_coordinates(contents, unplaced.front());
  placed = ascending(std::move(placed));
  std::erase_if(unplaced, [&](Index number) { return find_number(placed, number) != no_index; });
  if (unplaced.empty()) return;

  unplaced = ascending(std::move(unplaced));
  omit_fields_at(unplaced, contents);
  std::erase_if(contents.nodes, [&](const Contents::Node& node) {
    return find_number(unplaced, node.number) != no_index;
  });
  warn(fmt::format("Nodes that have no coordinates are left out: {} in all, from node {}",
                   unplaced.size(), unplaced.front()));
}

void omit_fields(Contents& contents, const Warn& warn) {
  for (const auto& [field, obstacle] : contents.fields.obstacles) {
    warn(fmt::format("The field \"{}\" {}, so it is left out",
                     excerpt(contents.fields.declared[field].name), obstacle));
  }
  const auto is_left_out = [&](const auto& layout) {
    return contents.fields.obstacles.contains(layout.component.field);
  };
  for (NodeHeader& header : contents.node_headers) std::erase_if(header.layouts, is_left_out);
  for (ElementHeader& header : contents.element_headers) std::erase_if(header.layouts, is_left_out);
}

// A line or face may have a field of its own, and take its coordinates from the elements round it.
void omit_unplaced_sides(Contents& contents, const Warn& warn) {
  std::array<std::vector<Index>, 4> placed;
  int highest = 0;
  for (const Contents::Element& element : contents.elements) {
    if (!has_field(contents.element_headers[element.header], contents.geometry)) continue;
    placed[element.dimension].push_back(element.number);
    highest = std::max(highest, element.dimension);
  }
  for (std::vector<Index>& numbers : placed) numbers = ascending(std::move(numbers));

  std::optional<Origin> first;
  std::erase_if(contents.elements, [&](const Contents::Element& element) {
    if (element.dimension >= highest ||
        find_number(placed[element.dimension], element.number) != no_index)
      return false;
    contents.sides[element.dimension].push_back(element.number);
    if (!first && !contents.element_headers[element.header].layouts.empty()) first = element.origin;
    return true;
  });
  if (first)
    warn("Fields on lines or faces that have no coordinates are left out there\n" + first->place());
}

}  // namespace

void omit_what_cannot_be_held(Contents& contents, const Warn& warn) {
  contents.geometry = chosen_geometry(contents);
  omit_unplaced_nodes(contents, warn);
  omit_fields(contents, warn);
  omit_unplaced_sides(contents, warn);
}

}  // namespace femish::ex
