#include "commands/group/group_steps.hpp"

#include <set>

#include "core/marks.hpp"
#include "mesh/selection.hpp"

namespace femish::commands {

void require_selection(const Arguments& arguments, std::string_view options) {
  const auto is_given = [&](std::string_view option) { return arguments.has(option); };
  if (std::ranges::none_of(split(options), is_given)) arguments.require("MEMBERS");
}

std::vector<XiEnd> ends_given(const Arguments& arguments, std::string_view prefix) {
  std::vector<XiEnd> ends;
  for (int direction = 0; direction < 3; ++direction) {
    const std::string option = fmt::format("{}{}", prefix, direction + 1);
    for (const std::string& value : arguments.all(option)) {
      if (value != "0" && value != "1") {
        throw Error(fmt::format("{} cannot be \"{}\"", option, excerpt(value)))
            .to_fix(fmt::format("write {0}=0 or {0}=1", option));
      }
      ends.push_back({direction, value == "1" ? 1 : 0});
    }
  }
  return ends;
}

// Outside quotes an equals sign separates words, so that x==1 would arrive as x alone.
Expression condition_given(const Arguments& arguments) {
  const std::string text = arguments.text("where");
  if (text.find_first_of("<>=") != std::string::npos) return Expression(text);
  throw Error(fmt::format("The condition \"{}\" compares nothing", excerpt(text)))
      .to_fix("put all of it in quotes, as in: where \"x <= 0.5\"");
}

void keep_among(std::vector<Index>& members, std::span<const Index> others, Index count) {
  const std::vector<bool> is_among = marked(others, count);
  std::erase_if(members, [&](Index member) { return !is_among[member]; });
}

void drop_among(std::vector<Index>& members, std::span<const Index> others, Index count) {
  const std::vector<bool> is_among = marked(others, count);
  std::erase_if(members, [&](Index member) { return is_among[member]; });
}

EmptySelection::EmptySelection(std::string_view kind)
    : Error(Error(fmt::format("The selection is empty, so there is no {} to group", kind))
                .to_fix("let each range ascend, loosen the conditions, and compare reals with a "
                        "margin")) {}

template <class Member>
void store_group(Session& session, Groups<Member>& groups, const Arguments& arguments,
                 std::string_view kind, std::vector<Member> members) {
  const std::string key = wanted_group_key(groups, arguments, kind);
  if (members.empty()) throw EmptySelection(kind);
  if (const auto earlier = groups.find(key); arguments.adds() && earlier != groups.end())
    members.insert(members.begin(), earlier->second.begin(), earlier->second.end());
  if (arguments.has("unsorted")) {
    std::set<Member> seen;
    std::erase_if(members, [&](const Member& member) { return !seen.insert(member).second; });
  } else {
    members = ascending(std::move(members));
  }
  groups[key] = std::move(members);
  if (!arguments.has("as")) session.console.print(listed("group", key));
}

template void store_group(Session&, Groups<Index>&, const Arguments&, std::string_view,
                          std::vector<Index>);
template void store_group(Session&, Groups<ElementSide>&, const Arguments&, std::string_view,
                          std::vector<ElementSide>);

}  // namespace femish::commands
