#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "shell/command.hpp"
#include "shell/grammar.hpp"

namespace femish {

/// The commands, and how typed words reach them.
class Registry {
 public:
  explicit Registry(std::vector<Command> commands);

  const std::vector<Command>& commands() const { return commands_; }

  /// How far some words lead.
  struct Route {
    std::string path;                  ///< in full words: "fem define"
    std::size_t length = 0;            ///< how many words that took
    const Command* command = nullptr;  ///< the command at `path`, if femish has one
  };

  /// At each step CMISS's words are tried first, in its order, and then ours.
  Route follow(std::span<const Word> words) const;

  /// The words after `path` that lead to a command which femish has.
  std::vector<std::string> choices_after(const std::string& path) const;

  /// Whether any word can follow `path`, in CMISS or here.
  bool branches_at(const std::string& path) const { return !keywords_after(path).empty(); }

  /// For a word that matches nothing after `path`, with a guess at what was meant.
  Error unknown_word(const std::string& path, const std::string& typed) const;

  /// What a line that Perl rejects may have been meant as, given its first word.
  std::string guess_command(std::string_view first_word) const;

 private:
  std::vector<Keyword> keywords_after(const std::string& path) const;
  std::vector<Keyword> own_keywords_after(const std::string& path) const;

  std::vector<Command> commands_;
  std::vector<std::string> names_;
};

}  // namespace femish
