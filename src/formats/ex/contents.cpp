#include "formats/ex/contents.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/text/text.hpp"
#include "formats/ex/file_basis.hpp"

namespace femish::ex {
namespace {

class FileReader {
 public:
  FileReader(TextFile& file, Contents& contents)
      : file_(file), scanner_(file), contents_(contents) {}

  void read() {
    if (scanner_.accept("EX Version:")) read_version();
    while (!scanner_.at_end()) read_statement();
  }

  void report(const Warn& warn) const {
    if (scanner_.seems_cut_off()) {
      warn(
          "The file stops in a number that is shorter than the one before: it may have been cut "
          "off\n" +
          file_.place());
    }
    for (const auto& [key, place] : scanner_.unknown_keys())
      warn(fmt::format("The key \"{}\" is not known, and is passed over\n{}", excerpt(key), place));
    if (std::ranges::any_of(time_counts_, [](const auto& times) { return times.second > 1; }))
      warn(
          fmt::format("The fields of {} that vary in time are taken at their first", file_.name()));
    if (data_point_count_ == 0) return;
    warn(fmt::format("The {} data points in {} are no part of the mesh, and are left out",
                     data_point_count_, file_.name()));
  }

 private:
  /// Headers by name.
  using Templates = std::map<std::string, Index>;

  void read_version() {
    const Index version = scanner_.integer("the version", 1);
    if (version > 3) {
      throw Error(fmt::format("The file has version {} of the EX format", version))
          .to_fix("have it written in version 1, 2 or 3");
    }
    scanner_.set_version(version);
  }

  void read_statement() {
    if (scanner_.accept("Node:")) return read_node();
    if (scanner_.accept("Element:")) return read_element();
    if (scanner_.accept("Shape.")) return start_mesh(read_shape());
    if (scanner_.accept("Values:")) return read_values(std::exchange(tables_, {}));
    if (scanner_.accept("!#nodeset")) return start_node_set();
    if (scanner_.accept("#Fields=")) {
      node_header_ = add_node_header();
    } else if (scanner_.accept("#Scale factor sets=")) {
      require_shape();
      element_header_ = add_element_header(dimension_);
    } else if (scanner_.accept("Group name:")) {
      group_ = &contents_.groups[std::string(scanner_.rest_of_line())];
      node_header_ = element_header_ = no_index;
    } else if (scanner_.accept("Region:")) {
      region_ = scanner_.rest_of_line();
      group_ = nullptr;
    } else if (scanner_.version() > 1) {
      read_later_statement();
    } else {
      throw unexpected_statement();
    }
  }

  // Those that came with versions 2 and 3.
  void read_later_statement() {
    if (scanner_.accept("Time sequence:")) return read_time_sequence();
    if (scanner_.accept("Define node template:")) return define_node_template();
    if (scanner_.accept("Define element template:")) return define_element_template();
    if (scanner_.accept("Node group:")) return read_members(has_data_points_ ? no_index : 0);
    if (scanner_.accept("Element group:")) {
      require_shape();
      read_members(dimension_);
    } else if (scanner_.accept("!#mesh")) {
      scanner_.until(',', "a mesh's name and a comma");
      start_mesh(scanner_.count("dimension=", 1, 3));
      scanner_.pairs({"face mesh", "nodeset"});
    } else if (scanner_.accept("Node template:")) {
      node_header_ = read_template_name(node_templates());
    } else if (scanner_.accept("Element template:")) {
      element_header_ = read_template_name(element_templates_);
      dimension_ = contents_.element_headers[element_header_].dimension;
    } else {
      throw unexpected_statement();
    }
  }

  Error unexpected_statement() {
    return scanner_.unexpected(R"(a group, a header, "Node:" or "Element:")");
  }

  void start_node_set() {
    const bool has_data_points = !scanner_.accept("nodes");
    scanner_.rest_of_line();
    if (std::exchange(has_data_points_, has_data_points) != has_data_points)
      node_header_ = no_index;
  }

