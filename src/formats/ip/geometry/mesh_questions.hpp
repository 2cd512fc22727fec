#pragma once

#include <span>
#include <string_view>

#include "formats/ip/geometry/mesh_file.hpp"

namespace femish {

// What the mesh types of an .ipmesh share.

/// Reals in cm's 12 columns if those hold them exactly. Any left unanswered keep their values.
void ask_reals(Dialogue& dialogue, std::string_view label, std::string_view shown_fallback,
               std::span<double> values, Manner manner = {});

void ask_positive(Dialogue& dialogue, std::string_view label, std::string_view shown_fallback,
                  double& value, Manner manner = {});

/// The record at `place`, which is added only as it is asked for, so a false count costs nothing.
template <class Record>
Record& record_at(std::vector<Record>& records, Index place, const Record& fallback = {}) {
  if (place == size_of(records)) records.push_back(fallback);
  return records[place];
}

void triangles_dialogue(Dialogue& dialogue, const Mesh& mesh, int region, MeshAnswers& answers);

}  // namespace femish
