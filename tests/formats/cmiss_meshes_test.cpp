#include <fmt/core.h>

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "support/corpus.hpp"
#include "support/ip_text.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

// The numbers that follow a bracket: the answers of an ip file, leaving out its counts and choices.
Vector real_answers(std::string_view text) {
  Vector answers;
  for (const std::string& line : split(text, '\n')) {
    if (line.find("coordinate is") == std::string::npos &&
        line.find("derivative wrt") == std::string::npos &&
        line.find("angle is [ ") == std::string::npos &&
        line.find("angle is [-") == std::string::npos &&
        line.find("value is") == std::string::npos) {
      continue;
    }
    answers.push_back(std::stod(line.substr(line.find("]:") + 2)));
  }
  return answers;
}

std::string every_file(char mode, std::string_view name) {
  return geometry_files(mode, name) +
         fmt::format(
             "fem define fibre;{0};{1}\nfem define elements;{0};{1} fibre\nfem define "
             "field;{0};{1}\n"
             "fem define elements;{0};{1} field\nfem define lines;{0};{1}\n",
             mode, name);
}

// One element of a random basis, in a random system, with random derivatives and versions.
struct RandomModel {
  explicit RandomModel(unsigned seed) : random(seed) {
    const int dimension = pick(1, 3);
    IpBasis basis{"", pick(2, 5), std::array{1, 2, 3, 5, 6, 7}[pick(0, 5)]};
    IpElement element;
    int node_count = 1;
    for (int i = 0; i < dimension; ++i) {
      const int choice = pick(1, 5);
      basis.interpolants += static_cast<char>('0' + choice);
      node_count *= choice < 4 ? choice + 1 : 2;
    }
    for (int node = 0; node <= node_count; ++node) {
      const int versions = node == node_count ? 1 : pick(1, 3);
      nodes.emplace_back(3, Vector(std::size_t{8} * versions));
      for (Vector& slots : nodes.back()) {
        for (std::size_t i = 0; i < slots.size(); ++i) {  // a radius must stay positive
          slots[i] = (i % 8 == 0 ? 1 : 0) + std::uniform_real_distribution(0.0, 0.2)(random);
        }
      }
      if (node == node_count) break;
      element.nodes.push_back(node + 1);
      element.versions.push_back(pick(1, versions));
    }
    const int system = pick(1, 4);
    workspace.write("a.ipcoor", ipcoor({.system = system, .radial_interpolation = pick(1, 2)}));
    workspace.write("a.ipbase", ipbase({basis}));
    workspace.write("a.ipnode", ipnode(nodes, 7, system == 4 ? 2.5 : 0));
    workspace.write("a.ipelem", ipelem({element}, nodes));
  }

  int pick(int least, int most) { return std::uniform_int_distribution(least, most)(random); }

  std::mt19937 random;
  IpNodes nodes;
  Workspace workspace;
};

const IpNodes hermite_line{{{0, 1}}, {{2, 1}}, {{6, 1}}};

void write_line(const Workspace& workspace, int scaling) {
  workspace.write("m.ipcoor", ipcoor({.count = 1, .maps_lines = true}));
  workspace.write("m.ipbase", ipbase({{"5", 4, scaling}}));
  workspace.write("m.ipnode", ipnode(hermite_line, 1));
  workspace.write("m.ipelem", ipelem({{{1, 2}}, {{2, 3}}}, hermite_line));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(cmiss_meshes_test)

BOOST_AUTO_TEST_CASE(random_models_survive_writing_and_reading) {
  for (unsigned seed = 1; seed <= 40; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      const RandomModel model(seed);
      const Workspace& workspace = model.workspace;
      const Outcome outcome = workspace.script(
          geometry_files('r', "a") +
              "fem define fibre;d\nfem define elements;d fibre\nfem define field;d\n"
              "fem define elements;d field\nfem list mesh\n" +
              every_file('w', "b") + "fem reallocate\n" + every_file('r', "b") + "fem list mesh\n" +
              every_file('w', "c"),
          {"--grow"});
      BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
      BOOST_TEST(agree(real_answers(workspace.read("c.ipnode")),
                       real_answers(workspace.read("a.ipnode")), 1e-15));
      for (const std::string type :
           {"ipcoor", "ipbase", "ipelem", "ipfibr", "ipelfb", "ipfiel", "ipelfd", "ipline"}) {
        BOOST_TEST(workspace.read("c." + type) == workspace.read("b." + type));
      }
      const std::string size = outcome.out.find("volume") != std::string::npos ? "volume"
                               : outcome.out.find("area") != std::string::npos ? "area"
                                                                               : "length";
      BOOST_TEST(agree({outcome.numbers(size)[1]}, {outcome.numbers(size)[0]}, 1e-9));
    }
  }
}

