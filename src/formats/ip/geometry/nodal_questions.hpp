#pragma once

#include <span>
#include <string>

#include "core/text/dialogue.hpp"
#include "mesh/nodes.hpp"

namespace femish {

/// The questions about one variable in an .ipnode, .ipfibr or .ipfiel, which differ only in
/// wording.
class NodalQuestions {
 public:
  struct Wording {
    std::string in_versions;     ///< "nj=1", "the fibre angle"
    std::string in_derivatives;  ///< "coordinate 1"
    std::string value_label;
    double unit = 1;             ///< of the file's numbers: a degree, in radians
    bool repeats_blanks = true;  ///< a blank takes the previous node's answer, and not 0
    bool adds_turn = false;      ///< to a negative value
  };

  NodalQuestions(Dialogue& dialogue, NodalVariable& variable, Wording wording);

  void ask_whether_versioned();
  void ask_derivative_count();

  /// Adds the node to the variable if it is new.
  void ask_values(Index node);

 private:
  Dialogue& dialogue_;
  NodalVariable& variable_;
  Wording wording_;
  std::string versions_label_;
  Index known_count_;
  bool has_versions_ = false;
};

class RecordNumbers;

/// Everything after the count of nodes.
void ask_nodal_records(std::span<NodalQuestions> variables, RecordNumbers& records,
                       Array<Index>& numbers, Index count);

}  // namespace femish
