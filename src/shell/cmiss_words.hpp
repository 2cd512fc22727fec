#pragma once

#include "core/text/keyword.hpp"

namespace femish {

/// Every word that cm takes after `path` ("", "fem", "fem define"), in the order that it tries
/// them. Knowing those that femish lacks keeps each old abbreviation at its old meaning.
const std::vector<Keyword>& cmiss_words_after(std::string_view path);

}  // namespace femish
