// Runs the example that the reference, and `help`, give for each command.

#include <boost/test/unit_test.hpp>

#include "robustness/samples.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string plate = mesh("rectangle size 1,1 cells 3,3");
const std::string solved_plate = plate + unit_source + "fem solve\n";
const std::string hermite_plate = mesh("rectangle size 1,1 cells 2,2 shape hermite");
const std::string with_field = "fem define field;d\nfem define elements;d field\n";

std::string held_solid(const std::string& equation) {
  return mesh("box size 1,1,1 cells 2,2,1") + "fem define equation;c " + equation +
         "\nfem define initial;c fix 0,0,0 nodes zmax\n";
}

const std::string elastic_constants =
    "fem define material;c young 100 poisson_ratio 0.3 density 1\n";
const std::string pressed = "fem define initial;c pressure 1 faces zmin\nfem solve\n";
const std::string inflated = held_solid("finite_elasticity") +
                             "fem define material;c law neo_hookean constants 10\n" + pressed;

const std::string scan = R"(open my $scan, '>', 'scan.csv'
printf $scan "%g,%g\n", $_ % 4 / 3, int($_ / 4) / 3 for 0..15
close $scan
)";
const std::string projected = plate + scan + "fem import data;scan.csv\nfem define xi;c closest\n";
const std::string fit_defined = projected + "fem define fit;c geometry smoothing 0.1,0.1\n";

struct Setting {
  std::string starts;  ///< of the examples that need it, with | between
  std::string script;
};

// What comes before an example; `solved_plate`, unless it is here.
const std::vector<Setting> settings = {
    {"fem define coordinates", ""},
    {"fem define lines|fem update scale|fem update nodes", hermite_plate},
    {"fem define mapping", "link 'mapping.ipmap', 'muscle.ipmap'\n" +
                               mesh("line size 1 cells 2 shape hermite") +
                               "fem define coordinates;r;mapping\n"},
    {"fem define active|fem update pressure",
     "link 'finite.ipacti', 'muscle.ipacti'\nread commands;finite\n"},
    {"fem define data", projected + "fem define data;w;surface\n"},
    {"fem define xi|fem define fit|fem cancel data|fem import data|fem list data|"
     "fem list xi|fem export data",
     projected},
    {"fem change data", "`echo 1,2,3 >one.csv`\nfem import data;one\n"},
    {"fem fit|fem list fit", fit_defined},
    {"fem update xi", fit_defined + "fem fit\n"},
    {"fem update geometry|fem update field",
     plate + with_field + "fem update field from geometry\n"},
    {"fem update solution", solved_plate + with_field},
    {"fem list stress|fem list strain|fem draw solution",
     held_solid("elasticity") + elastic_constants + pressed},
    {"fem list modal", held_solid("modal") + elastic_constants + "fem solve\n"},
    {"fem list cavity|fem export gauss", inflated},
    {"fem import matrix", solved_plate + "fem export matrix;stiffness GKK\n"},
    {"fem read matrix", solved_plate + "fem write matrix;plate matrices GK,GR\n"},
    {"fem import mesh", plate + "fem export $_;heart as heart for qw(nodes elements)\n"
                                "`cat heart.exnode heart.exelem >heart.exfile`\n"},
    {"read commands|fem read commands", "link 'poisson.com', 'setup.com'\n"},
};

std::string setting_for(const std::string& example) {
  for (const Setting& setting : settings) {
    for (const std::string& start : split(setting.starts, '|')) {
      if (example.starts_with(start)) return setting.script;
    }
  }
  return solved_plate;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(reference_test, Samples)

BOOST_AUTO_TEST_CASE(each_commands_example_succeeds) {
  const std::string label = "Example: `";
  int command_count = 0;
  int example_count = 0;
  for (const std::string& line : split(script("fem document\n").out, '\n')) {
    command_count += line.starts_with("## ") ? 1 : 0;
    if (!line.starts_with(label)) continue;
    ++example_count;
    const std::string example = line.substr(label.size(), line.size() - label.size() - 1);
    const Outcome outcome = script(setting_for(example) + example + "\n", {"--grow", "--strict"});
    BOOST_TEST(outcome.status == 0, example << "\n" << outcome.err);
  }
  BOOST_TEST(command_count > 0);
  BOOST_TEST(example_count == command_count);
}

BOOST_AUTO_TEST_SUITE_END()
