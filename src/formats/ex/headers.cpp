#include "formats/ex/headers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "formats/ex/field_heading.hpp"
#include "formats/ex/file_basis.hpp"
#include "formats/ex/names.hpp"

namespace femish::ex {
namespace {

struct Label {
  std::string name;
  int number;
};

// d/ds1, or d/ds1(2): in an element its second version, and at a node two versions
Label label_in(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, "() \t");
  const Offset number = parts.size() == 2 ? parse_integer(parts[1]).value_or(0) : 1;
  if (parts.empty() || parts.size() > 2 || number < 1 || number > std::numeric_limits<int>::max())
    throw Error(fmt::format("\"{}\" is not a value's label", excerpt(text)))
        .to_fix("write it as d/ds1, or as d/ds1(2) for a second version");
  return {lower_case(parts[0]), static_cast<int>(number)};
}

void require_count(std::string_view keyword, Offset count, Offset named) {
  if (count == named) return;
  throw Error(fmt::format("{} is {}, but {} are named", keyword, count, named))
      .to_fix("make the count and the names agree");
}

// Version 1, with the slots running fastest:  Value index=1, #Derivatives=1 (d/ds1), #Versions=2
void read_indexed_slots(Scanner& scanner, NodeLayout& layout) {
  scanner.count("Value index=");
  scanner.expect(",");
  std::vector<std::string> names = slot_names(1 + scanner.count("#Derivatives=", 0, 7));
  if (scanner.accept_here('(')) {
    const std::vector<std::string_view> given = split(scanner.until(')', "\")\""), ", \t");
    require_count("#Derivatives", size_of(names) - 1, size_of(given));
    std::transform(given.begin(), given.end(), names.begin() + 1, lower_case);
  }
  const int version_count = scanner.accept_here(',') ? scanner.count("#Versions=", 1) : 1;
  for (int slot = 0; slot < size_of(names); ++slot)
    layout.slots.push_back({names[slot], version_count, slot});
  layout.stride = size_of(names);
}

// Later ones, with the versions running fastest:  #Values=5 (value,d/ds1(3),d/ds3)
// The slots become those of a Hermite basis in the directions that are named.
void read_labelled_slots(Scanner& scanner, NodeLayout& layout) {
  const Index count = scanner.count("#Values=");
  scanner.expect("(");
  for (std::string& name : slot_names(8)) layout.slots.push_back({std::move(name)});
  unsigned directions = 0;
  for (const std::string_view text : split(scanner.bracketed(), ",")) {
    const Label label = label_in(text);
    const auto slot = std::ranges::find(layout.slots, label.name, &NodeLayout::Slot::name);
    if (slot == layout.slots.end() || slot->version_count > 0) {
      throw Error(fmt::format("The label \"{}\" is unknown or repeated", excerpt(text)))
          .to_fix("name each at most once of: " + joined(slot_names(8), ", "));
    }
    slot->first = layout.size();
    slot->version_count = label.number;
    directions |= static_cast<unsigned>(slot - layout.slots.begin());
  }
  require_count("#Values", count, layout.size());
  scanner.pairs({});
  for (unsigned slot = 7; slot > 0; --slot) {
    if ((slot & ~directions) != 0) layout.slots.erase(layout.slots.begin() + slot);
  }
}

Modify read_modify(Scanner& scanner) {
  constexpr std::array names{"no modify,",
                             "increasing in xi1,",
                             "decreasing in xi1,",
                             "non-increasing in xi1,",
                             "non-decreasing in xi1,",
                             "closest in xi1,"};
  for (int i = 0; i < size_of(names); ++i) {
    if (scanner.accept(names[i])) return static_cast<Modify>(i);
  }
  throw scanner.unexpected(R"("no modify", or a rule such as "increasing in xi1")");
}

class ElementHeaderReader {
 public:
  ElementHeaderReader(Scanner& scanner, int dimension, Fields& fields)
      : scanner_(scanner), fields_(fields), header_{.dimension = dimension} {}

  ElementHeader read() && {
    for (Index left = scanner_.integer("#Scale factor sets"); left > 0; --left) read_factor_set();
    header_.node_count = scanner_.count("#Nodes=");
    for (Index left = scanner_.count("#Fields="); left > 0; --left) {
      const int field = read_field_heading(scanner_, fields_, header_.tables).field;
      if (fields_.declared[field].table_size > 0) continue;
      for (int number = 0; number < fields_.declared[field].component_count; ++number)
        read_component({field, number});
    }
    return std::move(header_);
  }

 private:
  static constexpr Index unlimited = std::numeric_limits<Index>::max();

  void read_factor_set() {
    const std::optional<FileBasis> basis =
        FileBasis::named(scanner_.until(',', "a scale factor set"));
    if (basis) header_.factor_sets.push_back(basis->basis);
    header_.factor_count += scanner_.count("#Scale factors=");
    if (scanner_.version() > 1) scanner_.pairs({"identifiers"});
  }

