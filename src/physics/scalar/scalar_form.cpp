#include "physics/scalar/scalar_form.hpp"

#include "physics/scalar/five_point.hpp"

namespace femish {
namespace {

void check_conductivity(const MaterialChange& change) {
  if (change.problem.five_point && change.values.size() > 1) {
    throw Error("five_point takes one conductivity")
        .to_fix("use finite elements for an anisotropic one");
  }
  change.check_count();
  change.check_positive("conductivity", /*may_vanish=*/change.problem.is_transient());
}

Kernel scalar_kernel(const Discretisation& on, LowerTerms lower) {
  return [&problem = on.problem, lower, materials = on.problem.materials,
          integrate = Integration(on.mesh, on.problem, on.time)](LocalEquations& local) mutable {
    const std::size_t width = materials.size();
    integrate(local.element, [&](FormPoint& point) {
      const double volume = point.mapped().measure();
      if (volume == 0) return;
      const std::span<const double> shapes = point.shapes();
      const std::span<const Point> gradients = point.gradients();
      for (std::size_t variable = 0; variable < width; ++variable) {
        const LocalMaterial at{materials[variable], point};
        const double source = at(properties::source);
        const auto [drift, reaction] = lower != nullptr ? lower(at) : LowerOrder();
        const Conductivity conduct(problem, materials[variable], point);
        for (std::size_t j = 0; j < shapes.size(); ++j) {
          const std::size_t column = j * width + variable;
          local.load[column] += volume * source * shapes[j];
          const Point flow = volume * conduct(gradients[j]);
          const double loss = volume * (dot(drift, gradients[j]) + reaction * shapes[j]);
          for (std::size_t i = 0; i < shapes.size() && !local.matrix.empty(); ++i)
            local.at(i * width + variable, column) += dot(gradients[i], flow) + shapes[i] * loss;
        }
      }
    });
  };
}

}  // namespace

namespace properties {

const Property conductivity{
    .keyword = "con[ductivity]",
    .values = "K|K1,K2[,K3]",
    .help = "k, the same every way, or along the fibre, sheet and normal axes",
    .shape = Property::Shape::by_axis,
    .is_one_by_default = true,
    .makes_jumps = true,
    .check = check_conductivity};
const Property source{
    .keyword = "so[urce]", .help = "f, for each unit of length, area or volume", .is_load = true};
const Property wave_number{
    .keyword = "wav[e_number]", .help = "s, in helmholtz and yukawa", .is_one_by_default = true};
const Property capacity{
    .keyword = "cap[acity]",
    .help =
        "c in c (du/dt + w . grad u) - div(k grad u) = f + g u; for heat, density times specific "
        "heat",
    .is_positive = true,
    .is_one_by_default = true};
const Property velocity{.keyword = "vel[ocity]",
                        .values = "X[,Y[,Z]]",
                        .help = "w in that equation",
                        .shape = Property::Shape::vector,
                        .may_be_local = true};
const Property growth{.keyword = "gro[wth]", .help = "g in that equation", .may_be_local = true};
const Property decay{.keyword = "decay"};

}  // namespace properties

Conductivity::Conductivity(const Problem& problem, const Material& material, FormPoint& point) {
  const Components& given = material[properties::conductivity];
  const int axis_count =
      problem.has_element_axes(point.mesh()) ? point.mesh().basis_of(point.element()).dimension : 3;
  const int count = std::min(size_of(given), axis_count);
  for (int i = 0; i < count; ++i) {
    along_[i] = point(given, i);
    if (along_[i] < 0 || (along_[i] == 0 && i == 0 && !problem.is_transient()))
      point.positive(material, properties::conductivity, i);
  }
  if (count > 1) axes_ = &point.axes();
}

Term scalar_term(const Discretisation& on, LowerTerms lower) {
  if (on.problem.five_point) return {five_point_kernel(on)};
  return {.kernel = scalar_kernel(on, lower),
          .batched = batched_scalar_kernel(on, lower),
          .mesh = &on.mesh,
          .is_definite = lower == nullptr,
          .anchors = lower != nullptr};
}

std::vector<Derived> fluxes(const Discretisation& on) {
  const std::size_t width = on.problem.materials.size();
  const int dimension = on.mesh.nodes.coordinate_count;
  std::vector<Derived> all;
  for (std::size_t variable = 0; variable < width; ++variable) {
    const auto evaluate = [=, &problem = on.problem](FormPoint& point,
                                                     std::span<const double> local, double* flux) {
      Point descent{};
      for (std::size_t i = 0; i < point.gradients().size(); ++i)
        descent = descent - local[i * width + variable] * point.gradients()[i];
      const Conductivity conduct(problem, problem.materials[variable], point);
      std::copy_n(conduct(descent).begin(), dimension, flux);
    };
    const std::string name = numbered_name("flux", static_cast<int>(variable));
    all.push_back({name, vector_names(name + "_", dimension), evaluate});
  }
  return all;
}

}  // namespace femish
