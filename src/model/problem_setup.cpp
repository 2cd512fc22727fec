#include "model/problem_setup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "mesh/editing/flatten.hpp"
#include "mesh/geometry/inversion.hpp"
#include "mesh/geometry/scale_factors.hpp"
#include "mesh/regions.hpp"
#include "model/demands.hpp"
#include "physics/elastic/hooke.hpp"

namespace femish {
namespace {

using Kind = CoordinateSystem::Symmetry;

void check_elastic_body(const Mesh& mesh, const Problem& problem) {
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    if (mesh.elements.region_of(element) != problem.region ||
        mesh.basis_of(element).dimension == mesh.nodes.coordinate_count)
      continue;
    throw not_implemented("Elasticity on trusses, beams and membranes")
        .because(fmt::format("Element {} has fewer dimensions than the mesh has coordinates.",
                             mesh.elements.numbers[element]))
        .to_fix(mesh.dimension() < mesh.nodes.coordinate_count
                    ? flattening_advice(mesh, mesh.dimension())
                    : "put it in a region of its own");
  }
  const Kind symmetry = mesh.regions[problem.region].symmetry;
  if (symmetry == Kind::none && problem.component_count == 2 && problem.plane == Plane::none) {
    throw Error(fmt::format("Region {} no longer has its axis", problem.region + 1))
        .to_fix("fem define equation;c elasticity axisymmetric");
  }
  if (symmetry == Kind::none) return;
  if (problem.plane != Plane::none) {
    throw Error(fmt::format("Region {} is symmetric about an axis, and so is not a plane body",
                            problem.region + 1))
        .to_fix("first: fem define coordinates 2,1");
  }
  if (symmetry == Kind::spherical || problem.component_count != 2 ||
      !mesh.regions[problem.region].is_cartesian())
    throw not_implemented("Elasticity with this symmetry")
        .to_fix("use a 2-D Cartesian section about an axis");
}

void check_radii(const Mesh& mesh, int region) {
  double widest = 0;
  const std::vector<Index> nodes = nodes_of_region(mesh, region);
  for (const Index node : nodes) widest = std::max(widest, std::abs(mesh.position(node)[0]));
  for (const Index node : nodes) {
    if (mesh.position(node)[0] >= -1e-10 * widest) continue;
    throw Error(fmt::format("Node {} has a negative radius", mesh.nodes.numbers[node]))
        .to_fix("x is the radius: keep the section to one side of the y axis");
  }
}

// An axis belongs to the region, and would change what its other problems mean.
void check_alone(const Model& model, int region) {
  for (const auto& other : model.analyses) {
    if (!other->problem || other->problem->region != region ||
        other->problem_class == model.analysis().problem_class)
      continue;
    throw Error(fmt::format("Class {} has a plane problem in region {}, which an axis would change",
                            other->problem_class, region + 1))
        .to_fix("define the axisymmetric problem first, or give it a region of its own");
  }
}

// Times and modes belong to one problem. The choice of solver stays.
void forget_analysis_settings(SolveSettings& settings) {
  settings = {SolverSettings(std::move(settings))};
}

// A Hermite basis that only the solution uses has had no scale factors yet. It gets them as a field
// variable would.
void add_scale_factors(Mesh& mesh, const Problem& problem) {
  const std::size_t field = mesh.elements.fields.size();
  mesh.elements.fields.push_back({.bases = problem.bases});
  const std::vector<Basis> bases = mesh.bases;
  for (const Index element : elements_of_region(mesh, problem.region)) {
    Basis& geometric = mesh.bases[mesh.elements.bases[element]];
    if (!geometric.has_slopes()) geometric.scaling = bases[problem.bases[element]].scaling;
  }
  add_missing_scale_factors(mesh);
  mesh.bases = bases;
  mesh.elements.fields.resize(field);
}

}  // namespace

void set_up_problems(Model& model, std::vector<Problem> problems, ProblemSetup setup) {
  std::optional<Mesh> draft;
  const auto edited = [&]() -> Mesh& { return draft ? *draft : draft.emplace(model.mesh); };
  for (const Problem& problem : problems) {
    if (setup.makes_axisymmetric && model.mesh.regions[problem.region].symmetry == Kind::none) {
      check_alone(model, problem.region);
      check_radii(model.mesh, problem.region);
      edited().regions[problem.region].symmetry = Kind::about_y;
    }
    if (!problem.bases.empty()) add_scale_factors(edited(), problem);
    const Mesh& mesh = draft ? *draft : model.mesh;
    if (problem.equation->form == nullptr) continue;
    if (problem.moves_body()) check_elastic_body(mesh, problem);
    if (draft || problems.size() > 1)
      model.ledger.require(dof_demands(Space(mesh, problem, Space::MeshLife::stays).size()));
  }
  std::set<int> classes{model.analysis().problem_class};
  for (const auto& analysis : model.analyses) {
    if (analysis->problem) classes.insert(analysis->problem_class);
  }
  if (classes.size() > 1) model.ledger.require({{parameter::problems, std::ssize(classes)}});

  if (draft && draft->regions != model.mesh.regions) {
    model.reshape_mesh(std::move(*draft), first_indices(model.mesh.nodes.size()));
  } else if (draft) {
    model.annotate_mesh(std::move(*draft));
  }
  for (std::size_t i = 0; i < problems.size(); ++i) {
    model.replace_problem(std::move(problems[i]), setup.becomes_default && i == 0);
    forget_analysis_settings(model.analysis().settings);
  }
}

void check_elements(const Model& model, const Warn& warn) {
  const Problem& problem = model.required_problem();
  std::vector<Index> inverted = inverted_elements(model.mesh);
  std::erase_if(inverted, [&](Index element) {
    return model.mesh.elements.region_of(element) != problem.region;
  });
  if (inverted.empty()) return;
  const std::string fault = describe_inverted(model.mesh, inverted);
  if (problem.is_from_file) return warn(fault + "; the absolute Jacobian is used");
  throw Error(fault).to_fix("check the positions of the nodes, and their order: xi1 runs fastest");
}

void check_static_problem(const Model& model, const Warn& warn) {
  const Problem& problem = model.required_problem();
  if (problem.depends_on_time())
    warn("A formula names the time, t or T, which is 0 in a problem that is not transient");
  if (!problem.moves_body()) return;
  check_elastic_body(model.mesh, problem);
  const Material& material = problem.materials[0];
  if (!problem.is_from_file &&
      material[properties::expansion].empty() != material[properties::temperature].empty())
    warn("There is no thermal strain without both expansion and temperature");
}

}  // namespace femish
