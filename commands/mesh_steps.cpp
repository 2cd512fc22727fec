#include "commands/mesh_steps.hpp"

#include "mesh/inversion.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {

void define_group(Groups<Index>& groups, const Arguments& arguments, std::vector<Index> members) {
  const std::string key = group_key(arguments.text("as"));
  members = not_empty(std::move(members), arguments.text("MEMBERS"));
  if (const auto earlier = groups.find(key); arguments.adds() && earlier != groups.end()) {
    members.insert(members.end(), earlier->second.begin(), earlier->second.end());
  }
  groups[key] = ascending(std::move(members));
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
