#include "physics/scalar/five_point.hpp"

#include <cmath>

#include "physics/scalar/scalar_form.hpp"

namespace femish {

Kernel five_point_kernel(const Discretisation& on) {
  return [&mesh = on.mesh, &problem = on.problem, material = on.problem.materials[0],
          integrate = Integration(on.mesh, on.problem, on.time, corner_rule)](
             LocalEquations& local) mutable {
    const Index element = local.element;
    Index next_corner = 0;
    integrate(element, [&](FormPoint& point) {
      const Index corner = next_corner++;
      const double volume = point.mapped().measure();
      if (volume == 0) return;  // a collapsed corner, or one on the axis
      local.load[corner] += volume * point(material[properties::source]);
      if (local.matrix.empty()) return;
      const Conductivity conduct(problem, material, point);
      for (int direction = 0; direction < mesh.basis_of(element).dimension; ++direction) {
        const Point& gradient = point.mapped().xi_gradients[direction];
        const double conductance = volume * dot(gradient, conduct(gradient));
        const Index other = corner ^ (1 << direction);
        for (const Index i : {corner, other}) {
          for (const Index j : {corner, other})
            local.at(i, j) += i == j ? conductance : -conductance;
        }
      }
    });
  };
}

bool is_orthogonal(const Mesh& mesh) {
  ElementMap map(mesh, [](const Basis&) { return Quadrature{{{0.5, 0.5, 0.5}, 1}}; });
  for (Index element = 0; element < mesh.elements.size(); ++element) {
    map.move_to(element);
    const std::array<Point, 3> gradients = map.at(0).xi_gradients;
    for (int i = 0; i < mesh.basis_of(element).dimension; ++i) {
      for (int j = 0; j < i; ++j) {
        const Point& a = gradients[i];
        const Point& b = gradients[j];
        if (std::abs(dot(a, b)) > 0.02 * std::sqrt(dot(a, a) * dot(b, b))) return false;
      }
    }
  }
  return true;
}

}  // namespace femish
