#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "formats/columns.hpp"
#include "mesh/sampled_field.hpp"

namespace femish {

/// What to draw. `nodes` must include those of the elements.
struct VtkSubject {
  const Mesh& mesh;
  std::vector<Index> nodes;
  std::vector<Index> elements;
  std::vector<SampledField> fields;
};

/// How several processes, each with its own subject, write one file. They all call `write_vtk`.
/// The defaults are those of one process.
struct VtkAuthors {
  struct Tally {
    Offset before = 0;  ///< the sum of a count over the authors before this one
    Offset total = 0;
  };
  using Entries = std::function<void(const TextSink&)>;

  std::function<Tally(Offset own)> tally = [](Offset own) { return Tally{0, own}; };

  /// Sends every author's entries of an array to the sink.
  std::function<void(const TextSink&, const Entries& own)> write_in_turn =
      [](const TextSink& sink, const Entries& own) { own(sink); };
};

/// Writes a .vtu file in Cartesian coordinates, with a cell for each element. The nodes are the
/// first points, in order, and curved cells add more. Points carry `node_number`, the solved
/// fields, and the mesh's fibres and field variables; cells carry `element_number`.
void write_vtk(const TextSink& sink, const VtkSubject& subject, const VtkAuthors& authors = {});

struct VtkSeriesEntry {
  double time;
  std::string file_name;
};

/// Writes a .pvd file, which plays .vtu files in turn.
void write_vtk_series(const TextSink& sink, std::span<const VtkSeriesEntry> entries);

/// Whether this line of such a .pvd file is the entry for that file.
bool plays_file(std::string_view line, std::string_view file_name);

}  // namespace femish
