#include "formats/data/point_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/text/number_text.hpp"
#include "core/text/text.hpp"
#include "formats/data/table.hpp"

namespace femish {
namespace {

struct Columns {
  std::vector<int> coordinates;
  std::vector<int> values;
  std::optional<int> weight;
  std::optional<int> label;
};

// The one column with any of the blank-separated names.
std::optional<int> column_called(const Table& table, std::string_view names) {
  const std::vector<std::string>& all = table.names();
  const auto matches = [&](const std::string& name) { return is_among(name, names); };
  const auto found = std::find_if(all.begin(), all.end(), matches);
  if (found == all.end()) return std::nullopt;
  if (std::count(all.begin(), all.end(), *found) > 1) {
    throw Error(fmt::format("Several columns are headed \"{}\"", *found))
        .to_fix("choose the columns by number, as in: columns 1,2,3");
  }
  return static_cast<int>(found - all.begin());
}

int chosen_column(const Table& table, const std::string& choice) {
  if (const std::optional<Offset> number = parse_integer(choice); number > 0 && number < 100'000)
    return static_cast<int>(*number) - 1;
  if (const std::optional<int> column = column_called(table, lower_case(choice))) return *column;
  throw Error(fmt::format("There is no column \"{}\"", excerpt(choice)))
      .to_fix(table.names().empty()
                  ? "the table has no header, so number the columns from 1"
                  : "use a number from 1, or one of: " + joined(table.names(), ", "));
}

// Passing over a column of "7%" or "7 K" would put each later value in the wrong field.
void require_no_gap(const Table& table, const Columns& columns, int last_value) {
  for (int column = columns.coordinates.back() + 1; column < last_value; ++column) {
    if (table.names()[column].empty() || std::ranges::count(table.numeric_columns(), column) > 0)
      continue;
    throw Error(
        fmt::format("The column \"{}\" lies among the values, but does not hold plain numbers",
                    excerpt(table.names()[column])))
        .to_fix("remove any units from its cells, or choose the columns, as in: columns 1,2,4");
  }
}

// The coordinates' columns and then the values', if the user has not chosen them.
std::vector<int> evident_columns(const Table& table, const PointTableOptions& options,
                                 Columns& columns) {
  std::vector<int> rest = table.numeric_columns();
  std::erase_if(rest, [&](int column) {
    return column == columns.weight || column == columns.label ||
           (!table.names().empty() && table.names()[column].empty());
  });
  for (const std::string_view axis : {"x", "y", "z"}) {
    const std::optional<int> column = column_called(table, axis);
    if (!column) break;
    columns.coordinates.push_back(*column);
    std::erase(rest, *column);
  }
  if (!columns.coordinates.empty() && options.kind == DataKind::geometry) rest.clear();
  if (!columns.coordinates.empty() && !rest.empty()) require_no_gap(table, columns, rest.back());
  return rest;
}

// Names that lack x may be the words of a title, such as "Point cloud data".
std::optional<int> label_column(const Table& table) {
  const std::optional<int> column = column_called(table, "id label index no no. number point # n");
  if (!column || std::ranges::count(table.numeric_columns(), *column) == 0) return std::nullopt;
  const bool is_sure =
      std::ranges::count(table.names(), "x") > 0 || is_among(table.names()[*column], "id label");
  return is_sure || table.has_whole_numbers(*column) ? column : std::nullopt;
}

Columns columns_of(const Table& table, const PointTableOptions& options) {
  Columns columns{.weight = column_called(table, "w weight weights"), .label = label_column(table)};
  std::vector<int> rest;
  for (const std::string& choice : options.columns) rest.push_back(chosen_column(table, choice));
  if (columns.weight && std::count(rest.begin(), rest.end(), *columns.weight) > 0)
    columns.weight.reset();
  if (rest.empty()) rest = evident_columns(table, options, columns);

  const int least_values = options.kind == DataKind::geometry ? 0 : 1;
  const int given = size_of(columns.coordinates) + size_of(rest);
  if (columns.coordinates.empty()) {
    const int count =
        std::clamp(options.coordinate_count.value_or(std::min(3, given - least_values)), 0, given);
    columns.coordinates.assign(rest.begin(), rest.begin() + count);
    rest.erase(rest.begin(), rest.begin() + count);
  }
  columns.values = rest;
  if (size_of(columns.coordinates) >= options.coordinate_count.value_or(1) &&
      (size_of(rest) == least_values || (options.kind == DataKind::field && !rest.empty())))
    return columns;
  throw Error(fmt::format("There are {} columns of numbers, for {} coordinates{}", given,
                          options.coordinate_count.value_or(3),
                          std::array{"", " and some values", " and an angle",
                                     " and an angle"}[static_cast<int>(options.kind)]))
      .to_fix(
          "choose the coordinates and then any values, as in: columns 2,3,4; values also need the "
          "word field, fibre or sheet");
}

void add_row(Table& table, const Columns& columns, DataPoints& data) {
  Point& position = data.positions.emplace_back();
  for (int axis = 0; axis < data.coordinate_count; ++axis)
    position[axis] = table.number(columns.coordinates[axis]);
  for (const int column : columns.values) data.values.push_back(table.number(column));
  const double weight = columns.weight ? table.number(*columns.weight) : 1;
  if (weight < 0)
    throw Error("The weight is negative").to_fix("write 0 to leave a point out of a fit");
  data.weights.insert(data.weights.end(), data.weight_count(), weight);
  const double label = columns.label ? table.number(*columns.label) : data.size();
  data.labels.push_back(std::abs(label) < 2e9 && label == std::trunc(label)
                            ? static_cast<Index>(label)
                            : data.size());
}

}  // namespace

DataPoints read_point_table(TextFile& file, const PointTableOptions& options) {
  file.drop_colour_codes();
  return file.with_place([&] {
    Table table(file, options.decimal_mark);
    table.next_row();
    const Columns columns = columns_of(table, options);
    DataPoints data{options.kind, size_of(columns.coordinates), size_of(columns.values)};
    // A cell and its separator take at least two characters.
    data.reserve(std::min(std::ranges::count(file.text(), '\n'),
                          std::ssize(file.text()) / (2 * Offset{data.weight_count()})));
    do {
      add_row(table, columns, data);
    } while (table.next_row());
    return data;
  });
}

}  // namespace femish
