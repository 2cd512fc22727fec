#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/text/keyword.hpp"

namespace femish {

class Arguments;
struct Session;

/// What follows an option's keyword.
enum class Takes {
  nothing,
  integer,
  integers,
  real,
  reals,
  expression,
  word,
  choice,    ///< one of the keywords in `values`
  nodes,     ///< a LIST
  elements,  ///< a LIST
  faces,     ///< a LIST
  problem,   ///< a region or class, which chooses the problem that the command works on
  rest,      ///< every remaining word
};

struct Option {
  /// With its shortest form, as in `si[ze]`. A name in capitals stands for values with no keyword.
  std::string_view keyword;
  Takes takes = Takes::nothing;
  std::string_view values;  ///< how help shows them
  std::string_view help;
  std::string_view modes;  ///< the modes that it applies to; empty for all
  bool repeats = false;

  std::string name() const { return Keyword(keyword).word; }
  bool is_positional() const { return keyword.front() != to_lower(keyword.front()); }
};

inline constexpr Option region_option{"r[egion]", Takes::problem, "N", "the problem's region"};
inline constexpr Option class_option{"cl[ass]", Takes::problem, "N",
                                     "the problem's class; 1 by default"};

/// The file that a command names in its qualifiers.
struct FileUse {
  enum class Kind {
    none,
    data,     ///< ;NAME;PATH, with the default name and directory
    listing,  ///< ;NAME alone, in place of the screen
  };

  Kind kind = Kind::none;
  std::string_view extension;
};

constexpr FileUse data_file(std::string_view extension) { return {FileUse::Kind::data, extension}; }
constexpr FileUse listing_file(std::string_view extension) {
  return {FileUse::Kind::listing, extension};
}

/// Everything about one command. Parsing, `?`, `help`, Tab completion and the reference in docs/
/// all come from this.
struct Command {
  /// In full. A word that CMISS lacks shows its shortest form: "fem list solu[tion]".
  std::string_view words;
  std::string_view summary;
  std::string_view stage;        ///< its name in a call trace
  std::string_view modes;        ///< the letters allowed after `;`; `_` if none is needed
  std::string_view cmiss_modes;  ///< further modes that cm has
  /// The modes, or `_`, in which its options are ours and not cm's, so that a slip among them is an
  /// error. It goes without saying if cm lacks one of the command's words.
  std::string_view own_modes;
  FileUse file;
  bool adds = false;  ///< whether the verb takes `;add`
  std::vector<Option> options;
  /// Keywords that cm has and femish lacks. `us[ing]=so[lve]` is harmless with that one value, and
  /// `N` stands for numbers with no keyword.
  std::string_view cmiss_options;
  /// Perl variables that it always sets. A failure undefines them, or gives the value after an `=`.
  std::string_view results;
  std::string_view details;
  std::string_view example;
  void (*action)(Session&, const Arguments&) = nullptr;

  /// The words without their brackets.
  std::string name() const { return joined(full_words(keywords_in(words)), " "); }
};

}  // namespace femish
