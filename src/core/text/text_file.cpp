#include "core/text/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <memory>

#include "core/array.hpp"
#include "core/interrupt.hpp"
#include "core/limits.hpp"
#include "core/pages.hpp"
#include "core/text/text.hpp"

namespace femish {
namespace {

using namespace std::string_view_literals;

// Our files begin in ASCII, so zero bytes show a wide encoding even without a mark.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() >= 4 && bytes.starts_with("\0\0"sv) != (bytes.substr(2, 2) == "\0\0"sv))
    return bytes[0] == 0 ? "UTF-32BE" : "UTF-32LE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::string to_utf8(std::string bytes, const char* encoding) {
  std::string text(2 * bytes.size(), '\0');
  char* input = bytes.data();
  char* output = text.data();
  std::size_t input_left = bytes.size();
  std::size_t output_left = text.size();
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                          iconv_close);
  iconv(converter.get(), &input, &input_left, &output, &output_left);
  if (input_left != 0) {
    throw Error(fmt::format("The file starts as {} text, but byte {} is not", encoding,
                            bytes.size() - input_left + 1))
        .to_fix("save it again as UTF-8");
  }
  text.resize(text.size() - output_left);
  return text;
}

// A name from a system that ignores case may miss its file here.
std::string hint_for_missing(const std::filesystem::path& path) {
  const std::filesystem::path folder = path.parent_path();
  std::error_code failure;
  for (const auto& entry :
       std::filesystem::directory_iterator(folder.empty() ? "." : folder, failure)) {
    const std::filesystem::path name = entry.path().filename();
    if (name != path.filename() && same_ignoring_case(name.native(), path.filename().native()))
      return fmt::format("Did you mean {}? File names keep their case.", (folder / name).native());
  }
  return "";
}

Error unreadable(const std::string& path) {
  if (errno != ENOENT) {
    return Error(fmt::format("Cannot read {}: {}", path, std::strerror(errno)))
        .to_fix("check that it is a file that you may read");
  }
  return Error(fmt::format("File not found: {}", path))
      .because(hint_for_missing(path))
      .to_fix("check the name, and the folder chosen by `set directory`");
}

// What an Array does for itself.
void reserve_in_huge_pages(std::string& text, std::size_t size) {
  text.reserve(size);
  void* start = text.data();
  if (std::align(huge_page, huge_page, start, size) != nullptr)
    madvise(start, size / huge_page * huge_page, MADV_HUGEPAGE);
}

// Wide encodings put zero bytes around the break.
bool ends_in_break(std::string_view bytes) {
  const std::size_t last = bytes.find_last_not_of("\0\x1A"sv);
  return last == std::string_view::npos || bytes[last] == '\n' || bytes[last] == '\r';
}

// Follows the line under way as a file is read, so that an endless one is refused in good time.
void measure_line(std::string_view chunk, std::size_t& length, const std::string& path) {
  const std::size_t last_break = chunk.find_last_of("\n\r");
  length += std::min(chunk.find_first_of("\n\r"), chunk.size());
  if (length > longest_line) throw line_too_long().at(path);
  if (last_break != std::string_view::npos) length = chunk.size() - last_break - 1;
}

void replace_all(std::string& text, std::string_view from, char to) {
  std::size_t read = text.find(from);
  if (read == std::string::npos) return;
  std::size_t write = read;
  while (read < text.size()) {
    const bool matches = text.compare(read, from.size(), from) == 0;
    text[write++] = matches ? to : text[read];
    read += matches ? from.size() : 1;
  }
  text.resize(write);
}

// That of the code ESC [ ... m, or ESC [ K as grep writes it, with which the text starts; else 0.
std::size_t colour_code_length(std::string_view text) {
  if (!text.starts_with("\x1B[")) return 0;
  const std::size_t last = text.find_first_not_of("0123456789;:", 2);
  return last < text.size() && (text[last] == 'm' || text[last] == 'K') ? last + 1 : 0;
}

}  // namespace

std::string decoded_text(std::string bytes) {
  const char* encoding = wide_encoding(bytes);
  std::string text = encoding != nullptr ? to_utf8(std::move(bytes), encoding) : std::move(bytes);
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  if (text.find('\0') != std::string::npos) {
    throw Error("The file is not text: it holds zero bytes")
        .to_fix("check that it is the file meant");
  }
  replace_all(text, "\r\n", '\n');
  replace_all(text, "\r", '\n');
  replace_all(text, "\xC2\xA0", ' ');  // a no-break space, as pasted from a web page
  if (!text.empty() && text.back() != '\n') text += '\n';
  return text;
}

TextFile TextFile::open(const std::string& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"),
                                                             std::fclose);
  if (!file) throw unreadable(path);

  std::string bytes;
  if (struct stat status{}; fstat(fileno(file.get()), &status) == 0 && S_ISREG(status.st_mode)) {
    require_memory(static_cast<double>(status.st_size));
    reserve_in_huge_pages(bytes, status.st_size + 1);
  }
  std::array<char, 1 << 16> buffer{};
  std::size_t line_length = 0;
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    check_interrupt();
    measure_line({buffer.data(), count}, line_length, path);
    bytes.append(buffer.data(), count);
  }
  if (std::ferror(file.get()) != 0) throw unreadable(path);
  try {
    return {path, std::move(bytes)};
  } catch (Error& error) {
    throw std::move(error).at(path);
  }
}

TextFile::TextFile(std::string name, std::string bytes)
    : name_(std::move(name)),
      ends_in_break_(ends_in_break(bytes)),
      text_(decoded_text(std::move(bytes))) {}

void TextFile::drop_colour_codes() {
  at_ = {};
  std::size_t write = std::min(text_.find('\x1B'), text_.size());
  for (std::size_t read = write; read < text_.size();) {
    const std::size_t length = colour_code_length(text().substr(read));
    if (length == 0) text_[write++] = text_[read++];
    read += length;
  }
  text_.resize(write);
}

bool TextFile::next_line() {
  const std::size_t start = at_.number == 0 ? 0 : at_.start + at_.length + 1;
  if (start >= text_.size()) return false;
  at_ = {at_.number + 1, start, text_.find('\n', start) - start};
  if (at_.number % 4096 == 0) check_interrupt();
  return true;
}

std::string TextFile::place() const {
  return fmt::format("{}:{}: {}", name_, std::max<Offset>(at_.number, 1), excerpt(line()));
}

}  // namespace femish
