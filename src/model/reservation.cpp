#include "model/reservation.hpp"

#include <fmt/core.h>

#include "core/error.hpp"

namespace femish {
namespace {

// An array holds `items` x `each` + `extra` entries, where the first two are parameters.
struct Extent {
  std::string_view items;
  std::string_view each = {};
  Offset extra = 0;
};

template <class ModelType, class Visit>
void for_each_array(ModelType& model, Visit visit) {
  auto& nodes = model.mesh.nodes;
  auto& elements = model.mesh.elements;
  visit("node numbers", nodes.numbers, {parameter::nodes_in_region});
  for (int axis = 0; axis < std::min<Offset>(3, model.ledger.limits()[parameter::coordinates]);
       ++axis) {
    visit(fmt::format("node {}", "xyz"[axis]), nodes.coordinates[axis].slots,
          {parameter::nodes_in_region, parameter::nodal_values});
  }
  visit("element numbers", elements.numbers, {parameter::elements_in_region});
  visit("element bases", elements.bases, {parameter::elements_in_region});
  visit("element starts", elements.nodes.starts, {parameter::elements_in_region, {}, 1});
  visit("element nodes", elements.nodes.items,
        {parameter::elements_in_region, parameter::element_nodes});

  const auto visit_matrix = [&](const std::string& name, auto& matrix) {
    visit(name, matrix.arrays().values, {matrix.sizes().values});
    if (model.ledger.limits()[parameter::use_sparse] == 0) return;
    visit("ISC_" + name, matrix.arrays().column_index, {matrix.sizes().column_index});
    visit("ISR_" + name, matrix.arrays().row_index, {matrix.sizes().row_index});
  };
  visit_matrix("GK", model.equations.stiffness);
  visit_matrix("GKK", model.equations.reduced_stiffness);
  visit("GR", model.equations.load, {parameter::matrix_rows});
  visit("GRR", model.equations.reduced_load, {parameter::unknowns});
  visit("YP", model.solution.values, {parameter::dofs});
}

}  // namespace

void reserve_arrays(Model& model, const PlaceOfParameter& place_of) {
  const ParameterValues& limits = model.ledger.limits();
  for_each_array(model, [&](const std::string& name, auto& array, Extent extent) {
    const Offset each = extent.each.empty() ? 1 : limits[extent.each];
    const Offset count = limits[extent.items] * each + extent.extra;
    try {
      array.reserve(count);
    } catch (const std::exception&) {
      const std::string_view culprit = each > limits[extent.items] ? extent.each : extent.items;
      throw Error(fmt::format("{} is too large to reserve", culprit))
          .at(place_of ? place_of(culprit) : "")
          .because(fmt::format("\"{}\" would take {:.3g} bytes of address space.", name,
                               static_cast<double>(count) * sizeof(array[0])))
          .to_fix(fmt::format("lower {}, or use: set capacity grow", culprit));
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
