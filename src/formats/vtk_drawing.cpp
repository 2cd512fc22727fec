#include "formats/vtk_drawing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/interrupt.hpp"
#include "formats/vtk_cells.hpp"
#include "formats/vtk_sampler.hpp"

namespace femish {
namespace {

int degree_of(const Basis& basis) {
  int degree = 1;
  for (int i = 0; i < basis.dimension; ++i) {
    const Slopes slopes = basis.slopes[i];
    degree = std::max(degree, slopes == Slopes::none   ? basis.steps[i]
                              : slopes == Slopes::both ? 3
                                                       : 2);
  }
  return degree;
}

// Whether every element is one of VTK's linear or quadratic cells on its own nodes.
bool has_plain_cells(const VtkSubject& subject) {
  const Mesh& mesh = subject.mesh;
  const Elements& elements = mesh.elements;
  return std::all_of(subject.elements.begin(), subject.elements.end(), [&](Index element) {
    const Basis& own = mesh.basis_of(element);
    const Basis plain = vtk_basis(own, own.steps[0]);
    bool is_plain = mesh.system_of(element).is_cartesian() && own.steps[0] <= 2;
    elements.for_each_variable(mesh.nodes.coordinate_count, [&](Variable variable) {
      const Index basis = elements.basis_for(variable, element);
      is_plain = is_plain && elements[variable].versions[element].empty() &&
                 !elements[variable].constants.contains(element);
      if (basis == no_index) return;
      is_plain = is_plain && (variable.kind == Variable::Kind::coordinate
                                  ? mesh.bases[basis].interpolates_like(plain)
                                  : degree_of(mesh.bases[basis]) <= own.steps[0]);
    });
    return is_plain;
  });
}

// A polynomial of degree n through points h apart on a unit circle strays from it by at most
// h^(n+1) / (4 (n+1)). This keeps that below a thousandth, which takes degree 9 for a full turn.
int degree_for_arc(double angle) {
  int degree = 3;
  while (degree < 10 && std::pow(angle / degree, degree + 1) / (4 * (degree + 1)) > 1e-3) ++degree;
  return degree;
}

// One degree for all, so that neighbours have the same points on their common side.
int common_degree(const VtkSubject& subject) {
  const Mesh& mesh = subject.mesh;
  const ElementValues values(mesh);
  const std::vector<Variable> variables = mesh.nodes.variables();
  std::vector<double> parameters;
  int degree = 1;
  for (const Index element : subject.elements) {
    for (const Variable variable : variables) {
      const Index basis = mesh.elements.basis_for(variable, element);
      if (basis == no_index) continue;
      degree = std::max(degree, degree_of(mesh.bases[basis]));
      if (variable.kind != Variable::Kind::coordinate ||
          !mesh.system_of(element).is_angle(variable.component))
        continue;
      values.gather(variable, element, parameters);
      double low = parameters[0];
      double high = low;
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        if (values.parameters(basis)[i].derivative != 0) continue;
        low = std::min(low, parameters[i]);
        high = std::max(high, parameters[i]);
      }
      degree = std::max(degree, degree_for_arc(high - low));
    }
  }
  return degree;
}

Quadrature middle_rule(const Basis& basis) {
  Xi xi{};
  for (int i = 0; i < basis.dimension; ++i)
    xi[i] = 1.0 / (i < basis.simplex_dimension ? basis.simplex_dimension + 1 : 2);
  return {{xi, 1}};
}

// A cell, and how its points lie among the nodes of a basis.
struct CellLayout {
  CellLayout(const Basis& basis, int degree) : cell(vtk_cell(basis, degree)) {
    Basis linear = Basis::tensor_product(basis.dimension, 1);
    linear.simplex_dimension = basis.simplex_dimension;
    const std::vector<LocalPlace> corners = local_places(linear);
    for (const Xi& xi : cell.points) {
      LocalPlace place{};
      bool is_node = true;
      for (int i = 0; i < 3; ++i) {
        place[i] = static_cast<int>(std::lround(xi[i] * basis.steps[i]));
        is_node = is_node && std::abs(xi[i] * basis.steps[i] - place[i]) < 1e-9;
      }
      nodes.push_back(is_node ? node_at(basis, place) : -1);

      const ShapeTable weights(linear, {{xi, 0}});
      std::vector<int>& around = sides.emplace_back();
      for (int corner = 0; corner < size_of(corners); ++corner) {
        for (int i = 0; i < 3; ++i) place[i] = corners[corner][i] * basis.steps[i];
        if (weights.values(0)[corner] > 1e-9) around.push_back(node_at(basis, place));
      }
      if (around.size() == corners.size()) around.clear();
    }
  }

  VtkCell cell;
  std::vector<int> nodes;  ///< by point: the local node there, or -1

  /// By point: the corners of the vertex, edge or face that it lies in; none if it is inside.
  std::vector<std::vector<int>> sides;
};

class Draughtsman {
 public:
  explicit Draughtsman(const VtkSubject& subject)
      : subject_(subject),
        mesh_(subject.mesh),
        is_plain_(has_plain_cells(subject)),
        degree_(is_plain_ ? 0 : common_degree(subject)),
        sampler_(subject, [this](const Basis& basis) { return rule_for(basis); }),
        middles_(mesh_, middle_rule),
        layouts_(mesh_.bases.size()),
        point_of_node_(mesh_.nodes.size(), no_index),
        is_claimed_(subject.nodes.size()),
        latest_at_(mesh_.nodes.size(), no_index),
        previous_(subject.nodes.size(), no_index) {}

