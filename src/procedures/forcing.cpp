#include "procedures/forcing.hpp"

#include <algorithm>
#include <cmath>

#include "basis/sides.hpp"
#include "core/interrupt.hpp"
#include "mesh/regions.hpp"

namespace femish {
namespace {

constexpr double most_samples = 2e6;

// Evenly spaced ones of `count` places.
template <class Place>
std::vector<Point> some_of(Index count, Index most, Place place) {
  std::vector<Point> places;
  for (Index i = 0; i < count; i += 1 + (count - 1) / most) places.push_back(place(i));
  return places;
}

// Formulas are not needed at the nodes themselves, where they may well be singular.
Point middle_of(const Mesh& mesh, Index element, const std::vector<int>& locals) {
  Point sum{};
  for (const int local : locals) sum = sum + mesh.position(mesh.elements.nodes[element][local]);
  return 1.0 / size_of(locals) * sum;
}

}  // namespace

// Unequal weights keep a pulse that is odd in space, or that only moves, from summing to nothing.
double Forcing::Signal::operator()(double time) const {
  const std::vector<double> fields(
      formula.further_in_use().empty() ? 0 : formula.further_in_use().back() + 1, 1.0);
  double sum = 0;
  try {
    for (Index i = 0; i < size_of(places); ++i)
      sum += (1 + std::fmod(0.6180339887 * i, 1.0)) * formula(places[i], time, fields);
  } catch (const Error&) {
    return NAN;  // it is for a step to refuse this, if one comes here
  }
  return sum;
}

Forcing::Forcing(const Discretisation& on, double finish, double interval, Index most_places,
                 double most_evaluations)
    : start_(on.time), interval_(interval) {
  const Mesh& mesh = on.mesh;
  double place_count = 0;
  const auto watch = [&](const Expression& formula, Index count, const auto& place) {
    if (!formula.varies_in_time()) return;
    const bool is_uniform = !formula.uses("x") && !formula.uses("y") && !formula.uses("z");
    signals_.push_back({formula, some_of(count, is_uniform ? 1 : most_places, place)});
    place_count += size_of(signals_.back().places);
  };

  const Conditions& conditions = on.problem.conditions;
  for (const auto* list : {&conditions.fixed, &conditions.forces}) {
    for (const NodeCondition& condition : *list) {
      watch(condition.value, size_of(condition.nodes),
            [&](Index i) { return mesh.position(condition.nodes[i]); });
    }
  }
  for (const FaceCondition& condition : conditions.on_faces) {
    for (const Expression& value : condition.values) {
      watch(value, size_of(condition.faces), [&](Index i) {
        const auto [element, side] = condition.faces[i];
        return middle_of(mesh, element, sides_of(mesh.basis_of(element))[side].nodes);
      });
    }
  }
  std::vector<Index> elements;
  on.problem.for_each_coefficient([&](const Property&, const Coefficient& coefficient) {
    if (!coefficient.varies_in_time()) return;
    if (elements.empty()) elements = elements_of_region(mesh, on.problem.region);
    for (const auto& piece : coefficient.formulas_in(elements)) {
      watch(*piece.first, size_of(piece.second), [&](Index i) {
        const Index element = piece.second[i];
        return middle_of(mesh, element, first_indices(size_of(mesh.elements.nodes[element])));
      });
    }
  });
  if (signals_.empty()) return;

  const double most = std::min(most_samples / size_of(signals_), most_evaluations / place_count);
  interval_ = std::max(interval_, (finish - start_) / std::max(most, 100.0));
  for (Signal& signal : signals_) {
    double least = INFINITY;
    double greatest = -INFINITY;
    for (double k = 0; start_ + k * interval_ <= finish; ++k) {
      check_interrupt();
      signal.samples.push_back(signal(start_ + k * interval_));
      least = std::fmin(least, signal.samples.back());
      greatest = std::fmax(greatest, signal.samples.back());
    }
    signal.range = std::max(greatest - least, 1e-10 * std::abs(greatest));
  }
}

template <class Visit>
void Forcing::for_each_within(const Signal& signal, double from, double to, Visit visit) const {
  for (auto k = static_cast<Index>((from - start_) / interval_); k < size_of(signal.samples); ++k) {
    const double time = start_ + k * interval_;
    if (time >= to) break;
    if (time > from) visit(time, signal.samples[k]);
  }
}

bool Forcing::is_smooth(double from, double to, double tolerance) const {
  bool keeps_close = true;
  for (const Signal& signal : signals_) {
    const double first = signal(from);
    const double middle = signal((from + to) / 2);
    const double last = signal(to);
    for_each_within(signal, from, to, [&](double time, double value) {
      const double s = (time - from) / (to - from);
      const double parabola =
          first * (1 - s) * (1 - 2 * s) + middle * 4 * s * (1 - s) + last * s * (2 * s - 1);
      if (std::abs(value - parabola) > tolerance * signal.range) keeps_close = false;
    });
  }
  return keeps_close;
}

std::optional<std::pair<std::string, double>> Forcing::pulse_within(double from, double to) const {
  std::optional<std::pair<std::string, double>> pulse;
  for (const Signal& signal : signals_) {
    const std::pair<double, double> ends = std::minmax({signal(from), signal(to)});
    double excess = signal.range / 2;
    for_each_within(signal, from, to, [&](double time, double value) {
      const double beyond = std::max(value - ends.second, ends.first - value);
      if (!(beyond > excess)) return;
      excess = beyond;
      pulse.emplace(signal.formula.text(), time);
    });
  }
  return pulse;
}

}  // namespace femish
