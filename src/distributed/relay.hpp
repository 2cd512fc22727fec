#pragma once

#include "distributed/job.hpp"

namespace femish::distributed {

// The first rank alone runs Perl, so that a script prints, writes files and starts programs once.
// It sends each command that needs the other ranks to them. They wait for commands, and run no
// Perl.

/// On the first rank: the whole program. Returns the exit status.
int lead(Job& job, const std::vector<std::string>& arguments, std::string_view version);

/// On the first rank, once nothing more is to be run.
void dismiss(const Job& job);

/// On the others: returns when they are dismissed.
void follow(Job& job);

}  // namespace femish::distributed
