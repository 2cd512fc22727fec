#include "formats/vtk_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "mesh/geometry/material_axes.hpp"

namespace femish {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

// VTK's vectors have three components, whatever the mesh has.
int drawn_width(const SampledField& field) {
  return field.components[0] == field.name ? 1 : std::max(field.width(), 3);
}

}  // namespace

VtkSampler::VtkSampler(const VtkSubject& subject, const ElementMap::Rule& rule)
    : subject_(subject), mesh_(subject.mesh), map_(mesh_, rule) {
  for (int i = 0; i < size_of(mesh_.nodes.fibres); ++i)
    variables_.push_back({Variable::Kind::fibre, i});
  for (int i = 0; i < std::max(size_of(mesh_.nodes.fields), size_of(mesh_.elements.fields)); ++i)
    variables_.push_back({Variable::Kind::field, i});
}

std::vector<VtkDrawing::Quantity> VtkSampler::quantities() const {
  std::vector<VtkDrawing::Quantity> quantities{{"Points", 3}};
  for (const SampledField& field : subject_.fields)
    quantities.push_back({field.name, drawn_width(field)});
  constexpr std::array angle_names{"fibre_angle", "imbrication_angle", "sheet_angle"};
  for (const Variable variable : variables_) {
    quantities.push_back({variable.kind == Variable::Kind::fibre
                              ? angle_names[variable.component]
                              : "field_" + std::to_string(variable.component + 1)});
  }
  if (!mesh_.nodes.fibres.empty()) quantities.push_back({"fibre_direction", 3});
  return quantities;
}

void VtkSampler::append_node(Index node, std::vector<double>& rows) const {
  for (const double coordinate : mesh_.position(node)) rows.push_back(coordinate);
  for (const SampledField& field : subject_.fields)
    rows.insert(rows.end(), drawn_width(field), undefined);
  for (const Variable variable : variables_) {
    const bool is_defined =
        mesh_.nodes.has(variable) && mesh_.nodes[variable].version_count(node) > 0;
    rows.push_back(is_defined ? mesh_.nodes[variable].value(node) : undefined);
  }
  if (!mesh_.nodes.fibres.empty()) rows.insert(rows.end(), 3, undefined);
}

const std::vector<double>& VtkSampler::sample(Index element) {
  map_.move_to(element);
  const std::size_t count = map_.point_count();
  std::vector<std::vector<double>> solved;
  for (const SampledField& field : subject_.fields) {
    std::vector<double>& values = solved.emplace_back(count * field.width());
    if (!field.sample(map_, values)) std::ranges::fill(values, undefined);
  }
  std::vector<std::vector<double>> columns;
  for (const Variable variable : variables_)
    columns.push_back(map_.values(variable).value_or(std::vector(count, undefined)));
  const std::vector<Axes> axes =
      mesh_.nodes.fibres.empty() ? std::vector<Axes>() : material_axes(map_);
  const bool has_fibre =
      !axes.empty() && (mesh_.basis_of(element).dimension == 1 || !std::isnan(columns[0][0]));

  rows_.clear();
  for (int point = 0; point < map_.point_count(); ++point) {
    const Point position = mesh_.system_of(element).to_cartesian(map_.coordinates(point));
    rows_.insert(rows_.end(), position.begin(), position.end());
    for (std::size_t i = 0; i < solved.size(); ++i) {
      const Offset width = subject_.fields[i].width();
      rows_.insert(rows_.end(), solved[i].begin() + point * width,
                   solved[i].begin() + (point + 1) * width);
      rows_.insert(rows_.end(), drawn_width(subject_.fields[i]) - width, 0.0);
    }
    for (const std::vector<double>& column : columns) rows_.push_back(column[point]);
    for (int axis = 0; axis < 3 && !axes.empty(); ++axis)
      rows_.push_back(has_fibre ? axes[point][0][axis] : undefined);
  }
  return rows_;
}

}  // namespace femish
