#include "physics/fitting/part_terms.hpp"

#include <fmt/core.h>

#include <numeric>

#include "core/error.hpp"

namespace femish {
namespace {

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// sum += scale * terms
void add_multiple(double scale, std::span<const double> terms, double* __restrict sum) {
  for (std::size_t i = 0; i < terms.size(); ++i) sum[i] += scale * terms[i];
}

// One squared residual, weight * (row . change + residual)^2.
void add_square(double weight, std::span<const double> row, double residual, PartTerms& terms) {
  add_multiple(-weight * residual, row, terms.load.data());
  for (std::size_t i = 0; i < row.size() && !terms.matrix.empty(); ++i)
    add_multiple(weight * row[i], row.first(i + 1), &terms.matrix[i * row.size()]);
}

Error negative_weight(Index point) {
  return Error(fmt::format("Data point {} has a negative weight", point + 1))
      .to_fix("check that the data were read with the right kind and number of values");
}

}  // namespace

PartIntegrator::Form::Form(const Mesh& mesh, const Basis& basis, int side)
    : domain(basis, side),
      shapes(basis, domain),
      rule(side == Domain::whole ? gauss_rule(basis) : side_rule(basis, sides_of(basis)[side])),
      map(mesh, [this](const Basis& /*of_geometry*/) { return rule; }),
      mean_squares(shapes.present().size()) {
  std::vector<double> row(mean_squares.size());
  for (const QuadraturePoint& point : rule) {
    shapes.evaluate(domain.own_at(point.xi), row);
    for (std::size_t i = 0; i < row.size(); ++i) mean_squares[i] += point.weight * row[i] * row[i];
    for (int term = 0; term < smoothing_weight_count(domain.dimension()); ++term) {
      shapes.evaluate(domain.own_at(point.xi), row, smoothed_derivatives[term]);
      derivatives.push_back(row);
    }
  }
}

PartIntegrator::PartIntegrator(const FitSubject& subject, const Mesh& start)
    : subject_(subject), values_(subject.mesh), start_values_(start) {}

PartIntegrator::Form& PartIntegrator::form_of(Variable variable, ElementSide part) {
  const Mesh& mesh = subject_.mesh;
  const Index basis = mesh.elements.basis_for(variable, part.element);
  return forms_.try_emplace({basis, part.side}, mesh, mesh.bases[basis], part.side).first->second;
}

void PartIntegrator::integrate(Index part, bool with_matrix, std::span<PartTerms> terms,
                               std::span<double> residuals) {
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const FitVariable& variable = subject_.problem[i];
    const std::size_t size = form_of(variable.stored, subject_.fit.parts[part]).mean_squares.size();
    terms[i].matrix.assign(with_matrix ? size * size : 0, 0);
    terms[i].load.assign(size, 0);
    terms[i].even_diagonal.assign(size, 0);
    if (subject_.fit.smoothing != Fit::Smoothing::none) add_smoothing(part, variable, terms[i]);
  }
  add_points(part, terms, residuals);
}

bool PartIntegrator::is_angle(const FitVariable& variable, Index element) const {
  return subject_.fit.kind == DataKind::geometry &&
         subject_.mesh.system_of(element).is_angle(variable.column);
}

std::vector<double> PartIntegrator::parameters(const ElementValues& values,
                                               const FitVariable& variable, ElementSide part) {
  std::vector<double> all;
  values.gather(variable.stored, part.element, all);
  if (is_angle(variable, part.element)) unwrap_like_geometry(variable, part.element, all);
  std::vector<double> present;
  for (const int i : form_of(variable.stored, part).shapes.present()) present.push_back(all[i]);
  return present;
}

// The field variable that stores an angle does not know that it is one.
void PartIntegrator::unwrap_like_geometry(const FitVariable& variable, Index element,
                                          std::vector<double>& angles) {
  const Mesh& mesh = subject_.mesh;
  const Variable coordinate = Variable::coordinate(variable.column);
  std::vector<double> unwrapped;
  values_.gather(coordinate, element, unwrapped);
  const Polynomial angle =
      form_of(coordinate, {element, Domain::whole}).shapes.interpolant(unwrapped);
  const Index basis = mesh.elements.basis_for(variable.stored, element);
  const std::vector<LocalPlace> places = local_places(mesh.bases[basis]);
  for (std::size_t i = 0; i < angles.size(); ++i) {
    const BasisParameter& parameter = values_.parameters(basis)[i];
    if (parameter.derivative != 0) continue;
    angles[i] = nearest_turn(angles[i], angle(xi_of(mesh.bases[basis], places[parameter.node])));
  }
}

