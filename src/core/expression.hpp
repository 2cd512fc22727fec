#pragma once

#include <memory>
#include <string>

#include "core/point.hpp"

namespace femish {

/// A VALUE in a command: a number, or a formula in x, y, z and t.
/// Evaluation is not thread-safe; give each thread a copy.
class Expression {
 public:
  explicit Expression(double constant = 0);
  explicit Expression(std::string text);
  Expression(const Expression& other);
  Expression(Expression&& other) noexcept;
  Expression& operator=(Expression other) noexcept;
  ~Expression();

  bool is_constant() const { return formula_ == nullptr; }
  const std::string& text() const { return text_; }

  /// Throws if the value is not finite.
  double operator()(const Point& point) const {
    return is_constant() ? constant_ : evaluate(point);
  }

 private:
  struct Formula;

  double evaluate(const Point& point) const;

  std::string text_;
  double constant_ = 0;
  std::unique_ptr<Formula> formula_;
};

}  // namespace femish
