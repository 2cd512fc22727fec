#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/error.hpp"
#include "core/index.hpp"

namespace femish {

/// How a question sits in a file.
struct Manner {
  bool after_blank_line = false;
  bool optional = false;      ///< a file that lacks the question gets the default
  bool needs_answer = false;  ///< a file may not leave the answer blank
  bool is_bare = false;  ///< the answer follows the label with no bracket, and perhaps no colon
  bool may_end = false;  ///< the file may end in place of an optional question
};

inline constexpr Manner new_paragraph{.after_blank_line = true};
inline constexpr Manner if_present{.optional = true};
inline constexpr Manner if_more{.optional = true, .may_end = true};

struct IntegerQuestion {
  std::string_view label;
  Index fallback = 1;
  Index least = 0;
  Index most = std::numeric_limits<Index>::max();
  int width = 1;                    ///< of the answer
  int fallback_width = 1;           ///< of the default, in its bracket
  std::string_view shown_fallback;  ///< where cm's bracket holds something else
  bool bracket_touches_label = false;
  Manner manner;
};

struct RealQuestion {
  std::string_view label;
  double fallback = 0;
  std::string_view shown_fallback;  ///< where cm's bracket holds something else
  Manner manner;
};

struct YesNoQuestion {
  std::string_view label;
  Manner manner = if_present;
  bool fallback = false;
};

struct Menu {
  std::string_view label;
  std::vector<std::string_view> options;
  int first = 1;  ///< the number of the first option; `unnumbered` if they are only remarks
  int fallback = 1;
  Manner manner;
  std::string_view shown_fallback;  ///< where cm's bracket holds something else
  int indent = 3;                   ///< of the options; one that starts with * has it in the margin
  int answer_indent = 4;
  bool pads_numbers = false;  ///< "(9)  text" above "(10) text", and not " (9) text"

  static constexpr int unnumbered = -1;
};

/// Asks for as many numbers as the answer's variable holds.
struct ListQuestion {
  std::string_view label;
  std::string_view shown_fallback;  ///< empty: there is no bracket
  int width = 5;
  Manner manner;
  int digits = 5;         ///< of each real
  std::string_view lead;  ///< written before the label, but not looked for
};

/// For a name, or a list of numbers and names.
struct TextQuestion {
  std::string_view label;
  std::string_view shown_fallback;
  Manner manner;
};

/// An ip file is a transcript of questions and answers. A format is written once, as a function
/// that asks its questions; each `ask` passes the present value and receives the answer. Reading,
/// writing, prompting and taking defaults differ only in who answers.
class Dialogue {
 public:
  virtual ~Dialogue() = default;

  void ask(const IntegerQuestion& question, Index& value);
  void ask(const RealQuestion& question, double& value);
  void ask(const YesNoQuestion& question, bool& value);
  void ask(const Menu& menu, int& choice);
  void ask(const ListQuestion& question, std::span<double> values);

  /// False, with `values` unchanged, if the answer is blank.
  bool ask(const ListQuestion& question, std::span<Index> values);

  /// A blank answer is no value.
  void ask(const RealQuestion& question, std::optional<double>& value);

  /// `accept` hears the answer, and throws an Error if it will not do.
  void ask(const TextQuestion& question, std::string_view present,
           const std::function<void(std::string_view)>& accept);

  /// A line with no answer, such as "For version number 2:". A file may lack it.
  void note(std::string_view label, Manner manner = {});

  /// The same with no colon added. It may be empty.
  void line(std::string_view text, Manner manner = {});

  /// Whether the answers are the present values, as they are under ;w.
  virtual bool is_writing() const { return false; }

  /// Whether a file is being read whose next line starts with `label`. Real files keep questions
  /// that an earlier answer has made stale.
  virtual bool comes_next(std::string_view /*label*/) { return false; }

  /// Names the question that opens each record, such as "Node number". The search for a missing
  /// question stops there, so that it never takes the next record's answer.
  virtual void set_record_label(std::string_view /*label*/) {}

  /// Tolerates a menu here that only older releases of cm asked.
  virtual void pass_over_menu(std::string_view /*label*/) {}

  /// Reports something doubtful in the last answer.
  virtual void remark(const std::string& /*doubt*/) {}

 protected:
  struct Prompt {
    std::string_view label;
    Manner manner;
    bool is_menu = false;
    bool has_lead = false;
    std::string text;     ///< the question in full, up to where the answer starts
    std::string present;  ///< the present value, laid out as an answer
  };

  /// Whether `answer` needs a prompt's `text` and `present`, which take time to format.
  virtual bool needs_wording() const = 0;

  /// In a file, cm takes a blank answer to a question that must be there as N.
  virtual bool is_reading() const { return false; }

  /// The answer's text, blank for the default. Valid until the next call.
  virtual std::string_view answer(const Prompt& prompt) = 0;

  /// A line that needs no answer.
  virtual void tell(const Prompt& /*prompt*/) {}

  /// More of a list that its first line did not finish; blank if there is none.
  virtual std::string_view continuation() { return {}; }

  /// Hears that the last answer will not do. Returning has the question asked again.
  virtual void reject(Error error) { throw std::move(error); }

 private:
  template <class Word, class Accept>
  void exchange(Prompt prompt, Word word, Accept accept);
};

/// The text of a " Heading: TEXT" line.
std::string heading_in(std::string_view line);

}  // namespace femish
