#pragma once

#include <string>
#include <vector>

// Small ip files, written from the formats' description and not by femish.
namespace femish::testing {

struct IpCoordinates {
  int count = 3;
  int system = 1;
  int radial_interpolation = 1;
  int symmetry = 1;
  bool maps_lines = false;
};

std::string ipcoor(IpCoordinates coordinates);

/// One tensor product. `interpolants` has a menu choice for each direction, as in "551".
struct IpBasis {
  std::string interpolants;
  int gauss_count = 4;
  int scaling = 1;
};

std::string ipbase(const std::vector<IpBasis>& bases);

/// By node, then coordinate: the slots of each version in turn. Nodes are numbered from `first`.
using IpNodes = std::vector<std::vector<std::vector<double>>>;

std::string ipnode(const IpNodes& nodes, int derivative_count = 0, double focus = 0, int first = 1);

struct IpElement {
  std::vector<int> nodes;
  std::vector<int> versions;  ///< by local node, for every coordinate that has several
};

/// Every coordinate has basis 1. `nodes` shows where versions must be given.
std::string ipelem(const std::vector<IpElement>& elements, const IpNodes& nodes, int first = 1);

}  // namespace femish::testing
