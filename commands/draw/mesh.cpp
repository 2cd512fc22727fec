#include "commands/commands.hpp"
#include "commands/draw/picture_options.hpp"
#include "commands/mesh_options.hpp"
#include "model/fitting.hpp"

namespace femish::commands {
namespace {

constexpr Index most_numbers = 5000;
constexpr Index most_dots = 100;

std::vector<Index> geometric_nodes(const Mesh& mesh, std::span<const Index> elements) {
  std::vector<Index> nodes;
  for (const Index element : elements)
    std::ranges::copy(mesh.elements.nodes[element], std::back_inserter(nodes));
  return ascending(std::move(nodes));
}

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  session.model->require_elements();
  const Page page = chosen_page(arguments, "Mesh");
  const std::vector<Index> elements =
      drawn_elements(mesh, arguments, chosen_regions(mesh, arguments));
  const std::vector<Index> nodes = geometric_nodes(mesh, elements);
  const bool has_numbers = arguments.has("numbers");
  if (has_numbers && size_of(nodes) > most_numbers) {
    throw Error(fmt::format("The numbers of {} nodes would hide each other", nodes.size()))
        .to_fix(fmt::format("draw at most {} nodes, with: elements LIST", most_numbers));
  }
  if (arguments.has("fibres") && mesh.nodes.fibres.empty())
    throw Error("The mesh has no fibres").to_fix("first: fem define fibre;r;NAME");
  const auto& data_points = session.model->fitting->data.positions;
  if (arguments.has("data") && data_points.empty())
    throw Error("There are no data points").to_fix("first: fem define data;r;NAME");

  const std::vector<Patch> patches = patches_of(mesh, elements);
  Scene scene = scene_of(mesh, patches, {}, triangles_for(page));
  if (arguments.has("fibres")) scene.fibres = fibres_on(mesh, patches);
  if (arguments.has("data")) scene.data_points.assign(data_points.begin(), data_points.end());
  if (has_numbers || (scene.triangles.empty() && size_of(nodes) <= most_dots)) {
    for (const Index node : nodes) {
      scene.nodes.push_back(
          {mesh.position(node), has_numbers ? std::to_string(mesh.nodes.numbers[node]) : ""});
    }
  }
  crop_to_window(mesh, arguments, scene);

  SceneOptions options{counted(nodes.size(), "node") + ", " + counted(elements.size(), "element"),
                       chosen_view(arguments)};
  if (arguments.has("data")) options.caption += ", " + counted(data_points.size(), "data point");
  if (arguments.has("window")) options.caption = "In part";
  write_picture(session, arguments, page,
                [&](const TextSink& sink) { draw_scene(sink, page, scene, options); });
}

}  // namespace

Command draw_mesh() {
  return {.words = "fem draw me[sh]",
          .summary = "Draw the elements to a PNG or SVG file",
          .stage = "DRMESH",
          .file = data_file("png"),
          .options = with_scene_options({
              {"n[umbers]", Takes::nothing, "", "marks the nodes in view, with their numbers"},
              {"f[ibres]", Takes::nothing, "", "shows the fibre direction on the surface"},
              {"d[ata]", Takes::nothing, "",
               "shows the data points; those behind the surface are faint"},
              regions_option,
          }),
          .details = "A name that ends in .svg gives an SVG file.",
          .example = "fem draw mesh;plate.png numbers",
          .action = run};
}

}  // namespace femish::commands
