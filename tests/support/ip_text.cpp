#include "support/ip_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace femish::testing {
namespace {

std::string header(std::string_view type, int version) {
  return fmt::format(" CMISS Version 2.1  {} File Version {}\n Heading:\n\n", type, version);
}

std::string menu(std::string_view label, int choice) {
  return fmt::format(" {} [1]:\n   (1) ...\n    {}\n", label, choice);
}

// The slots in one version: the fewest that any node has.
std::size_t slot_count(const IpNodes& nodes, std::size_t axis) {
  std::size_t least = 99;
  for (const auto& node : nodes) least = std::min(least, node[axis].size());
  return least;
}

}  // namespace

std::string ipcoor(IpCoordinates coordinates) {
  std::string text =
      header("ipcoor", 1) + menu("The global coordinates for region 1 are", coordinates.system) +
      fmt::format(" Enter the number of global coordinates [3]: {}\n", coordinates.count) +
      " Do you want to specify another coord. system for dependent variables [N]? N\n";
  if (coordinates.system > 1 && coordinates.count > 1) {
    text += menu(coordinates.system == 4 ? "Specify whether interpolation is in"
                                         : "Specify whether radial interpolation is in",
                 coordinates.radial_interpolation);
  }
  if (coordinates.count < 3) text += menu("The geometry is", coordinates.symmetry);
  text += " Enter x,y,z origin of coords relative to region 0 [0,0,0]: 0 0 0\n";
  if (!coordinates.maps_lines) return text + " Are there any non-standard mappings [N]? N\n";
  return text +
         " Are there any non-standard mappings [N]? Y\n    in versions to ensure C0 continuity "
         "[N]? N\n"
         "    in lines [N]? Y\n    in degrees of freedom for hanging nodes [N]? N\n";
}

std::string ipbase(const std::vector<IpBasis>& bases) {
  std::string text =
      header("ipbase", 2) +
      fmt::format(" Enter the number of types of basis function [1]: {}\n", bases.size());
  for (std::size_t number = 1; number <= bases.size(); ++number) {
    const IpBasis& basis = bases[number - 1];
    text +=
        menu(fmt::format("For basis function type {} the type of nodal interpolation is", number),
             1) +
        fmt::format(" Enter the number of Xi-coordinates [1]: {}\n", basis.interpolants.size());
    for (std::size_t i = 1; i <= basis.interpolants.size(); ++i) {
      const int choice = basis.interpolants[i - 1] - '0';
      text += menu(fmt::format("The interpolant in the Xi({}) direction is", i), choice);
      if (choice == 4)
        text +=
            fmt::format(" Enter the local node # with no derivative (1 or 2) [1]: {}\n", 1 + i % 2);
      text += fmt::format(" Enter the number of Gauss points in the Xi({}) direction [2]: {}\n", i,
                          basis.gauss_count);
    }
    text += " Enter the number of auxiliary element parameters [0]: 0\n";
    if (basis.interpolants.find_first_of("45") != std::string::npos) {
      text +=
          menu(fmt::format("For basis function type {} scale factors are", number), basis.scaling);
    }
  }
  return text;
}

std::string ipnode(const IpNodes& nodes, int derivative_count, double focus, int first) {
  constexpr std::array directions{"direction 1",        "direction 2",      "directions 1 & 2",
                                  "direction 3",        "directions 1 & 3", "directions 2 & 3",
                                  "directions 1, 2 & 3"};
  const std::size_t count = nodes.front().size();
  const std::size_t slots = derivative_count + 1;
  std::string text =
      header("ipnode", 2) +
      (focus > 0 ? fmt::format(" Specify the focus position [1.0]: {}\n", focus) : "") +
      fmt::format(" The number of nodes is [1]: {}\n Number of coordinates [3]: {}\n", nodes.size(),
                  count);
  for (std::size_t j = 1; j <= count; ++j)
    text += fmt::format(" Do you want prompting for different versions of nj={} [N]? Y\n", j);
  for (std::size_t j = 1; j <= count; ++j)
    text += fmt::format(" The number of derivatives for coordinate {} is [0]: {}\n", j,
                        derivative_count);
  for (const auto& node : nodes) {
    text += fmt::format("\n Node number [1]: {}\n", first++);
    for (std::size_t j = 1; j <= count; ++j) {
      const std::vector<double>& values = node[j - 1];
      text +=
          fmt::format(" The number of versions for nj={} is [1]: {}\n", j, values.size() / slots);
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (i % slots == 0 && values.size() > slots)
          text += fmt::format(" For version number {}:\n", i / slots + 1);
        text += i % slots == 0 ? fmt::format(" The Xj({}) coordinate is [0]: {}\n", j, values[i])
                               : fmt::format(" The derivative wrt {} is [0]: {}\n",
                                             directions[i % slots - 1], values[i]);
      }
    }
  }
  return text;
}

std::string ipelem(const std::vector<IpElement>& elements, const IpNodes& nodes, int first) {
  const std::size_t count = nodes.front().size();
  std::string text =
      header("ipelem", 2) + fmt::format(" The number of elements is [1]: {}\n", elements.size());
  for (const auto& [list, versions] : elements) {
    text += fmt::format(
        "\n Element number [1]: {}\n The number of geometric Xj-coordinates is [3]: {}\n", first++,
        count);
    for (std::size_t j = 1; j <= count; ++j)
      text += fmt::format(" The basis function type for geometric variable {} is [1]: 1\n", j);
    text += fmt::format(" Enter the {} global numbers for basis 1:", list.size());
    for (const int node : list) text += fmt::format(" {}", node);
    text += "\n";
    for (auto node = list.begin(); node != list.end() && !versions.empty(); ++node) {
      for (std::size_t j = 1; j <= count; ++j) {
        if (nodes[*node - 1][j - 1].size() == slot_count(nodes, j - 1)) continue;
        text += fmt::format(
            " The version number for occurrence {:2} of node {:5}, njj={} is [ 1]: {}\n",
            std::count(list.begin(), node + 1, *node), *node, j, versions[node - list.begin()]);
      }
    }
  }
  return text;
}

}  // namespace femish::testing
