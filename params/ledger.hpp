#pragma once

#include <string_view>
#include <vector>

#include "params/table.hpp"

namespace femish {

/// So much of one parameter; 1 of a switch.
struct Demand {
  std::string_view parameter;
  Offset amount;
};

using Demands = std::vector<Demand>;

Demands operator+(Demands first, const Demands& second);

/// The capacities in force, and what commands have asked of them.
class Ledger {
 public:
  const ParameterValues& limits() const { return limits_; }
  void set_limits(const ParameterValues& limits);

  bool grows() const { return grows_; }
  void set_growing(bool grows) { grows_ = grows; }

  /// Returns if every demand can be met, raising limits if they grow. Otherwise throws one
  /// "Increase" error, named after the first shortfall, that lists them all.
  void require(const Demands& demands);

  /// What the last command to ask for this parameter needed, if it was refused; otherwise 0.
  Offset refused(std::string_view parameter) const { return refused_[parameter]; }

  /// The limits, raised to the most that any command has asked for.
  ParameterValues required() const;

  /// The least values that hold a model whose needs are `usage`, by cm's rules.
  ParameterValues minimal(const Demands& usage) const;

 private:
  ParameterValues limits_ = ParameterValues::at_start_up();
  ParameterValues most_asked_;
  ParameterValues refused_;
  bool grows_ = false;
};

}  // namespace femish
