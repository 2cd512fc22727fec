#pragma once

#include <cstdlib>
#include <filesystem>
#include <optional>

#include "support/skip.hpp"
#include "support/workspace.hpp"

namespace femish::testing {

/// A path within the corpus of real CMISS models, which is not ours to distribute and which
/// FEMISH_CORPUS names. Without it, the test is marked as skipped and should return.
inline std::optional<std::filesystem::path> corpus_path(const std::string& name = ".") {
  const char* const corpus = std::getenv("FEMISH_CORPUS");
  if (corpus == nullptr || *corpus == '\0') {
    skip("FEMISH_CORPUS is not set");
    return std::nullopt;
  }
  return std::filesystem::absolute(corpus) / name;
}

/// Use as `if (!copy_corpus_case(workspace, "block")) return;`.
inline bool copy_corpus_case(const Workspace& workspace, const std::string& name) {
  const std::optional<std::filesystem::path> folder = corpus_path(name);
  if (folder) workspace.copy_from(*folder);
  return folder.has_value();
}

}  // namespace femish::testing