  VtkDrawing draw() {
    drawing_.quantities = sampler_.quantities();
    for (const VtkDrawing::Quantity& quantity : drawing_.quantities)
      drawing_.width += quantity.width;
    for (const Index node : subject_.nodes) {
      point_of_node_[node] = drawing_.point_count();
      sampler_.append_node(node, drawing_.rows);
    }
    for (const Index element : subject_.elements) {
      check_interrupt();
      add_cell(element);
    }
    return std::move(drawing_);
  }

 private:
  int degree_for(const Basis& basis) const { return is_plain_ ? basis.steps[0] : degree_; }

  Quadrature rule_for(const Basis& basis) const {
    Quadrature rule;
    for (const Xi& xi : vtk_cell(basis, degree_for(basis)).points) rule.push_back({xi, 0});
    return rule;
  }

  void add_cell(Index element) {
    std::optional<CellLayout>& layout = layouts_[mesh_.elements.bases[element]];
    if (!layout) layout.emplace(mesh_.basis_of(element), degree_for(mesh_.basis_of(element)));
    const std::span<const Index> nodes = mesh_.elements.nodes[element];
    std::span<const double> rows;
    if (!is_plain_ || drawing_.width > 3) rows = sampler_.sample(element);

    tolerance_ = 0;
    for (std::size_t start = 0; start < rows.size(); start += drawing_.width) {
      for (int i = 0; i < 3; ++i)
        tolerance_ = std::max(tolerance_, 1e-9 * std::abs(rows[start + i] - rows[i]));
    }
    middles_.move_to(element);
    const bool is_left_handed = middles_.at(0).jacobian < 0;
    points_.clear();
    for (std::size_t place = 0; place < layout->nodes.size(); ++place) {
      const std::size_t i = is_left_handed ? layout->cell.mirror_order[place] : place;
      const Index own = layout->nodes[i] < 0 ? no_index : point_of_node_[nodes[layout->nodes[i]]];
      const auto row = rows.empty() ? rows : rows.subspan(i * drawing_.width, drawing_.width);
      if (own != no_index && (row.empty() || claims(own, row))) {
        points_.push_back(own);
        continue;
      }
      Index lowest = no_index;
      for (const int corner : layout->sides[i])
        lowest = lowest == no_index ? nodes[corner] : std::min(lowest, nodes[corner]);
      points_.push_back(shared_point(lowest, row));
    }
    drawing_.cells.push_back(points_);
    drawing_.cell_types.push_back(layout->cell.type);
  }

  bool is_at(Index point, std::span<const double> row) const {
    return std::equal(row.begin(), row.begin() + 3, drawing_.row(point).begin(),
                      [&](double a, double b) { return std::abs(a - b) <= tolerance_; });
  }

  bool matches(Index point, std::span<const double> row) const {
    return is_at(point, row) &&
           std::equal(row.begin() + 3, row.end(), drawing_.row(point).begin() + 3,
                      [](double a, double b) {
                        return std::isnan(a) ? std::isnan(b)
                                             : std::abs(a - b) <= 1e-9 * std::abs(a) + 1e-14;
                      });
  }

  // A node's point takes its values from the first element that reaches it.
  bool claims(Index point, std::span<const double> row) {
    if (is_claimed_[point]) return is_plain_ || matches(point, row);
    if (!is_plain_ && !is_at(point, row)) return false;
    is_claimed_[point] = true;
    std::copy(row.begin() + 3, row.end(), &drawing_.rows[point * drawing_.width] + 3);
    return true;
  }

  // Cells share a point only if all their values agree there, so that a jump shows as one.
  Index shared_point(Index corner, std::span<const double> row) {
    Index point = corner == no_index ? no_index : latest_at_[corner];
    while (point != no_index && !matches(point, row)) point = previous_[point];
    if (point != no_index) return point;
    point = drawing_.point_count();
    drawing_.rows.insert(drawing_.rows.end(), row.begin(), row.end());
    previous_.push_back(corner == no_index ? no_index : std::exchange(latest_at_[corner], point));
    return point;
  }

  const VtkSubject& subject_;
  const Mesh& mesh_;
  bool is_plain_;
  int degree_;
  VtkSampler sampler_;
  ElementMap middles_;
  std::vector<std::optional<CellLayout>> layouts_;  ///< by basis
  VtkDrawing drawing_;

  std::vector<Index> point_of_node_;
  std::vector<bool> is_claimed_;

  /// The added points, as a linked list for the lowest corner of the side that they lie in.
  std::vector<Index> latest_at_;
  std::vector<Index> previous_;

  std::vector<Index> points_;
  double tolerance_ = 0;  ///< on positions, from the element's size
};

}  // namespace

VtkDrawing draw(const VtkSubject& subject) { return Draughtsman(subject).draw(); }

}  // namespace femish
