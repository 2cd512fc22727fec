#include "physics/fitting/fit.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "core/text/text.hpp"
#include "mesh/editing/nodal_derivatives.hpp"
#include "mesh/regions.hpp"
#include "mesh/topology/numbered_sides.hpp"
#include "mesh/variable_copy.hpp"
#include "physics/fitting/half_turns.hpp"
#include "physics/fitting/normal_equations.hpp"
#include "physics/fitting/semidefinite_solver.hpp"

namespace femish {
namespace {

// Each correction is smaller than the last by about the same factor, so once one is this fraction
// of the first, the next would be rounding error.
constexpr double last_correction = 1e-8;
constexpr int most_corrections = 10;

void require_data(const Fit& fit, const DataPoints& data) {
  const bool is_geometry = fit.kind == DataKind::geometry;
  const int available = is_geometry ? data.coordinate_count : data.value_count;
  for (const FitProblem& problem : fit.problems) {
    for (const FitVariable& variable : problem) {
      if (variable.column < available) continue;
      throw Error(fmt::format("The fit needs {} {} of each data point, and they have {}",
                              is_geometry ? "coordinate" : "value", variable.column + 1, available))
          .to_fix(fmt::format("read them again: fem define data;r;NAME {}", name_of(fit.kind)));
    }
  }
}

// A face may be reached from either of its elements.
IndexLists points_by_part(const Mesh& mesh, const Fit& fit, std::span<const Site> sites) {
  const std::optional<NumberedSides> faces =
      fit.is_on_faces() ? std::optional(NumberedSides(mesh)) : std::nullopt;
  const auto key_of = [&](ElementSide place) {
    if (!faces || place.element == no_index) return place.element;
    return place.side == Domain::whole ? no_index : faces->number_of(place);
  };
  std::vector<Index> part_of_key(faces ? faces->size() : mesh.elements.size(), no_index);
  for (Index part = 0; part < size_of(fit.parts); ++part)
    part_of_key[key_of(fit.parts[part])] = part;

  std::vector<Index> parts;
  parts.reserve(sites.size());
  for (const Site& site : sites) {
    const Index key = key_of({site.element, site.side});
    parts.push_back(key == no_index ? no_index : part_of_key[key]);
  }
  return grouped(parts, size_of(fit.parts));
}

Error undetermined(const Mesh& mesh, const Fit& fit, const IndexLists& points,
                   std::vector<Index> parts) {
  constexpr Index most_named = 12;
  std::stable_sort(parts.begin(), parts.end(),
                   [&](Index a, Index b) { return points[a].size() < points[b].size(); });
  const std::optional<NumberedSides> faces =
      fit.is_on_faces() ? std::optional(NumberedSides(mesh)) : std::nullopt;
  std::vector<std::string> names;
  for (const Index part : std::span(parts).first(std::min(most_named, size_of(parts)))) {
    const ElementSide& place = fit.parts[part];
    names.push_back(fmt::format(
        "{} (has {})", faces ? faces->number_of(place) + 1 : mesh.elements.numbers[place.element],
        points[part].size()));
  }
  if (size_of(parts) > most_named)
    names.push_back(fmt::format("and {} more", size_of(parts) - most_named));
  return Error("The data do not determine the fit")
      .because(fmt::format("These {} are short of points, or have them bunched together: {}",
                           faces ? "faces" : "elements", joined(names, ", ")))
      .to_fix(
          fit.smoothing == Fit::Smoothing::none
              ? fmt::format("add smoothing, as in: fem define fit;c {} smoothing 0.001,0.01; or "
                            "fix nodes, or use fewer elements",
                            name_of(fit.kind))
              : "raise the smoothing weights there, those on first derivatives too; or fix nodes");
}

// The problem is quadratic, so one Newton step would do but for rounding, which the normal
// equations magnify. Further steps take their residuals from the data afresh. Returns u - z.
std::vector<double> solve_problem(Mesh& mesh, const FitSubject& subject,
                                  const VersionMapping* mapping) {
  const FitSpace space(mesh, subject.fit, subject.problem, mapping);
  NormalEquations equations(subject, space);
  SemidefiniteSolver solver(equations.take_matrix(), equations.reference_diagonal(),
                            space.constraints());
  if (const std::vector<Index> parts = space.parts_with(solver.undetermined()); !parts.empty())
    throw undetermined(mesh, subject.fit, subject.points, parts);

  double first_size = 0;
  for (int count = 0; count < most_corrections; ++count) {
    const std::vector<double> change = solver.solve(equations.load());
    const double size = std::sqrt(
        std::abs(std::inner_product(change.begin(), change.end(), equations.load().begin(), 0.0)));
    if (!std::isfinite(size)) {
      throw Error("The fit is not finite").to_fix("scale the data and weights nearer to 1");
    }
    space.add(change, mesh.nodes);
    equations.update();
    if (count == 0) first_size = size;
    if (size <= last_correction * first_size) break;
  }
  return equations.residuals();
}

// The same for a problem of one angle, whose data are known only to within a half turn.
std::vector<double> solve_for_direction(Mesh& mesh, const FitSubject& subject,
                                        const VersionMapping* mapping) {
  const FitVariable& variable = subject.problem.front();
  const std::span<const Index> points = subject.points.items;
  DataPoints data = subject.data;
  const auto angle_of = [&](Index point) -> double& {
    return data.values[Offset{point} * data.value_count + variable.column];
  };
  const std::vector<double> start_values = values_at(mesh, variable.stored, subject.sites);
  MeasuredAngles measured;
  for (const Index point : points) {
    measured.positions.push_back(data.positions[point]);
    measured.weights.push_back(data.weights_of(point)[data.coordinate_count + variable.column]);
    measured.angles.push_back(angle_of(point));
    measured.start.push_back(start_values[point]);
  }
  const NodalVariable start = mesh.nodes[variable.stored];
  return fit_up_to_half_turns(measured, [&](std::span<const double> angles) {
    for (std::size_t i = 0; i < points.size(); ++i) angle_of(points[i]) = angles[i];
    mesh.nodes[variable.stored] = start;
    return solve_problem(
        mesh, {mesh, subject.fit, subject.problem, data, subject.sites, subject.points}, mapping);
  });
}

}  // namespace

std::string name_of(Variable stored) {
  if (stored.kind == Variable::Kind::field)
    return fmt::format("Field variable {}", stored.component + 1);
  return fmt::format("The {} angle", std::array{"fibre", "imbrication", "sheet"}[stored.component]);
}

void require_variables(const Mesh& mesh, const Fit& fit) {
  const auto is_interpolated = [&](Variable stored, Index element) {
    const Index basis = mesh.elements.basis_for(stored, element);
    if (basis == no_index || !mesh.nodes.has(stored)) return false;
    const std::span<const Index> nodes = mesh.elements.nodes_for(basis, element);
    const std::span<const Index> versions = mesh.elements[stored].versions[element];
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (mesh.nodes[stored].version_count(nodes[i]) <= (versions.empty() ? 0 : versions[i]))
        return false;
    }
    return true;
  };
  for (const FitProblem& problem : fit.problems) {
    for (const FitVariable& variable : problem) {
      for (const ElementSide& part : fit.parts) {
        if (is_interpolated(variable.stored, part.element)) continue;
        throw Error(fmt::format("{}, which stores the fit, is not interpolated in element {}",
                                name_of(variable.stored), mesh.elements.numbers[part.element]))
            .to_fix(variable.stored.kind == Variable::Kind::field
                        ? "first: fem update field from geometry; or fem define field;r;NAME and "
                          "fem define elements;r;NAME field"
                        : "first: fem define fibre;d and fem define elements;d fibre");
      }
    }
  }
}

