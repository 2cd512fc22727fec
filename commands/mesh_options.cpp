#include "commands/mesh_options.hpp"

#include "core/text/list_syntax.hpp"
#include "mesh/geometry/inversion.hpp"
#include "mesh/topology/selection.hpp"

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

std::vector<Index> chosen_nodes(const Mesh& mesh, const Arguments& arguments,
                                std::string_view option) {
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  return arguments.has(option) ? select_nodes(mesh, arguments.text(option))
                               : nodes_of_regions(mesh, regions);
}

std::vector<Index> chosen_elements(const Mesh& mesh, const Arguments& arguments,
                                   std::string_view option) {
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  return arguments.has(option) ? select_elements(mesh, arguments.text(option))
                               : elements_of_regions(mesh, regions);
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
