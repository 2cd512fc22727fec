#pragma once

#include <string>

#include "core/error.hpp"
#include "core/text/dialogue.hpp"
#include "core/text/text_file.hpp"
#include "params/table.hpp"

namespace femish {

/// The questions of an .ippara file, for writing and prompting.
void parameters_dialogue(Dialogue& dialogue, ParameterValues& values);

struct ParameterFile {
  std::string heading;
  ParameterValues values = ParameterValues::at_start_up();
  ParameterValues line_numbers;  ///< where each value stands; 0 if the file leaves it out
};

/// People edit these files by hand, so reading keys on each line's name and not on the order or
/// wording of the questions.
ParameterFile read_parameters(TextFile& file, const Warn& warn);

}  // namespace femish
