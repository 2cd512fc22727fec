#pragma once

#include <span>
#include <vector>

#include "basis/quadrature.hpp"
#include "core/text/expression.hpp"
#include "mesh/topology/topology.hpp"

namespace femish {

// Choosing nodes, elements and sides by where they lie. Results may hold repeats.

/// The one point at the middle of an element.
Quadrature centre_rule(const Basis& basis);

/// The end of an element where one xi is 0 or 1.
struct XiEnd {
  int direction;
  int end;
};

/// The element's side at that end; no_index if it has none, as a simplex has none at 1.
int side_at(const Topology& topology, Index element, XiEnd end);

/// Whether the side is not collapsed, and has no neighbour among the marked elements.
bool is_external(const Topology& topology, ElementSide side, const std::vector<bool>& among);

/// For every basis that has a node list.
std::vector<Index> nodes_of(const Mesh& mesh, std::span<const Index> elements);

/// Whether the element's local nodes lie at all these ends, or with no ends on some one side. Only
/// sides on the outside of the elements that are marked in `outside_of` count, unless it is null.
bool lie_at_ends(const Topology& topology, Index element, std::span<const int> locals,
                 std::span<const XiEnd> ends, const std::vector<bool>* outside_of);

/// In each element, the nodes that lie at all these ends. With `only_external`, each end must be on
/// the outside of these elements taken together; with no ends, any such side will do.
std::vector<Index> nodes_at_ends(const Mesh& mesh, std::span<const Index> elements,
                                 std::span<const XiEnd> ends, bool only_external);

/// From one node to the other, along one xi direction. Throws if there is no such way.
std::vector<Index> nodes_between(const Mesh& mesh, Index first, Index last);

/// Keeps the elements that lack a neighbour at all these ends, or with no ends on some side.
void keep_external(const Mesh& mesh, std::vector<Index>& elements, std::span<const XiEnd> ends);

/// Keeps the elements that have one of the lines with these numbers.
void keep_with_lines(const Mesh& mesh, std::vector<Index>& elements,
                     std::span<const Index> numbers);

/// Keeps the elements whose Cartesian centres make the condition other than 0.
void keep_centred(const Mesh& mesh, std::vector<Index>& elements, const Expression& condition);

}  // namespace femish
