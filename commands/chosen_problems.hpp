#pragma once

#include "commands/region_exchange.hpp"
#include "model/analysis.hpp"

namespace femish::commands {

// Steps that several commands on a problem share.

inline constexpr Option problem_regions_option{"r[egion]", Takes::word, "LIST|all",
                                               "the regions of the problems to work on"};

/// Those that the option names, from 0, each with a problem; by default the chosen problem's.
std::vector<int> problem_regions(Model& model, const Arguments& arguments);

/// Calls `act` with each of those problems chosen in turn.
void for_each_problem(Model& model, const Arguments& arguments, const std::function<void()>& act);

/// Commits other material or conditions, and says so if that sets aside equations from a file.
void amend_problem(Session& session, Problem draft, Definition step, bool changes_equations);

/// The `elements` of the command, which must lie in the chosen problem's region; by default all
/// there.
std::vector<Index> problem_elements(const Model& model, const Arguments& arguments);

/// Holds the dialogue of an .ipmate or .ipinit on a draft of each region's problem, which is the
/// chosen one meanwhile.
void exchange_problems(Session& session, const Arguments& arguments, IpFormat format,
                       Definition step, const std::function<void(Dialogue&, Problem&)>& questions);

void warn_if_stale(Session& session);

/// Of an option, "since the problem is `kind`". Under --strict it is an error.
void warn_of_no_effect(Session& session, std::string_view option, std::string_view kind);

/// Prints " name = value", and gives the value to the Perl variable $NAME.
void report(Session& session, const TextSink& sink, const std::string& name, double value);

inline constexpr Option variable_option{"v[ariable]", Takes::word, "NAME",
                                        "a Perl variable for the result, without its $"};

/// Gives the value to the variable that this option names, if any.
void set_named_variable(Session& session, const Arguments& arguments, double value);

}  // namespace femish::commands
