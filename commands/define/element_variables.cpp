#include "commands/define/element_variables.hpp"

#include "commands/mesh_options.hpp"
#include "commands/region_exchange.hpp"
#include "formats/ip/geometry/geometry_files.hpp"
#include "mesh/geometry/scale_factors.hpp"

namespace femish::commands {

void define_element_variables(Session& session, const Arguments& arguments, Variable::Kind kind) {
  Model& model = *session.model;
  const Mesh& mesh = model.mesh;
  const bool is_fibre = kind == Variable::Kind::fibre;
  model.require_elements();
  if (!mesh.nodes.has({kind, 0})) {
    throw Error(fmt::format("Define {} first", is_fibre ? "fibres" : "a field"))
        .to_fix(fmt::format("fem define {};r;NAME", is_fibre ? "fibre" : "field"));
  }
  for (const std::string_view option :
       split("offset_nodes offset_elements as elements basis iterate error")) {
    if (arguments.has(option))
      session.warn(fmt::format("The option \"{}\" applies only to the geometry", option));
  }

  const std::vector<int> regions = chosen_regions(mesh, arguments);
  std::vector<std::vector<ElementRecord>> records(mesh.regions.size());
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    records[mesh.elements.region_of(element)].push_back(mesh.elements.record(element));
  }
  const auto questions = [&](Dialogue& dialogue, int turn) {
    in_stage(is_fibre ? "IPELFB" : "IPELFD", [&] {
      element_variables_dialogue(dialogue, mesh, kind, arguments.mode() == 'w',
                                 records[regions[turn]]);
    });
  };
  const auto adopt = [&] {
    Elements elements;
    std::vector<std::size_t> taken(records.size());
    for (Index element = 0; element < mesh.elements.size(); ++element) {
      const int region = mesh.elements.region_of(element);
      elements.push_back(records[region][taken[region]++]);
    }
    Mesh draft = mesh;
    draft.elements = std::move(elements);
    add_missing_scale_factors(draft);
    model.annotate_mesh(std::move(draft));
  };
  exchange(session, arguments, is_fibre ? element_fibres_format : element_fields_format, regions,
           RegionTitles::absent, questions, adopt);
}

}  // namespace femish::commands
