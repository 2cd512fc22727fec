#include "formats/gmsh/contents.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <set>
#include <tuple>

#include "core/interrupt.hpp"
#include "core/text/text.hpp"

namespace femish::gmsh {
namespace {

constexpr Offset largest_tag = std::numeric_limits<Offset>::max();

// Finds a node by its tag: in a table if the tags are close together, or else by bisection.
class NodeFinder {
 public:
  explicit NodeFinder(std::span<const TaggedNode> nodes) : nodes_(nodes) {
    if (nodes.empty() || nodes.back().tag - nodes.front().tag > 16 * std::ssize(nodes)) return;
    first_tag_ = nodes.front().tag;
    table_.assign(nodes.back().tag - first_tag_ + 1, no_index);
    for (Index node = 0; node < size_of(nodes); ++node) table_[nodes[node].tag - first_tag_] = node;
  }

  Index operator()(Offset tag) const {
    const bool is_in_table = tag >= first_tag_ && tag - first_tag_ < std::ssize(table_);
    const Index node = is_in_table ? table_[tag - first_tag_] : no_index;
    return node != no_index ? node : bisect(tag);
  }

 private:
  Index bisect(Offset tag) const {
    const auto found = std::partition_point(nodes_.begin(), nodes_.end(),
                                            [&](const TaggedNode& node) { return node.tag < tag; });
    if (found != nodes_.end() && found->tag == tag)
      return static_cast<Index>(found - nodes_.begin());
    throw Error(fmt::format("Node {} is not defined", tag))
        .to_fix("list it in a $Nodes section before this one");
  }

  std::span<const TaggedNode> nodes_;
  Offset first_tag_ = 0;
  std::vector<Index> table_;
};

class Reader {
 public:
  Reader(Scanner& scanner, const Warn& warn) : in_(scanner), warn_(warn) {}

  Contents read() && {
    std::string_view name = in_.open_section();
    while (!name.empty() && !same_ignoring_case(name, "MeshFormat")) name = in_.open_section();
    if (name.empty()) {
      throw Error("This is not a Gmsh mesh of format 2.2 or 4.1: it has no $MeshFormat")
          .to_fix("save it from Gmsh with -format msh41");
    }
    for (; !name.empty(); name = in_.open_section()) {
      read_section(name);
      in_.close_section(name);
    }
    return std::move(contents_);
  }

 private:
  void read_section(std::string_view name) {
    const std::string key = lower_case(name);
    if (key == "meshformat") return read_format();
    if (key == "physicalnames") return read_names();
    // Format 2.2 may list entities too, in another layout, but its cells name their own groups.
    if (is_among(key, "entities partitionedentities") && !is_version_2_)
      return read_entities(/*are_partitioned=*/key != "entities");
    if (key == "nodes" || key == "parametricnodes") return read_nodes(key != "nodes");
    if (key == "elements") return is_version_2_ ? read_cell_list() : read_cell_blocks();
    if (is_among(key, "periodic nodedata elementdata elementnodedata") &&
        std::find(passed_over_.begin(), passed_over_.end(), key) == passed_over_.end()) {
      passed_over_.push_back(key);
      warn_(fmt::format("The section ${} is not used\n{}", name, in_.place()));
    }
    in_.skip_section(name);
  }

  void read_format() {
    const std::string_view version = in_.word();
    if (!is_among(version, "2 2.0 2.1 2.2 4.1")) {
      throw Error(fmt::format("femish reads Gmsh formats 2.2 and 4.1, not {}", excerpt(version)))
          .to_fix("save it from Gmsh with -format msh41");
    }
    is_version_2_ = version.starts_with('2');
    const bool is_binary = in_.text_integer() != 0;
    const int size_bytes = in_.text_integer() == 4 ? 4 : 8;
    in_.end_line();
    if (is_binary) in_.start_binary(size_bytes);
  }

  Index count() { return in_.checked_count(in_.size()); }

  Index count_on_its_own_line() {
    const Index result = in_.checked_count(in_.text_integer());
    in_.end_line();
    return result;
  }

  static int dimension_from(Offset number) {
    if (number >= 0 && number <= 3) return static_cast<int>(number);
    throw Error(fmt::format("{} is not a dimension", number)).to_fix("save it again from Gmsh");
  }

  std::vector<Offset> counted_integers() {
    std::vector<Offset> values;
    for (Index left = count(); left > 0; --left) values.push_back(in_.integer());
    return values;
  }

