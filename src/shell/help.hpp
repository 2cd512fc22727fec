#pragma once

#include <string>

#include "shell/registry.hpp"

namespace femish {

/// Usage, description, options and example.
std::string help_on(const Command& command);

/// One line for each command whose name passes `wanted`.
std::string summaries(const Registry& registry,
                      const std::function<bool(const std::string&)>& wanted);

/// What `?` shows after an unfinished command: the next words, one a line.
std::string list_choices(const Registry& registry, const std::string& path);

/// The help on every command, in Markdown: docs/commands.md.
std::string command_reference(const Registry& registry);

}  // namespace femish
