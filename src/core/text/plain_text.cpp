#include "core/text/plain_text.hpp"

#include <boost/locale/utf.hpp>

namespace femish {

std::string plain_text(std::string_view text) {
  namespace utf = boost::locale::utf;
  std::string plain;
  for (auto next = text.begin(); next != text.end();) {
    const auto start = next;
    const utf::code_point code = utf::utf_traits<char>::decode(next, text.end());
    const bool is_stray = code == utf::illegal || code == utf::incomplete;
    const bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool is_noncharacter = (code & 0xFFFE) == 0xFFFE || (code >= 0xFDD0 && code <= 0xFDEF);
    if (is_stray) next = start + 1;
    plain += is_stray || is_control || is_noncharacter ? "?" : std::string_view(start, next);
  }
  return plain;
}

}  // namespace femish
