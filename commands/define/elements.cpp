#include <algorithm>

#include "commands/commands.hpp"
#include "commands/define/element_variables.hpp"
#include "commands/mesh_options.hpp"
#include "commands/region_exchange.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "mesh/geometry/scale_factors.hpp"
#include "mesh/topology/selection.hpp"

namespace femish::commands {
namespace {

// `basis N` puts every coordinate on that basis, whatever the file says.
Elements on_basis(const Mesh& mesh, const Elements& elements, Index number) {
  const Index basis = number - 1;
  if (basis < 0 || basis >= size_of(mesh.bases)) {
    throw Error(fmt::format("Basis {} is not defined", number))
        .to_fix("add it with: fem define;add bases;r;NAME");
  }
  Elements result;
  for (Index element = 0; element < elements.size(); ++element) {
    ElementRecord record = elements.record(element);
    const std::span<const Index> nodes = elements.nodes_for(basis, element);
    if (size_of(nodes) != mesh.bases[basis].node_count() ||
        mesh.bases[basis].dimension != mesh.bases[elements.bases[element]].dimension) {
      throw Error(fmt::format("Element {} has no nodes for basis {}", record.number, number))
          .to_fix("choose a basis of the same shape");
    }
    record.nodes.resize(mesh.bases.size());
    record.nodes[basis].assign(nodes.begin(), nodes.end());
    for (Interpolation& coordinate : record.coordinates) {
      coordinate.basis = basis;
      if (coordinate.versions.size() != nodes.size()) coordinate.versions.clear();
    }
    result.push_back(record);
  }
  return result;
}

ScaleFactorIteration iteration_from(const Arguments& arguments) {
  ScaleFactorIteration iteration;
  iteration.most_sweeps = arguments.integer_or("iterate", iteration.most_sweeps);
  if (arguments.has("error")) iteration.tolerance = arguments.real("error");
  return iteration;
}

void adopt(Session& session, const Arguments& arguments, const std::vector<int>& regions,
           std::vector<Elements> read) {
  Model& model = *session.model;
  Mesh draft = model.mesh;
  std::vector<Index> numbers_read;
  for (std::size_t turn = 0; turn < regions.size(); ++turn) {
    Elements& elements = read[turn];
    if (arguments.has("basis")) elements = on_basis(draft, elements, arguments.integer("basis"));
    add_offset(elements.numbers, arguments.integer_or("offset_elements", 0), "element");
    if (arguments.has("as"))
      numbers_read.insert(numbers_read.end(), elements.numbers.begin(), elements.numbers.end());
    replace_elements(draft,
                     merged(draft.elements, std::move(elements), regions[turn], arguments.adds()));
  }
  if (arguments.has("as")) {
    draft.element_groups[group_key(arguments.text("as"))] =
        ascending(match_numbers(numbers_read, draft.elements.numbers));
  }
  update_scale_factors(draft, iteration_from(arguments));

  // Factors that are read in come later, from an .ipline, and the shape means little until then.
  const bool awaits_factors =
      std::any_of(draft.bases.begin(), draft.bases.end(), [](const Basis& basis) {
        return basis.scaling == Scaling::by_element || basis.scaling == Scaling::by_line;
      });
  const std::string doubt = awaits_factors ? "" : inversion_warning(draft);
  model.replace_mesh(std::move(draft));
  if (!doubt.empty()) session.warn(doubt);
}

void run(Session& session, const Arguments& arguments) {
  if (arguments.has("VARIABLES")) {
    return define_element_variables(
        session, arguments,
        arguments.text("VARIABLES") == "field" ? Variable::Kind::field : Variable::Kind::fibre);
  }
  const Mesh& mesh = session.model->mesh;
  if (mesh.bases.empty()) throw Error("Define bases first").to_fix("fem define bases;r;NAME");
  session.model->require_nodes();
  const std::vector<int> regions = chosen_regions(mesh, arguments);
  std::vector<Elements> elements(regions.size());
  if (arguments.mode() == 'w') {
    session.model->require_elements();
    for (std::size_t turn = 0; turn < regions.size(); ++turn) {
      std::vector<Index> chosen = ascending(chosen_elements(mesh, arguments, "elements"));
      std::erase_if(
          chosen, [&](Index element) { return mesh.elements.region_of(element) != regions[turn]; });
      elements[turn] = picked(mesh.elements, chosen);
    }
  }
  const Index node_offset = arguments.integer_or("offset_nodes", 0);
  const auto questions = [&](Dialogue& dialogue, int turn) {
    in_stage("IPELEM", [&] {
      elements_dialogue(dialogue, mesh, regions[turn], elements[turn], node_offset);
    });
  };
  exchange(session, arguments, elements_format, regions, RegionTitles::given, questions, [&] {
    in_stage("IPELEM", [&] { adopt(session, arguments, regions, std::move(elements)); });
  });
}

}  // namespace

Command define_elements() {
  return {.words = "fem define elements",
          .summary = "Define the elements by their bases and nodes",
          .stage = "DEELEM",
          .modes = "dlprw",
          .cmiss_modes = "cm",
          .file = data_file("ipelem"),
          .adds = true,
          .options =
              {
                  {"VARIABLES", Takes::choice, "fib[res]|fie[ld]",
                   "how the elements interpolate these, from NAME.ipelfb or NAME.ipelfd"},
                  {"offset_n[odes]", Takes::integer, "N", "added to the node numbers read", "dlpr"},
                  {"offset_e[lements]", Takes::integer, "N", "added to the element numbers read",
                   "dlpr"},
                  {"a[s]", Takes::word, "GROUP", "makes a group of the elements read", "dlpr"},
                  {"b[asis]", Takes::integer, "N", "in place of the bases in the file", "dlpr"},
                  {"e[lements]", Takes::elements, "LIST", "with ;w: the elements to write", "w"},
                  {"i[terate]", Takes::integer, "N",
                   "the most sweeps for mean scale factors; 50 by default", "dlpr"},
                  {"er[ror]", Takes::real, "TOLERANCE", "on the change in the lengths of lines",
                   "dlpr"},
                  regions_option,
              },
          .details = "This calculates the scale factors. The equation must then be defined again.",
          .example = "fem define elements;w;plate",
          .action = run};
}

}  // namespace femish::commands
