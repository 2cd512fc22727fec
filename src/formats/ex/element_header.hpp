#pragma once

#include <string>
#include <vector>

#include "formats/ex/names.hpp"

namespace femish::ex {

/// Describes one element at a time as an .exelem does: a header that says where each parameter
/// comes from, then the lists that the header indexes.
class ElementDescriber {
 public:
  ElementDescriber(const Mesh& mesh, const CoordinateSystem& system, std::vector<Field> fields);

  /// Returns whether the element needs another header than the last one.
  bool move_to(Index element);

  std::string header() const;

  /// The values of its constant fields, in the header's order.
  const std::vector<double>& constants() const { return constants_; }

  /// Its distinct nodes, in order of first appearance.
  const std::vector<Index>& nodes() const { return nodes_; }

  void append_scale_factors(std::string& text) const;

 private:
  /// EX files have no sectors and no missing cross derivatives, so each basis is written as the
  /// full product that contains it.
  struct FullBasis {
    explicit FullBasis(const Basis& basis);

    struct Node {
      int own;                      ///< our local node
      std::vector<int> parameters;  ///< ours, or -1 for one that we lack
    };

    std::string name;
    std::vector<BasisParameter> own_parameters;
    std::vector<Node> nodes;
    bool is_padded;            ///< whether its scale factors include those that we lack
    std::vector<int> factors;  ///< the parameter of each scale factor written, or -1
  };

  Index basis_for(Variable variable) const;
  const double* constant(Variable variable) const;
  bool defines(const Field& field) const;
  Index place_of(Index node) const;
  void gather_namesakes();
  std::string factor_sets() const;
  std::string component(Variable variable) const;

  const Mesh& mesh_;
  CoordinateSystem system_;
  std::vector<Field> fields_;
  std::vector<FullBasis> full_bases_;

  Index element_ = no_index;
  std::vector<Index> bases_;  ///< those in use: ascending, but with those of one name together
  std::vector<Index> nodes_;
  std::vector<double> constants_;
  std::vector<Index> signature_;  ///< all that the header depends on
};

}  // namespace femish::ex
