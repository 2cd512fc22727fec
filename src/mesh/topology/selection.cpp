#include "mesh/topology/selection.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/text/list_syntax.hpp"
#include "core/text/text.hpp"
#include "mesh/topology/boundary.hpp"
#include "mesh/topology/numbered_sides.hpp"

namespace femish {
namespace {

template <class Member>
std::vector<std::string> names_in(const Groups<Member>& groups, std::string_view built_in) {
  std::vector<std::string> names;
  for (const auto& group : groups) names.push_back(group.first);
  for (const std::string_view name : split(built_in)) {
    if (!groups.contains(std::string(name))) names.emplace_back(name);
  }
  return names;
}

Error unknown_group(const std::string& name, std::string_view kind,
                    const std::vector<std::string>& known) {
  const std::optional<std::string> meant = likely_meant(name, known);
  return Error(fmt::format("\"{}\" is not {} group", excerpt(name), kind))
      .because(meant ? fmt::format("Did you mean \"{}\"?", *meant) : "")
      .to_fix("use one of: " + joined(known, ", "));
}

Index index_of(std::span<const Index> numbers, Index number, std::string_view kind) {
  const Index index = find_number(numbers, number);
  if (index != no_index) return index;
  throw Error(fmt::format("{} {} is not defined", kind, number))
      .to_fix(fmt::format("choose among those that `fem list {}s` shows", lower_case(kind)));
}

// An imported group's name has underscores for its blanks. Between commas, the blanks will do too.
template <class Member>
std::string with_names_joined(std::string_view list, const Groups<Member>& groups) {
  std::vector<std::string> items;
  for (const std::string_view item : split(list, ",")) {
    const std::vector<std::string_view> words = split(item);
    const std::string key = lower_case(joined({words.begin(), words.end()}, "_"));
    items.push_back(groups.contains(key) ? key : std::string(item));
  }
  return joined(items, ",");
}

// `numbered` gives the member with a number; `built_in`, the members of a name that no group has.
template <class Member, class Numbered, class BuiltIn>
std::vector<Member> select(std::string_view list, const Groups<Member>& groups, Numbered numbered,
                           BuiltIn built_in) {
  std::vector<Member> members;
  const auto add_group = [&](const std::string& name) {
    const auto group = groups.find(lower_case(name));
    const std::vector<Member> more = group != groups.end() ? group->second : built_in(name);
    members.insert(members.end(), more.begin(), more.end());
  };
  walk_list(
      with_names_joined(list, groups), [&](Index number) { members.push_back(numbered(number)); },
      add_group);
  return members;
}

}  // namespace

std::vector<Index> select_nodes(const Mesh& mesh, std::string_view list) {
  const auto numbered = [&](Index number) { return index_of(mesh.nodes.numbers, number, "Node"); };
  return select(list, mesh.node_groups, numbered, [&](const std::string& name) {
    if (is_among(lower_case(name), "all all_nodes")) return first_indices(mesh.nodes.size());
    if (lower_case(name) != "boundary") throw unknown_group(name, "a node", node_group_names(mesh));
    return nodes_on(mesh, exterior_sides(mesh));
  });
}

NodeList node_list(const Mesh& mesh, std::string_view list) {
  NodeList items;
  walk_list(
      with_names_joined(list, mesh.node_groups),
      [&](Index number) { items.numbered.push_back(index_of(mesh.nodes.numbers, number, "Node")); },
      [&](const std::string& name) { items.names.push_back(lower_case(name)); });
  return items;
}

std::vector<Index> select_elements(const Mesh& mesh, std::string_view list) {
  const auto numbered = [&](Index number) {
    return index_of(mesh.elements.numbers, number, "Element");
  };
  return select(list, mesh.element_groups, numbered, [&](const std::string& name) {
    if (is_among(lower_case(name), "all all_elements")) return first_indices(mesh.elements.size());
    throw unknown_group(name, "an element", element_group_names(mesh));
  });
}

std::vector<ElementSide> select_faces(const Mesh& mesh, std::string_view list) {
  std::optional<NumberedSides> sides;
  const auto numbered = [&](Index number) {
    if (!sides) sides.emplace(mesh);
    const bool exists = number >= 1 && number <= sides->size();
    if (const auto side = exists ? (*sides)[number - 1] : std::nullopt) return *side;
    throw Error(fmt::format("Face {} is not defined", number))
        .because(exists ? "That number belongs to a whole element, and not to a side of one." : "")
        .to_fix("choose among those that `fem list faces` shows, or name a group: " +
                joined(face_group_names(mesh), ", "));
  };
  return select(list, mesh.face_groups, numbered, [&](const std::string& name) {
    if (lower_case(name) != "boundary") throw unknown_group(name, "a face", face_group_names(mesh));
    return exterior_sides(mesh);
  });
}

std::vector<Index> select_lines(Index line_count, std::span<const Index> numbers) {
  std::vector<Index> lines;
  for (const Index number : numbers) {
    if (number < 1 || number > line_count) {
      throw Error(fmt::format("Line {} is not defined", number))
          .to_fix(fmt::format("choose from 1 to {}", line_count));
    }
    lines.push_back(number - 1);
  }
  return lines;
}

std::vector<Index> select_rows(Index row_count, std::string_view list) {
  const auto numbered = [&](Index number) {
    if (number >= 1 && number <= row_count) return number - 1;
    throw Error(fmt::format("There is no row {}", number))
        .to_fix(fmt::format("choose from 1 to {}", row_count));
  };
  return select(list, Groups<Index>(), numbered, [&](const std::string& name) {
    if (lower_case(name) != "all") throw unknown_group(name, "a row", {"all"});
    return first_indices(row_count);
  });
}

std::string group_key(std::string_view name) {
  if (name.empty() || is_digit(name[0]) || name[0] == '-' || name[0] == '+' ||
      name.find_first_of(" \t,:") != std::string_view::npos ||
      name.find("..") != std::string_view::npos) {
    throw Error(fmt::format("\"{}\" cannot name a group", excerpt(name)))
        .to_fix("start with a letter, and use no blank, comma, colon or \"..\"");
  }
  return lower_case(name);
}

std::vector<std::string> node_group_names(const Mesh& mesh) {
  return names_in(mesh.node_groups, "boundary all");
}

std::vector<std::string> element_group_names(const Mesh& mesh) {
  return names_in(mesh.element_groups, "all");
}

std::vector<std::string> face_group_names(const Mesh& mesh) {
  return names_in(mesh.face_groups, "boundary");
}

}  // namespace femish
