#pragma once

#include "formats/ex/ex.hpp"
#include "shell/session.hpp"

namespace femish::commands {

// What the commands that export EX files share.

inline constexpr Option ex_name_option{"as", Takes::word, "NAME",
                                       "the group's name; FIRST..LAST by default"};
inline constexpr Option ex_autoname_option{"au[toname]", Takes::nothing, "",
                                           "call the group region_N"};
inline constexpr Option ex_geometry_option{"ge[ometry]", Takes::nothing, "",
                                           "coordinates, fibres and field variables: the default"};
inline constexpr std::string_view ex_cmiss_options =
    "u[sing] iy h[istory] gr[id_numbers] ce[ll] m[aterial] co[ntact] "
    "l[attice] to";

/// The value of an offset option, which must suit all the `numbers` that it is added to.
Index ex_offset(const Arguments& arguments, std::string_view option, Index fallback,
                std::span<const Index> numbers);

/// The option's text, or else `fallback`. Throws if it could break a line of the file.
std::string name_for_file(const Arguments& arguments, std::string_view option,
                          std::string_view fallback);

/// Names the members, which have these `numbers` and lie in these `regions`.
ExGroup ex_group(Session& session, const Arguments& arguments, std::vector<Index> members,
                 std::span<const Index> numbers, Offset offset, RegionSet regions);

}  // namespace femish::commands