  void read_names() {
    for (Index left = count_on_its_own_line(); left > 0; --left) {
      // Format 2.0 gives only the tag, which then has that name in every dimension.
      const Offset first = in_.text_integer();
      const bool has_dimension = !is_version_2_ || in_.integer_comes_next();
      const int lowest = has_dimension ? dimension_from(first) : 0;
      const Offset tag = has_dimension ? in_.text_integer() : first;
      std::string name(in_.rest_of_line());
      std::erase(name, '"');
      for (int dimension = lowest; dimension <= (has_dimension ? lowest : 3); ++dimension)
        contents_.group_names[{dimension, tag}] = trimmed(name);
      in_.end_line();
    }
  }

  void read_entities(bool are_partitioned) {
    if (are_partitioned) {
      contents_.is_partitioned = true;
      in_.size();
      in_.end_record();
      const Index ghost_count = count();
      in_.end_record();
      for (Index ghost = 0; ghost < ghost_count; ++ghost) {
        ghost_tags_.insert(in_.integer());
        in_.integer();  // the partition
        in_.end_record();
      }
    }
    const std::array counts{count(), count(), count(), count()};
    in_.end_record();
    for (int dimension = 0; dimension <= 3; ++dimension) {
      for (Index i = 0; i < counts[dimension]; ++i) read_entity(dimension, are_partitioned);
    }
  }

  void read_entity(int dimension, bool is_partitioned) {
    const Label entity{dimension, in_.integer()};
    Offset parent_dimension = dimension;
    if (is_partitioned) {
      parent_dimension = in_.integer();
      in_.integer();       // the parent
      counted_integers();  // the partitions
    }
    in_.skip_reals(dimension == 0 ? 3 : 6);
    std::vector<Offset> groups = counted_integers();
    if (dimension > 0) counted_integers();  // its border
    in_.end_record();

    // A cut between partitions carries the groups of what it cuts, but is no part of them.
    if (parent_dimension != dimension) groups.clear();
    for (Offset& group : groups) group = unsigned_tag(group);
    groups_of_[entity] = std::move(groups);
    contents_.geometry_dimension = std::max(contents_.geometry_dimension, dimension);
  }

  // A minus sign on a group's tag only turns its cells over.
  static Offset unsigned_tag(Offset tag) { return std::abs(std::max(tag, -largest_tag)); }

  Offset node_tag() {
    const Offset tag = is_version_2_ ? in_.integer() : in_.size();
    if (tag >= 0) return tag;
    throw Error(fmt::format("The node tag {} is negative", tag)).to_fix("count tags from 1");
  }

  void read_nodes(bool have_parameters) {
    if (!contents_.blocks.empty()) {
      throw Error("There are more nodes after the elements").to_fix("keep one mesh in each file");
    }
    is_version_2_ ? read_node_list(have_parameters) : read_node_blocks();

    Array<TaggedNode>& nodes = contents_.nodes;
    const auto by_tag = [](const TaggedNode& a, const TaggedNode& b) { return a.tag < b.tag; };
    if (!std::is_sorted(nodes.begin(), nodes.end(), by_tag))
      std::sort(nodes.begin(), nodes.end(), by_tag);
    for (std::size_t i = 1; i < nodes.size(); ++i) {
      if (nodes[i].tag != nodes[i - 1].tag) continue;
      throw Error(
          fmt::format("Node {} is defined twice in the section that ends here", nodes[i].tag))
          .to_fix("give each node a tag of its own");
    }
  }

  void read_node_list(bool have_parameters) {
    for (Index left = count_on_its_own_line(); left > 0; --left) {
      check_interrupt();
      contents_.nodes.push_back({node_tag(), {in_.real(), in_.real(), in_.real()}});
      if (have_parameters) {
        const int dimension = dimension_from(in_.integer());
        in_.integer();  // the entity
        in_.skip_reals(dimension % 3);
      }
      in_.end_record();
    }
  }

  // Reads the head of a section in format 4.1, then its blocks, each of which returns its count.
  template <class ReadBlock>
  void read_blocks(std::string_view kind, ReadBlock read_block) {
    const Index block_count = count();
    const Index total = count();
    in_.size();  // the lowest and highest tags
    in_.size();
    in_.end_record();
    Offset found = 0;
    for (Index block = 0; block < block_count; ++block) found += read_block();
    if (found == total) return;
    throw Error(fmt::format("The section that ends here has {} {}, but its first line says {}",
                            found, kind, total))
        .to_fix("correct its counts, or save it again from Gmsh");
  }

