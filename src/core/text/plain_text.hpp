#pragma once

#include <string>
#include <string_view>

namespace femish {

/// `text` as one line of valid UTF-8: a ? stands for each control character and each stray byte.
std::string plain_text(std::string_view text);

}  // namespace femish
