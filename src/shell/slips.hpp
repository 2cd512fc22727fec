#pragma once

#include <functional>
#include <optional>
#include <string>

#include "shell/command.hpp"

namespace femish {

// What to make of a word that none of a command's options takes.

/// Whether a list could refer to a group by this word. May be empty.
using GroupTest = std::function<bool(const std::string&)>;

/// Advice for the message.
std::string hint_for(const Command& command, const std::string& stray);

/// Whether the word was meant to change the result, so that going on would compute something else:
/// it is a value, a group, a choice or a near miss of an option. A unit or a remark is none.
bool is_slip(const Command& command, const std::string& stray, bool has_value,
             const GroupTest& names_group);

}  // namespace femish