  void read_node_blocks() {
    read_blocks("nodes", [&] {
      const Label entity{dimension_from(in_.integer()), in_.integer()};
      const int parameter_count = in_.integer() != 0 ? entity.dimension : 0;
      const Index node_count = count();
      in_.end_record();
      for (Index i = 0; i < node_count; ++i) {
        contents_.nodes.push_back({node_tag()});
        in_.end_record();
      }
      for (TaggedNode& node : std::span(contents_.nodes).last(node_count)) {
        check_interrupt();
        node.position = {in_.real(), in_.real(), in_.real()};
        in_.skip_reals(parameter_count);
        in_.end_record();
      }
      return node_count;
    });
  }

  void read_cell_nodes(CellBlock& block, const NodeFinder& find) {
    if (block.tags.size() % 4096 == 0) check_interrupt();
    for (int left = block.type->node_count(); left > 0; --left)
      block.nodes.push_back(find(is_version_2_ ? in_.integer() : in_.size()));
    in_.end_record();
  }

  void read_cell_blocks() {
    const NodeFinder find(contents_.nodes);
    read_blocks("elements", [&] {
      const Label entity{dimension_from(in_.integer()), in_.integer()};
      const bool is_ghost = ghost_tags_.contains(entity.tag) && !groups_of_.contains(entity);
      CellBlock block{&cell_type(in_.integer()),
                      is_ghost ? std::vector<Offset>() : groups_of_[entity]};
      const Index cell_count = count();
      in_.end_record();
      block.tags.reserve(cell_count);  // address space only, which a false count never touches
      block.nodes.reserve(
          std::min(block.tags.capacity() * block.type->node_count(), in_.bytes_left()));
      for (Index cell = 0; cell < cell_count; ++cell) {
        block.tags.push_back(in_.size());
        read_cell_nodes(block, find);
      }
      if (cell_count > 0 && !is_ghost) contents_.blocks.push_back(std::move(block));
      return cell_count;
    });
  }

  // In format 2.2 each cell gives its own type and labels: its group, its entity, and any
  // partitions. A binary file gives the type and the number of labels once for a run of cells.
  void read_cell_list() {
    const NodeFinder find(contents_.nodes);
    const CellType* type = nullptr;
    Index label_count = 0;
    Index left_in_run = 0;
    for (Index left = count_on_its_own_line(); left > 0; --left, --left_in_run) {
      while (in_.is_binary() && left_in_run == 0) {
        type = &cell_type(in_.integer());
        left_in_run = in_.checked_count(in_.integer());
        label_count = in_.checked_count(in_.integer());
      }
      const Offset tag = in_.integer();
      if (!in_.is_binary()) {
        type = &cell_type(in_.integer());
        label_count = in_.checked_count(in_.integer());
      }
      if (label_count > 3) contents_.is_partitioned = true;
      std::array<Offset, 3> labels{};
      for (Index i = 0; i < label_count; ++i) labels[std::min(i, 2)] = in_.integer();
      CellBlock& block = block_for(type, unsigned_tag(labels[0]), labels[1]);
      block.tags.push_back(tag);
      read_cell_nodes(block, find);
    }
  }

  CellBlock& block_for(const CellType* type, Offset group, Offset entity) {
    const auto [block, is_new] =
        block_places_.try_emplace({type->number, group, entity}, size_of(contents_.blocks));
    if (is_new) {
      contents_.blocks.push_back({type, group == 0 ? std::vector<Offset>() : std::vector{group}});
      std::vector<Offset>& groups = groups_of_[{type->dimension, entity}];
      if (!groups.empty() && groups.front() != group) contents_.may_repeat_cells = true;
      groups.push_back(group);
    }
    return contents_.blocks[block->second];
  }

  Scanner& in_;
  const Warn& warn_;
  bool is_version_2_ = false;
  Contents contents_;
  std::map<Label, std::vector<Offset>> groups_of_;  ///< by entity

  /// A ghost entity holds copies of other partitions' cells. Entities of other dimensions may have
  /// the same tag, but they are listed in full.
  std::set<Offset> ghost_tags_;

  std::map<std::tuple<int, Offset, Offset>, Index> block_places_;
  std::vector<std::string> passed_over_;
};

}  // namespace

Contents read_contents(Scanner& scanner, const Warn& warn) {
  try {
    return Reader(scanner, warn).read();
  } catch (Error& error) {
    throw std::move(error).at(scanner.place());
  }
}

}  // namespace femish::gmsh
