#pragma once

#include "basis/polynomials.hpp"
#include "mesh/geometry/element_map.hpp"
#include "physics/fitting/fit.hpp"

namespace femish {

/// One problem of a fit, with everything that it reads.
struct FitSubject {
  const Mesh& mesh;
  const Fit& fit;
  const FitProblem& problem;
  const DataPoints& data;
  std::span<const Site> sites;
  const IndexLists& points;  ///< by part
};

/// What one part adds to one variable's normal equations, over the shape functions N present:
///
///     matrix = sum of w N N^T + S,   load = sum of w N (z - u) - S y
///
/// where y^T S y is the smoothing integral.
struct PartTerms {
  std::vector<double> matrix;  ///< row by row; only the lower triangle is set
  std::vector<double> load;
  std::vector<double> even_diagonal;  ///< as it would be, were the points spread evenly
};

/// Works on one part at a time. Give each thread its own.
class PartIntegrator {
 public:
  /// `start` holds u0.
  PartIntegrator(const FitSubject& subject, const Mesh& start);

  /// Sets the terms of each variable, and u - z for each of the part's points and each variable.
  void integrate(Index part, bool with_matrix, std::span<PartTerms> terms,
                 std::span<double> residuals);

 private:
  /// A basis on an element, or on one of its sides.
  struct Form {
    Form(const Mesh& mesh, const Basis& basis, int side);

    Domain domain;
    ShapePolynomials shapes;
    Quadrature rule;  ///< in the element's xi
    ElementMap map;   ///< at the points of the rule
    std::vector<double> mean_squares;
    std::vector<std::vector<double>> derivatives;  ///< by point, then by smoothed derivative
  };

  Form& form_of(Variable variable, ElementSide part);

  bool is_angle(const FitVariable& variable, Index element) const;

  /// Scaled, for the functions present.
  std::vector<double> parameters(const ElementValues& values, const FitVariable& variable,
                                 ElementSide part);
  void unwrap_like_geometry(const FitVariable& variable, Index element,
                            std::vector<double>& angles);

  void gather(ElementSide part, std::span<const Index> points);
  void add_points(Index part, std::span<PartTerms> terms, std::span<double> residuals);
  void add_smoothing(Index part, const FitVariable& variable, PartTerms& terms);

  const FitSubject& subject_;
  ElementValues values_;
  ElementValues start_values_;
  std::map<std::pair<Index, int>, Form> forms_;  ///< by basis and side

  // The present part's points. Targets and weights are by point, then by variable.
  std::vector<Site> sites_;
  std::vector<Coordinates> positions_;
  std::vector<double> targets_;
  std::vector<double> weights_;
};

}  // namespace femish
