// femish-mpi on 1, 2 and 3 ranks, against FEniCSx's answers and against femish.

#include <boost/test/unit_test.hpp>
#include <numeric>

#include "distributed/cluster.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string grow = "set capacity grow\n";

std::string cantilever(std::string_view options) {
  return mesh("box size 10,1,1 " + std::string(options)) +
         "fem define equation;c elasticity\n"
         "fem define material;c young 1000 poisson_ratio 0.3 body_force 0,0,-0.001\n"
         "fem define initial;c fix 0 nodes xmin\n";
}

const std::string distort = R"perl(
$wave = "0.05*sin(2*pi*x)*sin(2*pi*y)*sin(2*pi*z)";
fem change nodes map "x+$wave" "y+$wave" "z+$wave"
)perl";

void check_against_serial(const Cluster& cluster, const std::string& script,
                          std::initializer_list<int> rank_counts = {1, 2, 3}, Words flags = {}) {
  const Outcome serial = Workspace().script(grow + script);
  flags.insert(flags.end(), {"-ksp_rtol", "1e-10"});
  for (const int ranks : rank_counts) {
    BOOST_TEST_CONTEXT(ranks << " ranks") {
      BOOST_TEST(lists_the_same(cluster.script(ranks, grow + script, flags), serial));
    }
  }
}

// Every quantity at every point and cell of a .vtu file, by node or element number.
const std::string vtk_digest = R"python(
import meshio, numpy, sys
mesh = meshio.read(sys.argv[1])
numbers, first = numpy.unique(mesh.point_data["node_number"], return_index=True)
print(*numbers, *mesh.points[first].ravel())
for name in sorted(mesh.point_data):
    by_node = mesh.point_data[name][first]
    again = by_node[numpy.searchsorted(numbers, mesh.point_data["node_number"])]
    assert numpy.allclose(again, mesh.point_data[name], rtol=0, atol=1e-9), name
    print(*by_node.ravel())
cells = numpy.concatenate([block.data for block in mesh.cells])
elements = numpy.concatenate(mesh.cell_data["element_number"])
print(*sorted(elements), *mesh.point_data["node_number"][cells[elements.argsort()]].ravel())
)python";

Vector digest_of(const Workspace& workspace, const std::string& file) {
  const Outcome outcome =
      workspace.run({.arguments = {"-c", vtk_digest, file}, .program = "/usr/bin/python3"});
  BOOST_TEST(succeeded(outcome));
  return numbers_in(outcome.out);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(answers_test)

BOOST_AUTO_TEST_CASE(default_settings_give_the_answers_of_fenicsx) {
  if (!has_mpi()) return;
  const std::string cube = mesh("box size 1,1,1 cells 20,20,20");
  const std::string script = grow + mesh("rectangle size 1,1 cells 100,100") + unit_source +
                             solve_and_list +                                 //
                             cube + unit_source + solve_and_list +            //
                             cube + unit_source + distort + solve_and_list +  //
                             cantilever("cells 50,5,5") + solve_and_list + distort + solve_and_list;
  const Cluster cluster;
  for (const int ranks : {1, 2, 3}) {
    const Outcome outcome = cluster.script(ranks, script);
    BOOST_REQUIRE(succeeded(outcome));
    BOOST_TEST(outcome.numbers("dofs") == (Vector{10201, 9261, 9261, 5508, 5508}));
    BOOST_TEST(
        agree(outcome.numbers("max u"), {7.367715907e-2, 5.642818163e-2, 5.641838960e-2}, 1e-7));
    BOOST_TEST(agree(outcome.numbers("min uz"), {-1.465372985e-2, -1.461117210e-2}, 1e-7));
    for (const double residual : outcome.numbers("residual")) BOOST_TEST(residual <= 1e-8);
    // Without the rotations among its modes, multigrid takes several times as many on the beam.
    for (const double count : outcome.numbers("iterations")) BOOST_TEST(count < 40);
  }
}

// The films hold the ends at their ambient values, so u = 100 - 80 x.
BOOST_AUTO_TEST_CASE(stiff_rows_do_not_end_the_iterations_early) {
  if (!has_mpi()) return;
  std::string script = grow + mesh("rectangle size 1,1 cells 60,60") +
                       "fem define equation;c laplace\n"
                       "fem define initial;c convection 1e14 ambient 100 faces xmin\n"
                       "fem define initial;c convection 1e14 ambient 20 faces xmax\n";
  for (const std::string method : {"cg", "gmres", "direct"}) {
    script += "fem define solve;c method " + method;
    script += "\nfem solve\nfem evaluate solution at 0.5,0.5\n";
  }
  const Outcome outcome = Cluster().script(2, script);
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree(outcome.numbers("u"), Vector(3, 60), 1e-7));
}

