#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/problems.hpp"
#include "support/skip.hpp"

using namespace femish::testing;

namespace {

// Debian's meshio is installed for this interpreter, which need not be the first on the path.
const std::string python = "/usr/bin/python3";

// Reports, for each file, how far any cell's points lie from where VTK's order puts them. The cells
// are affine, so each point is the mean of the corners that VTK's documentation lists for it.
const std::string inspector = R"(
import sys, meshio, numpy
edges = lambda n, shift=0: [(shift + i, shift + (i + 1) % n) for i in range(n)]
between = {
    "line3": [(0, 1)], "triangle6": edges(3), "quad9": edges(4) + [range(4)],
    "quad8": edges(4), "hexahedron20": edges(4) + edges(4, 4) + [(i, i + 4) for i in range(4)],
    "hexahedron27": edges(4) + edges(4, 4) + [(i, i + 4) for i in range(4)] +
        [(0, 3, 4, 7), (1, 2, 5, 6), (0, 1, 4, 5), (2, 3, 6, 7), range(4), range(4, 8), range(8)]}
for name in sys.argv[1:]:
    grid = meshio.read(name)
    (block,) = grid.cells
    p = grid.points[block.data].transpose(1, 0, 2)
    means = between.get(block.type, [])
    corners = len(p) - len(means)
    faults = [0 * p[0]] + [p[corners + i] - p[list(m)].mean(axis=0) for i, m in enumerate(means)]
    if corners >= 4: faults.append(p[0] + p[2] - p[1] - p[3])
    if corners == 8: faults += [p[i + 4] - p[i] - p[4] + p[0] for i in range(4)]
    axes = {2: [1], 3: [1, 2], 4: [1, 3], 8: [1, 3, 4]}[corners]
    sizes = numpy.linalg.det(numpy.stack([(p[i] - p[0])[:, :len(axes)] for i in axes], axis=1))
    print(" type =", block.type)
    print(" misplacement =", abs(numpy.array(faults)).max())
    print(" size =", sizes.sum() / (2 if corners == 3 else 1))
    print(" error =", abs(grid.point_data["u"].ravel() - grid.points @ [1, 2, 3]).max())
    print(" first node =", grid.point_data["node_number"].min())
)";

}  // namespace

BOOST_FIXTURE_TEST_SUITE(vtk_test, Workspace)

BOOST_AUTO_TEST_CASE(meshio_reads_every_shape_with_its_solution) {
  if (run({.arguments = {"-c", "import meshio"}, .program = python}).status != 0) {
    return skip("python3-meshio is not installed");
  }
  const std::string line = "line size 6 cells 3 shape ";
  const std::string rectangle = "rectangle size 2,3 cells 3,2 shape ";
  const std::string box = "box size 1,2,3 cells 2,3,2 shape ";
  const std::map<std::string, std::string> options_by_type{
      {"line", line + "line2"},         {"line3", line + "line3"},
      {"quad", rectangle + "quad4"},    {"quad9", rectangle + "quad9"},
      {"triangle", rectangle + "tri3"}, {"triangle6", rectangle + "tri6"},
      {"hexahedron", box + "hex8"},     {"hexahedron27", box + "hex27"},
      {"quad8", rectangle + "quad8"},   {"hexahedron20", box + "hex20"}};

  std::string text;
  Words arguments{"-c", inspector};
  for (const auto& [type, options] : options_by_type) {
    text += mesh(options) +
            "fem define equation;c laplace\nfem define initial;c fix \"x+2*y+3*z\" nodes boundary\n"
            "fem solve\nfem renumber rcm\nfem renumber mesh node_offset 10\n" +
            fmt::format("fem export vtk;{}\n", type);
    arguments.push_back(type + ".vtu");
  }
  BOOST_TEST_REQUIRE(succeeded(script(text, {"--grow"})));
  const Outcome seen = run({.arguments = arguments, .program = python});
  BOOST_TEST_REQUIRE(seen.status == 0, seen.err);

  std::size_t file = 0;
  for (const auto& [type, options] : options_by_type) {
    BOOST_TEST_CONTEXT(options) {
      BOOST_TEST(seen.values("type").at(file) == type);
      BOOST_TEST(seen.numbers("misplacement").at(file) < 1e-14);
      BOOST_TEST(seen.numbers("size").at(file) == 6, boost::test_tools::tolerance(1e-13));
      BOOST_TEST(seen.numbers("error").at(file) < 1e-12);
      BOOST_TEST(seen.numbers("first node").at(file) == 11);
    }
    ++file;
  }
}

BOOST_AUTO_TEST_SUITE_END()
