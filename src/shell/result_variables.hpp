#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

#include "shell/perl/host.hpp"
#include "shell/registry.hpp"

namespace femish {

/// The Perl variables that hold commands' results. When a command fails they must not go on holding
/// those of an earlier call, which a script would take for the new ones.
class ResultVariables {
 public:
  ResultVariables(const Registry& registry, PerlHost& perl) : registry_(registry), perl_(perl) {}

  /// For the command under way.
  void set(const std::string& name, const std::string& value);

  void after_success(std::string_view command);

  /// Undefines those that the command declares or names, or has ever set. It need not be well
  /// formed.
  void after_failure(std::string_view command);

 private:
  const Command* claim_fresh(std::span<const Word> words);

  const Registry& registry_;
  PerlHost& perl_;
  std::set<std::string> fresh_;                    ///< set by the command under way
  std::map<std::string, const Command*> setters_;  ///< which command set each last
};

}  // namespace femish
