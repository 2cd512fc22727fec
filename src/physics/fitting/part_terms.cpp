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

std::vector<double> PartIntegrator::parameters(const ElementValues& values,
                                               const FitVariable& variable, ElementSide part) {
  std::vector<double> all;
  values.gather(variable.stored, part.element, all);
  if (subject_.fit.kind == DataKind::geometry &&
      subject_.mesh.system_of(part.element).is_angle(variable.column))
    unwrap_like_geometry(variable, part.element, all);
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

void PartIntegrator::add_points(Index part, std::span<PartTerms> terms,
                                std::span<double> residuals) {
  const auto& [mesh, fit, problem, data, sites, points] = subject_;
  const ElementSide place = fit.parts[part];
  const CoordinateSystem& system = mesh.system_of(place.element);
  const bool is_geometry = fit.kind == DataKind::geometry;
  std::vector<const Form*> forms;
  std::vector<std::vector<double>> present;
  for (const FitVariable& variable : problem) {
    forms.push_back(&form_of(variable.stored, place));
    present.push_back(parameters(values_, variable, place));
  }

  std::vector<double> total_weights(problem.size());
  Terms functions;
  auto residual = residuals.begin();
  for (const Index point : points[part]) {
    const Site& site = sites[point];
    // A face's own coordinates are the same from either of its elements.
    const Xi own = site.side == place.side || !fit.is_on_faces()
                       ? forms[0]->domain.own_at(site.xi)
                       : Domain(mesh.basis_of(site.element), site.side).own_at(site.xi);
    const Coordinates at = is_geometry ? system.from_cartesian(data.positions[point]) : Point{};
    for (std::size_t i = 0; i < problem.size(); ++i, ++residual) {
      if (i == 0 || forms[i] != forms[i - 1]) forms[i]->shapes.evaluate(own, functions);
      const std::span<const double> row(functions.data(), present[i].size());
      const int column = problem[i].column;
      const double weight =
          data.weights_of(point)[(is_geometry ? 0 : data.coordinate_count) + column];
      if (weight < 0) throw negative_weight(point);
      *residual = dot(row, present[i]) - (is_geometry ? at[column] : data.values_of(point)[column]);
      if (is_geometry && system.is_angle(column)) *residual = nearest_turn(*residual, 0);
      add_square(weight, row, *residual, terms[i]);
      total_weights[i] += weight;
    }
  }
  for (std::size_t i = 0; i < problem.size(); ++i)
    add_multiple(total_weights[i], forms[i]->mean_squares, terms[i].even_diagonal.data());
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
