// The .ipequa, .ipmate, .ipinit and .ipsolv of linear problems.

#include <fmt/core.h>

#include <boost/test/unit_test.hpp>

#include "support/corpus.hpp"
#include "support/ip_text.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

// Files are written here from the formats' description. A reader needs no option lines.
std::string menu(std::string_view header, int answer) {
  return fmt::format(" {} [1]:\n   (1) ...\n    {}\n", header, answer);
}

template <class Answer>
std::string ask(std::string_view label, const Answer& answer) {
  return fmt::format(" {} [0]: {}\n", label, answer);
}

std::string nodes(std::string_view list) { return ask("Enter node #s/name", list); }
std::string elements(std::string_view list) { return ask("Enter element #s/name", list); }
std::string parameter(std::string_view header, double value) {
  return menu(header, 1) + ask("The value is", value);
}

std::string modulus(std::string_view label, double value) {
  return parameter(fmt::format("Specify whether {} is", label), value);
}

const std::string galerkin = menu("Specify whether solution is by", 1) + menu("Specify whether", 1);
const std::string sparse = ask("Do you want the global matrices stored as sparse matrices", 'Y');

std::string scalar_equation(int equation, std::string_view sub_menu, int kind, int basis = 1) {
  return menu("Specify whether", 1) + menu("Specify equation", equation) + menu(sub_menu, kind) +
         galerkin +
         " Is the basis function type for dependent variable 1\n different in each element [N]? "
         "n\n" +
         ask("The basis type number is", basis) + ask("The max # of versions of variable 1 is", 1) +
         sparse;
}

std::string elastic_equation(int analysis, int type, int thermal) {
  std::string text = menu("Specify whether", analysis) + menu("Specify equation", 1) +
                     elements("all") + ask("Element type is", type) + elements("0") +
                     menu("Specify whether the thermal strain effects are", thermal) + galerkin;
  for (int i = 0; i < (type == 9 ? 3 : 2); ++i)
    text += ask(fmt::format("Enter basis function type number for {} displ. cpt.",
                            Words{"1st", "2nd", "3rd"}[i]),
                1);
  return text + sparse;
}

std::string values_at(std::string_view list, double value) {
  return nodes(list) + ask("The value of the dependent variable is", value);
}
std::string fluxes(int kind) { return menu("Specify whether the flux values are", kind); }

// Rollers on the planes through the origin, then forces.
std::string rollers(int dimension) {
  std::string text;
  for (int i = 0; i < dimension; ++i)
    text += nodes(fmt::format("{}min", "xyz"[i])) + ask("The displacement is", 0) + nodes("0");
  text += menu("Specify whether the force values are", 1);
  for (int i = 0; i < dimension; ++i) text += nodes("0");
  return text;
}

std::string distributed(int dimension, double traction) {
  std::string text = ask("Are there any uniformly distributed loads", 'Y') + nodes("xmax") +
                     ask("The force is", traction);
  for (int i = 0; i < dimension; ++i) text += nodes("0");
  return text;
}

std::string problem_files(char mode) {
  return fmt::format(
      "for $part (qw(equation material initial solve)) {{ fem define $part;{};model }}\n", mode);
}

struct Files : Workspace {
  void write_problem(const std::string& equation, const std::string& material,
                     const std::string& initial) const {
    write("model.ipequa", equation);
    write("model.ipmate", material + "\n");
    write("model.ipinit", initial);
  }

  Outcome solve(const std::string& geometry, const std::string& results) const {
    return script(geometry +
                  "for $part (qw(equation material initial)) { fem define $part;r;model }\nfem "
                  "define solve;d\nfem solve\n" +
                  results);
  }
};

std::string sample(const std::string& name) { return "../cmiss/samples/" + name; }

// The last number of each line of a node listing that holds `label`.
Vector listed_column(const std::string& listing, std::string_view label) {
  Vector column;
  for (const std::string& line : split(listing, '\n')) {
    if (line.find(label) != std::string::npos) column.push_back(numbers_in(line).back());
  }
  return column;
}

