#pragma once

#include <random>
#include <string>
#include <vector>

#include "shell/registry.hpp"

namespace femish::testing {

/// Makes up input that is nearly right, which gets further into a parser than noise does.
class Mischief {
 public:
  explicit Mischief(unsigned seed = 0) : random_(seed) {}

  int below(std::size_t count) { return static_cast<int>(random_() % count); }
  std::string one_of(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }

  /// A command's own example, perhaps with more of its options.
  std::string command(const Registry& registry);

  /// Cut short, or with a line lost or doubled, or with a byte or a number changed.
  std::string damaged(std::string text);

 private:
  std::string odd_number();
  std::string odd_value();

  std::mt19937 random_;
};

}  // namespace femish::testing
