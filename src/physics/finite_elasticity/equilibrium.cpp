#include "physics/finite_elasticity/equilibrium.hpp"

#include "solvers/stability.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace femish::finite {
namespace {

// An update of this size, against that of the body, changes nothing but the last digits.
constexpr double rounding = 1e-13;

// cm lets an element turn inside out at some Gauss points, and real models depend on that. But a
// long step can also jump to such a state, so it is believed only at the end of a short one.
constexpr double short_step = 1.0 / 8;

// cm only ever takes whole updates. Whatever it would reach in a usual number, we reach too.
constexpr int patience_of_cm = 12;

std::vector<double> difference(const std::vector<double>& a, const std::vector<double>& b) {
  std::vector<double> result(a.size());
  std::ranges::transform(a, b, result.begin(), std::minus());
  return result;
}

}  // namespace

// The loads and prescribed values go in a straight line from those of the start to the target's.
// Whatever was out of balance at the start, as it is after a change of material, fades on the way.
class Equilibrium::Step final : public NonlinearProblem {
 public:
  Step(Equilibrium& owner, const State& start, const State& target, const NewtonSettings& settings,
       const std::function<void(const Progress&)>& report)
      : owner_(owner),
        start_(start),
        target_(target),
        settings_(settings),
        report_(report),
        reference_(owner.body_.layout.reference_values(owner.body_.mesh)),
        movement_(difference(target.values, start.values)),
        kept_(difference(start.values, reference_)) {
    owner.constraints_.spread(movement_);
    kept_inversions_ = owner.stress_term_.inverted_count(kept_);
  }

  bool aim_at(double s) override {
    progress_ = {.goal = s, .attempt = progress_.attempt + 1};
    loads_ = s < 1 ? Loads() : target_.loads;
    if (s < 1) {
      if (imbalance_.empty())
        imbalance_ = owner_.stress_term_.balance(kept_, start_.loads).residual;
      loads_.add(1 - s, start_.loads);
      loads_.add(s, target_.loads);
      for (std::size_t dof = 0; dof < imbalance_.size(); ++dof)
        loads_.forces[dof] += (1 - s) * imbalance_[dof];
    }
    base_ = changes_ = kept_;
    pending_.clear();
    if (std::ranges::any_of(movement_, [](double change) { return change != 0; })) {
      for (std::size_t dof = 0; dof < movement_.size(); ++dof) {
        pending_.push_back((s - result_.reached) * movement_[dof]);
        changes_[dof] += pending_.back();
      }
    }

    // cm's first measure is of the state in which only the prescribed values have moved.
    balance_ = owner_.stress_term_.balance(changes_, loads_);
    sums_ = sums_of(balance_);
    tell(sums_, settings_.criterion == Criterion::energy ? 1 : ratio_of(sums_, sums_));
    return owner_.constraints_.unknown_count() == 0 ||
           (progress_.ratio <= settings_.tolerance && balance_.is_finite() && !turns_inside_out());
  }

  void keep_state() override {
    kept_ = changes_;
    kept_inversions_ = balance_.inverted.size();
    result_.reached = progress_.goal;
  }

  // Prescribed values move with the first update, so that the elements beside them are not crushed.
  std::optional<Linearisation> linearise() override {
    TangentMatrix& tangent = owner_.tangent_;
    BlockMatrix& by_dof = tangent.cleared();
    Balance balance = owner_.stress_term_.balance(base_, loads_, &by_dof);
    std::vector<double> ahead(pending_.size());
    if (!pending_.empty()) multiply(by_dof, pending_, ahead);
    for (std::size_t dof = 0; dof < ahead.size(); ++dof) balance.residual[dof] += ahead[dof];
    held_ = tangent.reduce();
    if (owner_.relaxes_constraint_) tangent.relax_constraint();
    residual_ = reduced(balance);
    has_factors_ = !residual_.empty() && owner_.solver_.prepare(tangent.matrix());
    if (!has_factors_) return std::nullopt;
    return Linearisation{residual_, !pending_.empty()};
  }

  std::vector<double> solve(std::span<const double> residual) override {
    return owner_.solver_.solve_reduced(residual);
  }

  // The factors of a first iteration know nothing of the stress that it brought.
  bool is_unstable() {
    if (owner_.newton_.iterations() == 1) linearise();
    return has_factors_ &&
           has_unstable_mode(owner_.tangent_.matrix(), owner_.solver_.tangent_factors(),
                             owner_.tangent_.first_pressure());
  }

  std::optional<std::vector<double>> try_update(std::span<const double> update,
                                                double damping) override {
    const Constraints& constraints = owner_.constraints_;
    for (Index dof = 0; dof < size_of(changes_); ++dof) {
      const Index unknown = constraints.unknown_at(dof);
      if (unknown == no_index) continue;
      changes_[dof] = base_[dof] - damping * constraints.coefficient(dof) * update[unknown];
    }
    balance_ = owner_.stress_term_.balance(changes_, loads_);
    if (turns_inside_out()) result_.inverted = balance_.inverted;
    if (!balance_.is_finite() || (turns_inside_out() && !follows_cm())) return std::nullopt;
    return reduced(balance_);
  }

