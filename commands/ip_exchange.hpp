#pragma once

#include <functional>

#include "formats/ip/answerers.hpp"
#include "shell/session.hpp"

namespace femish::commands {

/// Holds a format's dialogue in the command's mode. Unless that is ;w, `adopt` then checks what the
/// answers describe and commits it to the model.
void exchange(Session& session, const Arguments& arguments, IpFormat format,
              const Questions& questions, const std::function<void()>& adopt);

}  // namespace femish::commands
