#include "commands/commands.hpp"
#include "commands/families/family.hpp"
#include "commands/families/finite_points.hpp"

namespace femish::commands {
namespace {

void run(Session& session, const Arguments& arguments) {
  family_of(*session.model).list_stress(session, arguments);
}

Command listing(std::string_view words, std::string_view stage, std::string_view extension) {
  std::vector<Option> options{
      {"e[lements]", Takes::elements, "LIST", "which; all by default"},
      {"f[ull]", Takes::nothing, "", "with the extreme principal values"},
      region_option,
      class_option,
  };
  std::ranges::copy(finite_point_options(stage == "LISTRA"), std::back_inserter(options));
  return {.words = words,
          .summary = "Show the strain and stress at each Gauss point",
          .stage = stage,
          .file = listing_file(extension),
          .options = options,
          .details = "Linear elasticity has one listing for both, in cm's layout.",
          .example = words,
          .action = run};
}

}  // namespace

Command list_stress() { return listing("fem list stress", "LISTRE", "opstre"); }
Command list_strain() { return listing("fem list strain", "LISTRA", "opstra"); }

}  // namespace femish::commands
