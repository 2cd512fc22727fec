#include "commands/commands.hpp"
#include "commands/group/group_options.hpp"
#include "commands/mesh_options.hpp"
#include "commands/option_checks.hpp"
#include "core/marks.hpp"
#include "mesh/topology/numbered_sides.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

// With ends given, only the sides there that have no neighbour among these elements.
std::vector<ElementSide> sides_of_elements(const Mesh& mesh, const Topology& topology,
                                           std::span<const Index> elements,
                                           std::span<const XiEnd> ends) {
  const std::vector<bool> among = marked(elements, mesh.elements.size());
  std::vector<ElementSide> sides;
  for (const Index element : elements) {
    for (int side = 0; ends.empty() && side < size_of(topology.sides(element)); ++side)
      sides.push_back({element, side});
    for (const XiEnd end : ends) {
      const ElementSide side{element, side_at(topology, element, end)};
      if (is_external(topology, side, among)) sides.push_back(side);
    }
  }
  return sides;
}

// Those that xi1, xi2, xi3, low and high allow; none if they are not given.
std::vector<XiEnd> normals_given(const Arguments& arguments) {
  if (arguments.has("low")) refuse_options(arguments, "high", "low");
  const bool names_some = arguments.has("xi1") || arguments.has("xi2") || arguments.has("xi3");
  if (!names_some && (arguments.has("low") || arguments.has("high"))) arguments.require("xi1");
  std::vector<XiEnd> ends;
  for (int direction = 0; direction < 3; ++direction) {
    if (!arguments.has(fmt::format("xi{}", direction + 1))) continue;
    if (!arguments.has("high")) ends.push_back({direction, 0});
    if (!arguments.has("low")) ends.push_back({direction, 1});
  }
  return ends;
}

void filter(std::vector<Index>& faces, const Mesh& mesh, const Topology& topology,
            const NumberedSides& numbered, const Arguments& arguments) {
  const auto keep = [&](auto passes) {
    std::erase_if(faces, [&](Index face) { return !passes(*numbered[face]); });
  };
  const auto is_inside = [&](ElementSide side) { return topology.neighbour(side) != no_index; };
  const bool names_sides = arguments.has("MEMBERS") || !ends_given(arguments, "s").empty();
  if (arguments.has("internal")) {
    refuse_options(arguments, "external", "internal");
    keep(is_inside);
  } else if (arguments.has("external") || (arguments.has("where") && !names_sides)) {
    keep(std::not_fn(is_inside));
  }
  if (const std::vector<XiEnd> ends = normals_given(arguments); !ends.empty()) {
    keep([&](ElementSide side) {
      return std::ranges::any_of(
          ends, [&](XiEnd end) { return side_at(topology, side.element, end) == side.side; });
    });
  }
  if (!arguments.has("where")) return;
  const Expression condition = condition_given(arguments);
  keep([&](ElementSide side) {
    return std::ranges::all_of(topology.sides(side.element)[side.side].nodes, [&](int local) {
      return condition(mesh.position(mesh.elements.nodes[side.element][local])) != 0;
    });
  });
}

void run(Session& session, const Arguments& arguments) {
  session.model->require_elements();
  Mesh& mesh = session.model->mesh;
  require_selection(arguments, "allfaces elements s1 s2 s3 external internal xi1 xi2 xi3 where");
  if (mesh.dimension() == 1)
    throw Error("A 1-D mesh has no faces to choose from").to_fix("group its end nodes instead");
  const Topology topology(mesh);
  const NumberedSides numbered(mesh);
  const auto numbers_of = [&](const std::vector<ElementSide>& sides) {
    std::vector<Index> numbers(sides.size());
    std::ranges::transform(sides, numbers.begin(),
                           [&](ElementSide side) { return numbered.number_of(side); });
    std::erase(numbers, no_index);
    return numbers;
  };

  const std::vector<XiEnd> ends = ends_given(arguments, "s");
  std::vector<Index> faces = numbers_of(
      sides_of_elements(mesh, topology, chosen_elements(mesh, arguments, "elements"), ends));
  if (arguments.has("MEMBERS")) {
    std::vector<Index> members =
        numbers_of(select_faces(mesh, joined(arguments.all("MEMBERS"), ",")));
    if (arguments.has("elements") || arguments.has("region") || !ends.empty())
      keep_among(members, faces, numbered.size());
    faces = std::move(members);
  }
  faces = without_repeats(faces, numbered.size());
  filter(faces, mesh, topology, numbered, arguments);
  if (arguments.has("reverse_selection")) {
    const std::vector<Index> elements = elements_of_regions(mesh, chosen_regions(mesh, arguments));
    std::vector<Index> others = numbers_of(sides_of_elements(mesh, topology, elements, {}));
    drop_among(others, faces, numbered.size());
    faces = std::move(others);
  }

  std::vector<ElementSide> sides(faces.size());
  std::ranges::transform(faces, sides.begin(), [&](Index face) { return *numbered[face]; });
  store_group(session, mesh.face_groups, arguments, "face", std::move(sides));
}

}  // namespace

Command group_faces() {
  return {
      .words = "fem group faces",
      .summary = "Name a selection of faces, or of the sides of a 2-D mesh",
      .stage = "GRFACE",
      .adds = true,
      .options =
          {
              members_option(Takes::faces),
              {"all[faces]", Takes::nothing, "", "all those of the region"},
              {"ele[ments]", Takes::elements, "LIST", "those of these elements"},
              end_option("s1", "those at that end of xi1, on the outside of the elements"),
              end_option("s2", "likewise"),
              end_option("s3", "likewise"),
              {"ext[ernal]", Takes::nothing, "", "those that have one element"},
              {"int[ernal]", Takes::nothing, "", "those that have two"},
              {"xi1", Takes::nothing, "", "those across xi1 in their first element"},
              {"xi2", Takes::nothing, "", "likewise"},
              {"xi3", Takes::nothing, "", "likewise"},
              {"low", Takes::nothing, "", "at xi = 0"},
              {"high", Takes::nothing, "", "at xi = 1"},
              {"where", Takes::expression, "CONDITION", "exterior ones whose nodes all meet it"},
              {"rev[erse_selection]", Takes::nothing, "", "all the others instead"},
              group_name_option,
              unsorted_option,
              regions_option,
          },
      .details = "Numbers are those that `fem list faces` shows: in a 2-D mesh, line numbers.",
      .example = "fem group faces where \"x < 0.001\" as left",
      .action = run};
}

}  // namespace femish::commands
