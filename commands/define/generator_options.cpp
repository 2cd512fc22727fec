#include "commands/define/generator_options.hpp"

#include <algorithm>

#include "basis/shapes.hpp"
#include "commands/mesh_options.hpp"
#include "core/text/list_syntax.hpp"

namespace femish::commands {
namespace {

Basis basis_for(const std::string& shape, int dimension) {
  std::vector<std::string> suitable;
  for (const auto& [name, basis] : element_shapes()) {
    if (basis.dimension != dimension) continue;
    if (shape.empty() || shape == name) return basis;
    suitable.emplace_back(name);
  }
  throw Error(fmt::format("The shape {} is not {}-D", shape, dimension))
      .to_fix("use one of: " + joined(suitable, ", "));
}

template <class Number>
std::array<Number, 3> by_direction(const std::vector<Number>& values, std::string_view option,
                                   int dimension, bool positive) {
  const bool has_sign = !positive || std::all_of(values.begin(), values.end(),
                                                 [](Number value) { return value > 0; });
  if (size_of(values) != dimension || !has_sign) {
    throw Error(fmt::format("In {0}-D, {1} takes {0} {2}number{3}", dimension, option,
                            positive ? "positive " : "", dimension > 1 ? "s" : ""))
        .to_fix("give one for each direction, with commas between");
  }
  std::array<Number, 3> result{};
  std::copy(values.begin(), values.end(), result.begin());
  return result;
}

Hole hole_from(const std::string& text, const RegularMesh& plan) {
  if (plan.basis.dimension == 1)
    throw Error("A line cannot have a hole").to_fix("use a rectangle or a box");
  const std::vector<Index> cells = parse_integers(text);
  const auto spans = [&](int axis) {
    const std::size_t first = axis == 0 ? 0 : 2;
    return cells[first] >= 1 && cells[first] <= cells[first + 1] &&
           cells[first + 1] <= plan.cells[axis];
  };
  if (cells.size() != 4 || !spans(0) || !spans(1)) {
    throw Error(fmt::format("The hole {} is not a range of cells", text))
        .to_fix(fmt::format("write I0,I1,J0,J1 with 1 <= I0 <= I1 <= {} and 1 <= J0 <= J1 <= {}",
                            plan.cells[0], plan.cells[1]));
  }
  return {cells[0] - 1, cells[1] - 1, cells[2] - 1, cells[3] - 1};
}

// A declaration apart, since `spa[cing]` would be taken for `spa[ce]`.
const Command& block_form() {
  static const Command form{
      .words = "fem define mesh",
      .options = {{"even[_spacing]"},
                  {"bas[is]", Takes::integer, "B"},
                  {"star[t_coordinates]", Takes::reals, "X Y Z"},
                  {"end[_coordinates]", Takes::reals, "X Y Z"},
                  {"spa[cing]", Takes::integers, "N1 N2 N3"},
                  regions_option},
      .example = "fem define mesh;c regular even_spacing end 2 1 spacing 8 4"};
  return form;
}

// In cm's form blanks separate the numbers of a list. Here each run of them becomes one word.
std::vector<Word> with_lists_joined(std::string_view text) {
  std::vector<Word> words;
  bool is_in_list = false;
  for (const std::string_view word : split(text)) {
    const bool is_number = !is_letter(word.front());
    if (is_number && is_in_list) {
      words.back().text.append(" ").append(word);
    } else {
      words.push_back({std::string(word)});
    }
    is_in_list = is_number;
  }
  return words;
}

template <class Number>
std::vector<Number> exactly(int count, std::vector<Number> values, std::string_view option) {
  if (size_of(values) == count) return values;
  throw Error(
      fmt::format("Here {} takes {}, not {}", option, counted(count, "number"), values.size()))
      .to_fix(fmt::format("follow this example: {}", block_form().example));
}

}  // namespace

RegularMesh regular_plan(const Arguments& arguments) {
  const std::string domain = arguments.text("DOMAIN");
  const int dimension = domain == "line" ? 1 : domain == "rectangle" ? 2 : 3;
  RegularMesh plan{.basis = basis_for(arguments.text_or("shape", ""), dimension),
                   .size = by_direction(arguments.reals("size"), "size", dimension, true),
                   .cells = by_direction(arguments.integers("cells"), "cells", dimension, true)};
  const int space = arguments.integer_or("space", dimension);
  if (space < dimension || space > 3) {
    throw Error(fmt::format("A {} cannot lie in a space of {} coordinates", domain, space))
        .to_fix(fmt::format("choose from {} to 3", dimension));
  }
  if (arguments.has("origin"))
    plan.origin = by_direction(arguments.reals("origin"), "origin", space, false);
  for (const std::string& hole : arguments.all("hole")) plan.holes.push_back(hole_from(hole, plan));
  return plan;
}

Arguments block_options(Session& session, const Arguments& arguments) {
  const Warn object = [&](const std::string& objection) {
    if (session.strict) throw Error(objection).to_fix("see: help fem define mesh");
    session.warn(objection);
  };
  return {block_form(), with_lists_joined("regular " + arguments.text("regular")), 1, object};
}

Block chosen_block(const Mesh& mesh, const Arguments& options) {
  if (!options.has("even_spacing")) {
    throw Error("Not implemented, use file").to_fix("add even_spacing, or: fem define mesh;r;NAME");
  }
  Block block{.basis_number = options.integer_or("basis", 1)};
  const int coordinate_count = mesh.nodes.coordinate_count;
  const int dimension =
      tensor_basis_numbered(mesh, block.basis_number, 1, coordinate_count).dimension;
  const auto corner = [&](std::string_view option) {
    if (!options.has(option)) return std::vector<double>(coordinate_count);
    return exactly(coordinate_count, options.reals(option), option);
  };
  const std::array ends{corner("start_coordinates"), corner("end_coordinates")};
  const std::vector<Index> counts = exactly(dimension, options.integers("spacing"), "spacing");

  for (int axis = 0; axis < coordinate_count; ++axis) {
    if (axis < dimension && (counts[axis] < 1 || ends[0][axis] == ends[1][axis])) {
      throw Error(fmt::format("The mesh has no {} in direction {}",
                              counts[axis] < 1 ? "elements" : "extent", axis + 1))
          .to_fix(
              "give positive counts after spacing, and end_coordinates that differ from the start");
    }
    if (axis >= dimension && options.has("end_coordinates") && ends[0][axis] != ends[1][axis]) {
      throw Error(fmt::format("A {}-D basis cannot span coordinate {}", dimension, axis + 1))
          .to_fix("let it start and end at the same value, or give the corners in an .ipmesh");
    }
    for (int i = 0; i < 8; ++i) block.corners[i][axis] = ends[i >> axis & 1][axis];
    if (axis < dimension) block.divisions[axis].counts[0] = counts[axis];
  }
  return block;
}

}  // namespace femish::commands
