#include "formats/ip/geometry/mesh_questions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text/number_text.hpp"

namespace femish {

void ask_reals(Dialogue& dialogue, std::string_view label, std::string_view shown_fallback,
               std::span<double> values, Manner manner) {
  const bool fit = std::all_of(values.begin(), values.end(), [](double value) {
    const std::string text = fortran_e(value, 0, 4);
    return text.size() < 12 && parse_real(text) == value;
  });
  dialogue.ask(ListQuestion{.label = label,
                            .shown_fallback = shown_fallback,
                            .width = fit ? 12 : 26,
                            .manner = manner,
                            .digits = fit ? 4 : 17},
               values);
}

void ask_positive(Dialogue& dialogue, std::string_view label, std::string_view shown_fallback,
                  double& value, Manner manner) {
  ask_reals(dialogue, label, shown_fallback, {&value, 1}, manner);
  if (value > 0) return;
  throw Error(fmt::format("{} is not a valid answer to \"{}\"", value, label))
      .to_fix("write a positive number");
}

}  // namespace femish
