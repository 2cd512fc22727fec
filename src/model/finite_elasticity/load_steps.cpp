#include "model/finite_elasticity/load_steps.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/partial_work.hpp"
#include "core/text/text.hpp"
#include "fem/dofs/nodal_values.hpp"
#include "mesh/geometry/inversion.hpp"
#include "model/problem_setup.hpp"
#include "physics/finite_elasticity/face_pressures.hpp"
#include "physics/free_motions.hpp"

namespace femish {
namespace {

using finite::State;
using finite::StepResult;

struct Diagnosis {
  std::string cause;
  std::string remedy;
};

Diagnosis diagnose(const Mesh& mesh, const StepResult& result) {
  if (result.iterations == 0 && result.outcome == NewtonOutcome::singular &&
      !finite::Balance{result.state.residual}.is_finite())
    return {"The stress is not finite.", "check the material's constants, and the initial state"};
  if (result.outcome == NewtonOutcome::singular && result.reached == 0) {
    return {"The tangent matrix is singular: the body can move freely, or has no stiffness.",
            "fix enough values to hold it, and check the material's constants"};
  }
  if (result.outcome == NewtonOutcome::stalled) {
    return {fmt::format("The updates are down to rounding, and the convergence ratio is {:.3g}.",
                        result.ratio),
            "raise \"error\", or check that the prescribed values keep the volume"};
  }
  if (result.outcome == NewtonOutcome::out_of_iterations && result.reached == 0)
    return {"The iterations ran out.", "raise \"iterate\", or take smaller increments"};
  return {
      fmt::format("Smaller steps found equilibrium for only {:.3g}% of it{}.", 100 * result.reached,
                  result.inverted.empty()
                      ? ""
                      : ", and turned inside out " + name_elements(mesh, result.inverted)),
      "check that the body can bear the loads; refine the mesh; or, if it is incompressible, try: "
      "fem define material;c bulk_penalty K"};
}

class LoadPath {
 public:
  LoadPath(Model& model, const LoadSteps& steps, const StepReports& reports)
      : model_(model),
        steps_(steps),
        reports_(reports),
        draft_(*finite_problem(model)),
        body_(draft_.body(model.mesh)),
        conditions_(draft_.all_conditions(model.mesh, model.required_problem())),
        equilibrium_(body_, model.mapping.get(), conditions_.is_prescribed) {}

  void follow() {
    draft_.matrix_demands = {
        {parameter::unknowns, equilibrium_.tangent().row_count},
        {parameter::reduced_stiffness.values, equilibrium_.tangent().entry_count()}};
    model_.ledger.require(draft_.matrix_demands);
    if (!draft_.has_been_checked) warn_of_mismatched_rules();
    draft_.state = draft_.present_state(model_.mesh);
    if (steps_.resets_gravity) draft_.state.loads.gravity = {};

    keeping_partial_work([&] { take_steps(); }, [&] { return keep_those_taken(); });
    keep();
  }

 private:
  void take_steps() {
    const int count = std::max(steps_.count, 1);
    const double usual = draft_.conditions ? 1 : (1 - draft_.state.load_factor) / count;
    for (int step = 1; step <= count; ++step) {
      const State target = target_of(steps_.count == 0 ? 0 : steps_.increment.value_or(usual));
      reports_.started(step, follows_cm() ? std::nullopt : std::optional(target.load_factor));
      StepResult result =
          equilibrium_.step(draft_.state, target, settings(step == count), reports_.progressed);
      reports_.ended(result);
      if (result.outcome != NewtonOutcome::converged) fail(step, result);
      if (step == count) remark_on(result);
      draft_.state = std::move(result.state);
      iterations_ += result.iterations;
      ratio_ = result.ratio;
      taken_count_ = step;
    }
  }

  std::string keep_those_taken() {
    if (taken_count_ == 0) return {};
    keep();
    return fmt::format(
        "The model keeps {} of the {} load steps, and is at a load factor of {:.6g}.", taken_count_,
        steps_.count, draft_.state.load_factor);
  }

  bool follows_cm() const { return draft_.formulation.is_from_file(); }

  finite::NewtonSettings settings(bool is_last) const {
    const double tolerance = draft_.criterion == finite::Criterion::energy ? 1e-20 : 1e-10;
    return {draft_.criterion, steps_.most_iterations.value_or(follows_cm() ? 8 : 20),
            steps_.tolerance.value_or(model_.analysis().settings.tolerance.value_or(tolerance)),
            is_last};
  }

