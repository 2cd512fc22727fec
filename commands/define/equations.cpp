#include "commands/commands.hpp"
#include "commands/mesh_steps.hpp"
#include "physics/poisson.hpp"

namespace femish::commands {
namespace {

void check_five_point(Session& session, const Mesh& mesh) {
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (mesh.basis_of(element).is_multilinear()) continue;
    throw Error(
        fmt::format("five_point needs line2, quad4 or hex8 elements, and element {} is not one",
                    mesh.elements.numbers[element]))
        .to_fix("leave out five_point, or use one of those shapes");
  }
  if (!is_orthogonal(mesh)) session.warn(std::string(five_point_needs_right_angles));
}

void run(Session& session, const Arguments& arguments) {
  Model& model = *session.model;
  const Problem problem{arguments.text("EQUATION") == "laplace" ? Problem::Equation::laplace
                                                                : Problem::Equation::poisson,
                        arguments.has("five_point"), chosen_region(model.mesh, arguments)};
  model.require_elements();
  if (elements_in(model.mesh, {problem.region}).empty()) {
    throw Error(fmt::format("Region {} has no elements", problem.region + 1))
        .to_fix("choose another with: region N");
  }
  if (problem.five_point) check_five_point(session, model.mesh);
  in_stage("IPEQUA", [&] { model.replace_problem(problem, /*becomes_default=*/true); });
  const Dofs& dofs = model.dofs();
  const std::vector<Index> nodes = nodes_in(model.mesh, {problem.region});
  if (const auto unused = std::count_if(nodes.begin(), nodes.end(),
                                        [&](Index node) { return dofs.at_node(node) == no_index; });
      unused > 0) {
    session.warn(fmt::format("Nodes in no element get no solution; there are {}", unused));
  }
}

}  // namespace

Command define_equations() {
  return {.words = "fem define equations",
          .summary = "Choose the equation to solve on the mesh",
          .stage = "DEEQUA",
          .modes = "c",
          .cmiss_modes = "dlprw",
          .options =
              {
                  {"EQUATION", Takes::choice, "la[place]|po[isson]",
                   "-div(k grad u) = f, where laplace has f = 0"},
                  {"fiv[e_point]", Takes::nothing, "",
                   "finite differences in place of finite elements, on line2, quad4 or hex8 cells "
                   "with right angles"},
                  {"r[egion]", Takes::word, "N", "the region to solve on; the first by default"},
                  class_option,
              },
          .cmiss_options = "hel[mholtz] dif[fusion] ela[sticity] mod[al] fin[ite_elasticity]",
          .details =
              "This starts a new problem, with conductivity k = 1, source f = 0 and no conditions.",
          .example = "fem define equation;c poisson",
          .action = run};
}

}  // namespace femish::commands