BOOST_AUTO_TEST_CASE(prompted_sector_simplex_and_auxiliary_bases_are_written_and_read) {
  const Workspace workspace;
  const Outcome outcome = workspace.pipe(
      "fem define bases;p;asked\n4\n"
      "2\n3\n3\n4\n3\nY\n4\n3\nN\n1\n2\nN\n2\nN\n0\n6\n"  // a sector, collapsed at xi2 = 1
      "2\n2\n1\n4\n3\n3\n3\n0\n5\n"                       // a Hermite simplex, apex last
      "2\n3\n1\n2\n1\n7\n2\n2\n2\n0\n"                    // a quadratic tetrahedron
      "0\n2\n3\n3\n2\n2\n2\n0\n0\n0\n0\n0\n-1\n"          // two pressure parameters
      "fem define bases;w;first\nfem define bases;r;asked\nfem define bases;w;second\n"
      "fem define bases;r;first\nfem define bases;w;third\nfem list parameters nn\nfem list "
      "parameters ns\n");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(workspace.read("second.ipbase") == workspace.read("first.ipbase"));
  BOOST_TEST(workspace.read("third.ipbase") == workspace.read("first.ipbase"));
  BOOST_TEST(mentions(outcome.out, "NNT(nb)         =         6         3        10         0"));
  BOOST_TEST(mentions(outcome.out, "NST(nb)         =        18         9        10         0"));
}

BOOST_AUTO_TEST_CASE(scale_factors_are_read_by_element_or_by_line) {
  const std::string by_line =
      " Number of lines [   2]:    2\n"
      "    1) Arc in Xi(1) direction has nodes [   2,   3]:     2    3\n       Scale factors are:  "
      "0.4000D+01 0.4000D+01\n"
      "    2) Arc in Xi(1) direction has nodes [   1,   2]:     1    2\n       Scale factors are:  "
      "0.2000D+01 0.2000D+01\n";
  std::string by_element;
  for (int i = 0; i < 8; ++i) {
    by_element += fmt::format(" Basis 1; element {}; vertex {}: scale factor for nk={} is {}\n",
                              i / 4 + 1, i / 2 % 2 + 1, i % 2 + 1,
                              i % 2 == 0 ? ""
                              : i < 4    ? "0.2D+01"
                                         : "4");
  }
  for (const auto& [scaling, text] : {std::pair{2, by_element}, {3, by_line}}) {
    const Workspace workspace;
    write_line(workspace, scaling);
    workspace.write("m.ipline", text);
    // With the true lengths for factors, x is linear in xi and u = x (6 - x) / 2 is exact.
    const Outcome outcome = workspace.script(geometry_files('r', "m") + "fem define lines;r;m\n" +
                                             unit_source + "fem solve\nfem export matrix;u YP\n");
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(agree(market_vector(workspace.read("u.mtx")), {0, 3, 4, 1, 0, -3}, 1e-13));
  }
}

BOOST_AUTO_TEST_CASE(regions_share_nodes_and_go_in_one_file) {
  const Workspace workspace;
  const IpNodes first{{{0}}, {{1}}, {{2}}};
  const IpNodes second{{{2}}, {{5}}, {{8}}};
  workspace.write("m.ipregi", " The total number of regions is [1]: 2\n");
  workspace.write("m.ipbase", ipbase({{"1"}}));
  workspace.write("a.ipnode", ipnode(first));
  workspace.write("a.ipelem", ipelem({{{1, 2}}, {{2, 3}}}, first));
  workspace.write("b.ipnode", ipnode(second, 0, 0, 3));
  workspace.write("b.ipelem", ipelem({{{3, 4}}, {{4, 5}}}, second, 3));
  const std::string start =
      "fem define regions;r;m\nfem define coordinates 1,1 region all\nfem define bases;r;m\n";
  const Outcome outcome = workspace.pipe(
      start +
      "fem define nodes;r;a\nfem define elements;r;a\nfem define elements;r;b region 2\n"
      "fem define nodes;r;b region 2\nfem define elements;r;b region 2\nfem define nodes;r;a "
      "region 3\n"
      "fem define nodes;w;both region all\nfem define elements;w;both region 1,2\nfem "
      "reallocate\n" +
      start +
      "fem define nodes;r;both region all\nfem define elements;r;both region all\nfem list mesh\n" +
      replaced(unit_source, "poisson", "poisson region 2") +
      "fem solve region 2\nfem list solution region 1\nfem list solution\n");
  BOOST_TEST(failed_with(outcome, "Node 3 of element 3 is not defined in region 2"));
  BOOST_TEST(failed_with(outcome, "Region 3 is not defined"));
  BOOST_TEST(mentions(workspace.read("both.irnode"),
                      " Total number of regions :   2\n \n Region number :  1\n"));
  BOOST_TEST(failed_with(outcome, "Define an equation in region 1 first"));
  BOOST_TEST(outcome.number("nodes") == 5);
  BOOST_TEST(outcome.number("length") == 8);
  BOOST_TEST(outcome.number("dofs") == 3);
  BOOST_TEST(outcome.number("max u") == 4.5);
}