void check_round_trip(const Workspace& workspace, const std::string& geometry,
                      const std::string& problem) {
  const std::string start = "set capacity grow\n" + mesh(geometry);
  const std::string finish = "fem solve\nfem export matrix;solution YP\n";
  BOOST_TEST(succeeded(
      workspace.script(start + "fem define equation;c " + problem + problem_files('w') + finish)));
  const Vector direct = market_vector(workspace.read("solution.mtx"));
  BOOST_TEST(succeeded(workspace.script(start + problem_files('r') + finish + problem_files('w'))));
  BOOST_TEST(agree(market_vector(workspace.read("solution.mtx")), direct, 1e-11));
  BOOST_TEST(succeeded(workspace.script(start + problem_files('r') + finish)));
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(problem_files_test, Files)

// cm's fluxes there have no meaning, and it drops the last step.
BOOST_AUTO_TEST_CASE(the_rod_has_cms_history) {
  if (!copy_corpus_case(*this, "rod")) return;
  BOOST_TEST(succeeded(run({{"run.com", "--quiet"}})));
  const Words found = split(read("uvals.iphist"), '\n');
  const Words expected = split(read("expected/uvals.iphist"), '\n');
  BOOST_TEST_REQUIRE(found.size() == expected.size() + 10);
  for (std::size_t i = 0; i < expected.size(); ++i) {
    if (!expected[i].starts_with(" YP(      4") && !expected[i].starts_with(" YP(      6"))
      BOOST_TEST(found[i] == expected[i]);
  }
  BOOST_TEST(mentions(read("uvals.iphist"), "Time =  0.5000E+00"));
}

BOOST_AUTO_TEST_CASE(the_samples_give_their_exact_answers) {
  if (!corpus_path()) return;
  if (!std::filesystem::exists(*corpus_path(sample("laplace"))))
    return skip("there are no samples beside the corpus");
  const auto run_sample = [](const std::string& name, const std::string& more) {
    const Workspace workspace;
    copy_corpus_case(workspace, sample(name));
    Outcome outcome = workspace.script(workspace.read("run.com") + more);
    BOOST_TEST(succeeded(outcome));
    return outcome;
  };
  const Outcome laplace = run_sample("laplace", "fem evaluate error x\n");
  BOOST_TEST(laplace.number("max_error") < 1e-12);
  BOOST_TEST(agree(listed_column(laplace.out.substr(laplace.out.find("Flux:")), "nj= 1"),
                   {-0.25, 0, 0.25, -0.5, 0, 0.5, -0.25, 0, 0.25}, 1e-12));

  const Outcome diffusion =
      run_sample("diffusion", "fem evaluate solution at 0.25\nfem evaluate solution at 0.5\n");
  BOOST_TEST(agree(diffusion.numbers("u"), {0.1924800928, 0.2722079577}, 1e-9));
  BOOST_TEST(mentions(diffusion.out, " ZP(nk,nv= 1,nh=1,np=    2,nc=1):   0.3689E+00\n"));

  const Outcome bar =
      run_sample("elastic-bar", "fem evaluate error \"0.02*x, -0.005*y, -0.005*z\"\n");
  BOOST_TEST(bar.number("max_error") < 1e-12);
  BOOST_TEST(agree(listed_column(bar.out.substr(bar.out.find("Reaction:")), "nj= 1"),
                   {-0.5, 0, 0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, -0.5, 0, 0.5}, 1e-12));
  BOOST_TEST(
      mentions(bar.out, fmt::format("       EG(1,i): 0.2000E-01{:20}TG(1,i): 0.2000E+01\n", "")));
  BOOST_TEST(mentions(bar.out, "Total strain energy for listed elements =   0.4000E-01"));
}

// -(k u')' = f on two cells, with k = 1 then 3, and f = x by nodes. cm's reaction is K u alone.
BOOST_AUTO_TEST_CASE(poisson_takes_parameters_by_element_and_by_node) {
  write_problem(scalar_equation(5, "Specify form of f", 1),
                menu("domain source f is", 3) + ask("Enter basis type number", 1) +
                    ask("The value at node 1 is", 0) + ask("The value at node 2 is", 1) +
                    ask("The value at node 3 is", 2) + menu("permeability k11 is", 2) +
                    elements("1..2") + ask("Enter value for element(s)", 3) + elements("1") +
                    ask("Enter value for element(s)", 1) + elements(""),
                values_at("1,3", 0) + nodes("") + fluxes(0));
  const Outcome outcome =
      solve(mesh("line size 2 cells 2"),
            "fem list solution\nfem list nodes reaction\nfem evaluate reactions\n");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree({outcome.number("max u"), outcome.number("reaction")}, {0.25, -2}, 1e-12));
  BOOST_TEST(agree(listed_column(outcome.out, "nj= 1"), {-0.25, 0, -0.75}, 1e-12));
}

// With u = 0 at x = 0, each kind of flux at x = 1 gives a straight line.
BOOST_AUTO_TEST_CASE(each_kind_of_flux_has_cms_meaning) {
  const std::string laplace = scalar_equation(3, "Specify equation", 1);
  const std::string held = values_at("xmin", 0) + nodes("0");
  const auto peak = [&](const std::string& geometry, const std::string& flux) {
    write_problem(laplace, "", held + flux + fluxes(0));
    const Outcome outcome = solve(mesh(geometry), "fem list solution\n");
    BOOST_TEST(succeeded(outcome));
    return outcome.number("max u");
  };
  const std::string three = values_at("xmax", 3) + nodes("0");
  BOOST_TEST(agree({peak("rectangle size 1,4 cells 1,1", fluxes(1) + three),
                    peak("rectangle size 1,4 cells 2,3 shape quad9", fluxes(2) + three),
                    peak("box size 1,2,3 cells 2,2,2", fluxes(2) + three),
                    peak("line size 1 cells 2",
                         fluxes(1) + three + fluxes(3) + values_at("xmax", -2) + nodes("0"))},
                   {1.5, 3, 3, 1}, 1e-12));
}

