#include "distributed/lists.hpp"

#include "basis/sides.hpp"
#include "commands/mesh_options.hpp"
#include "core/text/list_syntax.hpp"
#include "distributed/job.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::distributed {
namespace {

template <class Member>
std::vector<Member> somewhere(const Part& part, std::vector<Member> members,
                              const std::string& list) {
  const bool is_anywhere = part.team().total(size_of(members)) > 0;
  return is_anywhere ? members : commands::not_empty(std::move(members), list);
}

// The numbers of a generated mesh have no gaps, and some rank has the highest.
template <class Select>
std::vector<Index> members_here(const Part& part, std::span<const Index> numbers,
                                std::string_view kind, const std::string& list, Select select) {
  const double highest = part.team().greatest({1.0 * numbers.back()})[0];
  std::vector<Index> members;
  const auto add_number = [&](Index number) {
    if (number < 1 || number > highest) {
      throw Error(fmt::format("{} {} is not defined", kind, number))
          .to_fix(fmt::format("choose from 1 to {:.0f}", highest));
    }
    if (const Index member = find_number(numbers, number); member != no_index)
      members.push_back(member);
  };
  walk_list(list, add_number, [&](const std::string& name) {
    std::ranges::copy(select(name), std::back_inserter(members));
  });
  return members;
}

}  // namespace

std::vector<Index> nodes_here(const Part& part, const Mesh& mesh, const std::string& list) {
  const auto select = [&](const std::string& name) { return select_nodes(mesh, name); };
  const std::vector<Index> nodes = members_here(part, mesh.nodes.numbers, "Node", list, select);
  return somewhere(part, part.as_owners_choose(nodes), list);
}

std::vector<Index> elements_here(const Part& part, const Mesh& mesh, const std::string& list) {
  const auto select = [&](const std::string& name) { return select_elements(mesh, name); };
  return somewhere(
      part, ascending(members_here(part, mesh.elements.numbers, "Element", list, select)), list);
}

std::vector<ElementSide> faces_here(const Part& part, const Mesh& mesh, const std::string& list) {
  walk_list(
      list, [](Index) { throw not_in_parts("Choosing a face by its number"); },
      [](const std::string&) {});
  return somewhere(part, trusted_faces(part, mesh, ascending(select_faces(mesh, list))), list);
}

std::vector<ElementSide> trusted_faces(const Part& part, const Mesh& mesh,
                                       std::vector<ElementSide> faces) {
  const std::vector<Side> sides = sides_of(mesh.bases.front());
  std::erase_if(faces, [&](ElementSide face) {
    const auto is_own = [&](int local) {
      return part.owns_node(mesh.elements.nodes[face.element][local]);
    };
    return !part.owns_element(face.element) && std::ranges::none_of(sides[face.side].nodes, is_own);
  });
  return faces;
}

LocalLists::LocalLists(const Part& part, Mesh& mesh, Request whole)
    : request(std::move(whole)), mesh_(mesh) {
  Groups<Index> nodes;
  Groups<Index> elements;
  Groups<ElementSide> faces;
  for (auto& option : request.options) {
    const std::string name = fmt::format("members_on_this_rank_{}", group_names_.size());
    const auto keep = [&](auto& groups, auto members) {
      if (members.empty()) empty_options_.push_back(option.first);
      groups[name] = std::move(members);
      group_names_.push_back(option.second = name);
    };
    const Takes takes =
        std::ranges::find(request.command->options, option.first, &Option::name)->takes;
    const bool is_keyword =
        option.first == "exclude" && Keyword("ele[ments]").matches(option.second);
    if (takes == Takes::nodes) keep(nodes, nodes_here(part, mesh, option.second));
    if (takes == Takes::elements && !is_keyword)
      keep(elements, elements_here(part, mesh, option.second));
    if (takes == Takes::faces) keep(faces, faces_here(part, mesh, option.second));
  }
  mesh.node_groups.merge(nodes);
  mesh.element_groups.merge(elements);
  mesh.face_groups.merge(faces);
}

LocalLists::~LocalLists() {
  for (const std::string& name : group_names_) {
    mesh_.node_groups.erase(name);
    mesh_.element_groups.erase(name);
    mesh_.face_groups.erase(name);
  }
}

bool LocalLists::is_empty(std::string_view option) const {
  return std::ranges::count(empty_options_, option) > 0;
}

}  // namespace femish::distributed
