#pragma once

#include <exception>
#include <functional>
#include <new>
#include <string>
#include <string_view>
#include <vector>

namespace femish {

/// A failure that the user can act on:
///
///     throw Error("Node 7 is not defined").because("...").to_fix("...");
///
/// The call trace is gathered as the error leaves each `in_stage` scope.
class Error : public std::exception {
 public:
  explicit Error(std::string message) : message_(std::move(message)) {}

  /// Each adds an indented line. Places come first, outermost first, and remedies last.
  Error&& at(std::string place) &&;
  Error&& because(std::string cause) &&;
  Error&& to_fix(std::string remedy) &&;

  void add_place(std::string place);
  void add_cause(std::string cause);
  /// Says what has become of the model, in place of whatever was said before.
  void set_aftermath(std::string sentence) { aftermath_ = std::move(sentence); }
  void leave_stage(std::string_view name);

  const char* what() const noexcept override { return message_.c_str(); }

  /// "Error: >>message>INNER>OUTER", then the indented lines.
  std::string report() const;

 private:
  std::string message_;
  std::string trace_;
  std::vector<std::string> places_;
  std::vector<std::string> causes_;
  std::string aftermath_;
  std::string remedy_;
};

/// For a command, option or menu choice that CMISS has and femish lacks.
Error not_implemented(std::string_view feature, std::string_view kind = "feature");

Error out_of_memory();

/// Runs `body` as a named stage of the call trace.
template <class Body>
decltype(auto) in_stage(std::string_view name, Body&& body) {
  try {
    try {
      return body();
    } catch (const std::bad_alloc&) {
      throw out_of_memory();
    }
  } catch (Error& error) {
    error.leave_stage(name);
    throw;
  }
}

/// Where library code, which never prints, sends its warnings.
using Warn = std::function<void(const std::string&)>;

}  // namespace femish
