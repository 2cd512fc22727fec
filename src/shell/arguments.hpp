#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "core/index.hpp"
#include "core/text/expression.hpp"
#include "shell/command.hpp"
#include "shell/grammar.hpp"
#include "shell/slips.hpp"

namespace femish {

/// A command's qualifiers and options, checked against its declaration. Options are asked for by
/// their full keyword; asking for the value of one that was not given is the user's error.
class Arguments {
 public:
  /// The first `name_length` words name the command. `object` hears of whatever is ignored.
  Arguments(const Command& command, std::span<const Word> words, std::size_t name_length,
            const Warn& object, const GroupTest& names_group = {});

  const Command& command() const { return command_; }

  char mode() const { return mode_; }  ///< `_` if none was given
  bool adds() const { return adds_; }
  const std::string& file_name() const { return file_name_; }
  const std::string& file_path() const { return file_path_; }

  bool has(std::string_view option) const { return !all(option).empty(); }
  void require(std::string_view option) const;

  /// A choice comes back as its full keyword.
  std::string text(std::string_view option) const;
  std::string text_or(std::string_view option, std::string_view fallback) const;
  std::vector<std::string> all(std::string_view option) const;

  /// The place of a choice among those declared, from 0.
  int choice_number(std::string_view option) const;

  Index integer(std::string_view option) const;
  Index integer_or(std::string_view option, Index fallback) const;
  double real(std::string_view option) const;
  std::vector<Index> integers(std::string_view option) const;
  std::vector<double> reals(std::string_view option) const;
  Expression expression(std::string_view option) const { return Expression(text(option)); }
  std::vector<Expression> expressions(std::string_view option) const {
    return parse_expressions(text(option));
  }

 private:
  void read_qualifiers(std::span<const Word> name, const Warn& object);
  void read_mode(const std::string& letter);
  void read_options(std::span<const Word> words, const Warn& object, const GroupTest& names_group);
  void keep(const Option& option, std::string value, const Warn& object);
  bool is_own_form() const;
  const Option& declared(std::string_view option) const;
  const Option* option_for(std::span<const Word> words) const;
  std::string read_value(const Option& option, std::span<const Word>& words) const;

  const Command& command_;
  char mode_ = '_';
  bool adds_ = false;
  std::string file_name_;
  std::string file_path_;
  std::vector<std::pair<std::string, std::string>> given_;
};

/// The words that may stand among a command's options: keywords, and choices that have none.
std::vector<std::string> option_words(const Command& command);

}  // namespace femish
