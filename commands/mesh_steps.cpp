#include "commands/mesh_steps.hpp"

#include "core/list_syntax.hpp"
#include "mesh/inversion.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {

std::vector<int> chosen_regions(const Mesh& mesh, const Arguments& arguments) {
  const std::string list = arguments.text_or("region", "1");
  if (Keyword("a[ll]").matches(list)) return first_indices(size_of(mesh.regions));
  std::vector<int> regions = ascending(not_empty(parse_integers(list), list));
  for (int& region : regions) {
    if (region < 1 || region > size_of(mesh.regions)) {
      throw Error(fmt::format("Region {} is not defined", region))
          .to_fix(fmt::format("choose from 1 to {}, or first: fem define regions;r;NAME",
                              mesh.regions.size()));
    }
    --region;
  }
  return regions;
}

int chosen_region(const Mesh& mesh, const Arguments& arguments) {
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  if (regions.size() > 1)
    throw not_implemented(
        fmt::format("\"{}\" on several regions at once", arguments.command().name()));
  return regions.front();
}

std::vector<Index> nodes_in(const Mesh& mesh, const std::vector<int>& regions) {
  std::vector<Index> nodes = first_indices(mesh.nodes.size());
  std::erase_if(nodes, [&](Index node) {
    return std::none_of(regions.begin(), regions.end(),
                        [&](int region) { return mesh.nodes.is_in(node, region); });
  });
  return nodes;
}

std::vector<Index> elements_in(const Mesh& mesh, const std::vector<int>& regions) {
  std::vector<Index> elements = first_indices(mesh.elements.size());
  std::erase_if(elements, [&](Index element) {
    return std::count(regions.begin(), regions.end(), mesh.elements.region_of(element)) == 0;
  });
  return elements;
}

std::vector<Index> chosen_nodes(const Mesh& mesh, const Arguments& arguments,
                                std::string_view option) {
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  return arguments.has(option) ? select_nodes(mesh, arguments.text(option))
                               : nodes_in(mesh, regions);
}

std::vector<Index> chosen_elements(const Mesh& mesh, const Arguments& arguments,
                                   std::string_view option) {
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  return arguments.has(option) ? select_elements(mesh, arguments.text(option))
                               : elements_in(mesh, regions);
}

std::vector<Index> numbers_of(std::span<const Index> numbers, std::span<const Index> indices) {
  std::vector<Index> result;
  result.reserve(indices.size());
  for (const Index index : indices) result.push_back(numbers[index]);
  return result;
}

std::string inversion_warning(const Mesh& mesh) {
  const std::vector<Index> inverted = inverted_elements(mesh);
  return inverted.empty() ? "" : describe_inverted(mesh, inverted);
}

void report_envelope(Session& session, const EnvelopeChange& change) {
  session.console.print(listed("band before", change.before.band) +
                        listed("band after", change.after.band) +
                        listed("profile before", change.before.profile) +
                        listed("profile after", change.after.profile));
}

}  // namespace femish::commands
