#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "model/renumbering.hpp"
#include "shell/session.hpp"

namespace femish::commands {

// Steps that several commands on a mesh share.

/// Sorted, each once.
template <class Member>
std::vector<Member> ascending(std::vector<Member> members) {
  std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}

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

/// Ascending.
std::vector<Index> nodes_in(const Mesh& mesh, const std::vector<int>& regions);
std::vector<Index> elements_in(const Mesh& mesh, const std::vector<int>& regions);

/// The option's list in the order given, or else all those of the chosen regions.
std::vector<Index> chosen_nodes(const Mesh& mesh, const Arguments& arguments,
                                std::string_view option);
std::vector<Index> chosen_elements(const Mesh& mesh, const Arguments& arguments,
                                   std::string_view option);

std::vector<Index> numbers_of(std::span<const Index> numbers, std::span<const Index> indices);

/// Empty if no element is inverted.
std::string inversion_warning(const Mesh& mesh);

void report_envelope(Session& session, const EnvelopeChange& change);

}  // namespace femish::commands
