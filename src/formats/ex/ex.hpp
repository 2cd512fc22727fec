#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/text/text_file.hpp"
#include "formats/columns.hpp"
#include "formats/ex/names.hpp"

namespace femish {

// The EX files of cm, cmgui and Zinc. Angles are in radians, and derivatives are the nodal ones,
// not multiplied by scale factors.

/// The nodes or elements to write, in order, and what to call them.
struct ExGroup {
  std::string name;
  std::vector<Index> members;
  CoordinateSystem system;
  std::vector<ex::Field> fields;  ///< what to write; if empty, the geometry, fibres and fields
};

/// Added to the numbers written.
struct ExOffsets {
  Offset node = 0;
  Offset line = 0;
  Offset face = 0;
  Offset element = 0;
};

/// Throws unless `offset` leaves the numbers from `lowest` to `highest` such as can be read back.
/// `option` names it in the remedy.
void check_offset(Offset offset, std::string_view option, Offset lowest, Offset highest);

/// With a `version`, counted from 0, each variable has that one alone, or else its first.
void write_exnode(const TextSink& sink, const Mesh& mesh, const ExGroup& group, Offset offset,
                  std::optional<int> version);

/// The elements, after their lines and faces.
void write_exelem(const TextSink& sink, const Mesh& mesh, const ExGroup& group,
                  const ExOffsets& offsets);

/// The one mesh that the files describe between them, with its fibres, fields and groups.
Mesh read_ex(std::span<TextFile> files, const Warn& warn);

}  // namespace femish
