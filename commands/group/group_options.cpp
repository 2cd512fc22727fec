#include "commands/group/group_options.hpp"

#include <set>

#include "core/marks.hpp"
#include "mesh/spans.hpp"
#include "mesh/topology/selection.hpp"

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

namespace {

// The kinds of group, "node" and others, that a generator or a file made as one under this name.
std::vector<std::string> kinds_made_together(const Mesh& mesh, const std::string& key) {
  if (!mesh.node_groups.contains(key) || mesh.node_spans.contains(key)) return {};
  std::vector<std::string> kinds;
  if (mirrors_faces(mesh, key)) kinds.emplace_back("face");
  if (mirrors_elements(mesh, key)) kinds.emplace_back("element");
  if (!kinds.empty()) kinds.emplace_back("node");
  return kinds;
}

void warn_if_parted(Session& session, const std::string& key, std::string_view kind,
                    std::vector<std::string> kinds) {
  const Mesh& mesh = session.model->mesh;
  std::erase(kinds, kind);
  const auto agrees = [&](std::string_view other) {
    return other == "node" || (other == "face" ? mirrors_faces : mirrors_elements)(mesh, key);
  };
  if (kinds.empty() || (agrees(kind) && std::ranges::all_of(kinds, agrees))) return;
  session.warn(
      fmt::format("The name {} now means one place in a list of {}s, and another in a list of {}s\n"
                  "To fix: choose another name",
                  key, kind, joined(kinds, "s or ")));
}

}  // namespace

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
  std::vector<std::string> kinds = kinds_made_together(session.model->mesh, key);
  groups[key] = std::move(members);
  warn_if_parted(session, key, kind, std::move(kinds));
  if (!arguments.has("as")) session.console.print(listed("group", key));
}

template void store_group(Session&, Groups<Index>&, const Arguments&, std::string_view,
                          std::vector<Index>);
template void store_group(Session&, Groups<ElementSide>&, const Arguments&, std::string_view,
                          std::vector<ElementSide>);

}  // namespace femish::commands
