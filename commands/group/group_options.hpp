#pragma once

#include "commands/mesh_options.hpp"
#include "mesh/topology/selection.hpp"
#include "mesh/topology/selection_by_place.hpp"

namespace femish::commands {

// What the three group commands share. Their keywords need three letters, so that a short group
// name in a list is not taken for one.

inline constexpr Option group_name_option{"as", Takes::word, "GROUP", "the name, in any case"};
inline constexpr Option unsorted_option{"uns[orted]", Takes::nothing, "", "keep the order given"};

constexpr Option members_option(Takes kind) {
  return {"MEMBERS", kind, "LIST", "those to choose from; all by default", "", true};
}

constexpr Option end_option(std::string_view keyword, std::string_view help) {
  return {keyword, Takes::integer, "0|1", help, "", true};
}

/// Throws unless the command has members, or one of these blank-separated options.
void require_selection(const Arguments& arguments, std::string_view options);

/// Those given as PREFIX1=0, PREFIX3=1 and so on.
std::vector<XiEnd> ends_given(const Arguments& arguments, std::string_view prefix);

/// That of the option `where`.
Expression condition_given(const Arguments& arguments);

/// Keeps those that are among `others`, or those that are not. All are below `count`.
void keep_among(std::vector<Index>& members, std::span<const Index> others, Index count);
void drop_among(std::vector<Index>& members, std::span<const Index> others, Index count);

struct EmptySelection : Error {
  explicit EmptySelection(std::string_view kind);
};

/// The key of the group that `as` names; by default KIND_N, with the first N that is free.
template <class Member>
std::string wanted_group_key(const Groups<Member>& groups, const Arguments& arguments,
                             std::string_view kind) {
  if (arguments.adds() || arguments.has("as")) return group_key(arguments.text("as"));
  for (std::size_t count = groups.size() + 1;; ++count) {
    std::string name = fmt::format("{}_{}", kind, count);
    if (!groups.contains(name)) return name;
  }
}

/// Makes the group that `as` names, or with ;add extends it. `kind` is "node", "element" or "face".
template <class Member>
void store_group(Session& session, Groups<Member>& groups, const Arguments& arguments,
                 std::string_view kind, std::vector<Member> members);

}  // namespace femish::commands
