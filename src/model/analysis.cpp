#include "model/analysis.hpp"

namespace femish {

Method SolveSettings::method_in_force() const {
  if (method != Method::automatic) return method;
  return storage == Storage::stripes ? Method::conjugate_gradients : Method::direct;
}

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
  equations.rows_in_file.clear();
}

}  // namespace femish
