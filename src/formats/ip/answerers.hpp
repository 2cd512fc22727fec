#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/text/dialogue.hpp"
#include "core/text/text_file.hpp"
#include "formats/columns.hpp"

namespace femish {

// The four ways to answer an ip file's questions: ;r and ;l, ;w, ;p and ;d.

/// A format: the code that asks the questions.
using Questions = std::function<void(Dialogue&)>;

struct IpFormat {
  std::string_view extension;  ///< "ipnode"
  int version;
};

/// The three lines that open an ip file.
std::string ip_header(IpFormat format, std::string_view heading);

/// Answers from a file, and returns its heading. Labels match whatever their spacing and case, and
/// stale questions are passed over. Errors gain the file's name and line.
std::string read_answers(TextFile& file, IpFormat format, const Questions& questions,
                         const Warn& warn);

/// Answers with the present values, and writes the transcript.
void write_answers(const Questions& questions, const TextSink& transcript);

struct Terminal {
  /// Shows a prompt and returns the reply; nothing once input has ended.
  std::function<std::optional<std::string>(const std::string&)> ask;
  Warn complain;
};

/// Asks the user, again after a bad answer, and writes the transcript.
void prompt_for_answers(const Questions& questions, const Terminal& terminal,
                        const TextSink& transcript);

void take_default_answers(const Questions& questions);

}  // namespace femish
