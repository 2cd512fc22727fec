#include "commands/region_exchange.hpp"

namespace femish::commands {

void exchange(Session& session, const Arguments& arguments, IpFormat format,
              const std::vector<int>& regions, RegionTitles titles,
              const RegionQuestions& questions, const std::function<void()>& adopt) {
  if (regions.size() == 1) {
    return exchange(
        session, arguments, format, [&](Dialogue& dialogue) { questions(dialogue, 0); }, adopt);
  }
  const std::string extension = fmt::format("ir{}", format.extension.substr(2));
  const auto in_turn = [&](Dialogue& dialogue) {
    Index count = size_of(regions);
    dialogue.ask({.label = "Total number of regions",
                  .fallback = count,
                  .width = 4,
                  .manner = {.is_bare = true}},
                 count);
    for (int turn = 0; turn < size_of(regions); ++turn) {
      Index number = regions[turn] + 1;
      if (titles == RegionTitles::given) {
        dialogue.ask({.label = "Region number",
                      .fallback = number,
                      .least = number,
                      .most = number,
                      .width = 3,
                      .manner = {.after_blank_line = true, .is_bare = true}},
                     number);
      }
      questions(dialogue, turn);
    }
  };
  exchange(session, arguments, {extension, format.version}, in_turn, adopt);
}

}  // namespace femish::commands
