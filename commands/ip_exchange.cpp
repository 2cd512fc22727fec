#include "commands/ip_exchange.hpp"

#include "core/text/output_file.hpp"

namespace femish::commands {

void exchange(Session& session, const Arguments& arguments, IpFormat format,
              const Questions& questions, const std::function<void()>& adopt) {
  const char mode = arguments.mode();
  if (mode == 'd') {
    take_default_answers(questions);
    adopt();
  } else if (mode == 'r' || mode == 'l') {
    TextFile file = TextFile::open(session.files.for_reading(arguments, {}, format.extension));
    std::string heading = read_answers(file, format, questions, session.warnings());
    session.print(" File heading: {}\n", heading);
    if (mode == 'l') session.console.print(file.text());
    adopt();
    session.model->heading = std::move(heading);
  } else {
    OutputFile file(session.files.for_writing(arguments, format.extension));
    const TextSink transcript = [&](std::string_view text) { file.write(text); };
    transcript(ip_header(format, session.model->heading));
    if (mode == 'w') {
      write_answers(questions, transcript);
    } else {
      prompt_for_answers(questions, {session.ask, session.warnings()}, transcript);
      file.flush();
      adopt();
    }
    file.commit();
  }
}

}  // namespace femish::commands
