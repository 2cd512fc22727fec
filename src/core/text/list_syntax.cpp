#include "core/text/list_syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/fusion/include/adapt_struct.hpp>
#include <boost/spirit/home/x3.hpp>
#include <cmath>
#include <limits>

#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/text/number_text.hpp"
#include "core/text/text.hpp"

namespace femish {

/// FIRST, FIRST..LAST or FIRST..LAST:STEP, still as text.
struct ListItem {
  std::string first;
  std::string last;
  std::string step;
};

}  // namespace femish

BOOST_FUSION_ADAPT_STRUCT(femish::ListItem, first, last, step)

namespace femish {
namespace {

namespace x3 = boost::spirit::x3;

// Items are parsed one at a time, so that a long list takes no more memory than its numbers.
void for_each_item(std::string_view text, const std::function<void(const ListItem&)>& visit) {
  const auto separator = x3::lit(',') | ' ' | '\t';
  const auto atom = x3::rule<class Atom, std::string>{} =
      +(x3::char_ - separator - ':' - x3::lit(".."));
  const auto item = x3::rule<class Item, ListItem>{} =
      atom >> (".." >> atom | x3::attr(std::string())) >> (':' >> atom | x3::attr(std::string()));

  const char* position = text.data();
  const char* const end = position + text.size();
  x3::parse(position, end, *separator);
  while (position != end) {
    ListItem next;
    if (!x3::parse(position, end, item >> (+separator | x3::eoi), next)) {
      throw Error(fmt::format("\"{}\" is not a list", excerpt(text)))
          .to_fix("separate numbers and ranges with commas, as in 1..9:2,12");
    }
    visit(next);
  }
}

Index integer_in(std::string_view text) {
  const std::optional<Offset> value = parse_integer(text);
  if (!value || *value > std::numeric_limits<Index>::max() ||
      *value < -std::numeric_limits<Index>::max()) {
    throw Error(fmt::format("Cannot convert \"{}\" to an integer", excerpt(text)))
        .to_fix(value ? "write a number below 2147483648" : "write a whole number, in digits");
  }
  return static_cast<Index>(*value);
}

double real_in(std::string_view text) {
  const std::optional<double> value = parse_real(text);
  if (!value) {
    throw Error(fmt::format("Cannot convert \"{}\" to a number", excerpt(text)))
        .to_fix("write a finite number, such as 0.25 or 1.5E-3");
  }
  return *value;
}

bool is_range(const ListItem& item) { return !item.last.empty() || !item.step.empty(); }

struct Range {
  double first;
  double step;
  double count;
};

template <class Convert>
Range range_of(const ListItem& item, Convert convert) {
  const double first = convert(item.first);
  const double step = item.step.empty() ? 1 : convert(item.step);
  if (item.last.empty() || step == 0) {
    throw Error(fmt::format("The range that starts at {} has {}", excerpt(item.first),
                            step == 0 ? "a step of 0" : "a step but no end"))
        .to_fix("write FIRST..LAST:STEP");
  }
  // The allowance keeps the end of a range such as 0..1:0.1 from being lost to rounding.
  return {first, step, std::max(0.0, std::floor((convert(item.last) - first) / step + 1e-10) + 1)};
}

template <class Convert>
void refuse_long_list(std::string_view text, Convert convert) {
  if (text.find("..") == std::string_view::npos) return;
  double count = 0;
  for_each_item(text, [&](const ListItem& item) {
    count += is_range(item) ? range_of(item, convert).count : 1;
    if (count <= longest_list) return;
    throw Error(fmt::format("The list {} holds more than {} items", excerpt(text), longest_list))
        .to_fix("use a shorter range, or a group");
  });
}

template <class Convert, class Visit>
void expand(const ListItem& item, Convert convert, const Visit& visit) {
  if (!is_range(item)) return visit(convert(item.first));
  const auto [first, step, count] = range_of(item, convert);
  for (Index i = 0; i < count; ++i) {
    if (i % 65536 == 0) check_interrupt();
    visit(static_cast<decltype(convert(item.first))>(first + i * step));
  }
}

template <class Convert>
auto numbers_in(std::string_view text, Convert convert) {
  refuse_long_list(text, convert);
  std::vector<decltype(convert(text))> numbers;
  for_each_item(text, [&](const ListItem& item) {
    expand(item, convert, [&](auto number) { numbers.push_back(number); });
  });
  return numbers;
}

}  // namespace

void walk_list(std::string_view text, const std::function<void(Index)>& number,
               const std::function<void(const std::string&)>& name) {
  refuse_long_list(text, integer_in);
  for_each_item(text, [&](const ListItem& item) {
    const char initial = item.first.front();
    if (is_digit(initial) || initial == '-' || initial == '+' || is_range(item)) {
      expand(item, integer_in, number);
    } else {
      name(item.first);
    }
  });
}

std::vector<Index> parse_integers(std::string_view text) { return numbers_in(text, integer_in); }

std::vector<double> parse_reals(std::string_view text) { return numbers_in(text, real_in); }

}  // namespace femish
