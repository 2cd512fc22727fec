#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/interrupt.hpp"
#include "core/text/text.hpp"
#include "formats/ex/ex.hpp"
#include "formats/ex/names.hpp"

namespace femish {
namespace {

using ex::Field;

class NodeWriter {
 public:
  NodeWriter(const Mesh& mesh, const ExGroup& group, std::optional<int> version)
      : nodes_(mesh.nodes),
        fields_(group.fields.empty() ? ex::fields_of(mesh, group.system) : group.fields),
        version_(version) {
    std::erase_if(fields_, [&](const Field& field) { return !nodes_.has(field.variables[0]); });
  }

  /// With a header first, if the last one does not describe this node.
  std::string text(Index node, Offset offset) {
    std::vector<std::size_t> sizes;
    std::string text = fmt::format(" Node: {:12}\n", nodes_.numbers[node] + offset);
    for (const Field& field : fields_) {
      for (const Variable variable : field.variables) {
        const std::span<const double> values = slots(variable, node);
        sizes.push_back(values.size());
        if (values.empty()) {
          text += "   0\n";
        } else {
          ex::append_reals(text, "  ", values);
        }
      }
    }
    if (sizes == last_sizes_) return text;
    last_sizes_ = std::move(sizes);
    return header(node) + text;
  }

 private:
  std::span<const double> slots(Variable variable, Index node) const {
    if (!nodes_.has(variable)) return {};
    const NodalVariable& nodal = nodes_[variable];
    if (!version_ || nodal.version_count(node) == 0) return nodal.at(node);
    const std::size_t version = *version_ < nodal.version_count(node) ? *version_ : 0;
    return nodal.at(node).subspan(version * nodal.slot_count, nodal.slot_count);
  }

  std::string header(Index node) const {
    std::string text = fmt::format(" #Fields={}\n", fields_.size());
    int number = 0;
    int value_index = 1;
    for (const Field& field : fields_) {
      text += field.heading(++number);
      for (const Variable variable : field.variables) {
        const int size = size_of(slots(variable, node));
        const int slot_count = size == 0 ? 1 : nodes_[variable].slot_count;
        std::vector<std::string> derivatives = ex::slot_names(slot_count);
        derivatives.erase(derivatives.begin());
        text += fmt::format(
            "   {}.  Value index={:2}, #Derivatives={:2} {}{}\n", field.name_of(variable),
            value_index, derivatives.size(),
            derivatives.empty() ? " " : "(" + joined(derivatives, ",") + ")",
            size > slot_count ? fmt::format(", #Versions={:2}", size / slot_count) : "");
        value_index += std::max(size, 1);
      }
    }
    return text;
  }

  const Nodes& nodes_;
  std::vector<Field> fields_;
  std::optional<int> version_;
  std::vector<std::size_t> last_sizes_;
};

}  // namespace

void check_offset(Offset offset, std::string_view option, Offset lowest, Offset highest) {
  constexpr Offset most = std::numeric_limits<Index>::max();
  if (lowest + offset < 1) {
    throw Error(fmt::format("An offset of {} makes a number that is not positive", offset))
        .to_fix(fmt::format("let {} be at least {}", option, 1 - lowest));
  }
  if (highest + offset > most) {
    throw Error(fmt::format("An offset of {} makes a number above {}", offset, most))
        .to_fix(fmt::format("let {} be at most {}", option, most - highest));
  }
}

void write_exnode(const TextSink& sink, const Mesh& mesh, const ExGroup& group, Offset offset,
                  std::optional<int> version) {
  sink(fmt::format(" Group name: {}\n", group.name));
  NodeWriter writer(mesh, group, version);
  for (const Index node : group.members) {
    check_interrupt();
    sink(writer.text(node, offset));
  }
}

}  // namespace femish