BOOST_AUTO_TEST_CASE(fields_by_element_are_written_and_read) {
  const Workspace workspace;
  write_line(workspace, 5);
  workspace.write("k.ipfiel",
                  " The number of field variables is [3]: 1\n The number of elements is [2]: 2\n"
                  " Element number [1]: 2\n The field variable 3 value is [0]: 0.25D+01\n"
                  " Element number [1]: 1\n The field variable 3 value is [0]: -7\n");
  BOOST_TEST(succeeded(
      workspace.script(geometry_files('r', "m") +
                       "fem define field;r;k elements\nfem define field;w;again elements\n")));
  BOOST_TEST(agree(real_answers(workspace.read("again.ipfiel")), {-7, 2.5}, 0));
}

BOOST_AUTO_TEST_CASE(a_file_cut_short_anywhere_is_refused_with_its_line) {
  const RandomModel model(3);
  const Workspace& workspace = model.workspace;
  const std::string start = geometry_files('r', "a") + "fem define fibre;d\nfem define field;d\n";
  workspace.script(
      start + "fem define elements;d fibre\nfem define elements;d field\n" + every_file('w', "b"),
      {"--grow"});
  for (const auto& [noun, type] : {std::pair{"bases", "ipbase"},
                                   {"nodes", "ipnode"},
                                   {"elements", "ipelem"},
                                   {"fibre", "ipfibr"},
                                   {"field", "ipfiel"}}) {
    const std::string text = workspace.read(std::string("b.") + type);
    std::string commands = start;
    std::size_t count = 0;
    for (std::size_t end = text.find('\n'); end < text.size() - 1;
         end = text.find('\n', end + 1 + text.size() / 40)) {
      workspace.write(fmt::format("cut{}.{}", count, type), text.substr(0, end + 1));
      commands += fmt::format("fem define {};r;cut{}\n", noun, count++);
    }
    const Outcome outcome =
        workspace.pipe(commands + fmt::format("fem define {};w;after\n", noun), {"--grow"});
    for (std::size_t i = 0; i < count; ++i)
      BOOST_TEST(mentions(outcome.err, fmt::format("\n  cut{}.{}:", i, type)));
    BOOST_TEST(workspace.read(std::string("after.") + type) == text);
  }
}

BOOST_AUTO_TEST_CASE(a_number_cut_short_is_doubted) {
  const Workspace workspace;
  const std::string whole = ipnode({{{100.25}}, {{200.25}}});
  const auto read = [&](std::size_t lost) {
    workspace.write("m.ipnode", whole.substr(0, whole.size() - lost));
    return workspace.script("fem define coordinates 1,1\nfem define nodes;r;m\n");
  };
  BOOST_TEST(succeeded(read(1)));
  BOOST_TEST(mentions(read(5).err, "may have been cut off"));
}

