#include <fmt/core.h>

#include <algorithm>

#include "core/interrupt.hpp"
#include "formats/ex/element_header.hpp"
#include "formats/ex/ex.hpp"
#include "mesh/bases.hpp"
#include "mesh/topology/faces.hpp"
#include "mesh/topology/lines.hpp"

namespace femish {
namespace {

// Zinc places a line through its face, whose directions it fixes by shape. They are cm's but for
// two faces of a tetrahedron and two of a prism.
void direct_as_zinc(std::vector<Side>& sides, const Basis& basis) {
  if (basis.dimension < 3 || basis.simplex_dimension == 0 || sides.empty()) return;
  const auto direct = [&](int side, const Xi& origin, const Xi& along_s, const Xi& along_t) {
    sides[side].origin = origin;
    sides[side].tangents = {along_s, along_t};
  };
  if (basis.simplex_dimension == 3) {
    direct(2, {0, 1, 0}, {0, -1, 0}, {1, -1, 0});
    direct(3, {0, 0, 1}, {1, 0, -1}, {0, 1, -1});
  } else {
    direct(1, {1, 0, 0}, {-1, 0, 0}, {0, 0, 1});
    direct(2, {0, 1, 0}, {1, -1, 0}, {0, 0, 1});
  }
}

// The lines or faces to be written are those with a mark, and are numbered from 1.
template <class Marks>
void check_marked(const Marks& marks, Offset offset, std::string_view option) {
  const auto is_marked = [](const auto& mark) { return static_cast<bool>(mark); };
  const auto first = std::find_if(marks.begin(), marks.end(), is_marked);
  if (first == marks.end()) return;
  const auto last = std::find_if(marks.rbegin(), marks.rend(), is_marked);
  check_offset(offset, option, first - marks.begin() + 1, marks.rend() - last);
}

class ElementWriter {
 public:
  ElementWriter(const TextSink& sink, const Mesh& mesh, const ExGroup& group,
                const ExOffsets& offsets)
      : sink_(sink),
        mesh_(mesh),
        elements_(group.members),
        offsets_(offsets),
        lines_(mesh),
        faces_(mesh),
        describer_(mesh, group.system,
                   group.fields.empty() ? ex::fields_of(mesh, group.system) : group.fields),
        sides_(sides_by_basis(mesh)) {
    for (Index basis = 0; basis < size_of(mesh.bases); ++basis)
      direct_as_zinc(sides_[basis], mesh.bases[basis]);
  }

  void write() {
    std::vector<bool> has_line(lines_.size());
    std::vector<std::optional<ElementSide>> parents(faces_.size());
    for (const Index element : elements_) {
      const int dimension = mesh_.basis_of(element).dimension;
      for (const Index line : lines_.of_element(element)) {
        if (dimension > 1 && line != no_index) has_line[line] = true;
      }
      for (int side = 0; dimension == 3 && side < size_of(sides(element)); ++side) {
        const Index face = faces_.of_element(element)[side];
        if (face != no_index && !parents[face]) parents[face] = {element, side};
      }
    }
    check_marked(has_line, offsets_.line, "offset_lines");
    check_marked(parents, offsets_.face, "offset_faces");

    for (Index line = 0; line < lines_.size(); ++line) {
      if (!has_line[line]) continue;
      start_shape(1, 0);
      sink_(fmt::format(" Element: 0 0 {}\n", line_number(line)));
    }
    for (Index face = 0; face < faces_.size(); ++face) {
      if (parents[face]) write_face(face, *parents[face]);
    }
    shape_ = {};
    for (const Index element : elements_) write_element(element);
  }

 private:
  const std::vector<Side>& sides(Index element) const {
    return sides_[mesh_.elements.bases[element]];
  }

  // In the face's own directions (s, t): s = 0, s = 1, t = 0, t = 1; or s = 0, t = 0, s + t = 1.
  // Zinc takes those from the first element in the file that has the face.
  std::vector<Index> lines_of_face(ElementSide parent) const {
    const Side& side = sides(parent.element)[parent.side];
    const auto line = [&](const Xi& start, const Xi& end) {
      return lines_.between(parent.element, side.xi_at(start), side.xi_at(end));
    };
    if (side.is_triangle) return {line({0, 0}, {0, 1}), line({0, 0}, {1, 0}), line({1, 0}, {0, 1})};
    return {line({0, 0}, {0, 1}), line({1, 0}, {1, 1}), line({0, 0}, {1, 0}), line({0, 1}, {1, 1})};
  }

  std::string line_number(Index line) const {
    const Offset number = line == no_index ? 0 : line + 1 + offsets_.line;
    return fmt::format("{:{}}", number, number < 100000 ? 5 : 9);
  }

  Offset face_number(Index face) const { return face == no_index ? 0 : face + 1 + offsets_.face; }

  bool start_shape(int dimension, int simplex_dimension) {
    if (shape_ == std::array{dimension, simplex_dimension}) return false;
    shape_ = {dimension, simplex_dimension};
    sink_(ex::shape_line(dimension, simplex_dimension));
    return true;
  }

  void write_face(Index face, ElementSide parent) {
    check_interrupt();
    const std::vector<Index> lines = lines_of_face(parent);
    start_shape(2, lines.size() == 3 ? 2 : 0);
    std::string text = fmt::format(" Element: 0 {:5} 0\n   Faces:\n", face_number(face));
    for (const Index line : lines) text += fmt::format("   0 0 {}\n", line_number(line));
    sink_(text);
  }

  std::string side_list(Index element) const {
    const int dimension = mesh_.basis_of(element).dimension;
    if (dimension == 1) return "";
    std::string text = "   Faces: \n";
    if (dimension == 3) {
      for (const Index face : faces_.of_element(element))
        text += fmt::format("     0 {:5} 0\n", face_number(face));
      return text;
    }
    for (const Side& side : sides(element)) {
      const Index line = lines_.between(element, side.xi_at({0}), side.xi_at({1}));
      text += fmt::format("   0 0 {}\n", line_number(line));
    }
    return text;
  }

  void write_element(Index element) {
    check_interrupt();
    const Basis& basis = mesh_.basis_of(element);
    const bool has_new_shape = start_shape(basis.dimension, basis.simplex_dimension);
    if (describer_.move_to(element) || has_new_shape) sink_(describer_.header());

    std::string text =
        fmt::format(" Element: {:12} 0 0\n", mesh_.elements.numbers[element] + offsets_.element) +
        side_list(element);
    if (!describer_.constants().empty())
      ex::append_reals(text, "   Values:\n    ", describer_.constants());
    const std::vector<Index>& nodes = describer_.nodes();
    if (nodes.empty()) return sink_(text);
    text += "   Nodes:";
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      text += fmt::format("{} {:12}", i % 16 == 0 ? "\n    " : "",
                          mesh_.nodes.numbers[nodes[i]] + offsets_.node);
    }
    text += "\n   Scale factors:\n";
    describer_.append_scale_factors(text);
    sink_(text);
  }

  const TextSink& sink_;
  const Mesh& mesh_;
  std::span<const Index> elements_;
  ExOffsets offsets_;
  Lines lines_;
  Faces faces_;
  ex::ElementDescriber describer_;
  std::vector<std::vector<Side>> sides_;  ///< by basis
  std::array<int, 2> shape_{};            ///< the dimension and simplex dimension in force
};

}  // namespace

void write_exelem(const TextSink& sink, const Mesh& mesh, const ExGroup& group,
                  const ExOffsets& offsets) {
  sink(fmt::format(" Group name: {}\n", group.name));
  ElementWriter(sink, mesh, group, offsets).write();
}

}  // namespace femish
