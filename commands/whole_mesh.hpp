#pragma once

#include "commands/mesh_options.hpp"

namespace femish::commands {

inline constexpr Option all_regions_option{"r[egion]", Takes::word, "all",
                                           "the command covers every region"};

inline void require_all_regions(const Mesh& mesh, const Arguments& arguments) {
  if (chosen_regions(mesh, arguments).size() == mesh.regions.size()) return;
  throw not_implemented(fmt::format("\"{}\" on part of the regions", arguments.command().name()))
      .to_fix("write: region all");
}

}  // namespace femish::commands
