#pragma once

#include "commands/mesh_commit.hpp"
#include "model/fitting.hpp"

namespace femish::commands {

// Steps that the commands on data points share.

inline constexpr Option data_kind_option{"KIND", Takes::choice,
                                         "g[eometry]|fie[ld]|fib[re]|sh[eet]",
                                         "what the points measure; geometry by default"};
inline constexpr Option degrees_option{"deg[rees]", Takes::nothing, "",
                                       "the file's angles are in degrees, not radians"};
inline constexpr Option append_option{"ap[pend]", Takes::nothing, "", "keep the points there are",
                                      "_lr"};
inline constexpr Option data_group_option{"as", Takes::word, "GROUP", "name the new points", "_lr"};
inline constexpr Option points_option{"da[ta]", Takes::word, "LIST",
                                      "only these points, by position or group"};
inline constexpr Option deformed_option{"def[ormed]", Takes::nothing, "",
                                        "use the solution's deformed geometry"};

DataKind kind_of(const Arguments& arguments, DataKind fallback);

/// The size of the file's unit of angle, in radians.
double unit_of_values(const Arguments& arguments, DataKind kind);

/// Commits points that were read, with the options `degrees`, `append` and `as`.
void adopt_data(Session& session, const Arguments& arguments, DataPoints read);

/// The option's list without repeats, or else all the points.
std::vector<Index> chosen_points(const DataPoints& data, const Arguments& arguments,
                                 std::string_view option);

/// The option `elements` without repeats, or else the region's elements of the highest dimension.
std::vector<Index> elements_to_fit(const Mesh& mesh, const Arguments& arguments);

/// Each once, as its first element has it, in the order given.
std::vector<ElementSide> distinct_faces(const Mesh& mesh, std::span<const ElementSide> faces);

/// The model's mesh, or under `deformed_option` the solution's.
class ChosenGeometry {
 public:
  ChosenGeometry(Model& model, const Arguments& arguments);
  const Mesh& operator*() const { return deformed_ ? *deformed_ : undeformed_; }

 private:
  const Mesh& undeformed_;
  std::optional<Mesh> deformed_;
};

/// For a command whose `region` is checked but chooses nothing.
void note_that_regions_share_points(Session& session, const Arguments& arguments);

}  // namespace femish::commands
