#include <algorithm>

#include "commands/commands.hpp"
#include "commands/mesh_options.hpp"
#include "commands/region_exchange.hpp"
#include "formats/ip/geometry/geometry_files.hpp"

namespace femish::commands {
namespace {

constexpr Variable::Kind field = Variable::Kind::field;

// The number of variables that come before those in the file.
int earlier_count(const Mesh& mesh, const Arguments& arguments) {
  return arguments.adds() && arguments.mode() != 'w' ? size_of(mesh.nodes.fields) : 0;
}

void at_nodes(Session& session, const Arguments& arguments, const std::vector<int>& regions) {
  const Mesh& mesh = session.model->mesh;
  const int first = earlier_count(mesh, arguments);
  std::vector<NodalValues> fields(regions.size());
  const auto questions = [&](Dialogue& dialogue, int turn) {
    const std::vector<Index> nodes = nodes_of_region(mesh, regions[turn]);
    if (arguments.mode() == 'w') fields[turn] = values_at(mesh.nodes, nodes, mesh.nodes.fields);
    in_stage("IPFIEL", [&] {
      fields_dialogue(dialogue, numbers_of(mesh.nodes.numbers, nodes), first + 1,
                      mesh.nodes.coordinate_count, fields[turn]);
    });
  };
  const auto adopt = [&] {
    Mesh draft = mesh;
    const int count = first + size_of(fields.front().variables);
    if (mesh.regions.size() == 1) keep_variables(draft, field, count);
    for (const NodalValues& values : fields) set_values(draft.nodes, field, first, values);
    for (int i = first; i < std::min(count, size_of(draft.elements.fields)); ++i) {
      for (const Index element : elements_of_regions(mesh, regions))
        draft.elements.fields[i].constants.erase(element);
    }
    session.model->annotate_mesh(std::move(draft));
  };
  exchange(session, arguments, fields_format, regions, RegionTitles::absent, questions, adopt);
}

ElementConstants constants_in(const Elements& elements, std::span<const Index> chosen) {
  ElementConstants fields{{}, std::vector<std::vector<double>>(elements.fields.size())};
  for (const Index element : chosen) {
    fields.numbers.push_back(elements.numbers[element]);
    for (std::size_t i = 0; i < elements.fields.size(); ++i) {
      const auto constant = elements.fields[i].constants.find(element);
      fields.variables[i].push_back(
          constant == elements.fields[i].constants.end() ? 0 : constant->second);
    }
  }
  return fields;
}

void by_element(Session& session, const Arguments& arguments, const std::vector<int>& regions) {
  session.model->require_elements();
  const Mesh& mesh = session.model->mesh;
  const int first = earlier_count(mesh, arguments);
  std::vector<ElementConstants> fields(regions.size());
  const auto questions = [&](Dialogue& dialogue, int turn) {
    const std::vector<Index> elements = elements_of_region(mesh, regions[turn]);
    if (arguments.mode() == 'w') fields[turn] = constants_in(mesh.elements, elements);
    in_stage("IPFIEL", [&] {
      element_fields_dialogue(dialogue, numbers_of(mesh.elements.numbers, elements),
                              mesh.nodes.coordinate_count, fields[turn]);
    });
  };
  const auto adopt = [&] {
    Mesh draft = mesh;
    if (mesh.regions.size() == 1) keep_variables(draft, field, first);
    for (const ElementConstants& given : fields) {
      set_values(draft.nodes, field, first,
                 {{}, std::vector<NodalVariable>(given.variables.size())});
      for (int i = 0; i < size_of(given.variables); ++i) {
        for (std::size_t k = 0; k < given.numbers.size(); ++k) {
          draft.elements[{field, first + i}]
              .constants[find_number(mesh.elements.numbers, given.numbers[k])] =
              given.variables[i][k];
        }
      }
    }
    session.model->annotate_mesh(std::move(draft));
  };
  exchange(session, arguments, fields_format, regions, RegionTitles::absent, questions, adopt);
}

void run(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  session.model->require_nodes();
  if (arguments.mode() == 'w') {
    const auto is_constant = [](const ElementVariable& variable) {
      return !variable.constants.empty();
    };
    const auto constant_count =
        std::count_if(mesh.elements.fields.begin(), mesh.elements.fields.end(), is_constant);
    const auto nodal_count = std::ssize(mesh.nodes.fields) - constant_count;
    if ((arguments.has("elements") ? constant_count : nodal_count) == 0) {
      throw Error("There is no such field to write")
          .to_fix("write `elements` for a field that is given by element, and only then");
    }
    if (constant_count > 0 && nodal_count > 0)
      session.warn("The file holds either the nodal variables or those given by element, not both");
  }
  (arguments.has("elements") ? by_element : at_nodes)(session, arguments,
                                                      chosen_regions(mesh, arguments));
}

}  // namespace

Command define_field() {
  return {.words = "fem define field",
          .summary = "Define general field variables",
          .stage = "DEFIEL",
          .modes = "dlprw",
          .cmiss_modes = "m",
          .file = data_file("ipfiel"),
          .adds = true,
          .options =
              {
                  {"e[lements]", Takes::nothing, "",
                   "one value for each element, in place of values at the nodes"},
                  regions_option,
              },
          .details = "Follow nodal values with fem define elements ... field.",
          .example = "fem define field;d",
          .action = run};
}

}  // namespace femish::commands