  void read_component(Component component) {
    pass_component_name(scanner_);
    const std::string_view name = scanner_.until(',', "the name of a basis");
    ElementLayout layout{.component = component, .modify = read_modify(scanner_)};
    if (accept_mapping("standard node based.")) {
      read_nodes(layout, name);
    } else if (accept_mapping("grid based.")) {
      take_values(layout, read_grid_size());
    } else if (accept_mapping("element based.")) {
      take_values(layout, function_count(name));
    } else if (accept_mapping("field based.")) {
      fields_.leave_out(component.field, "has its values at neither nodes nor elements");
    } else {
      throw unsupported("mapping", scanner_.rest_of_line());
    }
    header_.layouts.push_back(std::move(layout));
  }

  static Error unsupported(std::string_view what, std::string_view text) {
    return not_implemented(fmt::format("The {} \"{}\" in an EX file", what, excerpt(text)));
  }

  bool accept_mapping(std::string_view mapping) {
    if (!scanner_.accept(mapping)) return false;
    if (scanner_.version() > 1) scanner_.pairs({"scale factor set"});
    return true;
  }

  // A grid with no divisions holds one value for the whole element.
  Offset read_grid_size() {
    constexpr Index most_divisions = 10'000;
    Offset size = 1;
    for (int i = 1; i <= header_.dimension; ++i) {
      size *= 1 + scanner_.count(fmt::format("#xi{}=", i), 0, most_divisions);
      scanner_.accept_here(',');
    }
    return size;
  }

  // A constant direction has one function.
  static Offset function_count(std::string_view name) {
    std::vector<std::string> varying;
    for (const std::string_view term : split(name, "* \t")) {
      if (!same_ignoring_case(term, "constant")) varying.emplace_back(term);
    }
    if (varying.empty()) return 1;
    const std::optional<FileBasis> basis = FileBasis::named(joined(varying, "*"));
    if (!basis) throw unsupported("basis", name);
    const std::vector<int> counts = basis->parameter_counts();
    return std::reduce(counts.begin(), counts.end());
  }

  void take_values(ElementLayout& layout, Offset count) {
    layout.constant_place = header_.value_count;
    header_.value_count += count;
    if (count > 1) fields_.leave_out(layout.component.field, "has several values in each element");
  }

  void read_nodes(ElementLayout& layout, std::string_view name) {
    const int field = layout.component.field;
    const std::optional<FileBasis> basis = FileBasis::named(name);
    if (!basis) {
      fields_.leave_out(field, fmt::format("has the basis \"{}\"", excerpt(name)));
      scanner_.count("#Nodes=");
      for (std::vector<Sum> unused; scanner_.line_holds("#Values");)
        read_block(unused, 1, unlimited);
      return;
    }
    if (basis->basis.dimension != header_.dimension) {
      throw Error(fmt::format("The basis {} does not suit an element of dimension {}",
                              excerpt(name), header_.dimension))
          .to_fix("correct it, or the Shape line above");
    }
    if (basis->turns != 0) {
      header_.turns = basis->turns;
      if (fields_.declared[field].is_fibre || layout.modify != Modify::none)
        fields_.leave_out(field,
                          "has angles that depend on the xi1 of a prism which must be turned");
    }
    const std::vector<int> counts = basis->parameter_counts();
    layout.basis = basis->basis;
    layout.nodes =
        basis->own_nodes(scanner_.version() == 1 ? read_node_blocks(counts) : read_runs(counts));
    if (layout.nodes.front().place == no_index)
      fields_.leave_out(field, "takes nothing from nodes");
  }

  // In version 1, a block holds the parameters of one node.
  std::vector<ElementLayout::Node> read_node_blocks(const std::vector<int>& counts) {
    scanner_.count("#Nodes=", size_of(counts), size_of(counts));
    std::vector<ElementLayout::Node> nodes(counts.size());
    for (std::size_t i = 0; i < nodes.size(); ++i)
      nodes[i].place = read_block(nodes[i].parameters, counts[i], counts[i]);
    return nodes;
  }

  // Later, it holds any run of parameters that come from the same nodes. A local node is then the
  // one that its first term comes from, or with no terms any other.
  std::vector<ElementLayout::Node> read_runs(const std::vector<int>& counts) {
    scanner_.count("#Nodes=");
    const int total = std::reduce(counts.begin(), counts.end());
    std::vector<Sum> parameters;
    while (size_of(parameters) < total) read_block(parameters, 1, total - size_of(parameters));

    const auto first_place = [](auto begin, auto end, Index otherwise) {
      const auto found = std::find_if(begin, end, [](const Sum& sum) { return !sum.empty(); });
      return found == end ? otherwise : found->front().place;
    };
    const Index any = first_place(parameters.begin(), parameters.end(), no_index);
    std::vector<ElementLayout::Node> nodes;
    auto next = parameters.begin();
    for (const int count : counts) {
      nodes.push_back({first_place(next, next + count, any), {next, next + count}});
      next += count;
    }
    return nodes;
  }

