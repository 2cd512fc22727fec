#include "model/analysis.hpp"

namespace femish {

Method SolveSettings::method_in_force(bool is_definite) const {
  const Method iteration = is_definite ? Method::conjugate_gradients : Method::gmres;
  if (method == Method::automatic) return storage == Storage::stripes ? iteration : Method::direct;
  return is_from_file && method == Method::conjugate_gradients ? iteration : method;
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
  equations.unformed.clear();
  equations.rows_in_file.clear();
}

}  // namespace femish
