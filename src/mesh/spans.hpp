#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/text/expression.hpp"
#include "mesh/editing/rearrange.hpp"

namespace femish {

// A node group's members do not say what lies between them: in a strip one element thick, the two
// long sides have the same nodes as the whole. Its spans do. Each is the nodes of an edge, a face
// or some elements that the group stands for, and a new node joins if one holds both ends of its
// row.

/// An element, or one of its faces or edges.
struct ElementPart {
  Index element;
  int dimension;
  std::span<const int> locals;
  std::span<const Index> nodes;
};

using PartTest = std::function<bool(const ElementPart&)>;

/// The parts that have all their nodes among the members, and pass every test.
Spans spans_among(const Mesh& mesh, std::span<const Index> members,
                  std::span<const PartTest> tests);

/// Passes the parts that lie within a span.
PartTest within(Spans spans);

/// Passes the parts whose middles meet the condition that chose the members, and those that fail
/// only by being chords of a curved line or surface.
PartTest meeting(const Mesh& mesh, std::span<const Index> members, const Expression& condition);

/// Whether the node group is just the nodes of the face or element group of the same name.
bool mirrors_faces(const Mesh& mesh, const std::string& group);
bool mirrors_elements(const Mesh& mesh, const std::string& group);

/// Those that were stored, or of the faces or elements that it mirrors. Failing that, nodes that
/// make up some exterior faces stand for those, and any others for all that lies between them.
Spans spans_of_group(const Mesh& mesh, const std::string& group);
Spans spans_of_list(const Mesh& mesh, std::string_view list);

/// Keeps the spans of the two apart.
Spans united(Spans first, const Spans& second);

/// Adds a node that is newer than any, if a span holds both ends. Returns whether one does.
bool add_between(Spans& spans, const std::array<Index, 2>& ends, Index node);

void follow_nodes(Spans& spans, const NewOfOld& new_of_old);

}  // namespace femish