  std::optional<NewtonOutcome> accept_update(std::span<const double> update,
                                             double damping) override {
    base_ = changes_;
    pending_.clear();
    ++result_.iterations;
    ++progress_.iteration;
    progress_.damping = damping;
    progress_.increment_sum = 0;
    for (const double change : update) progress_.increment_sum += damping * std::abs(change);

    const std::optional<NewtonOutcome> outcome = judge(update);
    if (progress_.goal == 1) note_if_best();
    const bool is_long = progress_.goal - result_.reached > short_step;
    if (turns_inside_out() && is_long &&
        (outcome || (progress_.goal < 1 && progress_.iteration > 1)))
      return NewtonOutcome::diverged;
    return outcome;
  }

  double size_of_update(std::span<const double> update) const override {
    return owner_.movement_norm_(update);
  }

  bool is_negligible(std::span<const double> update) const override {
    const Constraints& constraints = owner_.constraints_;
    std::vector<double> movement(update.size());
    for (Index dof = 0; dof < size_of(changes_); ++dof) {
      if (constraints.unknown_at(dof) != no_index)
        movement[constraints.unknown_at(dof)] = changes_[dof];
    }
    const double fraction = std::max(10 * settings_.tolerance, 1e-8);
    return size_of_update(update) <= fraction * size_of_update(movement) + rounding;
  }

  double size_of_residual() const override { return sums_of(balance_).total_free(); }

  bool regularise() override { return !std::exchange(owner_.relaxes_constraint_, true); }

  // An iterate that was still on its way, or is as good as rounding allows, is kept as it is.
  bool has_failed(NewtonOutcome outcome) const {
    if (outcome == NewtonOutcome::out_of_iterations) return progress_.attempt > 1;
    return outcome == NewtonOutcome::diverged || outcome == NewtonOutcome::singular;
  }

  // A problem from files goes on after a failure, so its state must be the best to be had under the
  // whole load. If every iterate there ran wild, the last equilibrium is the better start.
  bool salvage(Newton& newton) {
    if (result_.iterations == 0) return false;
    for (const std::vector<double>& start : {best_, last_equilibrium()}) {
      if (start.empty()) continue;
      loads_ = target_.loads;
      pending_.clear();
      base_ = changes_ = start;
      balance_ = owner_.stress_term_.balance(changes_, loads_);
      sums_ = sums_of(balance_);
      if (!(sums_.total_free() <= least_residual_)) continue;
      progress_ = {.attempt = progress_.attempt + 1, .is_salvage = true};
      note_if_best();
      tell(sums_, ratio_of(sums_, sums_));
      if (newton.descend(*this, settings_.most_iterations)) return true;
    }
    return false;
  }

  StepResult finish(NewtonOutcome outcome) && {
    if (has_failed(outcome)) {
      changes_ = best_.empty() ? last_equilibrium() : best_;
      balance_ = owner_.stress_term_.balance(changes_, target_.loads);
      sums_ = sums_of(balance_);
    } else {
      result_.inverted = balance_.inverted;
    }
    result_.inverted.erase(std::unique(result_.inverted.begin(), result_.inverted.end()),
                           result_.inverted.end());
    result_.outcome = outcome;
    result_.ratio = has_failed(outcome) ? ratio_of(sums_, sums_) : progress_.ratio;
    result_.greatest_volume_ratio = balance_.greatest_volume_ratio;
    result_.state = target_;
    for (Index dof = 0; dof < size_of(changes_); ++dof) {
      result_.state.values[dof] = owner_.constraints_.unknown_at(dof) == no_index
                                      ? start_.values[dof] + movement_[dof]
                                      : reference_[dof] + changes_[dof];
    }
    result_.state.residual = std::move(balance_.residual);
    return std::move(result_);
  }

 private:
  bool follows_cm() const { return owner_.body_.formulation.is_from_file(); }
  bool turns_inside_out() const { return balance_.inverted.size() > kept_inversions_; }

  // With the prescribed values where the whole step puts them.
  std::vector<double> last_equilibrium() const {
    std::vector<double> changes = kept_;
    for (std::size_t dof = 0; dof < changes.size(); ++dof)
      changes[dof] += (1 - result_.reached) * movement_[dof];
    return changes;
  }

  void note_if_best() {
    if (!(sums_.total_free() < least_residual_)) return;
    least_residual_ = sums_.total_free();
    best_ = changes_;
  }

  ResidualSums sums_of(const Balance& balance) const {
    return {owner_.body_.layout, owner_.constraints_, balance.residual};
  }