// A part's points are scattered through memory. Loops that only copy let the reads overlap.
void PartIntegrator::gather(ElementSide part, std::span<const Index> points) {
  const DataPoints& data = subject_.data;
  const bool is_geometry = subject_.fit.kind == DataKind::geometry;
  const std::size_t width = subject_.problem.size();
  sites_.resize(points.size());
  positions_.resize(is_geometry ? points.size() : 0);
  targets_.resize(points.size() * width);
  weights_.resize(points.size() * width);
  for (std::size_t k = 0; k < points.size(); ++k) sites_[k] = subject_.sites[points[k]];
  for (std::size_t k = 0; k < positions_.size(); ++k) positions_[k] = data.positions[points[k]];
  const CoordinateSystem& system = subject_.mesh.system_of(part.element);
  for (Point& position : positions_) position = system.from_cartesian(position);

  for (std::size_t i = 0; i < width; ++i) {
    const int column = subject_.problem[i].column;
    const int weight_column = (is_geometry ? 0 : data.coordinate_count) + column;
    for (std::size_t k = 0; k < points.size(); ++k) {
      targets_[k * width + i] =
          is_geometry ? positions_[k][column] : data.values_of(points[k])[column];
      weights_[k * width + i] = data.weights_of(points[k])[weight_column];
      if (weights_[k * width + i] < 0) throw negative_weight(points[k]);
    }
  }
}

void PartIntegrator::add_points(Index part, std::span<PartTerms> terms,
                                std::span<double> residuals) {
  const ElementSide place = subject_.fit.parts[part];
  struct Column {
    const Form& form;
    std::vector<double> parameters;
    bool is_angle;
    double total_weight = 0;
  };
  std::vector<Column> columns;
  for (const FitVariable& variable : subject_.problem) {
    columns.push_back({form_of(variable.stored, place), parameters(values_, variable, place),
                       is_angle(variable, place.element)});
  }
  gather(place, subject_.points[part]);

  Terms functions;
  std::size_t entry = 0;
  for (const Site& site : sites_) {
    // A face's own coordinates are the same from either of its elements.
    const Xi own = site.side == place.side || place.side == Domain::whole
                       ? columns[0].form.domain.own_at(site.xi)
                       : Domain(subject_.mesh.basis_of(site.element), site.side).own_at(site.xi);
    for (std::size_t i = 0; i < columns.size(); ++i, ++entry) {
      Column& column = columns[i];
      if (i == 0 || &column.form != &columns[i - 1].form)
        column.form.shapes.evaluate(own, functions);
      const std::span<const double> row(functions.data(), column.parameters.size());
      const double residual = dot(row, column.parameters) - targets_[entry];
      residuals[entry] = column.is_angle ? nearest_turn(residual, 0) : residual;
      add_square(weights_[entry], row, residuals[entry], terms[i]);
      column.total_weight += weights_[entry];
    }
  }
  for (std::size_t i = 0; i < columns.size(); ++i)
    add_multiple(columns[i].total_weight, columns[i].form.mean_squares,
                 terms[i].even_diagonal.data());
}

void PartIntegrator::add_smoothing(Index part, const FitVariable& variable, PartTerms& terms) {
  const ElementSide place = subject_.fit.parts[part];
  Form& form = form_of(variable.stored, place);
  std::vector<double> smoothed = parameters(values_, variable, place);
  const bool is_on_change = subject_.fit.smoothing == Fit::Smoothing::on_change;
  std::optional<Side> side;
  if (is_on_change) {
    add_multiple(-1, parameters(start_values_, variable, place), smoothed.data());
    form.map.move_to(place.element);
    if (place.side != Domain::whole)
      side = sides_of(subject_.mesh.basis_of(place.element))[place.side];
  }
  auto row = form.derivatives.begin();
  for (int point = 0; point < size_of(form.rule); ++point) {
    const double measure = !is_on_change ? form.rule[point].weight
                           : side        ? form.map.at(point).measure(*side)
                                         : form.map.at(point).measure();
    for (int term = 0; term < smoothing_weight_count(form.domain.dimension()); ++term, ++row) {
      const double weight = subject_.fit.weights[part][term];
      if (weight > 0) add_square(weight * measure, *row, dot(*row, smoothed), terms);
    }
  }
}

}  // namespace femish
