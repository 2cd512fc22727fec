#include "commands/change/motion.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "commands/option_checks.hpp"

namespace femish::commands {
namespace {

struct Operation {
  std::string_view name;
  std::string_view options;
};

constexpr std::array operations = std::to_array<Operation>({{"translate", "by"},
                                                            {"centre", "at"},
                                                            {"scale", "by"},
                                                            {"rotate", "by about axis"},
                                                            {"reflect", "in"},
                                                            {"tmatrix", "matrix"},
                                                            {"map", "VALUES"}});

// One value for each coordinate. Scripts for any mesh give three, and then the rest must be idle.
Point point_of(const Arguments& arguments, std::string_view option, int count, double idle = 0) {
  Point point{idle, idle, idle};
  const std::vector<double> values = arguments.reals(option);
  if (size_of(values) < count || values.size() > 3 ||
      std::any_of(values.begin() + count, values.end(),
                  [&](double value) { return value != idle; })) {
    throw Error(fmt::format(R"("{}" takes {} values here, not "{}")", option, count,
                            excerpt(arguments.text(option))))
        .to_fix("separate them with commas; the decimal mark is a point");
  }
  std::ranges::copy(values, point.begin());
  return point;
}

AffineMap rotation(const Arguments& arguments, int count) {
  const Point axis = arguments.has("axis") ? point_of(arguments, "axis", 3) : Point{0, 0, 1};
  if (axis == Point{}) throw Error("The axis has no direction").to_fix("give one, such as 0,0,1");
  if (count == 1 || (count == 2 && (axis[0] != 0 || axis[1] != 0))) {
    throw Error("That rotation needs more coordinates than the mesh has")
        .to_fix("turn a plane mesh about the axis 0,0,1");
  }
  const Point centre = arguments.has("about") ? point_of(arguments, "about", count) : Point{};
  return AffineMap::rotation(arguments.real("by"), centre, axis);
}

AffineMap given_matrix(const Arguments& arguments) {
  const std::vector<double> values = arguments.reals("matrix");
  if (values.size() != 12) {
    throw Error(fmt::format("\"matrix\" takes 12 values, not {}", values.size()))
        .to_fix("give three rows, each with its shift: M11,M12,M13,T1,M21,...,T3");
  }
  AffineMap map;
  for (std::size_t row = 0; row < 3; ++row) {
    map.rows[row] = {values[4 * row], values[4 * row + 1], values[4 * row + 2]};
    map.shift[row] = values[4 * row + 3];
  }
  return map;
}

}  // namespace

std::vector<Option> motion_options(std::initializer_list<Option> more) {
  std::vector<Option> options{
      {"tr[anslate]", Takes::nothing, "", "by DX,DY,DZ"},
      {"c[entre]", Takes::nothing, "", "put their mean position at a point"},
      {"s[cale]", Takes::nothing, "", "by SX,SY,SZ, about the origin"},
      {"ro[tate]", Takes::nothing, "", "by DEGREES, right-handed"},
      {"ref[lect]", Takes::nothing, "", "negate one coordinate"},
      {"tm[atrix]", Takes::nothing, "", "x' = M x + T"},
      {"map", Takes::nothing, "", "by the formulas that follow"},
      {.keyword = "VALUES",
       .takes = Takes::expression,
       .values = "VALUE [VALUE [VALUE]]",
       .help = "each new coordinate, from the old x, y and z",
       .repeats = true},
      {"b[y]", Takes::reals, "AMOUNTS", "to translate, scale or rotate by"},
      {"at", Takes::reals, "X,Y,Z", "where to centre; the origin by default"},
      {"ab[out]", Takes::reals, "X,Y,Z", "a point on the axis; the origin by default"},
      {"ax[is]", Takes::reals, "X,Y,Z", "to rotate about; 0,0,1 by default"},
      {"i[n]", Takes::integer, "J", "the coordinate to reflect; 1 by default"},
      {"mat[rix]", Takes::reals, "M11,M12,M13,T1,...,T3", "for tmatrix"},
  };
  options.insert(options.end(), more);
  return options;
}

std::string_view operation_of(const Arguments& arguments) {
  const auto* chosen = std::ranges::find_if(
      operations, [&](const Operation& operation) { return arguments.has(operation.name); });
  if (chosen == operations.end()) {
    throw Error(fmt::format("\"{}\" needs an operation", arguments.command().name()))
        .to_fix("add one of: translate, centre, scale, rotate, reflect, tmatrix, map");
  }
  if (chosen->name != "map" && arguments.has("VALUES")) {
    throw Error(fmt::format(R"("{}" has no use after "{}")", excerpt(arguments.text("VALUES")),
                            chosen->name))
        .to_fix("put a keyword before each value, and commas within it, as in: translate by 1,0");
  }
  for (const Operation& other : operations) {
    if (other.name != chosen->name) refuse_options(arguments, other.name, chosen->name);
    for (const std::string_view option : split(other.options)) {
      if (!is_among(option, chosen->options)) refuse_options(arguments, option, chosen->name);
    }
  }
  return chosen->name;
}

AffineMap affine_map(const Arguments& arguments, int count, const Point& mean) {
  if (arguments.has("rotate")) return rotation(arguments, count);
  if (arguments.has("tmatrix")) return given_matrix(arguments);
  AffineMap map;
  if (arguments.has("translate")) {
    map.shift = point_of(arguments, "by", count);
  } else if (arguments.has("scale")) {
    const Point factors = point_of(arguments, "by", count, 1);
    for (int axis = 0; axis < 3; ++axis) map.rows[axis][axis] = factors[axis];
  } else if (arguments.has("reflect")) {
    const int axis = index_from(arguments.integer_or("in", 1), count, "in");
    map.rows[axis][axis] = -1;
  } else {
    if (arguments.has("at")) map.shift = point_of(arguments, "at", count);
    map.shift = map.shift - mean;
  }
  return map;
}

std::vector<Expression> new_coordinates(const Arguments& arguments, int coordinate_count) {
  std::vector<Expression> coordinates;
  for (const std::string& text : arguments.all("VALUES")) coordinates.emplace_back(text);
  if (size_of(coordinates) != coordinate_count) {
    throw Error(fmt::format("map takes a value for each of the {} coordinates, not {}",
                            coordinate_count, coordinates.size()))
        .to_fix("separate the values with blanks, and quote any that holds a blank");
  }
  return coordinates;
}

}  // namespace femish::commands
