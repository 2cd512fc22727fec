#include <cmath>

#include "commands/change/motion.hpp"
#include "commands/commands.hpp"
#include "commands/data_options.hpp"

namespace femish::commands {
namespace {

std::function<Point(const Point&)> motion(const DataPoints& data, std::span<const Index> points,
                                          const Arguments& arguments) {
  if (operation_of(arguments) == "map") {
    return [formulas = std::make_shared<std::vector<Expression>>(
                new_coordinates(arguments, data.coordinate_count))](const Point& old) {
      Point moved{};
      for (std::size_t axis = 0; axis < formulas->size(); ++axis)
        moved[axis] = (*formulas)[axis](old);
      return moved;
    };
  }
  Point sum{};
  for (const Index point : points) sum = sum + data.positions[point];
  const AffineMap map = affine_map(arguments, data.coordinate_count, 1.0 / size_of(points) * sum);
  return [map](const Point& old) { return map.times(old) + map.shift; };
}

void run(Session& session, const Arguments& arguments) {
  session.model->fitting->require_data();
  DataPoints& data = session.model->fitting->data;
  const std::vector<Index> points = chosen_points(data, arguments, "data");
  const auto moved = motion(data, points, arguments);
  std::vector<Point> draft = data.positions;
  for (const Index point : points) {
    draft[point] = moved(draft[point]);
    std::fill(draft[point].begin() + data.coordinate_count, draft[point].end(), 0);
    if (std::isfinite(dot(draft[point], draft[point]))) continue;
    throw Error(fmt::format("Data point {} would be too far away", point + 1))
        .to_fix("check the amounts or formulas");
  }
  data.positions = std::move(draft);
}

}  // namespace

Command change_data() {
  return {.words = "fem change data",
          .summary = "Move data points",
          .stage = "CHDATA",
          .options = motion_options({points_option}),
          .details = "The points keep their values, weights and xi.",
          .example = "fem change data translate by 0,0,-150",
          .action = run};
}

}  // namespace femish::commands