  // An .ipinit's numbers are added to what there is. Those of commands are a fraction of the whole.
  State target_of(double increment) const {
    State target = draft_.state;
    target.load_factor += increment;
    const double factor = draft_.conditions ? increment : target.load_factor;
    const std::vector<double> origin =
        draft_.conditions ? target.values : body_.layout.reference_values(model_.mesh);
    for (std::size_t dof = 0; dof < origin.size(); ++dof) {
      if (conditions_.is_prescribed[dof])
        target.values[dof] = origin[dof] + factor * conditions_.increments[dof];
    }
    if (!draft_.conditions) target.loads = {};
    if (conditions_.loads.pressures.empty()) target.loads.pressures.clear();
    target.loads.add(factor, conditions_.loads);
    for (auto& [side, pressures] : finite::xi3_face_pressures(body_, conditions_, target.values))
      target.loads.pressures[side] = std::move(pressures);

    target.loads.tensions = equilibrium_.stress_term().tensions();
    if (draft_.activation && draft_.activation->follows_load) {
      for (double& tension : target.loads.tensions) tension *= target.load_factor;
    }
    return target;
  }

  void warn_of_mismatched_rules() {
    draft_.has_been_checked = true;
    if (!equilibrium_.stress_term().has_mismatched_rules()) return;
    reports_.warn(
        "The fibre or pressure basis has other Gauss points than the coordinates' basis\n"
        "As in cm, they are paired by number and not by position, and are 0 past the last.\n"
        "To use their true values, give these bases the same Gauss points in the .ipbase.");
  }

  void remark_on(const StepResult& result) const {
    if (result.outcome == NewtonOutcome::converged && !result.inverted.empty()) {
      reports_.warn("The deformed volume is less than zero at some Gauss points of " +
                    name_elements(model_.mesh, result.inverted));
    }
    if (result.is_unstable) {
      reports_.warn(
          "The equilibrium is unstable: the body is past a buckling or limit load\n"
          "The forces balance, but the least disturbance would take it to another shape.\n"
          "To fix: start again and load it in small steps, as with: fem solve step 40. If nothing "
          "pushes it to one side, add a small load that does.");
    }
    if (draft_.formulation.kind == finite::Formulation::Kind::lung && body_.material.choice &&
        result.greatest_volume_ratio > body_.material.volume_limit + 1e-9) {
      reports_.warn(
          fmt::format("The volume ratio reaches {:.4g}, past the .ipmate's limit of {:.4g}\n"
                      "femish does not apply cm's penalty stiffness there.",
                      result.greatest_volume_ratio, body_.material.volume_limit));
    }
  }

  void fail(int step, const StepResult& result) const {
    const std::string message = fmt::format("Load step {} has not converged", step);
    const auto [cause, remedy] = diagnose(model_.mesh, result);
    if (follows_cm())
      return reports_.warn(fmt::format("{}\n{}\nTo fix: {}", message, cause, remedy));
    throw Error(message).because(cause).to_fix(remedy);
  }

  void keep() {
    commit(model_, draft_);
    Solution& solution = model_.analysis().solution;
    solution.record.solver = "Newton";
    solution.unknown_count = equilibrium_.tangent().row_count;
    solution.record.iterations = iterations_;
    solution.record.residual = ratio_;
    solution.is_stale = false;
  }

  Model& model_;
  const LoadSteps& steps_;
  const StepReports& reports_;
  FiniteElasticity draft_;
  finite::Body body_;
  finite::Conditions conditions_;
  finite::Equilibrium equilibrium_;
  int taken_count_ = 0;
  int iterations_ = 0;
  double ratio_ = 0;
};

void require_ready(const Model& model, const Warn& warn) {
  const Problem& problem = model.required_problem();
  const FiniteElasticity& own = *finite_problem(model);
  problem.require_before(Definition::solution);
  if (own.body(model.mesh).material.axes == finite::Material::Axes::active_fibres &&
      !own.activation) {
    throw Error("Define the active tension first")
        .because("The material has active fibre stress.")
        .to_fix("fem define active;r;NAME");
  }
  if (own.formulation.is_from_file()) return;

  check_elements(model, warn);
  if (own.conditions || !model.mesh.regions[problem.region].is_cartesian()) return;
  const Space space(model.mesh, problem);
  const Discretisation on{model.mesh, problem, space};
  if (auto free = free_motion(on, constraints_of(on), {})) throw std::move(*free);
}

}  // namespace

void take_load_steps(Model& model, const LoadSteps& steps, const StepReports& reports) {
  require_ready(model, reports.warn);
  LoadPath(model, steps, reports).follow();
}

}  // namespace femish
