#pragma once

#include <string>
#include <vector>

#include "core/ascending.hpp"
#include "mesh/numbers.hpp"
#include "mesh/regions.hpp"
#include "model/renumbering.hpp"
#include "shell/session.hpp"

namespace femish::commands {

// Steps that several commands on a mesh share.

/// `members`, which the user wrote as `list`.
template <class Member>
std::vector<Member> not_empty(std::vector<Member> members, const std::string& list) {
  if (!members.empty()) return members;
  throw Error(fmt::format("The list \"{}\" is empty", excerpt(list)))
      .to_fix("name a group that has members, and let each range ascend");
}

inline constexpr Option regions_option{"r[egion]", Takes::word, "LIST|all",
                                       "which regions; the first by default"};

/// Those that `regions_option` names, counted from 0.
std::vector<int> chosen_regions(const Mesh& mesh, const Arguments& arguments);

/// The same, for a command that works on one.
int chosen_region(const Mesh& mesh, const Arguments& arguments);

/// The option's list in the order given, or else all those of the chosen regions.
std::vector<Index> chosen_nodes(const Mesh& mesh, const Arguments& arguments,
                                std::string_view option);
std::vector<Index> chosen_elements(const Mesh& mesh, const Arguments& arguments,
                                   std::string_view option);

/// Empty if no element is inverted.
std::string inversion_warning(const Mesh& mesh);

void report_envelope(Session& session, const EnvelopeChange& change);

}  // namespace femish::commands
