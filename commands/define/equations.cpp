#include "commands/chosen_problems.hpp"
#include "commands/commands.hpp"
#include "commands/families/finite_family.hpp"
#include "commands/mesh_options.hpp"
#include "formats/ip/problems/problem_files.hpp"
#include "mesh/editing/flatten.hpp"
#include "model/finite_elasticity/finite_elasticity.hpp"
#include "model/problem_setup.hpp"
#include "physics/declared.hpp"
#include "physics/scalar/five_point.hpp"

namespace femish::commands {
namespace {

void check_five_point(Session& session, const Problem& problem) {
  const Mesh& mesh = session.model->mesh;
  if (!problem.equation->has_five_point)
    throw Error("five_point is for laplace and poisson").to_fix("leave it out");
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (mesh.basis_of(element).is_multilinear()) continue;
    throw Error(
        fmt::format("five_point needs line2, quad4 or hex8 elements, and element {} is not one",
                    mesh.elements.numbers[element]))
        .to_fix("leave out five_point, or use one of those shapes");
  }
  if (!is_orthogonal(mesh)) session.warn(std::string(five_point_needs_right_angles));
}

Problem from_options(Session& session, const Arguments& arguments, int region) {
  const Mesh& mesh = session.model->mesh;
  Problem problem{.equation = equations_in_order()[arguments.choice_number("EQUATION")],
                  .region = region,
                  .five_point = arguments.has("five_point")};
  if (problem.five_point) check_five_point(session, problem);
  if (problem.moves_body()) problem.component_count = mesh.nodes.coordinate_count;

  const std::string body = arguments.text_or("BODY", "");
  if (!body.empty() && mesh.nodes.coordinate_count != 2) {
    throw Error(fmt::format("{} needs a mesh with two coordinates", body))
        .to_fix(mesh.dimension() == 2 ? flattening_advice(mesh, 2) : "leave it out");
  }
  if (body.starts_with("plane") && !problem.moves_body())
    throw Error(fmt::format("{} is for elasticity and modal", body)).to_fix("leave it out");
  if (body.starts_with("plane"))
    problem.plane = body == "plane_stress" ? Plane::stress : Plane::strain;
  if (body.empty() && problem.moves_body() && problem.component_count == 2 &&
      mesh.regions[region].symmetry == CoordinateSystem::Symmetry::none) {
    problem.plane = Plane::stress;
    session.print(" Note: plane_stress is assumed; the others are plane_strain and axisymmetric\n");
  }
  return problem;
}

void commit(Session& session, const Arguments& arguments, std::vector<Problem> problems,
            const std::vector<finite::Formulation>& formulations) {
  Model& model = *session.model;
  const std::vector<int> regions = chosen_regions(model.mesh, arguments);
  const ProblemSetup setup{.makes_axisymmetric = arguments.text_or("BODY", "") == "axisymmetric",
                           .becomes_default = arguments.mode() == 'c'};
  std::map<int, FiniteElasticity> finite_problems;
  for (std::size_t i = 0; i < problems.size(); ++i) {
    if (problems[i].equation->form == nullptr)
      finite_problems.emplace(regions[i], new_finite_problem(model, formulations[i]));
  }
  in_stage("IPEQUA", [&] { set_up_problems(model, std::move(problems), setup); });
  for (const int region : regions) {
    model.choose_region(region);
    if (finite_problems.contains(region)) {
      femish::commit(model, std::move(finite_problems.at(region)));
      continue;
    }
    const Space& space = model.space();
    const auto is_unused = [&](Index node) { return space.at_node(node) == no_index; };
    const auto unused = std::ranges::count_if(nodes_of_region(model.mesh, region), is_unused);
    if (unused > 0 && model.required_problem().bases.empty())
      session.warn(fmt::format("Nodes in no element get no solution; there are {}", unused));
  }
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const bool is_writing = arguments.mode() == 'w';
  const std::vector<int> regions =
      is_writing ? problem_regions(model, arguments) : chosen_regions(model.mesh, arguments);
  if (arguments.mode() == 'c') arguments.require("EQUATION");
  model.require_elements();
  std::vector<Problem> problems;
  std::vector<finite::Formulation> formulations;
  for (const int region : regions) {
    if (elements_of_region(model.mesh, region).empty())
      throw Error(fmt::format("Region {} has no elements", region + 1))
          .to_fix("choose another with: region N");
    if (is_writing) model.choose_region(region);
    formulations.push_back(is_writing && finite_problem(model) != nullptr
                               ? finite_problem(model)->formulation
                               : finite::Formulation{region});
    problems.push_back(
        arguments.mode() == 'c' ? from_options(session, arguments, region)
        : is_writing
            ? model.required_problem()
            : Problem{.region = region, .is_from_file = true, .defined = Definition::equation});
  }
  if (arguments.mode() == 'c') return commit(session, arguments, std::move(problems), formulations);

  const auto questions = [&](Dialogue& dialogue, int turn) {
    in_stage("IPEQUA", [&] {
      Problem& problem = problems[turn];
      ask_equation_kind(dialogue, problem);
      if (problem.equation->in_cm == cm::finite_elasticity) {
        problem.component_count = 3;
        return ask_finite_equation(dialogue, model.mesh, turn + 1 == size_of(regions),
                                   formulations[turn]);
      }
      equation_dialogue(dialogue, model.mesh, turn + 1 == size_of(regions), problem);
    });
  };
  exchange(session, arguments, equation_format, regions, RegionTitles::given, questions,
           [&] { commit(session, arguments, std::move(problems), formulations); });
}

template <class Text>
std::string each_equation(Text text, std::string_view separator) {
  std::vector<std::string> texts;
  for (const Equation* equation : equations_in_order()) texts.emplace_back(text(*equation));
  return joined(texts, separator);
}

}  // namespace

Command define_equations() {
  static const std::string words = each_equation(std::mem_fn(&Equation::keyword), "|");
  static const std::string meanings = each_equation(
      [](const Equation& one) { return fmt::format("{}: {}", one.name(), one.help); }, "; ");
  return {
      .words = "fem define equations",
      .summary = "Choose the equation to solve on the mesh",
      .stage = "DEEQUA",
      .modes = "cdlprw",
      .own_modes = "c",
      .file = data_file("ipequa"),
      .options =
          {
              {"EQUATION", Takes::choice, words, meanings, "c"},
              {"BODY", Takes::choice, "plane_stre[ss]|plane_stra[in]|axi[symmetric]",
               "what a 2-D mesh stands for; axisymmetric turns the region about the y axis, unless "
               "it has an axis already",
               "c"},
              {"fiv[e_point]", Takes::nothing, "",
               "finite differences in place of finite elements, on line2, quad4 or hex8 cells "
               "with right angles",
               "c"},
              {"r[egion]", Takes::word, "LIST|all",
               "the regions to solve on; the first by default"},
              class_option,
          },
      .cmiss_options = "us[ing]=so[lve]",
      .details =
          "Steady heat flow is poisson, and transient is diffusion; rubber and tissue are "
          "finite_elasticity. This starts a new problem with no conditions. Under ;c the "
          "conductivity k, capacity and "
          "wave number s are 1 and the source f is 0. Each class has a problem of its own in each "
          "region.",
      .example = "fem define equation;c poisson",
      .action = run};
}

}  // namespace femish::commands
