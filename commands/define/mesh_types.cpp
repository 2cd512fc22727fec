#include "commands/define/mesh_types.hpp"

#include "commands/mesh_steps.hpp"
#include "commands/region_exchange.hpp"
#include "core/list_syntax.hpp"
#include "formats/ip/mesh_file.hpp"
#include "mesh/generators/region_filling.hpp"

namespace femish::commands {
namespace {

Index highest(std::span<const Index> numbers) { return numbers.empty() ? 0 : numbers.back(); }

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
    const Index node_offset = highest(draft.nodes.numbers);
    const Index element_offset = highest(draft.elements.numbers);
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
  const std::size_t region_count = chosen_regions(model.mesh, arguments).size();
  const IpFormat format = region_count > 1 ? IpFormat{"irmesh", mesh_format.version} : mesh_format;
  write_file(session.files.for_writing(arguments, format.extension), [&](const TextSink& write) {
    write(ip_header(format, model.heading));
    if (region_count > 1) write(fmt::format(" Total number of regions :{:4}\n", region_count));
    write(model.mesh_answers);
  });
}

// What follows `regular`: each keyword in full, with the numbers after it. In cm those are words of
// their own, so the command's declaration cannot describe them.
std::map<std::string, std::string> regular_options(Session& session, const Arguments& arguments) {
  const std::vector<Keyword> keywords = keywords_in(
      "even[_spacing] bas[is] star[t_coordinates] end[_coordinates] spa[cing] r[egion]");
  const std::string text = arguments.text("regular");
  std::map<std::string, std::string> options;
  std::string* values = nullptr;
  for (const std::string_view word : split(text)) {
    if (const Keyword* keyword = first_match(keywords, word)) {
      values = &options[keyword->word];
    } else if (values != nullptr && !is_letter(word.front())) {
      *values += fmt::format(" {}", word);
    } else {
      const std::string complaint =
          fmt::format(R"(Unknown option "{}"; the nearest known one is "{}")", excerpt(word),
                      nearest_word(word, full_words(keywords)).value_or(""));
      if (session.strict) throw Error(complaint).to_fix("see: help fem define mesh");
      session.warn(complaint);
      values = &options["unknown"];
    }
  }
  return options;
}

template <class Number>
std::vector<Number> exactly(int count, std::vector<Number> values, std::string_view option) {
  if (size_of(values) == count) return values;
  throw Error(fmt::format("Here {} takes {} number{}, not {}", option, count, count == 1 ? "" : "s",
                          values.size()))
      .to_fix("follow this example: fem define mesh;c regular even_spacing end 2 1 spacing 8 4");
}

Block block_from(const Mesh& mesh, std::map<std::string, std::string> options) {
  if (!options.contains("even_spacing")) {
    throw Error("Not implemented, use file").to_fix("add even_spacing, or: fem define mesh;r;NAME");
  }
  exactly(0, parse_reals(options["even_spacing"]), "even_spacing");
  Block block;
  if (options.contains("basis"))
    block.basis_number = exactly(1, parse_integers(options["basis"]), "basis")[0];
  const int coordinate_count = mesh.nodes.coordinate_count;
  const int dimension =
      tensor_basis_numbered(mesh, block.basis_number, 1, coordinate_count).dimension;
  const auto corner = [&](const std::string& option) {
    if (!options.contains(option)) return std::vector<double>(coordinate_count);
    return exactly(coordinate_count, parse_reals(options[option]), option);
  };
  const std::array ends{corner("start_coordinates"), corner("end_coordinates")};
  const std::vector<Index> counts =
      exactly(dimension, parse_integers(options["spacing"]), "spacing");
  for (int axis = 0; axis < coordinate_count; ++axis) {
    if (axis < dimension && (counts[axis] < 1 || ends[0][axis] == ends[1][axis])) {
      throw Error(fmt::format("The mesh has no {} in direction {}",
                              counts[axis] < 1 ? "elements" : "extent", axis + 1))
          .to_fix(
              "give positive counts after spacing, and end_coordinates that differ from the start");
    }
    if (axis >= dimension && options.contains("end_coordinates") &&
        ends[0][axis] != ends[1][axis]) {
      throw Error(fmt::format("A {}-D basis cannot span coordinate {}", dimension, axis + 1))
          .to_fix("let it start and end at the same value, or give the corners in an .ipmesh");
    }
    for (int i = 0; i < 8; ++i) block.corners[i][axis] = ends[i >> axis & 1][axis];
    if (axis < dimension) block.divisions[axis].counts[0] = counts[axis];
  }
  return block;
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
  const std::map<std::string, std::string> options = regular_options(session, arguments);
  std::vector<int> regions = chosen_regions(mesh, arguments);
  if (options.contains("region")) {
    regions = {exactly(1, parse_integers(options.at("region")), "region")[0] - 1};
    if (regions[0] < 0 || regions[0] >= size_of(mesh.regions)) {
      throw Error(fmt::format("Region {} is not defined", regions[0] + 1))
          .to_fix("first: fem define regions");
    }
  }
  MeshAnswers answers{.blocks = std::vector(regions.size(), block_from(mesh, options))};
  in_stage("IPMESH", [&] { adopt(session, answers, regions); });
}

}  // namespace femish::commands
