#include "commands/define/mesh_types.hpp"

#include "commands/define/generator_options.hpp"
#include "commands/mesh_options.hpp"
#include "commands/region_exchange.hpp"
#include "formats/ip/geometry/mesh_file.hpp"
#include "mesh/generators/region_filling.hpp"

namespace femish::commands {
namespace {

void require_bases(const Mesh& mesh) {
  if (!mesh.bases.empty()) return;
  throw Error("Define Bases first")
      .to_fix("fem define bases;r;NAME, or use fem define mesh;c line|rectangle|box");
}

// For a mesh that fills one region, numbered on from these offsets.
Foresee room_in(Ledger& ledger, Offset node_offset = 0, Offset element_offset = 0) {
  return [=, &ledger](MeshCounts counts) {
    ledger.require({{parameter::nodes_in_region, counts.nodes},
                    {parameter::highest_node, node_offset + counts.nodes},
                    {parameter::elements_in_region, counts.elements},
                    {parameter::highest_element, element_offset + counts.elements}});
  };
}

// As in cm, numbering goes on from the highest in the model, even in the region that is replaced.
void make_blocks(Session& session, const std::vector<Block>& blocks,
                 const std::vector<int>& regions) {
  Model& model = *session.model;
  Mesh draft = model.mesh;
  for (std::size_t i = 0; i < regions.size(); ++i) {
    const Index node_offset = highest_number(draft.nodes.numbers);
    const Index element_offset = highest_number(draft.elements.numbers);
    Mesh part =
        generate(blocks[i], draft, regions[i], room_in(model.ledger, node_offset, element_offset));
    add_offset(part.nodes.numbers, node_offset, "node");
    add_offset(part.elements.numbers, element_offset, "element");
    fill_region(draft, regions[i], std::move(part));
  }
  const std::string doubt = inversion_warning(draft);
  model.replace_mesh(std::move(draft));
  if (!doubt.empty())
    session.warn(doubt + "\nCorners go xi1 fastest, not round the edge: 0,0 1,0 0,1 1,1.");
}

// Makes all the regions anew. Their own counts are known only once they are made.
template <class Generate>
void make_whole_mesh(Model& model, std::size_t surface_count, Generate generate_mesh) {
  const Foresee room_in_model = [&](MeshCounts counts) {
    model.ledger.require(
        {{parameter::highest_node, counts.nodes}, {parameter::highest_element, counts.elements}});
  };
  model.replace_mesh(generate_mesh(surface_count <= 2 ? room_in(model.ledger) : room_in_model));
}

// The size of a triangulation is known only once it is made, in storage that grows with it.
void make_triangles(Session& session, const TriangleMesh& plan, int region) {
  Model& model = *session.model;
  Mesh draft = model.mesh;
  in_stage("IPMESH9_DYNAM", [&] {
    fill_region(draft, region,
                generate(plan, draft, region, room_in(model.ledger), session.warnings()));
    model.replace_mesh(std::move(draft));
  });
}

void make_mesh(Session& session, const MeshAnswers& answers, const std::vector<int>& regions) {
  Model& model = *session.model;
  using Type = MeshAnswers::Type;
  in_stage(fmt::format("IPMESH{}", static_cast<int>(answers.type)), [&] {
    if (answers.type == Type::regular) return make_blocks(session, answers.blocks, regions);
    if (answers.type == Type::triangles)
      return make_triangles(session, answers.triangles, regions.front());
    if (answers.type == Type::cylinders) {
      return make_whole_mesh(model, answers.cylinders.surfaces.size(), [&](const Foresee& foresee) {
        return generate(answers.cylinders, model.mesh, foresee);
      });
    }
    const auto generate_shells =
        model.mesh.nodes.coordinate_count == 2 ? generate_rings : generate_spheres;
    make_whole_mesh(model, answers.shells.surfaces.size(), [&](const Foresee& foresee) {
      return generate_shells(answers.shells, model.mesh, foresee);
    });
  });
}

// Makes the mesh, and keeps the answers for ;w.
void adopt(Session& session, MeshAnswers& answers, const std::vector<int>& regions) {
  Model& model = *session.model;
  std::string transcript;
  write_answers([&](Dialogue& dialogue) { mesh_dialogue(dialogue, model.mesh, regions, answers); },
                [&](std::string_view text) { transcript += text; });
  make_mesh(session, answers, regions);
  model.mesh_answers = std::move(transcript);
}

void write_last_answers(Session& session, const Arguments& arguments) {
  const Model& model = *session.model;
  if (model.mesh_answers.empty()) {
    throw Error("There are no answers to write: the mesh was not made from an .ipmesh")
        .to_fix(
            "write it with fem define nodes;w and fem define elements;w; or, for a file to "
            "edit, first: fem define mesh;d");
  }
  const auto repeat = [&](Dialogue& dialogue, int turn) {
    if (turn > 0) return;
    // Each line starts with the blank that a dialogue puts there.
    for (const std::string_view line : split(model.mesh_answers, "\n"))
      dialogue.line(line.substr(1));
  };
  exchange(session, arguments, mesh_format, chosen_regions(model.mesh, arguments),
           RegionTitles::absent, repeat, {});
}

}  // namespace

void exchange_mesh_file(Session& session, const Arguments& arguments) {
  if (arguments.mode() == 'w') return write_last_answers(session, arguments);
  const Mesh& mesh = session.model->mesh;
  require_bases(mesh);
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  MeshAnswers answers;
  in_stage("IPMESH", [&] {
    exchange(
        session, arguments, mesh_format, regions, RegionTitles::absent,
        [&](Dialogue& dialogue, int turn) {
          if (turn == 0) mesh_dialogue(dialogue, mesh, regions, answers);
        },
        [&] { adopt(session, answers, regions); });
  });
  const bool sets_regions =
      answers.type == MeshAnswers::Type::shells || answers.type == MeshAnswers::Type::cylinders;
  if (sets_regions && regions != std::vector{0})
    session.warn("The option \"region\" has no effect: this mesh type makes all the regions");
}

void define_regular_block(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  require_bases(mesh);
  const Arguments options = block_options(session, arguments);
  const std::vector<int> regions =
      chosen_regions(mesh, options.has("region") ? options : arguments);
  MeshAnswers answers{.blocks = std::vector(regions.size(), chosen_block(mesh, options))};
  in_stage("IPMESH", [&] { adopt(session, answers, regions); });
}

}  // namespace femish::commands
