#include "commands/data_options.hpp"

#include <numbers>

#include "commands/mesh_options.hpp"
#include "core/marks.hpp"
#include "mesh/topology/numbered_sides.hpp"
#include "mesh/topology/selection.hpp"
#include "model/results/field_transfer.hpp"
#include "model/results/result_reader.hpp"

namespace femish::commands {

DataKind kind_of(const Arguments& arguments, DataKind fallback) {
  return arguments.has("KIND") ? static_cast<DataKind>(arguments.choice_number("KIND")) : fallback;
}

double unit_of_values(const Arguments& arguments, DataKind kind) {
  if (!arguments.has("degrees")) return 1;
  if (is_angle(kind)) return std::numbers::pi / 180;
  throw Error(fmt::format("Only fibre and sheet data are in degrees, not {} data", name_of(kind)))
      .to_fix("add fibre or sheet, or leave out degrees");
}

void adopt_data(Session& session, const Arguments& arguments, DataPoints read) {
  Fitting& fitting = *session.model->fitting;
  const double unit = unit_of_values(arguments, read.kind);
  const bool looks_like_degrees =
      unit == 1 && read.kind != DataKind::field &&
      std::ranges::any_of(read.values, [](double angle) { return std::abs(angle) > 10; });
  for (double& value : read.values) value *= unit;

  const Index first = arguments.has("append") ? fitting.data.size() : 0;
  DataPoints draft = first > 0 ? fitting.data : DataPoints();
  if (first > 0) {
    draft.append(read);
  } else {
    draft = std::move(read);
  }
  if (arguments.has("as")) {
    std::vector<Index>& group = draft.groups[group_key(arguments.text("as"))];
    for (Index point = first; point < draft.size(); ++point) group.push_back(point);
  }
  session.model->ledger.require(data_demands(draft.size()));

  // As in cm, so that landmarks can be located and then replaced by their targets.
  const bool keeps_sites =
      !fitting.sites.empty() && (first > 0 || draft.size() == fitting.data.size());
  if (keeps_sites) {
    fitting.sites.resize(draft.size());
  } else {
    fitting.forget_sites();
  }
  fitting.data = std::move(draft);
  session.console.print(listed("data points", fitting.data.size()));
  if (keeps_sites && first == 0)
    session.print(" They keep the xi of the points that they replace\n");
  if (looks_like_degrees)
    session.warn("Some angles are more than 10 radians; if they are in degrees, add: degrees");
}

std::vector<Index> chosen_points(const DataPoints& data, const Arguments& arguments,
                                 std::string_view option) {
  if (!arguments.has(option)) return first_indices(data.size());
  const std::string list = arguments.text(option);
  return without_repeats(not_empty(select_points(data, list), list), data.size());
}

std::vector<Index> elements_to_fit(const Mesh& mesh, const Arguments& arguments) {
  std::vector<Index> elements = chosen_elements(mesh, arguments, "elements");
  if (arguments.has("elements"))
    return without_repeats(not_empty(elements, arguments.text("elements")), mesh.elements.size());
  int highest = 0;
  for (const Index element : elements)
    highest = std::max(highest, mesh.basis_of(element).dimension);
  std::erase_if(elements,
                [&](Index element) { return mesh.basis_of(element).dimension < highest; });
  if (elements.empty()) throw Error("The region has no elements").to_fix("choose one that has");
  return elements;
}

std::vector<ElementSide> distinct_faces(const Mesh& mesh, std::span<const ElementSide> faces) {
  const NumberedSides numbered(mesh);
  std::vector<Index> numbers;
  for (const ElementSide& face : faces) numbers.push_back(numbered.number_of(face));
  std::erase(numbers, no_index);
  std::vector<ElementSide> distinct;
  for (const Index number : without_repeats(numbers, numbered.size()))
    distinct.push_back(*numbered[number]);
  if (distinct.empty())
    throw Error("There are no such faces").to_fix("name faces of a solid, or edges of a surface");
  return distinct;
}

ChosenGeometry::ChosenGeometry(Model& model, const Arguments& arguments) : undeformed_(model.mesh) {
  if (!arguments.has("deformed")) return;
  if (arguments.has("region")) model.choose_region(chosen_region(model.mesh, arguments));
  deformed_ = results_of(model).displaced_mesh(model);
}

void note_that_regions_share_points(Session& session, const Arguments& arguments) {
  const Mesh& mesh = session.model->mesh;
  if (arguments.has("region") && chosen_regions(mesh, arguments).size() < mesh.regions.size())
    session.print(" Note: all regions share the points, so \"region\" leaves none of them out\n");
}

}  // namespace femish::commands
