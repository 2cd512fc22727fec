#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "mesh/mesh.hpp"

namespace femish {

// Adding, replacing and reordering nodes and elements, so that whatever refers to them follows.

/// For each old index, the new one; no_index for a node or element that is gone.
using NewOfOld = std::vector<Index>;

/// Matches two ascending lists of numbers.
NewOfOld match_numbers(std::span<const Index> old_numbers, std::span<const Index> new_numbers);

/// Replaces each index by its new one, and drops those that are gone.
void follow(std::vector<Index>& indices, const NewOfOld& new_of_old);

/// Throws if ascending `numbers` would then fall below 1 or overflow. `kind` is "node" or
/// "element".
void add_offset(std::span<Index> numbers, Index offset, std::string_view kind);

/// The positions in `numbers` by ascending number. Of equal numbers, the last is kept.
std::vector<Index> ascending_order(std::span<const Index> numbers);

/// The chosen ones, in the order given.
Nodes picked(const Nodes& nodes, std::span<const Index> chosen);
Elements picked(const Elements& elements, std::span<const Index> chosen);

/// `nodes` once a region has been given the coordinates of `read`, in place of its own nodes unless
/// `adds`. A node that was there already keeps its fibres, fields and other regions.
Nodes merged(const Nodes& nodes, Nodes read, int region, bool adds);

/// The same for elements, where one of `read` replaces any that has its number.
Elements merged(const Elements& elements, Elements read, int region, bool adds);

/// Gives the mesh other nodes. False if some elements had to go, because a node or a version of
/// theirs is gone.
bool replace_nodes(Mesh& mesh, Nodes nodes, const NewOfOld& new_of_old);

/// Gives the mesh other elements. Element groups keep the numbers that still exist.
void replace_elements(Mesh& mesh, Elements elements);

/// Numbers the nodes from 1 in a new order.
void reorder_nodes(Mesh& mesh, const NewOfOld& new_of_old);

}  // namespace femish