  void start_mesh(int dimension) {
    dimension_ = dimension;
    element_header_ = no_index;
  }

  // The bases give an element its shape, so only the dimension matters.
  int read_shape(int least = 0, int most = 3) {
    const int dimension = scanner_.count("Dimension=", least, most);
    scanner_.rest_of_line();
    return dimension;
  }

  Index add_node_header() {
    contents_.node_headers.push_back(read_node_header(
        scanner_, has_data_points_ ? data_fields_ : contents_.fields, time_counts_));
    tables_ = contents_.node_headers.back().tables;
    return size_of(contents_.node_headers) - 1;
  }

  Index add_element_header(int dimension) {
    contents_.element_headers.push_back(read_element_header(scanner_, dimension, contents_.fields));
    tables_ = contents_.element_headers.back().tables;
    return size_of(contents_.element_headers) - 1;
  }

  Templates& node_templates() { return has_data_points_ ? data_templates_ : node_templates_; }

  void define_node_template() {
    const std::string name(scanner_.rest_of_line());
    if (scanner_.accept("Shape.")) read_shape(0, 0);
    scanner_.expect("#Fields=");
    node_templates()[name] = add_node_header();
  }

  void define_element_template() {
    const std::string name(scanner_.rest_of_line());
    scanner_.expect("Shape.");
    const int dimension = read_shape(1, 3);
    scanner_.expect("#Scale factor sets=");
    element_templates_[name] = add_element_header(dimension);
  }

  Index read_template_name(const Templates& templates) {
    const std::string name(scanner_.rest_of_line());
    if (templates.contains(name)) return templates.at(name);
    throw Error(fmt::format("The template \"{}\" is not defined", excerpt(name)))
        .to_fix("define it before this line");
  }

  void read_time_sequence() {
    const std::string name(scanner_.until(',', "a time sequence's name and a comma"));
    const Index count = time_counts_[name] = scanner_.count("size=", 1);
    scanner_.pairs({});
    for (Index i = 0; i < count; ++i) scanner_.real("a time");
  }

  void add_members(int dimension, Index first, Index last, bool are_sides = false) {
    if (group_ == nullptr || dimension == no_index) return;
    Contents::Ranges& ranges = (are_sides ? group_->sides : group_->members)[dimension];
    if (ranges.empty() || ranges.back().second + 1 != first) ranges.emplace_back(first, last);
    ranges.back().second = last;
  }

  // 1..4,9,12..20
  void read_members(int dimension) {
    if (group_ == nullptr) {
      throw Error("The list belongs to no group").to_fix("put \"Group name:\" before it");
    }
    if (!scanner_.at_digit()) return;
    do {
      const Index first = scanner_.integer("a member's number");
      add_members(dimension, first,
                  scanner_.accept("..") ? scanner_.integer("the end of a range", first) : first);
    } while (scanner_.accept(","));
  }

  void require_shape() const {
    if (dimension_ > 0) return;
    throw Error("The elements have no shape")
        .to_fix("put a line such as \"Shape. Dimension=3\" first");
  }

  // Each of Zinc's regions numbers its nodes afresh.
  void require_one_region() {
    if (region_.empty()) return;
    if (!contents_.region) contents_.region = region_;
    if (contents_.region == region_) return;
    throw Error(fmt::format("The regions {} and {} both hold a mesh", excerpt(*contents_.region),
                            excerpt(region_)))
        .to_fix("write each region to a file of its own");
  }

  void read_reals(Offset count, std::string_view what) {
    for (Offset i = 0; i < count; ++i) contents_.reals.push_back(scanner_.real(what));
  }

  // An element's number and xi; or, of old, any region, then E, F or L, the number, the dimension
  // and xi.
  void pass_site(int dimension) {
    const bool is_old = !scanner_.at_signed_digit();
    for (int i = 0; i < 2 && !scanner_.at_signed_digit(); ++i) scanner_.word("an element");
    scanner_.integer("an element's number", -1);
    if (is_old) dimension = scanner_.integer("an element's dimension", 0, 3);
    for (int i = 0; i < dimension; ++i) scanner_.real("xi");
  }