void store_geometry(Mesh& mesh, const Fit& fit) {
  require_variables(mesh, fit);
  const std::vector<Index> nodes = nodes_of_region(mesh, fit.region);
  for (const FitProblem& problem : fit.problems) {
    for (const FitVariable& variable : problem)
      copy_variable(mesh, Variable::coordinate(variable.column), variable.stored, nodes, {});
  }
}

void adopt_geometry(Mesh& mesh, const Fit& fit, std::span<const Index> nodes) {
  require_variables(mesh, fit);
  for (const FitProblem& problem : fit.problems) {
    for (const FitVariable& variable : problem)
      copy_variable(mesh, variable.stored, Variable::coordinate(variable.column), nodes, {});
  }
}

FitReport solve_fit(Mesh& mesh, const Fit& fit, const DataPoints& data, std::span<const Site> sites,
                    const VersionMapping* mapping) {
  require_variables(mesh, fit);
  require_data(fit, data);
  const IndexLists points = points_by_part(mesh, fit, sites);
  if (points.items.empty()) {
    throw Error(fmt::format("None of the {} data points is projected onto the {} of the fit",
                            data.size(), fit.is_on_faces() ? "faces" : "elements"))
        .to_fix(fit.is_on_faces() ? "first: fem define xi;c closest_face faces LIST"
                                  : "first: fem define xi;c closest");
  }
  FitReport report{.point_count = size_of(points.items)};
  for (const FitProblem& problem : fit.problems) {
    for (const FitVariable& variable : problem)
      widen(mesh.nodes[variable.stored], slots_in_use(mesh, variable.stored));
    const auto solve = fit.turns_angles() ? solve_for_direction : solve_problem;
    report.residuals.push_back(
        statistics_of(solve(mesh, {mesh, fit, problem, data, sites, points}, mapping)));
  }
  return report;
}

}  // namespace femish
