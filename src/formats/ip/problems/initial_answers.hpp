#pragma once

#include <map>
#include <optional>

#include "fem/dofs/nodal_values.hpp"

namespace femish {

/// The answers of one part of an .ipinit, where a later one for a slot replaces an earlier.
class EntryTable {
 public:
  EntryTable() = default;
  explicit EntryTable(std::span<const NodalEntry> entries) {
    for (const NodalEntry& entry : entries) set(entry, entry.value);
  }

  std::optional<double> at(const NodalEntry& slot) const {
    const auto found = values_.find(key_of(slot));
    return found == values_.end() ? std::nullopt : std::optional(found->second);
  }

  /// No value frees the slot.
  void set(const NodalEntry& slot, std::optional<double> value) {
    if (value) {
      values_[key_of(slot)] = *value;
    } else {
      values_.erase(key_of(slot));
    }
  }

  std::vector<NodalEntry> entries() const {
    std::vector<NodalEntry> all;
    for (const auto& [key, value] : values_) all.push_back({key[0], key[1], key[2], key[3], value});
    return all;
  }

  /// Those with an entry for the component, or for any.
  std::vector<Index> nodes(std::optional<int> component = {}) const {
    std::vector<Index> found;
    for (const auto& [key, value] : values_) {
      if (key[1] == component.value_or(key[1]) && (found.empty() || found.back() != key[0]))
        found.push_back(key[0]);
    }
    return found;
  }

 private:
  using Key = std::array<Index, 4>;
  static Key key_of(const NodalEntry& slot) {
    return {slot.node, slot.component, slot.version, slot.slot};
  }

  std::map<Key, double> values_;
};

/// A problem's conditions as an .ipinit has them: node by node, with loads integrated.
struct InitialAnswers {
  EntryTable fixed;
  EntryTable loads;
  EntryTable feedback;
  EntryTable start;
  Array<double> spread_loads;  ///< by dof: what comes of fluxes or tractions that are densities
};

/// What the dialogues of both kinds work on.
struct InitialSubject {
  const Mesh& mesh;
  const Problem& problem;
  const Space& space;
};

class Dialogue;
void ask_scalar_conditions(Dialogue& dialogue, const InitialSubject& subject,
                           InitialAnswers& answers);
void ask_elastic_conditions(Dialogue& dialogue, const InitialSubject& subject,
                            InitialAnswers& answers);

}  // namespace femish
