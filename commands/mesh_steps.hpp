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

/// Makes the group that the option `as` names, or with ;add extends it.
void define_group(Groups<Index>& groups, const Arguments& arguments, std::vector<Index> members);

/// Empty if no element is inverted.
std::string inversion_warning(const Mesh& mesh);

void report_envelope(Session& session, const EnvelopeChange& change);

}  // namespace femish::commands
