#pragma once

#include <boost/test/unit_test.hpp>
#include <set>

#include "support/workspace.hpp"

namespace femish::testing {

/// A workspace with a small file of every format. NAME.com reads those named NAME.*
struct Samples : Workspace {
  Samples() {
    copy_from(FEMISH_SOURCE_DIR "/tests/robustness/samples");
    BOOST_TEST_REQUIRE(succeeded(run({{"write_samples.pl", "--quiet", "--strict"}})));
    for (const auto& entry : std::filesystem::directory_iterator(directory())) {
      const std::filesystem::path name = entry.path().filename();
      if (name.extension() == ".com") {
        scripts.insert(name);
      } else if (exists(script_for(name))) {
        inputs.insert(name);
      }
    }
  }

  static std::string script_for(const std::string& input) {
    return input.substr(0, input.find('.')) + ".com";
  }

  std::set<std::string> scripts;
  std::set<std::string> inputs;
};

}  // namespace femish::testing
