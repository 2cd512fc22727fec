#include "model/finite_elasticity/result_fields.hpp"

#include <algorithm>

#include "physics/finite_elasticity/point_state.hpp"

namespace femish {
namespace {

using finite::PointState;

// What a field makes of the state at a point, where the fibres run along `fibre`.
using Extract = std::function<void(const PointState& state, const Point& fibre, double* values)>;

bool is_regular(const finite::Tensor& gradient) {
  const auto square = [](const finite::Tensor& t) {
    return dot(t[0], t[0]) + dot(t[1], t[1]) + dot(t[2], t[2]);
  };
  return square(gradient) * square(finite::inverse(gradient)) < 1e14;
}

// Its tools are made on first use, so that each thread's copy of a field has its own.
class Sampler {
 public:
  Sampler(const Mesh& mesh, const FiniteElasticity& problem, Extract extract)
      : mesh_(mesh), problem_(problem), extract_(std::move(extract)) {}
  Sampler(const Sampler& other) : Sampler(other.mesh_, other.problem_, other.extract_) {}

  bool operator()(ElementMap& map, std::span<double> values) {
    if (mesh_.elements.region_of(map.element()) != problem_.formulation.region) return false;
    if (!tools_) tools_ = std::make_unique<Tools>(mesh_, problem_);
    const finite::Patch patch = tools_->maker.at(map);
    const std::vector<PointState> states = tools_->deformation.at(patch);
    const std::size_t width = values.size() / states.size();
    for (int i = 0; i < size_of(states); ++i) {
      const finite::ReferencePoint& point = patch.points[i];
      if (is_regular(point.to_xi)) {
        extract_(states[i], point.axes[0], &values[i * width]);
        continue;
      }
      // Where the element is collapsed, the strain is that from just inside.
      ElementMap inner(mesh_, point_rule(point.xi + 1e-4 * (Xi{0.25, 0.25, 0.25} - point.xi)));
      inner.move_to(map.element());
      const finite::Patch near = tools_->maker.at(inner);
      PointState state = tools_->deformation.at(near).front();
      state.displacement = states[i].displacement;
      extract_(state, near.points[0].axes[0], &values[i * width]);
    }
    return true;
  }

 private:
  struct Tools {
    Tools(const Mesh& mesh, const FiniteElasticity& shared)
        : problem(shared),
          maker(problem.body(mesh)),
          deformation(problem.body(mesh), shared.state) {}

    FiniteElasticity problem;
    finite::PatchMaker maker;
    finite::Deformation deformation;
  };

  const Mesh& mesh_;
  const FiniteElasticity& problem_;
  Extract extract_;
  std::unique_ptr<Tools> tools_;
};

Voigt stress_of(const PointState& state) {
  return finite::as_voigt(finite::cauchy_stress(state.deformation, state.stress()));
}

}  // namespace

std::vector<SampledField> finite_result_fields(const Mesh& mesh, const FiniteElasticity& problem) {
  std::vector<SampledField> fields;
  const auto add = [&](const std::string& name, std::vector<std::string> components,
                       Extract extract) {
    if (components.empty()) components = {name};
    fields.push_back({name, std::move(components), Sampler(mesh, problem, std::move(extract))});
  };
  add("displacement", {"ux", "uy", "uz"},
      [](const PointState& state, const Point&, double* values) {
        std::ranges::copy(state.displacement, values);
      });
  add("stress", tensor_names("stress_"), [](const PointState& state, const Point&, double* values) {
    std::ranges::copy(stress_of(state), values);
  });
  add("strain", tensor_names("strain_"), [](const PointState& state, const Point&, double* values) {
    std::ranges::copy(finite::as_voigt(finite::in_full(finite::green_strain(state.deformation))),
                      values);
  });
  add("von_mises", {}, [](const PointState& state, const Point&, double* values) {
    *values = von_mises(stress_of(state));
  });
  add("fibre_stretch", {}, [](const PointState& state, const Point& fibre, double* values) {
    const finite::Tensor& f = state.deformation;
    *values = std::hypot(dot(f[0], fibre), dot(f[1], fibre), dot(f[2], fibre));
  });
  if (problem.formulation.variable_count() == 3) return fields;
  add("pressure", {}, [](const PointState& state, const Point&, double* values) {
    *values = -2 * state.fields[finite::pressure_entry];
  });
  return fields;
}

}  // namespace femish
