#pragma once

#include "core/text/text_file.hpp"
#include "formats/columns.hpp"
#include "physics/fitting/data_points.hpp"

namespace femish {

// CMISS's plain tables of data points (.ipdata) and of their sites (.ipxi).

/// A title, then for each point: label, coordinates, values, and a weight for each of those.
/// `data` has no points yet, and tells how many coordinates and values there are.
DataPoints read_ipdata(TextFile& file, DataPoints data, const Warn& warn);

/// The first `value_count` values are written, times `value_scale`.
void write_ipdata(const TextSink& sink, const DataPoints& data, int value_count,
                  double value_scale);

struct NumberedSite {
  Index number;  ///< of the point or node
  Site site;
};

struct IpxiLayout {
  bool has_faces = false;  ///< the local face follows the element
  int number_width = 7;
};

std::vector<NumberedSite> read_ipxi(TextFile& file, const Mesh& mesh, IpxiLayout layout,
                                    const Warn& warn);
void write_ipxi(const TextSink& sink, const Mesh& mesh, std::span<const NumberedSite> sites,
                IpxiLayout layout);

}  // namespace femish
