#include "formats/ex/contents.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"

namespace femish::ex {
namespace {

class FileReader {
 public:
  FileReader(TextFile& file, Contents& contents)
      : file_(file), scanner_(file), contents_(contents) {}

  void read() {
    while (!scanner_.at_end()) read_statement();
  }

  bool seems_cut_off() const { return scanner_.seems_cut_off(); }
  Offset data_point_count() const { return data_point_count_; }

 private:
  void read_statement() {
    if (scanner_.accept("Node:")) return read_node();
    if (scanner_.accept("Element:")) return read_element();
    if (scanner_.accept("Shape.")) return read_shape();
    if (scanner_.accept("#Fields=")) return start_nodes();
    if (scanner_.accept("#Scale factor sets=")) return start_elements();
    if (scanner_.accept("Group name:")) {
      group_ = &contents_.groups[std::string(scanner_.rest_of_line())];
      node_header_ = element_header_ = no_index;
    } else if (scanner_.accept("Region:")) {
      region_ = scanner_.rest_of_line();
      group_ = nullptr;
    } else if (scanner_.accept("!#nodeset")) {
      has_data_points_ = scanner_.rest_of_line() != "nodes";
    } else if (scanner_.accept("EX Version:")) {
      throw Error("This file is in the later EX2 format, which femish does not read")
          .to_fix("use files from cm, cmgui 3.0 or Zinc 3.0, which have no \"EX Version\" line");
    } else {
      throw scanner_.unexpected(R"(a group, a header, "Node:" or "Element:")");
    }
  }

  // The bases give an element its shape, so only the dimension matters.
  void read_shape() {
    dimension_ = scanner_.count("Dimension=", 0, 3);
    scanner_.rest_of_line();
    element_header_ = no_index;
  }

  void start_nodes() {
    NodeHeader header =
        read_node_header(scanner_, has_data_points_ ? data_fields_ : contents_.fields);
    node_header_ = header.empty() ? no_index : size_of(contents_.node_headers);
    contents_.node_headers.push_back(std::move(header));
  }

  void start_elements() {
    require_shape();
    element_header_ = size_of(contents_.element_headers);
    contents_.element_headers.push_back(
        read_element_header(scanner_, dimension_, contents_.fields));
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

  void read_node() {
    const Origin origin{&file_, file_.position()};
    const Contents::Node node{scanner_.integer("a node number", 1), node_header_,
                              std::ssize(contents_.reals), origin};
    if (node_header_ != no_index) {
      for (const NodeLayout& layout : contents_.node_headers[node_header_])
        read_reals(layout.size(), "a nodal value");
    }
    if (has_data_points_) {
      ++data_point_count_;
      return;
    }
    require_one_region();
    contents_.nodes.push_back(node);
    if (group_ != nullptr) group_->nodes.push_back(node.number);
  }

  // Element, face and line numbers, of which all but one are 0.
  Index read_identifier() {
    Index number = 0;
    for (int i = 0; i < 3; ++i)
      number = std::max(number, scanner_.integer("an element, face or line number"));
    return number;
  }

  void read_sides(std::array<Index, 6>& sides) {
    for (int side = 0; side < 2 * dimension_ && scanner_.at_digit(); ++side)
      sides[side] = read_identifier();
  }

  void read_element() {
    require_shape();
    require_one_region();
    Contents::Element element{.dimension = dimension_,
                              .header = element_header_,
                              .first_real = std::ssize(contents_.reals),
                              .first_integer = std::ssize(contents_.integers),
                              .origin = {&file_, file_.position()}};
    element.number = read_identifier();
    if (element.number == 0) throw Error("An element has the number 0").to_fix("number it from 1");
    if (group_ != nullptr) group_->elements[dimension_].push_back(element.number);
    if (scanner_.accept("Faces:")) read_sides(element.sides);

    const ElementHeader none;
    const ElementHeader& header =
        element_header_ == no_index ? none : contents_.element_headers[element_header_];
    if (header.constant_count > 0) scanner_.expect("Values:");
    read_reals(header.constant_count, "an element's value");
    if (header.node_count > 0) scanner_.expect("Nodes:");
    for (Index i = 0; i < header.node_count; ++i)
      contents_.integers.push_back(scanner_.integer("a node number"));
    if (header.factor_count > 0) scanner_.expect("Scale factors:");
    read_reals(header.factor_count, "a scale factor");

    if (!header.layouts.empty()) {
      contents_.elements.push_back(element);
    } else if (dimension_ == 1) {
      contents_.lines.push_back(element.number);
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

  bool has_data_points_ = false;
  std::vector<FieldDeclaration> data_fields_;
  Offset data_point_count_ = 0;
};

}  // namespace

void read_contents(TextFile& file, Contents& contents, const Warn& warn) {
  FileReader reader(file, contents);
  file.with_place([&] { reader.read(); });
  if (reader.seems_cut_off()) {
    warn(
        "The file stops in a number that is shorter than the one before: it may have been cut "
        "off\n" +
        file.place());
  }
  if (reader.data_point_count() == 0) return;
  warn(fmt::format("The {} data points in {} are no part of the mesh, and are left out",
                   reader.data_point_count(), file.name()));
}

}  // namespace femish::ex
