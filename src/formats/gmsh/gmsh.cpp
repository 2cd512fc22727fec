#include "formats/gmsh/gmsh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <set>

#include "core/interrupt.hpp"
#include "core/pages.hpp"
#include "core/text/text.hpp"
#include "core/text/text_file.hpp"
#include "formats/gmsh/groups.hpp"
#include "mesh/bases.hpp"

namespace femish {
namespace gmsh {
namespace {

// The whole file if its head says that it is binary; otherwise nothing. Comments may come first.
Array<char> binary_bytes(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  std::string start(4096, '\0');
  file.read(start.data(), std::ssize(start));
  const std::vector<std::string_view> head = split(start, " \t\r\n");
  const auto format = std::ranges::find_if(
      head, [](std::string_view word) { return word.ends_with("$MeshFormat"); });
  if (head.end() - format < 3 || format[2] != "1") return {};
  if (format->data()[format->size()] == '\r' || start.starts_with("\xEF\xBB\xBF")) {
    throw Error("This binary file has been saved or copied as text, which damages its numbers")
        .at(path)
        .to_fix("save it again from Gmsh, and copy it without changing its line ends");
  }
  file.clear();
  Array<char> bytes =
      zeros<char>(std::max<std::streamoff>(file.seekg(0, std::ios::end).tellg(), 0));
  file.seekg(0).read(bytes.data(), std::ssize(bytes));
  bytes.resize(file.gcount());
  return bytes;
}

Contents contents_of(const std::string& path, const Warn& warn) {
  if (const Array<char> bytes = binary_bytes(path); !bytes.empty()) {
    Scanner scanner(path, {bytes.data(), bytes.size()});
    return read_contents(scanner, warn);
  }
  const TextFile file = TextFile::open(path);
  Scanner scanner(path, file.text());
  return read_contents(scanner, warn);
}

// The fewest that hold the mesh: the last ones go if they are 0 but for rounding.
int coordinate_count(std::span<const TaggedNode> nodes, int dimension) {
  Point reach{};
  for (const TaggedNode& node : nodes) {
    for (int axis = 0; axis < 3; ++axis)
      reach[axis] = std::max(reach[axis], std::abs(node.position[axis]));
  }
  int count = 3;
  while (count > dimension && reach[count - 1] <= 1e-14 * std::max(reach[0], reach[1])) --count;
  return count;
}

// Keeps the nodes that cells of this dimension use, and has every block refer to the kept ones.
Nodes take_nodes(Contents& contents, int dimension) {
  std::vector<Index> new_of_old(contents.nodes.size(), no_index);
  for (const CellBlock& block : contents.blocks) {
    if (block.type->dimension != dimension) continue;
    for (const Index node : block.nodes) new_of_old[node] = 0;
  }
  const bool keeps_tags =
      contents.nodes.front().tag == 1 && contents.nodes.back().tag == std::ssize(contents.nodes);
  Nodes nodes;
  for (Index old = 0; old < size_of(new_of_old); ++old) {
    if (new_of_old[old] == no_index) continue;
    new_of_old[old] = nodes.size();
    contents.nodes[nodes.size()] = contents.nodes[old];
    nodes.add_number(keeps_tags ? old + 1 : nodes.size() + 1);
  }
  if (nodes.size() < size_of(new_of_old)) {
    contents.nodes.resize(nodes.size());
    for (CellBlock& block : contents.blocks) {
      for (Index& node : block.nodes) node = new_of_old[node];
    }
  }
  nodes.coordinate_count = coordinate_count(contents.nodes, dimension);
  for (int axis = 0; axis < nodes.coordinate_count; ++axis) {
    for (const TaggedNode& node : contents.nodes)
      nodes.coordinates[axis].slots.push_back(node.position[axis]);
  }
  return nodes;
}

struct Cell {
  Index block;
  Index place;
};

Offset tag_of(const Contents& contents, Cell cell) {
  return contents.blocks[cell.block].tags[cell.place];
}

Array<Cell> cells_by_tag(const Contents& contents, int dimension) {
  Array<Cell> cells;
  for (Index block = 0; block < size_of(contents.blocks); ++block) {
    if (contents.blocks[block].type->dimension != dimension) continue;
    for (Index place = 0; place < size_of(contents.blocks[block].tags); ++place)
      cells.push_back({block, place});
  }
  const auto by_tag = [&](Cell a, Cell b) { return tag_of(contents, a) < tag_of(contents, b); };
  if (!std::is_sorted(cells.begin(), cells.end(), by_tag))
    std::stable_sort(cells.begin(), cells.end(), by_tag);
  return cells;
}

// Recognises an element that has been met before, by a linked list for each lowest node.
class Repeats {
 public:
  explicit Repeats(const Mesh& mesh) : mesh_(mesh), latest_at_(mesh.nodes.size(), no_index) {}

  /// The element that has these nodes. If there is none, the caller must add it next.
  Index element_with(std::span<const Index> nodes) {
    Index& latest = latest_at_[*std::min_element(nodes.begin(), nodes.end())];
    const Offset sum = std::accumulate(nodes.begin(), nodes.end(), Offset{0});
    for (Index element = latest; element != no_index; element = links_[element].previous) {
      if (links_[element].node_sum != sum) continue;
      const std::span<const Index> other = mesh_.elements.nodes[element];
      if (std::is_permutation(nodes.begin(), nodes.end(), other.begin(), other.end()))
        return element;
    }
    links_.push_back({sum, latest});
    return latest = mesh_.elements.size();
  }

