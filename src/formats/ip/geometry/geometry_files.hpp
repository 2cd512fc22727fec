#pragma once

#include <span>
#include <vector>

#include "formats/ip/answerers.hpp"
#include "mesh/nodal_values.hpp"

namespace femish {

// The geometry formats, each for one region. To write, pass what there is; to read, pass an empty
// container. Nodes and elements come back by ascending number.

inline constexpr IpFormat regions_format{"ipregi", 1};
inline constexpr IpFormat coordinates_format{"ipcoor", 1};
inline constexpr IpFormat bases_format{"ipbase", 2};
inline constexpr IpFormat nodes_format{"ipnode", 2};
inline constexpr IpFormat elements_format{"ipelem", 2};
inline constexpr IpFormat lines_format{"ipline", 1};
inline constexpr IpFormat fibres_format{"ipfibr", 3};
inline constexpr IpFormat fields_format{"ipfiel", 3};
inline constexpr IpFormat element_fibres_format{"ipelfb", 1};
inline constexpr IpFormat element_fields_format{"ipelfd", 1};

void regions_dialogue(Dialogue& dialogue, Index& region_count);

void coordinates_dialogue(Dialogue& dialogue, int region, CoordinateSystem& system,
                          int& coordinate_count);

/// From its number in the menu of an .ipcoor.
CoordinateSystem::Kind coordinate_kind(int choice);

void bases_dialogue(Dialogue& dialogue, std::vector<Basis>& bases);

/// A prolate system's focus is asked for here, and not with the coordinates.
void nodes_dialogue(Dialogue& dialogue, CoordinateSystem& system, Nodes& nodes);

/// `mesh` supplies the bases and nodes. `node_offset` is added to the node numbers in the file.
void elements_dialogue(Dialogue& dialogue, const Mesh& mesh, int region, Elements& elements,
                       Index node_offset = 0);

/// `region_nodes` are the numbers that may appear. Fields are numbered on from `first_number`.
void fibres_dialogue(Dialogue& dialogue, std::span<const Index> region_nodes, NodalValues& fibres);
void fields_dialogue(Dialogue& dialogue, std::span<const Index> region_nodes, int first_number,
                     int usual_count, NodalValues& fields);

/// Field variables that are constant in each of some elements.
struct ElementConstants {
  Array<Index> numbers;
  std::vector<std::vector<double>> variables;
};

void element_fields_dialogue(Dialogue& dialogue, std::span<const Index> region_elements,
                             int usual_count, ElementConstants& fields);

/// How elements interpolate the mesh's fibres or fields. `records` are the region's elements, which
/// the dialogue edits. With `is_writing` it asks only about those that have such variables.
void element_variables_dialogue(Dialogue& dialogue, const Mesh& mesh, Variable::Kind kind,
                                bool is_writing, std::vector<ElementRecord>& records);

/// The scale factors of the bases that read them in. It asks for those of `elements`, but a file
/// may give others too.
void lines_dialogue(Dialogue& dialogue, Mesh& mesh, std::span<const Index> elements);

/// Which lines of those elements are others reversed.
void line_mappings_dialogue(Dialogue& dialogue, Mesh& mesh, std::span<const Index> elements);

}  // namespace femish
