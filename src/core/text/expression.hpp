#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/point.hpp"

namespace femish {

/// A VALUE in a command: a number, or a formula in x, y, z and t.
/// Evaluation is not thread-safe; give each thread a copy.
class Expression {
 public:
  explicit Expression(double constant = 0);
  explicit Expression(std::string text, std::vector<std::string> further_variables = {});
  Expression(const Expression& other);
  Expression(Expression&& other) noexcept;
  Expression& operator=(Expression other) noexcept;
  ~Expression();

  bool is_constant() const { return formula_ == nullptr; }
  bool varies_in_time() const { return varies_in_time_; }
  const std::string& text() const { return text_; }

  /// Throws if the value is not finite.
  double operator()(const Point& point, double time = 0) const {
    return is_constant() ? constant_ : evaluate(point, time);
  }

  /// With a value for each of the further variables.
  double operator()(const Point& point, double time, std::span<const double> further) const;

  /// Whether the formula names this variable.
  bool uses(const std::string& variable) const;
  /// The places of the further variables that it names, ascending.
  const std::vector<int>& further_in_use() const { return further_in_use_; }

  /// The same, times a number.
  Expression scaled(double factor) const;

 private:
  struct Formula;

  double evaluate(const Point& point, double time) const;

  std::string text_;
  double constant_ = 0;
  bool varies_in_time_ = false;
  std::vector<int> further_in_use_;
  std::unique_ptr<Formula> formula_;
};

/// The components of a vector VALUE, which commas separate: "0, min(x,1), 2".
std::vector<Expression> parse_expressions(std::string_view text,
                                          const std::vector<std::string>& further_variables = {});

}  // namespace femish