  void read_values(const std::vector<ValueRun>& runs) {
    for (const ValueRun& run : runs) {
      if (run.kind == ValueKind::real) read_reals(run.count, "a nodal value");
      for (Offset i = 0; i < run.count && run.kind != ValueKind::real; ++i)
        run.kind == ValueKind::text ? scanner_.pass_text() : pass_site(run.host_dimension);
    }
  }

  void read_node() {
    const Origin origin{&file_, file_.position()};
    const Contents::Node node{scanner_.integer("a node number", 1), node_header_,
                              std::ssize(contents_.reals), origin};
    if (node_header_ != no_index) read_values(contents_.node_headers[node_header_].runs);
    if (has_data_points_) {
      if (group_ == nullptr || scanner_.version() == 1) ++data_point_count_;
      return;
    }
    require_one_region();
    contents_.nodes.push_back(node);
    add_members(0, node.number, node.number);
  }

  struct Identifier {
    Index number = 0;
    bool is_side = false;
  };

  // Version 1 has element, face and line numbers, of which all but one are 0.
  Identifier read_identifier() {
    if (scanner_.version() > 1) return {std::max(0, scanner_.integer("an element's number", -1))};
    Identifier identifier;
    for (int i = 0; i < 3; ++i) {
      const Index number = scanner_.integer("an element, face or line number");
      if (number > identifier.number) identifier = {number, i > 0};
    }
    return identifier;
  }

  std::array<Index, 6> read_sides() {
    std::array<Index, 6> sides{};
    for (int side = 0; side < 2 * dimension_ && scanner_.at_signed_digit(); ++side)
      sides[side] = read_identifier().number;
    return sides;
  }

  void read_element() {
    require_shape();
    require_one_region();
    Contents::Element element{.dimension = dimension_,
                              .header = element_header_,
                              .first_real = std::ssize(contents_.reals),
                              .first_integer = std::ssize(contents_.integers),
                              .origin = {&file_, file_.position()}};
    const auto [number, is_side] = read_identifier();
    element.number = number;
    if (element.number == 0) throw Error("An element has the number 0").to_fix("number it from 1");
    add_members(dimension_, number, number, is_side);

    const ElementHeader none;
    const ElementHeader& header =
        element_header_ == no_index ? none : contents_.element_headers[element_header_];
    if (scanner_.accept("Faces:")) element.sides = turned_sides(read_sides(), header.turns);
    if (header.value_count > 0) scanner_.expect("Values:");
    read_reals(header.value_count, "an element's value");
    if (header.node_count > 0) scanner_.expect("Nodes:");
    for (Index i = 0; i < header.node_count; ++i)
      contents_.integers.push_back(scanner_.integer("a node number", -1));
    if (header.factor_count > 0) scanner_.expect("Scale factors:");
    read_reals(header.factor_count, "a scale factor");

    if (!header.layouts.empty()) {
      contents_.elements.push_back(element);
      if (scanner_.version() == 1 && !is_side) contents_.is_numbered_apart[dimension_] = true;
    } else {
      contents_.sides[dimension_].push_back(element.number);
    }
  }

  TextFile& file_;
  Scanner scanner_;
  Contents& contents_;

  std::string region_;
  Contents::Group* group_ = nullptr;
  int dimension_ = 0;
  Index node_header_ = no_index;
  Index element_header_ = no_index;
  std::vector<ValueRun> tables_;  ///< those of the last header, until they are read
  Templates node_templates_;
  Templates element_templates_;
  TimeCounts time_counts_;

  bool has_data_points_ = false;
  Fields data_fields_;
  Templates data_templates_;
  Offset data_point_count_ = 0;
};

}  // namespace

void read_contents(TextFile& file, Contents& contents, const Warn& warn) {
  FileReader reader(file, contents);
  file.with_place([&] { reader.read(); });
  reader.report(warn);
}

}  // namespace femish::ex
