#pragma once

#include <map>
#include <vector>

#include "mesh/editing/rearrange.hpp"
#include "params/ledger.hpp"
#include "physics/fitting/fit.hpp"
#include "physics/fitting/projection.hpp"

namespace femish {

namespace parameter {

inline constexpr std::string_view data_points = "NDM";
inline constexpr std::string_view use_data = "USE_DATA";

}  // namespace parameter

Demands data_demands(Offset point_count);

/// One class's fit, and what has come of it.
struct FitState {
  Fit fit;

  /// Whether a geometric fit keeps its result here, and leaves the model's field variables alone.
  bool has_own_storage = false;
  std::vector<NodalVariable> own_result;  ///< by coordinate; empty until it is solved

  /// Solved since the mesh last moved. A geometric fit then starts from its last result.
  bool is_fresh = false;
};

/// Data points, their projections and the fits.
struct Fitting {
  DataPoints data;
  std::vector<Site> sites;         ///< by point; empty until xi is defined
  std::vector<Search> searches;    ///< those that gave the sites, in order
  std::vector<ElementSide> faces;  ///< that the points were projected onto, if they were
  std::map<Index, Site> node_sites;

  std::map<int, FitState> fits;  ///< by class
  int latest_class = 1;          ///< of the last fit defined
  DataKind latest_kind = DataKind::field;

  // Each throws an error that names the command which must come first.
  void require_data() const;
  void require_sites() const;
  void require_node_sites() const;
  FitState& required_fit(int problem_class);

  /// Null if there is none.
  const Fit* latest_fit() const;

  void forget_sites();

  /// The mesh has other elements.
  void forget_mesh();

  /// The same elements have moved or renumbered nodes.
  void follow_nodes(const NewOfOld& new_of_old);
};

}  // namespace femish
