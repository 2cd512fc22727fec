#include "physics/scalar_form.hpp"

namespace femish {

Conductivity::Conductivity(const Problem& problem, const Material& material, FormPoint& point) {
  const int axis_count =
      problem.has_element_axes(point.mesh()) ? point.mesh().basis_of(point.element()).dimension : 3;
  const int count = std::min(size_of(material.conductivity), axis_count);
  for (int i = 0; i < count; ++i) {
    along_[i] = point(material.conductivity, i);
    const bool may_vanish = problem.equation == Equation::diffusion || i > 0;
    if (along_[i] < 0 || (along_[i] == 0 && !may_vanish))
      point.positive(material.conductivity, "conductivity", i);
  }
  if (count > 1) axes_ = &point.axes();
}

ElementKernel scalar_kernel(const Mesh& mesh, const Problem& problem, double time,
                            ScalarEquation equation) {
  return [&problem, equation, materials = problem.materials,
          integrate = Integration(mesh, problem, time)](Index element, std::span<double> matrix,
                                                        std::span<double> load) mutable {
    const std::size_t width = materials.size();
    integrate(element, [&](FormPoint& point) {
      const double volume = point.mapped().measure();
      if (volume == 0) return;
      const std::span<const double> shapes = point.shapes();
      const std::span<const Point> gradients = point.gradients();
      for (std::size_t variable = 0; variable < width; ++variable) {
        const ScalarTerms terms = equation(materials[variable], point);
        const Conductivity conduct(problem, materials[variable], point);
        for (std::size_t j = 0; j < shapes.size(); ++j) {
          const std::size_t column = j * width + variable;
          load[column] += volume * terms.source * shapes[j];
          const Point flow = volume * conduct(gradients[j]);
          const double loss =
              volume * (dot(terms.drift, gradients[j]) + terms.reaction * shapes[j]);
          for (std::size_t i = 0; i < shapes.size() && !matrix.empty(); ++i) {
            matrix[(i * width + variable) * load.size() + column] +=
                dot(gradients[i], flow) + shapes[i] * loss;
          }
        }
      }
    });
  };
}

ElementKernel mass_kernel(const Mesh& mesh, const Problem& problem, double time,
                          double (*weight)(const Material&, const FormPoint&)) {
  return [weight, width = std::size_t(problem.component_count), materials = problem.materials,
          integrate = Integration(mesh, problem, time)](Index element, std::span<double> matrix,
                                                        std::span<double> load) mutable {
    integrate(element, [&](FormPoint& point) {
      const std::span<const double> shapes = point.shapes();
      for (std::size_t component = 0; component < width; ++component) {
        const double mass =
            point.mapped().measure() * weight(materials[component % materials.size()], point);
        for (std::size_t i = 0; i < shapes.size(); ++i) {
          double* row = &matrix[(i * width + component) * load.size() + component];
          for (std::size_t j = 0; j < shapes.size(); ++j)
            row[j * width] += mass * (shapes[i] * shapes[j]);
        }
      }
    });
  };
}

}  // namespace femish