 private:
  struct Link {
    Offset node_sum;
    Index previous;
  };

  const Mesh& mesh_;
  std::vector<Index> latest_at_;
  Array<Link> links_;
};

// Returns the element that each cell became, block by block.
std::vector<std::vector<Index>> add_elements(Mesh& mesh, const Contents& contents, int dimension) {
  const std::size_t block_count = contents.blocks.size();
  std::vector<std::vector<Index>> became(block_count);
  std::vector<Index> bases(block_count);
  std::vector<std::vector<int>> orders(block_count);
  std::size_t node_entries = 0;
  for (std::size_t i = 0; i < block_count; ++i) {
    const CellBlock& block = contents.blocks[i];
    if (block.type->dimension != dimension) continue;
    bases[i] = found_or_added(mesh, block.type->basis());
    orders[i] = block.type->node_order();
    became[i].resize(block.tags.size());
    node_entries += block.tags.size() * orders[i].size();
  }

  const Array<Cell> cells = cells_by_tag(contents, dimension);
  Elements& elements = mesh.elements;
  elements.numbers.reserve(cells.size());
  elements.bases.reserve(cells.size());
  elements.nodes.starts.reserve(cells.size() + 1);
  elements.nodes.items.reserve(node_entries);
  // A cell that is listed twice is one element, and not two in the same place.
  const auto share_tag = [&](Cell a, Cell b) { return tag_of(contents, a) == tag_of(contents, b); };
  const bool may_repeat =
      contents.may_repeat_cells || std::ranges::adjacent_find(cells, share_tag) != cells.end();
  Repeats repeats(mesh);
  std::array<Index, 27> buffer{};
  for (const auto [block, place] : cells) {
    if (place % 4096 == 0) check_interrupt();
    const std::span<const Index> given = contents.blocks[block].nodes_of(place);
    const std::span<Index> nodes = std::span(buffer).first(orders[block].size());
    for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = given[orders[block][i]];
    became[block][place] = may_repeat ? repeats.element_with(nodes) : elements.size();
    if (became[block][place] < elements.size()) continue;
    elements.nodes.push_back(nodes);
    elements.bases.push_back(bases[block]);
    elements.numbers.push_back(elements.size() + 1);
  }
  return became;
}

void warn_of_empty_groups(const Contents& contents, const Warn& warn) {
  std::set<std::string_view> empty;
  for (const auto& [group, name] : contents.group_names) empty.insert(name);
  bool has_groups = false;
  for (const CellBlock& block : contents.blocks) {
    for (const Offset tag : block.groups) {
      has_groups = true;
      const auto named = contents.group_names.find({block.type->dimension, tag});
      if (named != contents.group_names.end()) empty.erase(named->second);
    }
  }
  // One part of a mesh need not touch every group.
  if (empty.empty() || (contents.is_partitioned && has_groups)) return;
  warn(fmt::format("The file names physical groups that hold none of its elements: {}\n{}",
                   excerpt(fmt::format("{}", fmt::join(empty, ", "))),
                   has_groups ? "In Gmsh, check that their entities exist and are meshed."
                              : "With Mesh.SaveAll, format 2.2 loses the groups. Save it from Gmsh "
                                "with -format msh41, or without -save_all."));
}

void warn_of_omissions(const Contents& contents, int dimension, const Warn& warn) {
  const auto any_block = [&](auto has) {
    return std::any_of(contents.blocks.begin(), contents.blocks.end(), has);
  };
  if (contents.geometry_dimension > dimension &&
      any_block([](const CellBlock& block) { return !block.groups.empty(); })) {
    warn(
        fmt::format("The geometry is {}-D, but the file's elements are {}-D\nOnce there is a "
                    "physical group, Gmsh saves only the elements that are in one.",
                    contents.geometry_dimension, dimension));
  } else {
    warn_of_empty_groups(contents, warn);
  }
  // A stray point is usual: it is the centre of an arc.
  if (any_block([](const CellBlock& block) {
        return block.type->dimension > 0 && block.groups.empty() &&
               std::find(block.nodes.begin(), block.nodes.end(), no_index) != block.nodes.end();
      })) {
    warn(fmt::format("Curves or surfaces that do not lie on the {}-D elements are left out",
                     dimension));
  }
}

}  // namespace
}  // namespace gmsh

Mesh read_gmsh(const std::string& path, const Warn& warn) {
  gmsh::Contents contents = gmsh::contents_of(path, warn);
  int dimension = 0;
  for (const gmsh::CellBlock& block : contents.blocks)
    dimension = std::max(dimension, block.type->dimension);
  if (dimension == 0) {
    throw Error("The file has no elements")
        .at(path)
        .to_fix(
            "mesh the geometry before saving it, as with gmsh -3, and put the domain in a "
            "physical group if there are any");
  }

  Mesh mesh;
  mesh.is_oriented = false;
  mesh.nodes = gmsh::take_nodes(contents, dimension);
  gmsh::warn_of_omissions(contents, dimension, warn);
  const std::vector<std::vector<Index>> elements = gmsh::add_elements(mesh, contents, dimension);
  gmsh::add_groups(mesh, contents, elements, warn);
  return mesh;
}

}  // namespace femish