  std::vector<double> reduced(const Balance& balance) const {
    std::vector<double> residual = owner_.constraints_.reduced(balance.residual);
    for (const Index unknown : held_) residual[unknown] = 0;
    return residual;
  }

  double ratio_of(const ResidualSums& free, const ResidualSums& fixed) const {
    if (settings_.criterion != Criterion::balance) return residual_ratio(settings_, free, fixed);
    return balance_ratio(free, balance_.force_scale, owner_.stress_term_.volume());
  }

  void tell(const ResidualSums& free, double ratio) {
    progress_.free_residual = free.total_free();
    progress_.fixed_residual = sums_.total_fixed();
    progress_.ratio = ratio;
    report_(progress_);
  }

  std::optional<NewtonOutcome> judge(std::span<const double> update) {
    const double tolerance = settings_.tolerance;
    const ResidualSums before = std::exchange(sums_, sums_of(balance_));
    const double present = ratio_of(sums_, sums_);
    const bool is_rounding = size_of_update(update) <= rounding;
    const bool keeps_volume =
        balance_ratio(sums_, INFINITY, owner_.stress_term_.volume()) <= tolerance;
    if (settings_.criterion == Criterion::balance) {
      // Where there are no forces to compare with, only the constraint can be measured.
      tell(sums_, present);
      if (present <= tolerance) return NewtonOutcome::converged;
      if (!is_rounding) return std::nullopt;
      return keeps_volume ? NewtonOutcome::converged : NewtonOutcome::stalled;
    }
    if (settings_.criterion == Criterion::energy) {
      const double work =
          std::abs(std::inner_product(update.begin(), update.end(), residual_.begin(), 0.0));
      if (progress_.iteration == 1) first_work_ = work;
      tell(before, first_work_ > 0 ? work / first_work_ : 0);
      if (progress_.ratio <= tolerance || first_work_ < 1e-8) return NewtonOutcome::converged;
      return std::nullopt;
    }

    // cm measures the free residuals before the update. Once the updates are small enough, the
    // present ones are given their chance too. Its thresholds are absolute, so in some units even a
    // state that is exact to rounding would miss them.
    const bool is_settled = progress_.increment_sum <= tolerance || is_rounding;
    const double lagging = ratio_of(before, sums_);
    const bool lags = !is_settled || lagging <= tolerance;
    tell(lags ? before : sums_, lags ? lagging : present);
    if ((is_settled && progress_.ratio <= tolerance) || (is_rounding && keeps_volume))
      return NewtonOutcome::converged;
    if (is_settled && progress_.increment_sum <= 1e-8) return NewtonOutcome::stalled;
    return std::nullopt;
  }

  Equilibrium& owner_;
  const State& start_;
  const State& target_;
  const NewtonSettings& settings_;
  const std::function<void(const Progress&)>& report_;

  // By dof. The four states are changes from the reference.
  std::vector<double> reference_;
  std::vector<double> movement_;  // of the fixed dofs, over the whole step
  std::vector<double> pending_;   // the part of that which the next update brings
  std::vector<double> imbalance_;
  std::vector<double> kept_;
  std::vector<double> base_;
  std::vector<double> changes_;
  std::vector<double> best_;  // of the iterates under the whole load

  double least_residual_ = INFINITY;  // that of `best_`
  std::size_t kept_inversions_ = 0;
  Loads loads_;
  Balance balance_;  // of `changes_`
  ResidualSums sums_;
  std::vector<double> residual_;
  std::vector<Index> held_;
  bool has_factors_ = false;
  double first_work_ = 0;
  Progress progress_;
  StepResult result_;
};

Equilibrium::Equilibrium(const Body& body, const VersionMapping* mapping,
                         const std::vector<bool>& is_prescribed)
    : body_(body),
      constraints_(body_constraints(body, mapping, is_prescribed)),
      movement_norm_(body, constraints_),
      stress_term_(body, constraints_),
      tangent_(body.layout, constraints_),
      solver_({}, {.is_definite = false, .use = MatrixTraits::Use::tangent}, constraints_),
      newton_(body.formulation.is_from_file() ? patience_of_cm : 0) {}

StepResult Equilibrium::step(const State& start, const State& target,
                             const NewtonSettings& settings,
                             const std::function<void(const Progress&)>& report) {
  Step step(*this, start, target, settings, report);
  NewtonOutcome outcome = newton_.follow(step, settings.most_iterations);
  if (body_.formulation.is_from_file() && step.has_failed(outcome) && step.salvage(newton_))
    outcome = NewtonOutcome::converged;
  const bool is_unstable =
      settings.judges_stability && outcome == NewtonOutcome::converged && step.is_unstable();
  StepResult result = std::move(step).finish(outcome);
  result.is_unstable = is_unstable;
  return result;
}

}  // namespace femish::finite
