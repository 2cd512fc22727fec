#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace femish {

/// Where a parameter's value came from, for an error; empty if nowhere.
using PlaceOfParameter = std::function<std::string(std::string_view)>;

/// Reserves the model's arrays at the sizes that its ledger states.
void reserve_arrays(Model& model, const PlaceOfParameter& place_of = {});

/// An empty model, its arrays reserved. `ledger` brings the capacity mode and past demands.
std::unique_ptr<Model> empty_model(Ledger ledger, const ParameterValues& limits,
                                   const PlaceOfParameter& place_of = {});

struct ArrayMemory {
  std::string name;
  std::size_t reserved_bytes;
  std::size_t used_bytes;
};

std::vector<ArrayMemory> memory_of(const Model& model);

}  // namespace femish
