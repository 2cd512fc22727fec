#pragma once

#include "commands/ip_exchange.hpp"

namespace femish::commands {

/// Asks one region's questions. `turn` counts the regions that the command names, from 0.
using RegionQuestions = std::function<void(Dialogue&, int turn)>;

/// Whether each region's part of a file starts by giving its number.
enum class RegionTitles { given, absent };

/// `exchange`, region by region. A file of several regions has `ir` in place of `ip` in its
/// extension.
void exchange(Session& session, const Arguments& arguments, IpFormat format,
              const std::vector<int>& regions, RegionTitles titles,
              const RegionQuestions& questions, const std::function<void()>& adopt);

}  // namespace femish::commands
