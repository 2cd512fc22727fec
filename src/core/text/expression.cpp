#include "core/text/expression.hpp"

#include <fmt/core.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/error.hpp"
#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish {
namespace {

Error bad_value(const std::string& text, const std::string& cause) {
  return Error(fmt::format("\"{}\" is not a number or an expression", excerpt(text)))
      .because(cause)
      .to_fix("write a number, or a quoted formula in x, y, z and t, such as \"2*sin(pi*x)^2\"");
}

// muParser would take x=1 as an assignment.
bool assigns(std::string_view text) {
  for (std::size_t i = 1; i < text.size(); ++i) {
    const bool compares = std::string_view("<>=!").find(text[i - 1]) != std::string_view::npos ||
                          text.substr(i).starts_with("==");
    if (text[i] == '=' && !compares) return true;
  }
  return false;
}

// muParser takes no second sign, no blank before a function's bracket and no d in an exponent.
std::string in_parser_syntax(std::string_view text) {
  const auto is_sign = [](char symbol) { return symbol == '+' || symbol == '-'; };
  std::string result;
  bool is_in_name = false;
  for (char symbol : lower_case(text)) {
    const std::size_t last = result.find_last_not_of(" \t");
    if (is_sign(symbol) && last != std::string::npos && is_sign(result[last])) {
      result[last] = result[last] == symbol ? '+' : '-';
      continue;
    }
    if (symbol == '(' && last != std::string::npos) result.resize(last + 1);
    const bool is_in_number =
        !is_in_name && !result.empty() && (is_digit(result.back()) || result.back() == '.');
    if (symbol == 'd' && is_in_number) symbol = 'e';
    is_in_name = is_word_character(symbol) && (is_in_name || !(is_digit(symbol) || is_in_number));
    result += symbol;
  }
  return result;
}

}  // namespace

struct Expression::Formula {
  Formula(const std::string& text, std::vector<std::string> further_names)
      : names(std::move(further_names)), further(names.size()) {
    for (std::size_t i = 0; i < names.size(); ++i) parser.DefineVar(names[i], &further[i]);
    parser.DefineVar("x", &point[0]);
    parser.DefineVar("y", &point[1]);
    parser.DefineVar("z", &point[2]);
    parser.DefineVar("t", &time);
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineFun("pow", static_cast<double (*)(double, double)>(std::pow));
    // muParser's own lose digits.
    parser.DefineConst("_pi", std::numbers::pi);
    parser.DefineFun("asinh", static_cast<double (*)(double)>(std::asinh));
    parser.DefineFun("acosh", static_cast<double (*)(double)>(std::acosh));
    parser.DefineFun("atanh", static_cast<double (*)(double)>(std::atanh));
    // Its optimiser cuts the constant operands of && and || to whole numbers.
    if (text.find_first_of("&|") != std::string::npos) parser.EnableOptimizer(false);
    parser.SetExpr(in_parser_syntax(text));
  }

  mu::Parser parser;
  Point point{};
  double time = 0;
  std::vector<std::string> names;
  std::vector<double> further;
};

Expression::Expression(double constant) : text_(fmt::format("{}", constant)), constant_(constant) {}

Expression::Expression(std::string text, std::vector<std::string> further_variables)
    : text_(std::move(text)) {
  // To a user 1.5-2 is a subtraction, though in a Fortran file it is 0.015.
  const bool has_exponent_letter = text_.find_first_of("dDeE") != std::string::npos;
  const bool has_inner_sign = text_.find_first_of("+-", 1) != std::string::npos;
  if (const auto number = parse_real(text_); number && (has_exponent_letter || !has_inner_sign)) {
    constant_ = *number;
    return;
  }
  if (assigns(text_)) throw bad_value(text_, "To compare, write == and not =.");
  if (text_.find("**") != std::string::npos)
    throw bad_value(text_, "For a power, write ^ and not **.");
  try {
    formula_ = std::make_unique<Formula>(text_, std::move(further_variables));
    constant_ = formula_->parser.Eval();
    if (formula_->parser.GetNumResults() != 1) {
      throw bad_value(text_, "It holds a comma; the decimal mark is a point.");
    }
    varies_in_time_ = uses("t");
    for (std::size_t i = 0; i < formula_->names.size(); ++i) {
      if (uses(formula_->names[i])) further_in_use_.push_back(static_cast<int>(i));
    }
    if (formula_->parser.GetUsedVar().empty()) formula_.reset();
  } catch (const mu::ParserError& error) {
    if (!error.GetToken().starts_with("field_")) throw bad_value(text_, error.GetMsg());
    throw bad_value(text_, "Only a material or an integral can name a field, and it must exist.");
  }
  if (is_constant() && !std::isfinite(constant_)) throw bad_value(text_, "It is not finite.");
}

Expression::Expression(const Expression& other)
    : text_(other.text_),
      constant_(other.constant_),
      varies_in_time_(other.varies_in_time_),
      further_in_use_(other.further_in_use_),
      formula_(other.is_constant() ? nullptr
                                   : std::make_unique<Formula>(text_, other.formula_->names)) {}

Expression::Expression(Expression&& other) noexcept = default;

Expression& Expression::operator=(Expression other) noexcept {
  text_.swap(other.text_);
  constant_ = other.constant_;
  varies_in_time_ = other.varies_in_time_;
  further_in_use_.swap(other.further_in_use_);
  formula_.swap(other.formula_);
  return *this;
}

Expression::~Expression() = default;

double Expression::operator()(const Point& point, double time,
                              std::span<const double> further) const {
  if (!is_constant()) std::copy(further.begin(), further.end(), formula_->further.begin());
  return (*this)(point, time);
}

bool Expression::uses(const std::string& variable) const {
  return !is_constant() && formula_->parser.GetUsedVar().contains(variable);
}

Expression Expression::scaled(double factor) const {
  return is_constant() ? Expression(factor * constant_)
                       : Expression(fmt::format("{}*({})", factor, text_), formula_->names);
}

double Expression::evaluate(const Point& point, double time) const {
  formula_->time = time;
  formula_->point = point;
  const double value = formula_->parser.Eval();
  if (!std::isfinite(value)) {
    throw Error(fmt::format("\"{}\" is not finite at ({:g}, {:g}, {:g})", excerpt(text_), point[0],
                            point[1], point[2]))
        .to_fix("look for a division by zero, or a root or logarithm of a negative number");
  }
  return value;
}

std::vector<Expression> parse_expressions(std::string_view text,
                                          const std::vector<std::string>& further_variables) {
  std::vector<Expression> components;
  std::string component;
  int depth = 0;
  for (const char letter : std::string(text) + ",") {
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    if (letter == ',' && depth <= 0) {
      components.emplace_back(std::string(trimmed(component)), further_variables);
      component.clear();
    } else if (letter != '"') {
      component += letter;
    }
  }
  if (depth > 0) throw bad_value(std::string(text), "A bracket is not closed.");
  return components;
}

}  // namespace femish
