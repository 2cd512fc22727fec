#include "mesh/topology/faces.hpp"

#include <algorithm>
#include <utility>

#include "core/interrupt.hpp"

namespace femish {

Faces::Faces(const Mesh& mesh) {
  const Topology topology(mesh);
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    const int dimension = mesh.basis_of(element).dimension;
    const std::size_t count = dimension == 3 ? topology.sides(element).size() : dimension - 1;
    of_element_.items.resize(of_element_.items.size() + count, no_index);
    of_element_.starts.push_back(std::ssize(of_element_.items));
  }

  const auto key_of = [&](ElementSide side) {
    const bool keeps_order = mesh.is_oriented && mesh.basis_of(side.element).simplex_dimension == 0;
    return keeps_order ? topology.corners(side) : corner_key(topology.corners(side));
  };

  // The faces with one element so far, as a linked list for each first corner.
  std::vector<Index> latest_at(mesh.nodes.size(), no_index);
  std::vector<Index> previous;
  const auto number_side = [&](ElementSide side) {
    const std::array<Index, 4> key = key_of(side);
    for (Index* link = &latest_at[key[0]]; *link != no_index; link = &previous[*link]) {
      if (key_of(faces_[*link].first) != key) continue;
      faces_[*link].second = side;
      return std::exchange(*link, previous[*link]);
    }
    previous.push_back(std::exchange(latest_at[key[0]], size()));
    faces_.push_back({side});
    return size() - 1;
  };

  for (int region = 0; region < size_of(mesh.regions); ++region) {
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      check_interrupt();
      if (mesh.elements.region_of(element) != region) continue;
      const std::span<Index> numbers = of_element_.writable(element);
      if (numbers.size() == 1) {
        numbers[0] = size();
        faces_.push_back({{element, whole_element}});
        previous.push_back(no_index);
        continue;
      }
      for (int side = 0; side < size_of(numbers); ++side) {
        if (!topology.is_collapsed({element, side})) numbers[side] = number_side({element, side});
      }
    }
  }
}

}  // namespace femish
