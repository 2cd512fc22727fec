// Reads the pictures back, and measures them.

#include <cairo/cairo.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <cstring>
#include <functional>
#include <numbers>
#include <numeric>
#include <set>

#include "support/problems.hpp"

using namespace femish::testing;

namespace {

using Rgb = std::array<int, 3>;

Rgb rgb(unsigned hex) {
  return {static_cast<int>(hex >> 16 & 255), static_cast<int>(hex >> 8 & 255),
          static_cast<int>(hex & 255)};
}

int difference(const Rgb& a, const Rgb& b) {
  return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

// Text, rulers and paper are all but grey.
bool is_coloured(const Rgb& colour) {
  return std::ranges::max(colour) - std::ranges::min(colour) > 27;
}

class Picture {
 public:
  struct Extent {
    int left = 1 << 20;
    int right = -1;
    int top = 1 << 20;
    int bottom = -1;
    int count = 0;

    double width() const { return right - left + 1; }
    double height() const { return bottom - top + 1; }
  };

  explicit Picture(const std::filesystem::path& path)
      : surface_(cairo_image_surface_create_from_png(path.c_str()), cairo_surface_destroy) {
    BOOST_TEST_REQUIRE(cairo_surface_status(surface_.get()) == CAIRO_STATUS_SUCCESS);
  }

  int width() const { return cairo_image_surface_get_width(surface_.get()); }
  int height() const { return cairo_image_surface_get_height(surface_.get()); }

  Rgb at(double x, double y) const {
    unsigned pixel = 0;
    const auto place = static_cast<std::size_t>(y) * width() + static_cast<std::size_t>(x);
    std::memcpy(&pixel, cairo_image_surface_get_data(surface_.get()) + 4 * place, 4);
    return rgb(pixel);
  }

  /// Of the coloured pixels in these columns.
  Extent extent(int first_column, int end_column) const {
    Extent extent;
    for (int x = first_column; x < end_column; ++x) {
      for (int y = 0; y < height(); ++y) {
        if (!is_coloured(at(x, y))) continue;
        extent = {std::min(extent.left, x), std::max(extent.right, x), std::min(extent.top, y),
                  std::max(extent.bottom, y), extent.count + 1};
      }
    }
    return extent;
  }

 private:
  std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface_;
};

std::string solved_with(const std::string& boundary_value) {
  return "fem define equation;c laplace\nfem define initial;c fix \"" + boundary_value +
         "\" nodes boundary\nfem solve\n";
}

struct Studio : Workspace {
  Picture picture(const std::string& text) const {
    BOOST_TEST_REQUIRE(succeeded(script(text, {"--grow", "--strict"})));
    return Picture(directory() / "p.png");
  }
};

// Matplotlib's viridis at 0.05, 0.55 and 0.95.
const Rgb lowest_tenth = rgb(0x471365);
const Rgb sixth_tenth = rgb(0x1E9C89);
const Rgb highest_tenth = rgb(0xDFE318);

constexpr int colour_bar_column = 685;

}  // namespace

BOOST_FIXTURE_TEST_SUITE(drawing_test, Studio)

BOOST_AUTO_TEST_CASE(contours_take_the_colour_of_their_value_on_every_shape) {
  for (const std::string shape : {"quad4", "quad8", "quad9", "tri3", "tri6", "hermite"}) {
    BOOST_TEST_CONTEXT(shape) {
      const Picture drawn = picture(mesh("rectangle size 2,1 cells 2,2 shape " + shape) +
                                    solved_with("y") + "fem draw solution;p\n");
      const Picture::Extent box = drawn.extent(0, colour_bar_column);
      BOOST_TEST(box.width() / box.height() == 2, boost::test_tools::tolerance(0.02));
      const auto at_height = [&](double y) {
        return drawn.at(box.left + 0.13 * box.width(), box.bottom - y * box.height());
      };
      BOOST_TEST(difference(at_height(0.05), lowest_tenth) <= 8);
      BOOST_TEST(difference(at_height(0.55), sixth_tenth) <= 8);
      BOOST_TEST(difference(at_height(0.95), highest_tenth) <= 8);
    }
  }
}

// The window's sides pass through the elements, and it holds y from 0.3 to 0.8.
BOOST_AUTO_TEST_CASE(a_window_shows_its_part_of_a_solution_or_of_a_field) {
  const std::string plate = mesh("rectangle size 2,1 cells 3,3 shape tri3");
  for (const std::string& start :
       {plate + solved_with("y") + "fem draw solution;p quantity u",
        plate + "fem update field from geometry\nfem draw solution;p variable field_2"}) {
    const Picture drawn = picture(start + " window 0.2,1.7,0.3,0.8 range 0,1\n");
    const Picture::Extent box = drawn.extent(0, colour_bar_column);
    BOOST_TEST(box.width() / box.height() == 3, boost::test_tools::tolerance(0.02));
    BOOST_TEST(difference(drawn.at(box.left + 0.1 * box.width(), box.bottom - box.height() / 2),
                          sixth_tenth) <= 8);
  }
  BOOST_TEST(failed_with(script(plate + "fem draw mesh;p window 2.1,3,0,1\n"), "None of the mesh"));
  BOOST_TEST(failed_with(script(plate + "fem draw mesh;p window 1,0,0,1\n"), "is not a window"));
}

// A parabolic arch fills 2/3 of its box, and the straight lines through its nodes only 1/2.
BOOST_AUTO_TEST_CASE(a_curved_element_is_drawn_curved) {
  const Picture drawn =
      picture(mesh("rectangle size 2,1 cells 1,1 origin -1,0 shape quad9") +
              "fem change nodes map x \"y*(1.001-x^2)\"\nfem draw mesh;p.png width 1600\n");
  BOOST_TEST(drawn.width() == 1600);
  const Picture::Extent arch = drawn.extent(0, drawn.width());
  BOOST_TEST(arch.count / (arch.width() * arch.height()) == 2.0 / 3,
             boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(the_nearest_face_hides_the_others_and_a_cut_shows_the_inside) {
  const auto hue_of_face = [&](const std::string& options) {
    const Picture drawn = picture(mesh("box size 1,1,1 cells 1,1,9") + solved_with("z") +
                                  "fem draw solution;p range 0,1 " + options + "\n");
    const Rgb colour = drawn.at(350, 300);
    return colour[1] / static_cast<double>(colour[2]);  // shading does not change a ratio
  };
  BOOST_TEST(hue_of_face("view 0,0,1") > 5);
  BOOST_TEST(hue_of_face("view 0,0,-1") < 0.3);
  BOOST_TEST(hue_of_face("view 0,0,1 elements 1..5") == 1.0 * sixth_tenth[1] / sixth_tenth[2],
             boost::test_tools::tolerance(0.03));
}

BOOST_AUTO_TEST_CASE(a_scalar_raises_a_surface_by_its_scale) {
  const Picture drawn = picture(mesh("rectangle size 1,1 cells 2,2") + solved_with("y") +
                                "fem draw solution;p scale 0.5 view 0,-1,0\n");
  const Picture::Extent box = drawn.extent(0, colour_bar_column);
  BOOST_TEST(box.height() / box.width() == 0.5, boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(a_displacement_is_drawn_to_its_scale) {
  const Picture drawn = picture(mesh("rectangle size 1,1 cells 2,2") +
                                "fem define equation;c elasticity plane_strain\n"
                                "fem define material;c young 1 poisson_ratio 0.3\n"
                                "fem define initial;c fix 0.001*x,0 nodes boundary\nfem solve\n"
                                "fem draw solution;p variable ux scale 1000\n");
  const Picture::Extent box = drawn.extent(0, colour_bar_column);
  BOOST_TEST(box.width() / box.height() == 2, boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(a_data_point_is_drawn_at_its_place) {
  write("one.csv", "x,y\n0.25,0.75\n");
  const Picture drawn =
      picture(mesh("rectangle size 1,1 cells 1,1") + "fem import data;one\nfem draw mesh;p data\n");
  const Picture::Extent box = drawn.extent(0, drawn.width());
  const auto is_red = [&](double x, double y) {
    const Rgb colour = drawn.at(box.left + x * box.width(), box.bottom - y * box.height());
    return colour[0] > 2 * colour[2];
  };
  BOOST_TEST(is_red(0.25, 0.75));
  BOOST_TEST(!is_red(0.75, 0.25));
}

// u = x (1 - x) / 2 has 3/4 of its peak at x = 1/4, where this mesh has no node.
BOOST_AUTO_TEST_CASE(a_line_gives_a_graph) {
  const Picture drawn = picture(mesh("line size 1 cells 1 shape line3") + unit_source +
                                "fem solve\nfem draw solution;p\n");
  const Picture::Extent all = drawn.extent(0, drawn.width());
  const auto level_at = [&](double x) {
    constexpr int dot_radius = 3;
    const auto column =
        static_cast<int>(std::lerp(all.left + dot_radius, all.right - dot_radius, x));
    const Picture::Extent curve = drawn.extent(column, column + 1);
    return (curve.top + curve.bottom) / 2.0;
  };
  BOOST_TEST((level_at(0) - level_at(0.25)) / (level_at(0) - level_at(0.5)) == 0.75,
             boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(each_stripe_of_a_tridiagonal_matrix_has_its_colour) {
  const std::string problem = mesh("line size 1 cells 4") + unit_source;
  for (const bool is_plain : {false, true}) {
    const Picture drawn = picture(problem + "fem draw matrix;p" + (is_plain ? " plain\n" : "\n"));
    const Picture::Extent box = drawn.extent(0, drawn.width());
    std::map<int, std::set<Rgb>> diagonals;
    for (int row = 0; row < 5; ++row) {
      for (int column = 0; column < 5; ++column) {
        const Rgb colour = drawn.at(box.left + (column + 0.3) * box.width() / 5,
                                    box.top + (row + 0.7) * box.height() / 5);
        BOOST_TEST(is_coloured(colour) == (std::abs(row - column) <= 1));
        diagonals[column - row].insert(colour);
      }
    }
    std::set<Rgb> colours;
    for (const int offset : {-1, 0, 1}) {
      BOOST_TEST(diagonals[offset].size() == 1U);
      colours.merge(diagonals[offset]);
    }
    BOOST_TEST(colours.size() == (is_plain ? 1U : 3U));
  }
}

BOOST_AUTO_TEST_CASE(the_terminal_sketch_has_two_rows_to_a_line) {
  BOOST_TEST(
      mentions(script(mesh("line size 1 cells 4") + unit_source + "fem list matrix sketch\n").out,
               " ┌─────┐\n │██▄  │\n │ ▀██▄│\n │   ▀▀│\n └─────┘\n"));
}

BOOST_AUTO_TEST_CASE(an_svg_is_polygons_and_no_title_is_markup) {
  BOOST_TEST(succeeded(script("$title = qq(</svg><script>&\\xff\\x01);\n" +
                              mesh("box size 1,1,1 cells 2,2,2") + solved_with("z") +
                              "fem draw solution;p.svg title $title\n")));
  const Outcome tags = run({.arguments = {"-c",
                                          "import xml.etree.ElementTree as t\n"
                                          "print({e.tag for e in t.parse('p.svg').iter()})"},
                            .program = "/usr/bin/python3"});
  BOOST_TEST(mentions(tags.out, "}path"));
  BOOST_TEST(omits(tags.out, "}image"));
  BOOST_TEST(omits(tags.out, "}script"));
}

// u = r^2 on a square of area 4, so each tenth of u up to 0.9 is a ring of area pi / 10.
BOOST_AUTO_TEST_CASE(an_svg_has_one_small_path_for_each_band) {
  BOOST_TEST(succeeded(script(mesh("rectangle size 2,2 origin -1,-1 cells 4,4 shape quad9") +
                                  "fem define equation;c poisson\nfem define material;c source -4\n"
                                  "fem define initial;c fix \"x^2+y^2\" nodes boundary\nfem solve\n"
                                  "fem draw solution;p.svg range 0,1\n",
                              {"--grow"})));
  BOOST_TEST(read("p.svg").size() < 150'000U);
  // The area of each path that is both filled and stroked.
  write("areas.py", R"(import re, xml.etree.ElementTree as tree
for path in tree.parse('p.svg').iter():
    if not all(re.search(paint + r'\W+rgb', str(path.attrib)) for paint in ('fill', 'stroke')):
        continue
    area = 0
    for loop in path.get('d').split('M'):
        points = [complex(float(x), float(y)) for x, y in re.findall(r'([-.\d]+) ([-.\d]+)', loop)]
        area += sum((a.conjugate() * b).imag for a, b in zip(points, points[1:])) / 2
    print(' area =', abs(area))
)");
  std::vector<double> areas =
      run({.arguments = {"areas.py"}, .program = "/usr/bin/python3"}).numbers("area");
  BOOST_TEST_REQUIRE(areas.size() == 10U);
  const double total = std::accumulate(areas.begin(), areas.end(), 0.0);
  std::ranges::sort(areas);
  for (const double area : {areas[0], areas[8]})
    BOOST_TEST(4 * area / total == std::numbers::pi / 10, boost::test_tools::tolerance(0.01));
}

BOOST_AUTO_TEST_CASE(cairo_is_loaded_by_the_first_picture) {
  const std::string report = R"(
open my $maps, '<', '/proc/self/maps'
printf " cairo = %d\n", (grep { /libcairo/ } <$maps>) > 0
)";
  const Outcome outcome = script(mesh("line size 1 cells 2") + report + "fem draw mesh\n" + report);
  BOOST_TEST(agree(outcome.numbers("cairo"), {0, 1}, 0));
  BOOST_TEST(exists("test.png"));
}

BOOST_AUTO_TEST_CASE(a_picture_leaves_the_default_file_name_alone) {
  script(mesh("line size 1 cells 2") + "fem draw mesh;shape.svg\nfem define nodes;w\n");
  BOOST_TEST(exists("test.ipnode"));
}

BOOST_AUTO_TEST_CASE(a_bad_request_is_refused_and_keeps_the_earlier_picture) {
  write("p.png", "earlier");
  const std::string cube = mesh("box size 1,1,1 cells 2,2,2");
  BOOST_TEST(failed_with(script(cube + unit_source + "fem draw solution;p\n"), "no solution yet"));
  const std::map<std::string, std::string> refusals{
      {"mesh;p.jpg", "end the name with .png or .svg"},
      {"mesh;p width 1000000", "choose from 200 to 3200"},
      {"mesh;p view 0,0,0", "cannot be 0,0,0"},
      {"mesh;p view 1,1", "three numbers"},
      {"mesh;p view 1,0,0 up -2,0,0", "along the line of sight"},
      {"mesh;p fibres", "no fibres"},
      {"mesh;p elements 9", "9"},
      {"solution;p variable stress", "stress"},
      {"solution;p range 1,0", "not a range"},
      {"solution;p deformed", "does not deform"},
      {"matrix;p GR", "one matrix"}};
  const std::string solved = cube + solved_with("z") + "fem draw ";
  for (const auto& [request, reason] : refusals)
    BOOST_TEST(failed_with(script(solved + request), reason));
  BOOST_TEST(read("p.png") == "earlier");
}

BOOST_AUTO_TEST_SUITE_END()
