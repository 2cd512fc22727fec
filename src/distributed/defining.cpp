// The commands that make and change a model that is held in parts. Most run the serial action on
// each part.

#include "commands/define/generator_options.hpp"
#include "commands/group/group_options.hpp"
#include "commands/mesh_options.hpp"
#include "distributed/blocks.hpp"
#include "distributed/job.hpp"
#include "distributed/lists.hpp"
#include "mesh/topology/selection.hpp"
#include "model/analysis.hpp"
#include "model/demands.hpp"

namespace femish::distributed {
namespace {

enum class Changes { problem, mesh };

// A change may fail on one rank after others have made it. They then take it back.
void everywhere_or_nowhere(const Job& job, Model& model, Changes scope,
                           const std::function<void()>& change) {
  struct Saved {
    std::optional<Problem> problem;
    std::shared_ptr<const Space> space;
    SolveSettings settings;
    Solution solution;
  };
  std::vector<Saved> saved;
  for (const auto& each : model.analyses)
    saved.push_back({each->problem, each->space, each->settings, each->solution});
  std::optional<Mesh> mesh;
  if (scope == Changes::mesh) mesh = model.mesh;
  try {
    change();
    job.team.check();
  } catch (...) {
    if (mesh) model.mesh = std::move(*mesh);
    for (std::size_t i = 0; i < saved.size(); ++i) {
      Analysis& each = *model.analyses[i];
      each.problem = std::move(saved[i].problem);
      each.space = std::move(saved[i].space);
      each.settings = std::move(saved[i].settings);
      each.solution = std::move(saved[i].solution);
    }
    throw;
  }
}

void refuse(const Request& request, std::string_view options) {
  for (const std::string_view option : split(options)) {
    if (request.has_any(option))
      throw not_in_parts(fmt::format(R"("{}" in "{}")", option, request.command->name()));
  }
}

// For a rank that has none of the members that a command names.
void keep_in_step(Model& model) { model.amend_problem(model.required_problem(), true); }

// How many components a property has means something even where they were not given: whether the
// material is isotropic, for instance.
void match_components(const Team& team, Problem& problem) {
  const std::vector<const Property*>& properties = problem.equation->properties;
  Material& material = problem.materials[0];
  Numbers counts;
  for (const Property* property : properties) counts.push_back(size_of(material[*property]));
  counts = team.greatest(std::move(counts));
  for (std::size_t i = 0; i < counts.size(); ++i) {
    Components components = material[*properties[i]];
    if (size_of(components) == counts[i]) continue;
    components.resize(static_cast<std::size_t>(counts[i]),
                      components.empty() ? Coefficient() : Coefficient(components.back()));
    material.given[properties[i]] = std::move(components);
  }
}

// `trusted` keeps the members that this rank can be sure of.
template <class Member, class Trusted>
void make_group(Job& job, Session& session, Request request, Groups<Member>& groups,
                std::string_view kind, Trusted trusted) {
  const bool is_named = request.has_any("as");
  const std::string key = commands::wanted_group_key(groups, request.arguments(), kind);
  if (!is_named) request.options.emplace_back("as", key);
  Groups<Member> before = groups;
  try {
    const LocalLists lists(*job.part, session.model->mesh, request);
    try {
      run_serial(job, session, lists.request);
    } catch (const commands::EmptySelection&) {
      if (!request.adds) groups[key].clear();
    }
    if (job.team.total(size_of(trusted(groups[key]))) == 0) throw commands::EmptySelection(kind);
  } catch (...) {
    groups = std::move(before);
    throw;
  }
  if (!is_named && job.team.is_first()) session.console.print(listed("group", key));
}

}  // namespace

void generate_mesh(Job& job, Session& session, const Request& request) {
  Model& model = *session.model;
  const auto generate_part = [&](const RegularMesh& plan) {
    model.ledger.require(demands_of(plan));
    if (count(plan).elements == 0)
      throw Error("The holes leave no cells").to_fix("make them smaller");
    MeshPart block = generate_block(plan, job.team.rank(), job.team.size());
    Part part(job.team, block.mesh, std::move(block.ownership));
    job.team.check();
    model.replace_mesh(std::move(block.mesh));
    model.mesh_answers.clear();
    job.part = std::move(part);
  };
  in_stage("IPMESH", [&] {
    const RegularMesh plan = commands::regular_plan(request.arguments());
    in_stage("IPMESH1", [&] { generate_part(plan); });
  });
}

void define_equations(Job& job, Session& session, const Request& request) {
  const Arguments arguments = request.arguments();
  require_distributed_equation(arguments.text("EQUATION"));
  const bool turns_mesh = arguments.text_or("BODY", "") == "axisymmetric";
  everywhere_or_nowhere(job, *session.model, turns_mesh ? Changes::mesh : Changes::problem,
                        [&] { run_serial(job, session, request); });
}

void define_materials(Job& job, Session& session, const Request& request) {
  Model& model = *session.model;
  model.required_problem();
  const LocalLists lists(*job.part, model.mesh, request);
  everywhere_or_nowhere(job, model, Changes::problem, [&] {
    lists.is_empty("elements") ? keep_in_step(model) : run_serial(job, session, lists.request);
    match_components(job.team, *model.analysis().problem);
  });
}

void define_initial(Job& job, Session& session, const Request& request) {
  Model& model = *session.model;
  model.required_problem();
  LocalLists lists(*job.part, model.mesh, request);
  Request& here = lists.request;
  if (lists.is_empty("nodes")) here.drop("nodes fix force start");
  if (lists.is_empty("faces")) here.drop("faces flux convection ambient traction pressure");
  const bool is_cut = here.options.size() < request.options.size();
  if (is_cut && !here.has_any("fix force traction")) here.drop("component");
  everywhere_or_nowhere(job, model, Changes::problem, [&] {
    is_cut && !here.has_any("nodes faces") ? keep_in_step(model) : run_serial(job, session, here);
  });
}

void amend_everywhere(Job& job, Session& session, const Request& request) {
  if (request.has_any("substructure nodes")) throw not_distributed("A substructure");
  everywhere_or_nowhere(job, *session.model, Changes::problem,
                        [&] { run_serial(job, session, request); });
}

void change_nodes(Job& job, Session& session, const Request& request) {
  refuse(request, "centre");
  Model& model = *session.model;
  const LocalLists lists(*job.part, model.mesh, request);
  std::string doubt;
  everywhere_or_nowhere(job, model, Changes::mesh, [&] {
    if (lists.is_empty("nodes")) {
      model.reshape_mesh(model.mesh, first_indices(model.mesh.nodes.size()));
    } else {
      run_silently(session, lists.request);
    }
    doubt = job.team.first_text(commands::inversion_warning(model.mesh));
  });
  if (job.team.is_first() && !doubt.empty()) session.warn(doubt);
}

void group_nodes(Job& job, Session& session, const Request& request) {
  refuse(request, "between");
  make_group(job, session, request, session.model->mesh.node_groups, "node",
             [&](const std::vector<Index>& nodes) { return job.part->own_nodes(nodes); });
}

void group_elements(Job& job, Session& session, const Request& request) {
  refuse(request, "lines external s1 s2 s3");
  make_group(job, session, request, session.model->mesh.element_groups, "element",
             [&](const std::vector<Index>& elements) { return job.part->own_elements(elements); });
}

void group_faces(Job& job, Session& session, const Request& request) {
  Mesh& mesh = session.model->mesh;
  make_group(
      job, session, request, mesh.face_groups, "face",
      [&](const std::vector<ElementSide>& faces) { return trusted_faces(*job.part, mesh, faces); });
}

}  // namespace femish::distributed