BOOST_AUTO_TEST_CASE(a_wrong_version_or_a_stray_node_is_named) {
  const Workspace workspace;
  const IpNodes nodes{{{0, 1, 0, 2}}, {{2, 1}}};
  write_line(workspace, 1);
  workspace.write("m.ipnode", ipnode(nodes, 1));
  workspace.write("m.ipelem", ipelem({{{1, 2}, {3, 1}}}, nodes));
  BOOST_TEST(failed_with(workspace.script(geometry_files('r', "m")), "Node 1 has no version 3"));

  workspace.write("m.ipelem", ipelem({{{1, 2}, {2, 1}}}, nodes));
  workspace.script(geometry_files('r', "m") + "fem define fibre;d\nfem define fibre;w;m\n");
  workspace.write("m.ipfibr", replaced(workspace.read("m.ipfibr"), "[    2]:     2\n The fibre",
                                       "[    2]:     7\n The fibre"));
  BOOST_TEST(failed_with(workspace.script(geometry_files('r', "m") + "fem define fibre;r;m\n"),
                         "Node number 7 is not defined"));
}

BOOST_AUTO_TEST_CASE(the_small_meshes_of_the_corpus_read) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "small-meshes")) return;
  const auto read = [&](int coordinates, const IpBasis& basis, std::string_view nodes,
                        std::string_view elements) {
    workspace.write("m.ipbase", ipbase({basis}));
    Outcome outcome = workspace.script(
        fmt::format("fem define coordinates {},1\nfem define bases;r;m\nfem define nodes;r;{}\n"
                    "fem define elements;r;{}\nfem list mesh\n",
                    coordinates, nodes, elements),
        {"--grow"});
    BOOST_TEST(outcome.status == 0, outcome.err);
    return outcome;
  };
  BOOST_TEST(read(3, {"55", 4, 6}, "square", "square").number("nodes") == 4);
  BOOST_TEST(read(2, {"55", 4, 6}, "2Dtest", "2Dtest").number("elements") == 18);
  BOOST_TEST(read(3, {"555", 4, 6}, "BeamCHComp1V1NodeVersions1", "BeamCHComp1V1ElementsVersions1")
                 .number("elements") == 4);
}

// Elements 5 and 6 each have a collapsed side whose corners all lie in a neighbour, but not on one
// side.
BOOST_AUTO_TEST_CASE(the_muscle_has_100_exterior_faces) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle")) return;
  const Outcome outcome = workspace.script(
      "fem define coordinates;r;DTI\nfem define bases;r;DTI\nfem define nodes;r;simulate_gas\n"
      "fem define elements;r;simulate_gas\nfem list faces faces boundary total\n",
      {"--grow"});
  BOOST_TEST(outcome.number("faces") == 100);
}

BOOST_AUTO_TEST_CASE(real_files_are_written_back_with_their_values) {
  const Workspace workspace;
  if (!copy_corpus_case(workspace, "muscle") || !copy_corpus_case(workspace, "fissure")) return;
  const Outcome muscle = workspace.script(
      "fem define parameters;r;DTI\nfem define coordinates;r;DTI\nfem define bases;r;DTI\n"
      "fem define nodes;r;expected/def_gas\nfem define elements;r;expected/def_gas\n"
      "fem define fibre;r;DTI_gastroc_fibre\nfem define elements;r;simulate_gas fibre\n"
      "fem define nodes;w;o\nfem define elements;w;o\nfem define fibre;w;o\n");
  BOOST_TEST_REQUIRE(muscle.status == 0, muscle.err);
  BOOST_TEST(agree(real_answers(workspace.read("o.ipnode")),
                   real_answers(workspace.read("expected/def_gas.ipnode")), 0));
  BOOST_TEST(agree(real_answers(workspace.read("o.ipfibr")),
                   real_answers(workspace.read("DTI_gastroc_fibre.ipfibr")), 1e-15));
  const auto body = [&](const std::string& name) {
    return workspace.read(name).substr(workspace.read(name).find("The number"));
  };
  BOOST_TEST(body("o.ipelem") == body("expected/def_gas.ipelem"));

  const Outcome fissure = workspace.script(
      "fem define parameters;r;3d_fitting\nfem define coordinates;r;versions\nfem define "
      "bases;r;BiCubic_Surface_Unit\n"
      "fem define nodes;r;FRC_LeftFissureTemplate\nfem define elements;r;FRC_LeftFissureTemplate\n"
      "fem define field;r;expected/fissure\nfem define elements;d field\nfem define field;w;o\nfem "
      "define elements;w;o field\n");
  BOOST_TEST_REQUIRE(fissure.status == 0, fissure.err);
  BOOST_TEST(agree(real_answers(workspace.read("o.ipfiel")),
                   real_answers(workspace.read("expected/fissure.ipfiel")), 0));
}

BOOST_AUTO_TEST_SUITE_END()
