#include "params/ledger.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.hpp"

namespace femish {
namespace {

// Keeps the first place and the largest amount of each parameter.
Demands merged(const Demands& demands) {
  Demands result;
  for (const Demand& demand : demands) {
    const auto earlier = std::find_if(result.begin(), result.end(), [&](const Demand& other) {
      return other.parameter == demand.parameter;
    });
    if (earlier == result.end()) {
      result.push_back(demand);
    } else {
      earlier->amount = std::max(earlier->amount, demand.amount);
    }
  }
  return result;
}

Error shortage(const Demands& shortfalls, const ParameterValues& limits) {
  const std::string_view first = shortfalls.front().parameter;
  Error error(parameter_named(first).is_switch() ? fmt::format("Set {} to 1", first)
                                                 : fmt::format("Increase {}", first));
  bool attainable = true;
  for (const auto& [name, amount] : shortfalls) {
    error.add_cause(fmt::format("{} is {}, needs {} ({})", name, limits[name], amount,
                                parameter_named(name).meaning));
    attainable = attainable && amount <= largest_parameter;
  }
  return std::move(error).to_fix(
      attainable
          ? "fem define parameters;w;NAME required, then read that file; or: set capacity grow"
          : fmt::format("use a smaller model: no parameter can pass {}", largest_parameter));
}

}  // namespace

Demands operator+(Demands first, const Demands& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void Ledger::set_limits(const ParameterValues& limits) {
  limits_ = limits;
  refused_ = {};
}

void Ledger::require(const Demands& demands) {
  Demands shortfalls;
  for (const auto& [name, amount] : merged(demands)) {
    if (!parameter_named(name).has(ParameterEntry::enforced)) continue;
    const bool attainable = amount <= largest_parameter;
    const bool fits = amount <= limits_[name] || (grows_ && attainable);
    if (attainable) most_asked_[name] = std::max(most_asked_[name], amount);
    refused_[name] = fits ? 0 : amount;
    if (!fits) shortfalls.push_back({name, amount});
  }
  if (!shortfalls.empty()) throw shortage(shortfalls, limits_);
  for (const auto& [name, amount] : demands) {
    if (grows_) limits_[name] = std::max(limits_[name], amount);
  }
}

ParameterValues Ledger::required() const {
  ParameterValues values;
  for (const ParameterEntry& entry : parameter_table()) {
    values[entry.name] = std::max(limits_[entry.name], most_asked_[entry.name]);
  }
  return values;
}

ParameterValues Ledger::minimal(const Demands& usage) const {
  ParameterValues values;
  for (const ParameterEntry& entry : parameter_table()) {
    if (entry.has(ParameterEntry::kept_by_minimal)) {
      values[entry.name] = limits_[entry.name];
    } else if (!entry.is_switch() && !entry.has(ParameterEntry::zero_if_unused)) {
      values[entry.name] = 1;
    }
  }
  for (const auto& [name, amount] : usage) values[name] = std::max(values[name], amount);
  const Offset element_dofs = values[parameter::element_dofs];
  values[parameter::face_dofs] = std::min<Offset>(16, element_dofs - element_dofs / 2);
  return values;
}

}  // namespace femish
