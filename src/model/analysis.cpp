#include "model/analysis.hpp"

namespace femish {

void Analysis::discard_equations() {
  if (is_imported()) {
    solution = {};
    settings.substructure.clear();
  }
  equations.origin = Equations::Origin::none;
  equations.stiffness.clear();
  equations.reduced_stiffness.clear();
  equations.load.clear();
  equations.reduced_load.clear();
  equations.unformed.clear();
  equations.rows_in_file.clear();
}

}  // namespace femish
