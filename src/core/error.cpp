#include "core/error.hpp"

#include <fmt/core.h>

namespace femish {

Error&& Error::at(std::string place) && {
  add_place(std::move(place));
  return std::move(*this);
}

Error&& Error::because(std::string cause) && {
  add_cause(std::move(cause));
  return std::move(*this);
}

Error&& Error::to_fix(std::string remedy) && {
  remedy_ = std::move(remedy);
  return std::move(*this);
}

void Error::add_place(std::string place) {
  if (!place.empty()) places_.insert(places_.begin(), std::move(place));
}

void Error::add_cause(std::string cause) {
  if (!cause.empty()) causes_.push_back(std::move(cause));
}

void Error::leave_stage(std::string_view name) { trace_.append(">").append(name); }

std::string Error::report() const {
  std::string text = fmt::format("Error: >>{}{}\n", message_, trace_);
  for (const std::string& place : places_) text += fmt::format("  {}\n", place);
  for (const std::string& cause : causes_) text += fmt::format("  {}\n", cause);
  if (!aftermath_.empty()) text += fmt::format("  {}\n", aftermath_);
  if (!remedy_.empty()) text += fmt::format("  To fix: {}\n", remedy_);
  return text;
}

Error not_implemented(std::string_view feature, std::string_view kind) {
  return Error(fmt::format("{} is a CMISS {} that is not implemented in femish", feature, kind));
}

Error out_of_memory() {
  return Error("Out of memory").to_fix("use a coarser mesh, or give femish more memory");
}

}  // namespace femish
