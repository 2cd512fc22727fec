#include "model/reservation.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/pages.hpp"
#include "model/analysis.hpp"

namespace femish {
namespace {

// How many entries an array holds, and the largest of the parameters that set that.
struct Extent {
  double count;
  std::string_view largest;
};

Extent product(const ParameterValues& limits, std::initializer_list<std::string_view> factors) {
  Extent extent{1, *factors.begin()};
  for (const std::string_view factor : factors) {
    extent.count *= static_cast<double>(limits[factor]);
    if (limits[factor] > limits[extent.largest]) extent.largest = factor;
  }
  return extent;
}

template <class ModelType, class Visit>
void for_each_array(ModelType& model, Visit visit_array) {
  const ParameterValues& limits = model.ledger.limits();
  const auto visit = [&](const std::string& name, auto& array,
                         std::initializer_list<std::string_view> factors, int extra = 0) {
    const Extent extent = product(limits, factors);
    visit_array(name, array, Extent{extent.count + extra, extent.largest});
  };

  // Numbers are distinct, so the highest one bounds the count over all regions.
  const auto bound = [&](std::string_view highest, std::string_view in_region) {
    return limits[highest] <= limits[in_region] || model.mesh.regions.size() == 1 ? in_region
                                                                                  : highest;
  };
  const std::string_view node_bound = bound(parameter::highest_node, parameter::nodes_in_region);
  const std::string_view element_bound =
      bound(parameter::highest_element, parameter::elements_in_region);

  auto& nodes = model.mesh.nodes;
  auto& elements = model.mesh.elements;
  visit("node numbers", nodes.numbers, {node_bound});
  for (int axis = 0; axis < std::min<Offset>(3, limits[parameter::coordinates]); ++axis) {
    visit(fmt::format("node {}", "xyz"[axis]), nodes.coordinates[axis].slots,
          {node_bound, parameter::nodal_values, parameter::versions});
  }
  visit("element numbers", elements.numbers, {element_bound});
  visit("element bases", elements.bases, {element_bound});
  visit("element starts", elements.nodes.starts, {element_bound}, 1);
  visit("element nodes", elements.nodes.items, {element_bound, parameter::element_nodes});

  const auto visit_matrix = [&](const std::string& name, auto& matrix) {
    visit(name, matrix.arrays().values, {matrix.sizes().values});
    if (model.ledger.limits()[parameter::use_sparse] == 0) return;
    visit("ISC_" + name, matrix.arrays().column_index, {matrix.sizes().column_index});
    visit("ISR_" + name, matrix.arrays().row_index, {matrix.sizes().row_index});
  };
  Analysis& first = *model.analyses.front();
  visit_matrix("GK", first.equations.stiffness);
  visit_matrix("GKK", first.equations.reduced_stiffness);
  visit("GR", first.equations.load, {parameter::matrix_rows});
  visit("GRR", first.equations.reduced_load, {parameter::unknowns});
  visit("YP", first.solution.values, {parameter::dofs});
}

}  // namespace

void reserve_arrays(Model& model, const PlaceOfParameter& place_of) {
  for_each_array(model, [&](const std::string& name, auto& array, Extent extent) {
    try {
      array.reserve(static_cast<std::size_t>(std::min(extent.count, 1e18)));
      start_with_small_pages(array.data(), array.capacity() * sizeof(array[0]));
    } catch (const std::exception&) {
      throw Error(fmt::format("{} is too large to reserve", extent.largest))
          .at(place_of ? place_of(extent.largest) : "")
          .because(fmt::format("\"{}\" would take {:.3g} bytes of address space.", name,
                               extent.count * sizeof(array[0])))
          .to_fix(fmt::format("lower {}, or use: set capacity grow", extent.largest));
    }
  });
}

std::unique_ptr<Model> empty_model(Ledger ledger, const ParameterValues& limits,
                                   const PlaceOfParameter& place_of) {
  ledger.set_limits(limits);
  auto model = std::make_unique<Model>();
  model->ledger = ledger;
  reserve_arrays(*model, place_of);
  return model;
}

std::vector<ArrayMemory> memory_of(const Model& model) {
  std::vector<ArrayMemory> arrays;
  for_each_array(model, [&](const std::string& name, const auto& array, Extent /*extent*/) {
    arrays.push_back({name, array.capacity() * sizeof(array[0]), array.size() * sizeof(array[0])});
  });
  return arrays;
}

}  // namespace femish
