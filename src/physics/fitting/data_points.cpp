#include "physics/fitting/data_points.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text/list_syntax.hpp"
#include "core/text/text.hpp"

namespace femish {

std::string_view name_of(DataKind kind) {
  return std::array{"geometry", "field", "fibre", "sheet"}[static_cast<int>(kind)];
}

void DataPoints::reserve(Offset count) {
  labels.reserve(count);
  positions.reserve(count);
  values.reserve(count * value_count);
  weights.reserve(count * weight_count());
}

void DataPoints::resize(Index count) {
  labels.resize(std::min(count, size()));
  while (size_of(labels) < count) labels.push_back(size_of(labels) + 1);
  positions.resize(count);
  values.resize(Offset{count} * value_count);
  weights.resize(Offset{count} * weight_count(), 1);
  for (auto& group : groups)
    std::erase_if(group.second, [&](Index point) { return point >= count; });
}

void DataPoints::append(const DataPoints& more) {
  if (more.kind != kind || more.weight_count() != weight_count() ||
      more.value_count != value_count) {
    const auto described = [](const DataPoints& data) {
      return fmt::format("{} data with {} coordinates and {} values", name_of(data.kind),
                         data.coordinate_count, data.value_count);
    };
    throw Error(fmt::format("Cannot append {} to {}", described(more), described(*this)))
        .to_fix("read both files with the same options, or leave out append");
  }
  labels.insert(labels.end(), more.labels.begin(), more.labels.end());
  positions.insert(positions.end(), more.positions.begin(), more.positions.end());
  values.insert(values.end(), more.values.begin(), more.values.end());
  weights.insert(weights.end(), more.weights.begin(), more.weights.end());
}

std::vector<Index> select_points(const DataPoints& data, std::string_view list) {
  std::vector<Index> points;
  const auto add_number = [&](Index number) {
    if (number < 1 || number > data.size()) {
      throw Error(fmt::format("There is no data point {}", number))
          .to_fix(fmt::format("choose from 1 to {}; points count in the order read", data.size()));
    }
    points.push_back(number - 1);
  };
  const auto add_group = [&](const std::string& name) {
    const auto group = data.groups.find(lower_case(name));
    if (group == data.groups.end() && !same_ignoring_case(name, "all")) {
      throw Error(fmt::format("There is no group of data called \"{}\"", excerpt(name)))
          .to_fix("name one as it is read: fem define data;r;FILE as NAME");
    }
    const std::vector<Index> members =
        group == data.groups.end() ? first_indices(data.size()) : group->second;
    points.insert(points.end(), members.begin(), members.end());
  };
  walk_list(list, add_number, add_group);
  return points;
}

Index unprojected_count(std::span<const Site> sites) {
  return static_cast<Index>(
      std::count_if(sites.begin(), sites.end(), [](const Site& site) { return !site.exists(); }));
}

}  // namespace femish