  //   1+2. #Values=1
  //    Value labels: d/ds1(2)+d/ds3
  //    Scale factor indices: 1*2+3
  // Adds to `parameters`, and returns the place of the first node.
  Index read_block(std::vector<Sum>& parameters, Index least, Index most) {
    const bool has_sums = scanner_.version() > 1;
    std::vector<Index> places;
    do {
      places.push_back(scanner_.integer("a local node", has_sums ? 0 : 1, header_.node_count) - 1);
    } while (has_sums && scanner_.accept_here('+'));
    scanner_.expect(".");
    const Index count = scanner_.count("#Values=", least, most);

    const bool has_labels = has_sums || !scanner_.accept("Value indices:");
    if (has_labels) scanner_.expect("Value labels:");
    std::vector<Sum> block;
    while (size_of(block) < count) {
      block.push_back(has_labels ? read_labels(places)
                                 : Sum{{places[0], scanner_.integer("a value index")}});
    }
    if (scanner_.accept("Scale factor indices:")) {
      for (Sum& sum : block) read_factors(sum);
    }
    for (Sum& sum : block) {
      std::erase_if(sum,
                    [](const Term& term) { return term.value_index == 0 && term.label.empty(); });
      parameters.push_back(std::move(sum));
    }
    return places[0];
  }

  Sum read_labels(const std::vector<Index>& places) {
    const std::string_view text = scanner_.word("a value's label");
    const std::vector<std::string_view> labels = split(text, "+");
    Sum sum;
    for (std::size_t i = 0; i < std::min(labels.size(), places.size()); ++i) {
      const Label label = label_in(labels[i]);
      if (label.name != "zero" && places[i] == no_index) break;
      sum.push_back({places[i], 0, label.name == "zero" ? "" : label.name, label.number - 1});
    }
    if (sum.size() == labels.size() && sum.size() == places.size()) return sum;
    throw Error(fmt::format("\"{}\" does not have one term for each local node", excerpt(text)))
        .to_fix("correct it, or the nodes before \"#Values\"");
  }

  void read_factors(Sum& sum) {
    const auto most = static_cast<Index>(std::min<Offset>(header_.factor_count, unlimited));
    for (Term& term : sum) {
      if (&term != &sum.front()) scanner_.expect("+");
      do {
        const Index index = scanner_.integer("a scale factor index", 0, most);
        if (index > 0) term.factors.push_back(index - 1);
      } while (scanner_.accept_here('*'));
    }
  }

  Scanner& scanner_;
  Fields& fields_;
  ElementHeader header_;
};

Index time_count(const std::string& sequence, const TimeCounts& time_counts) {
  if (sequence.empty()) return 1;
  if (time_counts.contains(sequence)) return time_counts.at(sequence);
  throw Error(fmt::format("The time sequence \"{}\" is not defined", excerpt(sequence)))
      .to_fix("put its \"Time sequence:\" before this header");
}

}  // namespace

int NodeLayout::version_count() const {
  return std::max(1, std::ranges::max_element(slots, {}, &Slot::version_count)->version_count);
}

Offset NodeLayout::size() const {
  Offset size = 0;
  for (const Slot& slot : slots) size += slot.version_count;
  return size;
}

NodeHeader read_node_header(Scanner& scanner, Fields& fields, const TimeCounts& time_counts) {
  NodeHeader header;
  Offset real_count = 0;
  for (Index left = scanner.integer("#Fields"); left > 0; --left) {
    const FieldHeading heading = read_field_heading(scanner, fields, header.tables);
    const FieldDeclaration& field = fields.declared[heading.field];
    if (field.table_size > 0) continue;
    const Index times = time_count(heading.time_sequence, time_counts);
    Offset size = 0;
    for (int number = 0; number < field.component_count; ++number) {
      pass_component_name(scanner);
      NodeLayout layout{{heading.field, number}, real_count + size};
      (scanner.version() == 1 ? read_indexed_slots : read_labelled_slots)(scanner, layout);
      size += layout.size();
      header.layouts.push_back(std::move(layout));
    }
    header.runs.push_back({field.kind, size * times, heading.host_dimension});
    if (field.kind == ValueKind::real) real_count += size * times;
  }
  return header;
}

ElementHeader read_element_header(Scanner& scanner, int dimension, Fields& fields) {
  return ElementHeaderReader(scanner, dimension, fields).read();
}

}  // namespace femish::ex