BOOST_AUTO_TEST_CASE(the_solution_may_have_a_basis_of_its_own) {
  const IpNodes line{{{0}}, {{1}}, {{4}}};
  write("model.ipbase", ipbase({{"1", 4}, {"5", 4, 6}}));
  write("model.ipnode", ipnode(line));
  write("model.ipelem", ipelem({{{1, 2}}, {{2, 3}}}, line));
  write_problem(
      scalar_equation(5, "Specify form of f", 1, 2),
      parameter("domain source f is", 2) + parameter("permeability k11 is", 1),
      values_at("1,3", 0) + ask("The value of derivative number 1 is", "") + nodes("") + fluxes(0));
  const Outcome outcome = solve(
      "fem define coordinates 1,1\nfor $part (qw(bases nodes elements)) { fem define $part;r;model "
      "}\n",
      "fem evaluate error \"x * (4 - x)\"\nfem list nodes solution nodes 1\n");
  BOOST_TEST(outcome.number("max_error") < 1e-12);
  BOOST_TEST(mentions(outcome.out, "0.0000E+00  0.4000E+01\n"));
}

// c11 = 4, c12 = 1 give E = 3.6 and nu = 0.2. The expansion is volumetric, and c44 is twice G.
BOOST_AUTO_TEST_CASE(the_cubic_material_has_cms_factors) {
  write_problem(elastic_equation(1, 9, 1),
                menu("Specify whether material for 3D elasticity elements is", 5) +
                    modulus("c11", 4) + modulus("c12", 1) + modulus("c44", 6) +
                    modulus("Coeff. of thermal expansion", 0.03) +
                    modulus("Temperature (above ambient)", 10) + modulus("Density (kg/m^3)", 0),
                rollers(3) + distributed(3, 1.8));
  const Outcome outcome = solve(mesh("box size 1,1,1 cells 2,2,2"),
                                "fem evaluate solution at 1,1,1 quantity displacement\nfem define "
                                "initial;c fix y,0,0 nodes all\n"
                                "fem solve\nfem evaluate solution at 1,1,1 quantity stress_xy\n");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(agree({outcome.number("ux"), outcome.number("uy"), outcome.number("stress_xy")},
                   {0.6, 0, 3}, 1e-12));
}

// sigma_yy = 0 makes eps_yy = -C eps_xx / E2, where C is E1 nu2 or E2 nu1.
BOOST_AUTO_TEST_CASE(the_transverse_materials_differ_as_in_cm) {
  for (const auto& [material, contraction] : {std::pair{2, 0.5}, {3, 0.3}}) {
    write_problem(elastic_equation(1, 11, 0),
                  menu("Specify whether material for Plane stress elements is", material) +
                      modulus("Youngs mod.1  (GPa)", 10) + modulus("Youngs mod.2 (GPa)", 2) +
                      modulus("Shear mod.1   (GPa)", 1) + modulus("Poissons ratio 1", 0.3) +
                      modulus("Poissons ratio 2", 0.1) + modulus("1st load component", 0) +
                      modulus("2nd load component", 0) + modulus("Density (kg/m^3)", 0),
                  rollers(2) + distributed(2, 1));
    const Outcome outcome =
        solve(mesh("rectangle size 1,1 cells 2,2"), "fem evaluate solution at 1,1\n");
    const double stretch = 0.97 / (10 - contraction);
    BOOST_TEST(agree({outcome.number("ux"), outcome.number("uy")},
                     {stretch, -contraction * stretch}, 1e-11));
  }
}

// Steel's sqrt(E / rho) is 5 km/s, so a metre held at one end rings at 1.25 kHz.
BOOST_AUTO_TEST_CASE(a_modal_analysis_has_cms_units) {
  write_problem(elastic_equation(3, 11, 0),
                menu("Specify whether material for Plane stress elements is", 1) +
                    modulus("Youngs mod.   (GPa)", 200) + modulus("Poissons ratio", 0) +
                    modulus("1st load component", 0) + modulus("2nd load component", 0) +
                    modulus("Density (kg/m^3)", 8000),
                rollers(2));
  write("model.ipsolv", " Specify the number of eigenpairs required (le [ 99]) :  2\n" +
                            ask("Enter the minimum modal frequency required (kHz)", "") +
                            ask("Enter the maximum modal frequency required (kHz)", "") +
                            ask("Do you want mass lumping", 'N') +
                            menu("Specify option for linear solution", 0));
  const Outcome outcome = script(mesh("rectangle size 1,0.1 cells 12,1 shape quad9") +
                                 problem_files('r') + "fem solve\nfem list modal value\n");
  BOOST_TEST(succeeded(outcome));
  BOOST_TEST(mentions(
      outcome.out,
      "   Mode Frequency    =  0.12500E+01 kHz\n   Angular Frequency =  0.78540E+04 rad/s\n"));
  BOOST_TEST(omits(outcome.out, "Mode #     3"));
}

