#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace femish::testing {

/// One component of a field on a single element, whose nodes are 1, 2, 3 ...
struct SampleComponent {
  std::string basis;
  std::vector<std::vector<double>> nodes;  ///< each node's value and derivatives
  std::string modify = "no modify";
};

struct SampleField {
  std::string description;
  std::vector<SampleComponent> components;
};

/// An EX file of one element, in Zinc's layout, with no scale factors.
inline std::string one_element(int dimension, const std::vector<SampleField>& fields) {
  const std::size_t node_count = fields[0].components[0].nodes.size();
  std::string node_header = fmt::format(" #Fields={}\n", fields.size());
  std::string element_header = node_header;
  std::vector<std::string> values(node_count);
  int number = 0;
  std::size_t value_index = 1;
  for (const SampleField& field : fields) {
    const std::string heading = fmt::format(" {}) {}, #Components={}\n", ++number,
                                            field.description, field.components.size());
    node_header += heading;
    element_header += heading;
    char name = 'a';
    for (const SampleComponent& component : field.components) {
      const std::size_t count = component.nodes[0].size();
      node_header +=
          fmt::format("  {}.  Value index={}, #Derivatives={}\n", name, value_index, count - 1);
      value_index += count;
      element_header += fmt::format(" {}. {}, {}, standard node based.\n   #Nodes={}\n", name++,
                                    component.basis, component.modify, node_count);
      for (std::size_t node = 0; node < node_count; ++node) {
        values[node] += fmt::format(" {}\n", fmt::join(component.nodes[node], " "));
        element_header += fmt::format("   {}. #Values={}\n     Value indices:{}\n", node + 1, count,
                                      std::string(" 1 2 3 4 5 6 7 8", 2 * count));
      }
    }
  }
  std::string text = "Region: /\n" + node_header;
  std::string nodes;
  for (std::size_t node = 0; node < node_count; ++node) {
    text += fmt::format(" Node: {}\n{}", node + 1, values[node]);
    nodes += fmt::format(" {}", node + 1);
  }
  return text + fmt::format(
                    " Shape. Dimension={}\n #Scale factor sets=0\n #Nodes={}\n{} Element: 1 0 0\n"
                    " Nodes:\n{}\n",
                    dimension, node_count, element_header, nodes);
}

inline const std::string cartesian = "coordinates, coordinate, rectangular cartesian";

/// The ring 1 < r < 2 as one element.
inline SampleField full_ring() {
  const std::string basis = "l.Lagrange*l.Lagrange";
  return {"coordinates, coordinate, cylindrical polar",
          {{basis, {{1}, {1}, {2}, {2}}}, {basis, {{0}, {0}, {0}, {0}}, "increasing in xi1"}}};
}

/// x = xi1 and y = xi2 (1 + xi1^3), whose area is 5/4.
inline SampleField cubic_roof() {
  const std::string basis = "c.Hermite*c.Hermite";
  return {cartesian,
          {{basis, {{0, 1, 0, 0}, {1, 1, 0, 0}, {0, 1, 0, 0}, {1, 1, 0, 0}}},
           {basis, {{0, 0, 1, 0}, {0, 0, 2, 3}, {1, 0, 1, 0}, {2, 3, 2, 3}}}}};
}

}  // namespace femish::testing
