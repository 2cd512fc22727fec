#pragma once

#include <string>
#include <vector>

#include "shell/perl/host.hpp"
#include "shell/registry.hpp"

namespace femish {

/// The first line of `file` that Perl's message names; 0 if it names none.
int line_named_in(const PerlHost::Failure& failure, const std::string& file);

/// Perl's complaint in the form of our errors. `lines` is the text of `script`, which was running.
Error error_for(const PerlHost::Failure& failure, const std::string& script,
                const std::vector<std::string>& lines, const Registry& registry);

}  // namespace femish
