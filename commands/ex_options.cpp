#include "commands/ex_options.hpp"

#include <algorithm>
#include <bit>

namespace femish::commands {

Index ex_offset(const Arguments& arguments, std::string_view option, Index fallback,
                std::span<const Index> numbers) {
  const Index offset = arguments.integer_or(option, fallback);
  if (!numbers.empty())
    check_offset(offset, option, std::ranges::min(numbers), std::ranges::max(numbers));
  return offset;
}

std::string name_for_file(const Arguments& arguments, std::string_view option,
                          std::string_view fallback) {
  std::string name = arguments.text_or(option, fallback);
  if (std::ranges::none_of(name, [](unsigned char letter) { return letter < ' '; })) return name;
  throw Error(fmt::format("The name \"{}\" holds a control character", excerpt(name)))
      .to_fix("remove any line break or tab, as with Perl's chomp");
}

ExGroup ex_group(Session& session, const Arguments& arguments, std::vector<Index> members,
                 std::span<const Index> numbers, Offset offset, RegionSet regions) {
  if (members.empty())
    throw Error("There is nothing to export").to_fix("choose a region or list that has members");
  const std::vector<CoordinateSystem>& systems = session.model->mesh.regions;
  const int first = std::countr_zero(regions);
  const CoordinateSystem& system = systems[first];
  bool interpolates_plainly = true;
  for (int region = first; region < size_of(systems); ++region) {
    if ((regions >> region & 1) == 0) continue;
    interpolates_plainly = interpolates_plainly && systems[region].radial_interpolation == 1;
    if (systems[region].kind == system.kind && systems[region].focus == system.focus) continue;
    throw Error(
        fmt::format("Regions {} and {} have different coordinate systems", first + 1, region + 1))
        .to_fix("export each to a file of its own");
  }
  if (!interpolates_plainly) {
    session.warn(
        fmt::format("EX files can only interpolate {} itself, which changes the shape "
                    "between the nodes",
                    system.name_of(0)));
  }

  const std::string name = arguments.has("autoname")
                               ? fmt::format("region_{}", first + 1)
                               : fmt::format("{}..{}", numbers[members.front()] + offset,
                                             numbers[members.back()] + offset);
  if (arguments.has("as") && arguments.has("autoname"))
    session.warn(R"(The option "autoname" has no effect beside "as")");
  return {name_for_file(arguments, "as", name), std::move(members), system};
}

}  // namespace femish::commands