BOOST_AUTO_TEST_CASE(a_problem_from_one_line_each_is_saved_whole) {
  const std::string elastic =
      "fem define material;c young 7 poisson_ratio 0.3 density 2\nfem define initial;c fix 0 nodes "
      "xmin\n";
  const std::string scalar_conditions =
      "fem define initial;c fix \"1 + y^2\" nodes xmin\nfem define initial;c flux \"y + 2\" faces "
      "xmax\n";
  for (const auto& [geometry, problem] : std::vector<std::pair<std::string, std::string>>{
           {"rectangle size 1,1 cells 3,2 shape hermite",
            "poisson\nfem define material;c source 2 conductivity 1,4\n" + scalar_conditions},
           {"rectangle size 1,1 cells 3,2 shape tri6",
            "laplace\nfem define material;c conductivity 1\n"
            "fem define material;c conductivity 3 elements 1..4\n" +
                scalar_conditions + "fem define solve;c method cg tolerance 1e-13\n"},
           {"rectangle size 1,1 cells 3,2",
            "yukawa\nfem define material;c wave_number 2\n" + scalar_conditions +
                "fem define solve;c method gmres tolerance 1e-13\n"},
           {"rectangle size 1,1 cells 3,2 shape hermite",
            "diffusion\nfem define material;c velocity 1,2 growth -1 capacity 3\n" +
                scalar_conditions +
                "fem define initial;c start x*y\nfem define solve;c theta 0.6 final_time 0.3 "
                "time_step 0.1\n"},
           {"box size 1,1,1 cells 2,1,1 shape hermite",
            "elasticity\n" + elastic +
                "fem define material;c expansion 0.01 temperature 5\nfem define initial;c pressure "
                "\"1 + x\" faces zmax\n"},
           {"rectangle size 1,1 cells 3,2 shape quad9",
            "elasticity plane_strain\n" + elastic +
                "fem define initial;c traction 1,y faces xmax\n"},
           {"rectangle size 1,1 cells 3,2",
            "modal plane_stress\n" + elastic + "fem define solve;c modes 2 lumped\n"}}) {
    BOOST_TEST_CONTEXT(problem) { check_round_trip(*this, geometry, problem); }
  }
}

BOOST_AUTO_TEST_CASE(what_a_file_cannot_hold_is_named_and_no_file_is_left) {
  for (const auto& [problem, name] : std::vector<std::pair<std::string, std::string>>{
           {"poisson five_point", "five_point"},
           {"poisson\nfem define material;c source x", "domain source f"},
           {"laplace\nfem define initial;c convection 1 ambient 0 faces xmax", "convection"},
           {"diffusion\nfem define initial;c fix t nodes xmin", "varies in time"},
           {"elasticity axisymmetric", "axisymmetric"},
           {"elasticity\nfem define material;c young 1 poisson_ratio 0 body_force 0,1",
            "body_force"}}) {
    const Workspace workspace;
    BOOST_TEST(failed_with(
        workspace.script(mesh("rectangle size 1,1 cells 2,2") + "fem define equation;c " + problem +
                         "\n" + problem_files('w')),
        name));
    BOOST_TEST(!workspace.exists("model.ipinit"));
  }
}

BOOST_AUTO_TEST_CASE(steps_out_of_order_and_faults_in_files_are_named) {
  const std::string start = mesh("line size 1 cells 2") + "fem define equation;r;model\n";
  write_problem(scalar_equation(3, "Specify equation", 1), "", values_at("7", 0));
  BOOST_TEST(failed_with(script(start + "fem define initial;r;model\n"), "Define material first"));
  BOOST_TEST(
      failed_with(script(start + "fem define material;d\nfem solve\n"), "Define initial first"));
  BOOST_TEST(failed_with(script(start + "fem define material;d\nfem define initial;d\nfem solve\n"),
                         "Define solve first"));
  BOOST_TEST(failed_with(script(start + "fem define material;d\nfem define initial;r;model\n"),
                         "model.ipinit:1"));
  write("model.ipequa", scalar_equation(8, "Specify equation", 1));
  BOOST_TEST(failed_with(script(start), "Fluid mechanics"));
}

BOOST_AUTO_TEST_SUITE_END()
