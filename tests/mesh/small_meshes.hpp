#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "support/workspace.hpp"

namespace femish::testing {

/// A mesh of one tensor-product basis, with choices numbered as in the ip files.
struct SmallMesh {
  int system = 1;
  std::vector<int> interpolants;  ///< by direction: 1 to 3 are Lagrange, and 5 is cubic Hermite
  int scaling = 1;
  int coordinate_count = 2;
  std::vector<std::vector<double>> nodes;  ///< each coordinate's value and derivatives, in turn
  std::vector<std::vector<int>> elements;
};

inline std::string ip_header(std::string_view kind) {
  return fmt::format(" CMISS Version 2.1  {} File Version 2\n Heading:\n\n", kind);
}

inline std::string bases_file(const SmallMesh& mesh) {
  std::string text = ip_header("ipbase") +
                     fmt::format(
                         " Enter the number of types of basis function [1]: 1\n"
                         " For basis function type 1 the type of nodal interpolation is [1]:\n 1\n"
                         " Enter the number of Xi-coordinates [1]: {}\n",
                         mesh.interpolants.size());
  int hermite_count = 0;
  for (std::size_t i = 0; i < mesh.interpolants.size(); ++i) {
    text += fmt::format(
        " The interpolant in the Xi({0}) direction is [1]:\n {1}\n"
        " Enter the number of Gauss points in the Xi({0}) direction [2]: 5\n",
        i + 1, mesh.interpolants[i]);
    hermite_count += mesh.interpolants[i] == 5 ? 1 : 0;
  }
  if (hermite_count > 1) text += " Do you want to set cross derivatives to zero [N]? N\n";
  text += " Enter the number of auxiliary element parameters [0]: 0\n";
  if (hermite_count == 0) return text;
  return text +
         fmt::format(" For basis function type 1 scale factors are [6]:\n {}\n", mesh.scaling);
}

inline std::string nodes_file(const SmallMesh& mesh) {
  const std::vector<std::string> directions{"direction 1", "direction 2", "directions 1 & 2"};
  const std::size_t slots = mesh.nodes[0].size() / mesh.coordinate_count;
  std::string text = ip_header("ipnode");
  if (mesh.system == 4) text += " Specify the focus position [1.0]: 1\n";
  text += fmt::format(" The number of nodes is [1]: {}\n Number of coordinates [3]: {}\n",
                      mesh.nodes.size(), mesh.coordinate_count);
  for (int j = 1; j <= mesh.coordinate_count; ++j)
    text += fmt::format(" Do you want prompting for different versions of nj={} [N]? N\n", j);
  for (int j = 1; j <= mesh.coordinate_count; ++j)
    text += fmt::format(" The number of derivatives for coordinate {} is [0]: {}\n", j, slots - 1);
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
    text += fmt::format(" Node number [1]: {}\n", node + 1);
    for (std::size_t i = 0; i < mesh.nodes[node].size(); ++i) {
      text += i % slots == 0 ? fmt::format(" The Xj({}) coordinate", i / slots + 1)
                             : " The derivative wrt " + directions[i % slots - 1];
      text += fmt::format(" is [0]: {}\n", mesh.nodes[node][i]);
    }
  }
  return text;
}

inline std::string elements_file(const SmallMesh& mesh) {
  std::string text = ip_header("ipelem") +
                     fmt::format(" The number of elements is [1]: {}\n", mesh.elements.size());
  for (std::size_t element = 0; element < mesh.elements.size(); ++element) {
    text +=
        fmt::format(" Element number [1]: {}\n The number of geometric Xj-coordinates is [3]: {}\n",
                    element + 1, mesh.coordinate_count);
    for (int j = 1; j <= mesh.coordinate_count; ++j)
      text += fmt::format(" The basis function type for geometric variable {} is [1]: 1\n", j);
    text += fmt::format(" Enter the {} global numbers for basis 1: {}\n",
                        mesh.elements[element].size(), fmt::join(mesh.elements[element], " "));
  }
  return text;
}

/// Writes the mesh's files, reads them, and goes on with the script.
inline Outcome run_on(const SmallMesh& mesh, const std::string& script) {
  const Workspace workspace;
  workspace.write("m.ipbase", bases_file(mesh));
  workspace.write("m.ipnode", nodes_file(mesh));
  workspace.write("m.ipelem", elements_file(mesh));
  return workspace.script(
      fmt::format("fem define coordinates {},{}\nfem define bases;r;m\nfem define nodes;r;m\n"
                  "fem define elements;r;m\n{}",
                  mesh.coordinate_count, mesh.system, script),
      {"--grow"});
}

inline Outcome run_growing(const std::string& script) {
  return Workspace().script(script, {"--grow"});
}

/// The unit square in bicubic Hermite elements, for unit factors or for those from arc length.
inline SmallMesh hermite_square(int cells, int scaling) {
  SmallMesh mesh{.interpolants = {5, 5}, .scaling = scaling};
  const double slope = scaling == 1 ? 1.0 / cells : 1;
  for (int j = 0; j <= cells; ++j) {
    for (int i = 0; i <= cells; ++i) {
      mesh.nodes.push_back({1.0 * i / cells, slope, 0, 0, 1.0 * j / cells, 0, slope, 0});
      const int corner = j * (cells + 1) + i + 1;
      if (i < cells && j < cells)
        mesh.elements.push_back({corner, corner + 1, corner + cells + 1, corner + cells + 2});
    }
  }
  return mesh;
}

}  // namespace femish::testing
