#include "fem/problem/conditions.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <iterator>

namespace femish {
namespace {

template <class Visit>
void for_each_list(Visit visit) {
  using C = Conditions;
  for (const auto list : {&C::fixed, &C::forces, &C::start}) visit(list);
  visit(&C::on_faces);
  for (const auto list :
       {&C::fixed_entries, &C::load_entries, &C::feedback_entries, &C::start_entries})
    visit(list);
}

}  // namespace

void FaceLaw::check(const Point& given, Index element) const {
  if (!takes_ambient || (given[0] >= 0 && given[1] >= 0)) return;
  const std::string place = element > 0 ? fmt::format(" on element {}", element) : "";
  if (given[0] < 0) {
    throw Error(fmt::format("The {} coefficient is {:g}{}, and cannot be negative", name(),
                            given[0], place))
        .to_fix("give a positive one: heat then flows from the warmer side");
  }
  if (needs_absolute_values) {
    throw Error(fmt::format("The ambient value is {:g}{}, and {} needs an absolute temperature",
                            given[1], place, name()))
        .to_fix("give every temperature in kelvin");
  }
}

void Conditions::append(Conditions later) {
  for_each_list(
      [&](auto list) { std::ranges::move(later.*list, std::back_inserter(this->*list)); });
}

void Conditions::reserve_for(const Conditions& later) {
  for_each_list([&](auto list) {
    const std::size_t size = (this->*list).size() + (later.*list).size();
    if (size > (this->*list).capacity()) (this->*list).reserve(2 * size);
  });
}

void Conditions::follow_nodes(const NewOfOld& new_of_old) {
  for (auto* list : {&fixed, &forces, &start}) {
    for (NodeCondition& condition : *list) follow(condition.nodes, new_of_old);
  }
  for (auto* entries : {&fixed_entries, &load_entries, &feedback_entries, &start_entries}) {
    for (NodalEntry& entry : *entries) entry.node = new_of_old[entry.node];
    std::erase_if(*entries, [](const NodalEntry& entry) { return entry.node == no_index; });
  }
}

}  // namespace femish