BOOST_AUTO_TEST_CASE(every_generated_shape_is_the_same_in_parts) {
  if (!has_mpi()) return;
  std::string script;
  const auto add = [&](const std::string& options, const std::string& point) {
    script += mesh(options) + "fem list mesh\nfem define equation;c poisson\n" +
              "fem define material;c source \"9*x+4\" conductivity \"1+x*x\"\n"
              "fem define material;c conductivity 5 elements 2,4..5\n"
              "fem define initial;c fix \"sin(x+2*y-z)\" nodes boundary\n"
              "fem define initial;c force 3 nodes 3..6\n" +
              solve_and_list + "fem evaluate solution at " + point +
              "\nfem evaluate integral \"u*x\"\nfem evaluate integral flux_x faces boundary\n"
              "fem evaluate error x\nfem evaluate reactions\nfem evaluate reactions nodes 1..4\n";
  };
  for (const std::string shape : {"line2", "line3", "hermite"})
    add("line size 2 cells 7 origin -1 shape " + shape, "0.1");
  for (const std::string shape : {"quad4", "quad8", "quad9", "tri3", "tri6", "hermite"})
    add("rectangle size 2,1 cells 9,6 hole 2,5,2,3 hole 9,9,5,6 shape " + shape, "1.11,0.7");
  for (const std::string shape : {"hex8", "hex20", "hex27", "tet4", "tet10", "hermite"})
    add("box size 1,1,2 cells 3,3,5 hole 1,1,1,1 shape " + shape, "0.5,0.6,1.2001");
  check_against_serial(Cluster(), script, {1, 2, 3, 4});
}

BOOST_AUTO_TEST_CASE(groups_materials_and_conditions_cross_the_cuts) {
  if (!has_mpi()) return;
  check_against_serial(Cluster(), R"(
fem define mesh;c rectangle size 3,1 cells 12,4
fem group nodes where "x > 2.4 && y > 0.9" as corner
fem change nodes translate by 0,0.05 nodes corner
fem change nodes map "x + 0.01*y" y nodes boundary
fem group elements where "x < 0.5" as soft
fem group faces where "y < 0.001 && x > 0.9" as floor
fem group nodes elements soft external
fem group;add nodes 65 as corner
fem define equation;c poisson
fem define material;c conductivity 1
fem define material;c conductivity 0.1,2 elements soft
fem define initial;c convection 2 ambient "y" faces floor,xmax
fem define initial;c flux "1+x" faces boundary
fem assemble
fem solve
fem list solution
fem define initial;c fix 2 nodes corner flux 1 faces xmin
fem define initial;c fix 1 nodes node_6
fem solve
fem evaluate reactions nodes corner
fem evaluate solution at 1.5,0.5 variable middle
print " middle = $middle\n";
fem evaluate integral u elements soft

fem define equation;c elasticity plane_strain
fem define material;c young 100 poisson_ratio 0.3 expansion 0.001
fem define material;c temperature "10*y" elements 12,24
fem define material;c young 30 elements soft
fem define initial;c fix 0 component x nodes xmin
fem define initial;c fix 0.1 component y nodes 1,13
fem define initial;c pressure "x" faces ymax
fem define initial;c traction 1,0.5 faces xmax
fem solve
fem list solution
fem evaluate solution at 1,0.3
fem evaluate reactions
fem evaluate error 0 quantity von_mises
fem change nodes deformed
fem list mesh
fem change nodes translate by 1,0

fem define equation;c elasticity axisymmetric
fem define material;c young 100 poisson_ratio 0.3 body_force 1,2
fem define initial;c fix 0 nodes xmax
fem solve
fem evaluate solution at 2,0.5
fem list mesh

fem define mesh;c box size 3,1,1 cells 6,1,1 shape hermite
fem define equation;c elasticity
fem define material;c young 100 poisson_ratio 0.3 body_force 0,0,-1
fem define initial;c fix 0 nodes xmin
fem solve
fem list solution
)");
}

