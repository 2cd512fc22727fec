#pragma once

namespace femish {

// How femish shares the process with Perl's %SIG and fork.

/// Gives femish each signal that would otherwise have its default action, which leaves alone those
/// that are ignored, as under nohup, and those that a script handles. Ctrl-C goes to
/// `on_interrupt`; the others still end the process, but leave no temporary file.
void claim_signals(void (*on_interrupt)(int));

/// Lets the child of a fork use OpenMP.
void prepare_threads_for_forks();

/// The keys of %SIG for those signals.
inline constexpr const char* claimed_signal_names = "INT TERM HUP QUIT XCPU PIPE USR1 USR2";

}  // namespace femish
