#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "core/marks.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "mesh/geometry/scale_factors.hpp"

namespace femish {
namespace {

// Every factor of every element, the value's and the cross derivatives' too, used as given.
void ask_by_element(Dialogue& dialogue, Mesh& mesh, Index basis, std::span<const Index> elements) {
  const std::vector<bool> is_chosen = marked(elements, mesh.elements.size());
  const std::vector<BasisParameter> parameters = parameters_of(mesh.bases[basis]);
  Lists<double> result;
  bool has_zero = false;
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (!uses_basis(mesh.elements, element, basis)) continue;
    const std::span<const double> held = mesh.elements.scale_factors_for(basis, element);
    std::vector<double> factors(held.begin(), held.end());
    factors.resize(parameters.size(), 1);
    for (std::size_t i = 0; i < factors.size(); ++i) {
      const std::string label = fmt::format(
          "Basis {}; element {}; vertex {}: scale factor for nk={} is", basis + 1,
          mesh.elements.numbers[element], parameters[i].node + 1, parameters[i].slot + 1);
      if (!is_chosen[element] && !dialogue.comes_next(label)) continue;
      dialogue.ask({.label = label, .fallback = factors[i], .manner = {.is_bare = true}},
                   factors[i]);
    }
    if (is_chosen[element] && factors.front() == 0 && !std::exchange(has_zero, true)) {
      dialogue.remark(fmt::format("Element {} scales a node's value by 0, where 1 is usual",
                                  mesh.elements.numbers[element]));
    }
    result.append_at(element, factors);
  }
  mesh.elements.scale_factors.resize(mesh.bases.size());
  mesh.elements.scale_factors[basis] = std::move(result);
}

// By line: whether it is an edge of any of the elements.
std::vector<bool> lines_on(const Lines& lines, std::span<const Index> elements) {
  std::vector<bool> is_on(lines.size());
  for (const Index element : elements) {
    for (const Index line : lines.of_element(element)) {
      if (line != no_index) is_on[line] = true;
    }
  }
  return is_on;
}

// A pair of factors for each pair of end nodes. cm counts every line but writes only the cubic
// ones, so the pairs are taken for as long as they come.
void ask_by_line(Dialogue& dialogue, Mesh& mesh, Index basis, std::span<const Index> elements) {
  const Lines lines(mesh);
  const std::vector<bool> is_chosen = lines_on(lines, elements);
  std::vector<EndFactors> factors = held_line_factors(mesh, lines, basis);
  const auto ends_of = [&](Index line) {
    return std::array{mesh.nodes.numbers[lines[line].start], mesh.nodes.numbers[lines[line].end]};
  };
  std::multimap<std::array<Index, 2>, Index> lines_with_ends;
  for (Index line = 0; line < lines.size(); ++line) lines_with_ends.emplace(ends_of(line), line);

  auto count = static_cast<Index>(std::ranges::count(is_chosen, true));
  dialogue.ask({.label = "Number of lines", .fallback = count, .width = 4, .fallback_width = 4},
               count);
  dialogue.set_record_label("Number of lines");
  for (Index line = 0; line < lines.size(); ++line) {
    const bool file_has_more = dialogue.comes_next("");
    if (!is_chosen[line] && !file_has_more) continue;
    std::array<Index, 2> ends = ends_of(line);
    const std::string lead =
        fmt::format("{:4}) Arc in Xi({}) direction ", line + 1, lines.edge_of(line).direction + 1);
    const std::string usual = fmt::format("{:4},{:4}", ends[0], ends[1]);
    if (!dialogue.ask({.label = "has nodes",
                       .shown_fallback = usual,
                       .width = 4,
                       .manner = if_more,
                       .lead = lead},
                      ends))
      continue;
    const auto [first, last] = lines_with_ends.equal_range(ends);
    if (first == last) {
      throw Error(fmt::format("No line runs from node {} to node {}", ends[0], ends[1]))
          .to_fix("choose among those that `fem list lines` shows");
    }
    EndFactors pair = factors[first->second];
    dialogue.ask({.label = "      Scale factors are", .width = 26, .digits = 17}, pair);
    for (auto match = first; match != last; ++match) factors[match->second] = pair;
  }
  apply_line_factors(mesh, lines, factors, basis);
}

bool is_in_use(const Mesh& mesh, Index basis) {
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (uses_basis(mesh.elements, element, basis)) return true;
  }
  return false;
}

}  // namespace

void lines_dialogue(Dialogue& dialogue, Mesh& mesh, std::span<const Index> elements) {
  bool has_asked = false;
  for (Index basis = 0; basis < size_of(mesh.bases); ++basis) {
    const Scaling scaling = mesh.bases[basis].scaling;
    if ((scaling != Scaling::by_element && scaling != Scaling::by_line) || !is_in_use(mesh, basis))
      continue;
    (scaling == Scaling::by_element ? ask_by_element : ask_by_line)(dialogue, mesh, basis,
                                                                    elements);
    has_asked = true;
  }
  if (!has_asked)
    dialogue.remark("No basis in use reads its scale factors in, so none are exchanged");
}

void line_mappings_dialogue(Dialogue& dialogue, Mesh& mesh, std::span<const Index> elements) {
  const std::vector<bool> is_chosen = lines_on(Lines(mesh), elements);
  const Index line_count = size_of(is_chosen);
  std::map<Index, Index> present = mesh.mapped_lines;
  std::erase_if(
      present, [&](const auto& pair) { return pair.first < line_count && !is_chosen[pair.first]; });
  for (const auto& [line, source] : present) mesh.mapped_lines.erase(line);
  if (!dialogue.is_writing()) present.clear();
  for (auto next = present.begin();;) {
    Index line = next != present.end() ? next->first + 1 : 0;
    dialogue.ask({.label = "Enter the line number to be mapped",
                  .fallback = 0,
                  .most = line_count,
                  .shown_fallback = "EXIT",
                  .manner = {.after_blank_line = true, .optional = true, .may_end = true}},
                 line);
    if (line == 0) return;
    Index source = next != present.end() ? next++->second + 1 : line;
    dialogue.ask({.label = fmt::format("Enter the line number to map line {} from", line),
                  .fallback = line,
                  .least = 1,
                  .most = line_count},
                 source);
    if (source != line && is_chosen[line - 1]) mesh.mapped_lines[line - 1] = source - 1;
  }
}

}  // namespace femish
