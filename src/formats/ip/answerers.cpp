#include "formats/ip/answerers.hpp"

#include <fmt/core.h>

#include <utility>

#include "core/interrupt.hpp"

namespace femish {
namespace {

std::string transcript_line(const Manner& manner, std::string_view question,
                            std::string_view answer) {
  return fmt::format("{}{}{}\n", manner.after_blank_line ? " \n" : "", question, answer);
}

class Writer final : public Dialogue {
 public:
  explicit Writer(const TextSink& transcript) : transcript_(transcript) {}

  bool is_writing() const override { return true; }

 private:
  bool needs_wording() const override { return true; }

  std::string_view answer(const Prompt& prompt) override {
    transcript_(transcript_line(prompt.manner, prompt.text, prompt.present));
    return prompt.present;
  }

  void tell(const Prompt& prompt) override {
    transcript_(transcript_line(prompt.manner, prompt.text, ""));
  }

  const TextSink& transcript_;
};

class Prompter final : public Dialogue {
 public:
  Prompter(const Terminal& terminal, const TextSink& transcript)
      : terminal_(terminal), transcript_(transcript) {}

  /// An answer enters the transcript only once it has gone unrejected.
  void keep_last_answer() { transcript_(std::exchange(last_line_, "")); }

  void remark(const std::string& doubt) override { terminal_.complain(doubt); }

 private:
  bool needs_wording() const override { return true; }

  std::string_view answer(const Prompt& prompt) override {
    keep_last_answer();
    const std::optional<std::string> reply = terminal_.ask(std::exchange(told_, "") + prompt.text);
    check_interrupt();
    if (!reply) {
      throw Error("No interactive input available")
          .because(fmt::format("There is no answer to \"{}\".", prompt.label))
          .to_fix("read a file with ;r, or run at a terminal without -batch");
    }
    reply_ = *reply;
    last_line_ = transcript_line(prompt.manner, prompt.text, reply_);
    return reply_;
  }

  void tell(const Prompt& prompt) override {
    keep_last_answer();
    told_ += prompt.text + "\n";
    last_line_ = transcript_line(prompt.manner, prompt.text, "");
  }

  void reject(Error error) override {
    last_line_.clear();
    terminal_.complain(fmt::format("{}; please answer again", error.what()));
  }

  const Terminal& terminal_;
  const TextSink& transcript_;
  std::string told_;  ///< shown with the next question
  std::string reply_;
  std::string last_line_;
};

class Defaults final : public Dialogue {
  bool needs_wording() const override { return false; }
  std::string_view answer(const Prompt& /*prompt*/) override { return {}; }
};

}  // namespace

std::string ip_header(IpFormat format, std::string_view heading) {
  return fmt::format(" CMISS Version 2.1  {} File Version {}\n Heading:{}{}\n \n", format.extension,
                     format.version, heading.empty() ? "" : " ", heading);
}

void write_answers(const Questions& questions, const TextSink& transcript) {
  Writer writer(transcript);
  questions(writer);
}

void prompt_for_answers(const Questions& questions, const Terminal& terminal,
                        const TextSink& transcript) {
  Prompter prompter(terminal, transcript);
  questions(prompter);
  prompter.keep_last_answer();
}

void take_default_answers(const Questions& questions) {
  Defaults defaults;
  questions(defaults);
}

}  // namespace femish