BOOST_AUTO_TEST_CASE(a_rank_may_have_nothing) {
  if (!has_mpi()) return;
  const std::string steps = unit_source + solve_and_list + "fem list mesh\nfem export vtk;few\n";
  check_against_serial(Cluster(),
                       mesh("rectangle size 1,1 cells 1,1 shape quad9") + steps +
                           mesh("rectangle size 1,1 cells 1,1") + steps +
                           mesh("rectangle size 4,1 cells 12,2 hole 1,6,1,2") + steps +
                           mesh("rectangle size 4,1 cells 12,2 hole 4,9,1,2") + steps,
                       {3});
}

BOOST_AUTO_TEST_CASE(the_parts_make_up_the_serial_vtk_file) {
  if (!has_mpi()) return;
  const std::string script =
      grow + cantilever("cells 9,3,2 hole 3,6,2,2 shape tet4") + "fem solve\nfem export vtk;beam\n";
  const Workspace serial;
  BOOST_REQUIRE(serial.script(script).status == 0);  // it warns that tet4 lock
  const Cluster cluster;
  BOOST_REQUIRE(succeeded(cluster.script(3, script, {"-ksp_rtol", "1e-10"})));
  BOOST_TEST(
      agree(digest_of(cluster.workspace(), "beam.vtu"), digest_of(serial, "beam.vtu"), 1e-11));
}

BOOST_AUTO_TEST_CASE(meshes_and_problems_come_from_files) {
  if (!has_mpi()) return;
  const Cluster cluster;
  const Workspace& files = cluster.workspace();
  files.write("ball.geo", R"(SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1};
                             Mesh.MeshSizeMax = 0.25; Physical Volume("ball") = {1};)");
  BOOST_REQUIRE(files.run({.arguments = {"-3", "ball.geo"}, .program = "gmsh"}).status == 0);
  BOOST_REQUIRE(succeeded(files.script(grow + mesh("rectangle size 2,1 cells 9,7 shape hermite") +
                                       geometry_files('w', "plate") + unit_source +
                                       "fem define equation;w;plate\nfem define material;w;plate\n"
                                       "fem define initial;w;plate\nfem define solve;w;plate\n")));
  const std::string script = grow + geometry_files('r', "plate") + R"(
fem define equation;r;plate
fem define material;r;plate
fem define initial;r;plate
fem define solve;r;plate
fem solve
fem list solution
fem import mesh;ball
fem refine
fem define equation;c elasticity
fem define material;c young 1 poisson_ratio 0.25 body_force 0,0,1
fem define initial;c fix "0.1*y",0,0 nodes boundary
fem define solve;c
fem solve
fem list solution
fem evaluate solution at 0.1,0.2,0.3
fem list ranks;ranks
)";
  const Outcome serial = files.script(replaced(script, "fem list ranks;ranks", ""));
  for (const int ranks : {1, 2, 3})
    BOOST_TEST(lists_the_same(cluster.script(ranks, script, {"-ksp_rtol", "1e-10"}), serial));

  const Vector rows = Outcome{.out = files.read("ranks.oprank")}.numbers("rows");
  BOOST_TEST(std::accumulate(rows.begin(), rows.end(), 0.0) == serial.number("dofs"));
  for (const double count : rows) BOOST_TEST(count < 1.1 * serial.number("dofs") / 3);
}

BOOST_AUTO_TEST_CASE(a_generated_mesh_can_be_whole) {
  if (!has_mpi()) return;
  check_against_serial(Cluster(),
                       mesh("rectangle size 1,1 cells 5,5") + "fem refine\nfem renumber\n" +
                           unit_source + solve_and_list + "fem export nodes;square\n",
                       {2}, {"--whole-mesh"});
}

BOOST_AUTO_TEST_CASE(each_rank_holds_only_its_share) {
  if (!has_mpi()) return;
  const std::string script =
      grow + mesh("box size 1,1,1 cells 48,48,48") + unit_source + "fem solve\nfem list ranks\n";
  const Cluster cluster;
  const double idle = cluster.script(3, "fem list ranks\n").number("peak MiB");
  const double alone = cluster.script(1, script).number("peak MiB") - idle;
  const Outcome shared = cluster.script(3, script);
  constexpr double layer = 49 * 49;
  BOOST_TEST(shared.numbers("nodes held") == (Vector{18 * layer, 19 * layer, 18 * layer}));
  BOOST_TEST(shared.numbers("rows") == (Vector{16 * layer, 16 * layer, 17 * layer}));
  for (const double peak : shared.numbers("peak MiB")) BOOST_TEST(peak - idle < 0.7 * alone);
}

BOOST_AUTO_TEST_SUITE_END()
