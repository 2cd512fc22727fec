#pragma once

#include <vector>

#include "formats/ip/answerers.hpp"
#include "mesh/mesh.hpp"

namespace femish {

// The geometry formats. To write, pass what there is; to read, pass an empty container. Nodes and
// elements come back by ascending number.

inline constexpr IpFormat coordinates_format{"ipcoor", 1};
inline constexpr IpFormat bases_format{"ipbase", 2};
inline constexpr IpFormat nodes_format{"ipnode", 2};
inline constexpr IpFormat elements_format{"ipelem", 2};

void coordinates_dialogue(Dialogue& dialogue, int& coordinate_count);

/// Throws for any system in the menu of an .ipcoor but the first, rectangular Cartesian.
void require_cartesian(int system);

void bases_dialogue(Dialogue& dialogue, std::vector<Basis>& bases);

void nodes_dialogue(Dialogue& dialogue, Nodes& nodes);

/// `mesh` supplies the bases and nodes. `node_offset` is added to the node numbers in the file.
void elements_dialogue(Dialogue& dialogue, const Mesh& mesh, Elements& elements,
                       Index node_offset = 0);

}  // namespace femish
