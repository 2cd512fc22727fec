#include "fem/assembly/assembler.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <limits>
#include <numeric>

#include "core/interrupt.hpp"
#include "core/parallel.hpp"
#include "fem/assembly/batch.hpp"

namespace femish {

/// Where a cell's blocks lie in the layouts of its points. On a grid the same question comes again
/// and again, so the answers are kept for as long as the cells look alike.
struct Assembler::Places {
  void move_to(std::span<const Index> points) {
    Index differences = steps.size() == points.size() ? 0 : 1;
    steps.resize(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      differences |= steps[i] ^ (points[i] - points[0]);
      steps[i] = points[i] - points[0];
    }
    if (differences == 0) return;
    layouts.assign(points.size(), {});
    places.resize(points.size() * points.size());
  }

  /// For each of the cell's points. One that is not coupled has only zeros to add, and is given a
  /// neighbour's place.
  const Index* in(std::span<const Index> layout, std::size_t local) {
    Index* found = &places[local * steps.size()];
    std::span<const Index>& known = layouts[local];
    if (known.data() == layout.data() && known.size() == layout.size()) return found;
    known = layout;
    for (std::size_t j = 0; j < steps.size(); ++j) {
      // Bisection, with no branch to mispredict.
      const Index stripe = steps[j] - steps[local];
      Index place = 0;
      for (Index left = size_of(layout); left > 1; left -= left / 2)
        place += layout[place + left / 2] <= stripe ? left / 2 : 0;
      found[j] = place;
    }
    return found;
  }

  std::vector<Index> steps;  ///< from the cell's first point to each
  std::vector<std::span<const Index>> layouts;
  std::vector<Index> places;
};

namespace {

using Places = Assembler::Places;

/// The points that one thread adds to: a range, or every so many runs of them.
struct OwnPoints {
  Index begin = 0;
  Index end = std::numeric_limits<Index>::max();
  int turn = 0;
  int turn_count = 1;

  bool operator()(Index point) const {
    return point >= begin && point < end && (turn_count == 1 || point / 16 % turn_count == turn);
  }
};

/// A cell's equations, wherever they lie: its numbers are `Step` apart, as in one lane of packs.
template <int Step>
struct LocalView {
  const double* matrix;  ///< null if there is none
  Offset stride;
  const double* load;
};

LocalView<1> view_of(const LocalEquations& local) {
  return {local.matrix.empty() ? nullptr : local.matrix.data(), static_cast<Offset>(local.stride),
          local.load.data()};
}

LocalView<Pack::width> view_of(const BatchEquations& equations, int lane) {
  return {reinterpret_cast<const double*>(equations.matrix.data()) + lane, equations.order(),
          reinterpret_cast<const double*>(equations.load.data()) + lane};
}

/// The one scatter. `Width` is that of a point, or 0 if the compiler is not to know it.
template <int Width, int Step, class Factor>
void scatter_rows(std::span<const Index> points, int any_width, Factor factor,
                  LocalView<Step> local, OwnPoints owns, Places& places, const Sums& sums) {
  const int width = Width > 0 ? Width : any_width;
  for (Offset i = 0; i < std::ssize(points); ++i) {
    if (!owns(points[i])) continue;
    const double weight = sums.weight * factor(i);
    for (int row = 0; row < width && !sums.load.empty(); ++row)
      sums.load[Offset{points[i]} * width + row] += weight * local.load[(i * width + row) * Step];
    if (sums.matrix == nullptr || local.matrix == nullptr) continue;

    const std::span<const Index> layout = sums.matrix->layout(points[i]);
    if (layout.empty()) continue;  // the row is another rank's
    const Index* place = places.in(layout, i);
    double* blocks = &sums.matrix->values[sums.matrix->first_block(points[i]) * width * width];
    const double* entries = local.matrix + i * width * local.stride * Step;
    for (Offset j = 0; j < std::ssize(points); ++j, entries += Offset{width} * Step) {
      double* block = blocks + Offset{place[j]} * width * width;
      const double both = weight * factor(j);
      for (int column = 0; column < width; ++column) {
        for (int row = 0; row < width; ++row)
          *block++ += both * entries[(row * local.stride + column) * Step];
      }
    }
  }
}

template <int Step>
void scatter(const Stencils& stencils, Index element, LocalView<Step> local, OwnPoints owns,
             Places& places, const Sums& sums) {
  const auto with = [&](auto factor) {
    const int width = stencils.width;
    const auto add = width == 1   ? scatter_rows<1, Step, decltype(factor)>
                     : width == 2 ? scatter_rows<2, Step, decltype(factor)>
                     : width == 3 ? scatter_rows<3, Step, decltype(factor)>
                                  : scatter_rows<0, Step, decltype(factor)>;
    add(stencils[element], width, factor, local, owns, places, sums);
  };
  const std::span<const double> factors = (*stencils.factors)[element];
  if (factors.empty()) return with([](Offset) { return 1.0; });
  with([factors](Offset i) { return factors[i]; });
}

/// One term's assembly.
class Pass {
 public:
  Pass(const Term& term, const Stencils& stencils, const Sums& sums)
      : term_(term), stencils_(stencils), sums_(sums) {}

  bool by_rows() const {
    std::atomic<bool> is_right_handed = is_batched();
    const Index grain = term_.sharing == Term::Sharing::none ? stencils_.point_count + 1 : 1024;
    for_each_range(stencils_.point_count, grain, [&](Index begin, Index end) {
      Worker worker{{begin, end}, term_.kernel};
      if (is_batched()) {
        if (!add_batches(worker)) is_right_handed = false;
        return;
      }
      for (Index cell = 0; cell < cell_count(); ++cell) {
        if (std::ranges::any_of(stencils_[term_.element_of(cell)], worker.owns))
          add_singly(cell, worker);
      }
    });
    return is_right_handed;
  }

  void in_rounds(std::span<Places> remembered) const {
    const int thread_count = omp_get_max_threads();
    const std::vector<Kernel> kernels(thread_count, term_.kernel);
    std::vector<LocalEquations> round(round_length(thread_count));
    std::vector<Places> passing(remembered.empty() ? round.size() : 0);
    const auto places_of = [&](Index cell) -> Places& {
      return remembered.empty() ? passing[cell % passing.size()] : remembered[cell];
    };
    for (Index first = 0; first < cell_count(); first += size_of(round)) {
      const Index count = std::min(size_of(round), cell_count() - first);
      for_each_range(count, 1, [&](Index begin, Index end) {
        for (Index i = begin; i < end; ++i) {
          integrate(first + i, kernels[omp_get_thread_num()], round[i]);
          if (!round[i].matrix.empty()) places_of(first + i).move_to(stencils_[round[i].element]);
        }
      });
      const int turn_count = sums_.matrix != nullptr ? thread_count : 1;
      for_each_range(turn_count, 1, [&](Index begin, Index end) {
        for (int turn = begin; turn < end; ++turn) {
          for (const LocalEquations& local : std::span(round).first(count)) {
            scatter(stencils_, local.element, view_of(local),
                    {.turn = turn, .turn_count = turn_count}, places_of(local.cell), sums_);
          }
        }
      });
    }
  }

 private:
  struct Worker {
    OwnPoints owns;
    Kernel kernel;
    LocalEquations local;
    std::array<Places, 64> places;

    Places& places_of(std::span<const Index> points) {
      std::size_t hash = 0;
      for (const Index point : points) hash = 31 * hash + (point - points[0]);
      Places& found = places[(hash * 0x9e3779b97f4a7c15) >> 58];
      found.move_to(points);
      return found;
    }
  };

  Index cell_count() const { return term_.cell_count(stencils_); }
  bool is_batched() const { return term_.batched && sums_.values.empty(); }

  // As many cells as stay in the caches.
  Index round_length(int thread_count) const {
    Offset size = 0;
    for (Index cell = 0; cell < cell_count(); ++cell)
      size = std::max(size, std::ssize(stencils_[term_.element_of(cell)]) * stencils_.width);
    const Offset numbers = 1 + (sums_.matrix != nullptr ? size * size : size);
    return thread_count * static_cast<Index>(std::clamp<Offset>(100'000 / numbers, 3, 384));
  }

  void integrate(Index cell, const Kernel& kernel, LocalEquations& local) const {
    check_interrupt();
    local.cell = cell;
    local.element = term_.element_of(cell);
    local.stride = stencils_[local.element].size() * stencils_.width;
    const bool is_product = term_.dependence == Dependence::linear && !sums_.values.empty();
    const bool has_matrix =
        is_product || (sums_.matrix != nullptr && term_.dependence != Dependence::none);
    local.load.assign(local.stride, 0);
    local.matrix.assign(has_matrix ? local.stride * local.stride : 0, 0);
    local.values.clear();
    if (local.load.empty()) return;
    if (term_.dependence == Dependence::nonlinear) gather(local);
    kernel(local);
    if (!is_product) return;
    gather(local);
    for (std::size_t i = 0; i < local.size(); ++i)
      local.load[i] -=
          std::inner_product(local.values.begin(), local.values.end(), &local.at(i, 0), 0.0);
  }

  void gather(LocalEquations& local) const {
    if (sums_.values.empty()) return local.values.assign(local.size(), 0);
    stencils_.gather(local.element, sums_.values, stencils_.width, local.values);
  }

  void add_singly(Index cell, Worker& worker) const {
    integrate(cell, worker.kernel, worker.local);
    const Index element = worker.local.element;
    scatter(stencils_, element, view_of(worker.local), worker.owns,
            worker.places_of(stencils_[element]), sums_);
  }

  // In an unstructured mesh an element's rows lie anywhere in memory.
  void prefetch(Index element, OwnPoints owns) const {
    for (const Index point : stencils_[element]) {
      if (sums_.matrix == nullptr || !owns(point)) continue;
      __builtin_prefetch(sums_.matrix->layout(point).data());
      __builtin_prefetch(sums_.matrix->values_of(point));
      __builtin_prefetch(sums_.matrix->values_of(point) + 8);
    }
  }

  bool add_batches(Worker& worker) const {
    const Mesh& mesh = *term_.mesh;
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a kernel holds workspace
    const BatchKernel batched = term_.batched;
    ElementBatch batch(mesh);
    std::vector<std::optional<BatchEquations>> by_basis(mesh.bases.size());
    std::vector<Pack> jacobians;
    bool is_right_handed = true;

    // The first thread reports, by how many of its rows' incidences it has passed.
    const bool reports = worker.owns.begin == 0 && sums_.progress;
    const auto owned = [&](std::span<const Index> points) {
      return static_cast<double>(std::ranges::count_if(points, worker.owns));
    };
    const double total = reports ? owned(stencils_.points->items) : 0;
    double done = 0;

    const auto is_wanted = [&](Index element) {
      return std::ranges::any_of(stencils_[element], worker.owns);
    };
    for_each_batch(batch, 0, cell_count(), is_wanted, [&] {
      std::optional<BatchEquations>& equations = by_basis[batch.basis()];
      if (!equations)
        equations.emplace(mesh.bases[batch.basis()], stencils_.width, sums_.matrix != nullptr);
      for (const Index element : batch.elements()) prefetch(element, worker.owns);
      jacobians.clear();
      for (const BatchPoint& point : batch.points()) jacobians.push_back(point.jacobian);
      is_right_handed = is_right_handed && are_positive(jacobians);

      const bool is_done = batched(batch, *equations);
      for (int lane = 0; lane < size_of(batch.elements()); ++lane) {
        const Index element = batch.elements()[lane];
        if (is_done) {
          scatter(stencils_, element, view_of(*equations, lane), worker.owns,
                  worker.places_of(stencils_[element]), sums_);
        } else {
          add_singly(element, worker);
        }
        if (reports) done += owned(stencils_[element]);
      }
      if (reports) sums_.progress("Assembling", done / total);
    });
    return is_right_handed;
  }

  const Term& term_;
  const Stencils& stencils_;
  const Sums& sums_;
};

}  // namespace

Assembler::Assembler(Stencils stencils, bool remembers_places)
    : stencils_(std::move(stencils)), remembered_(remembers_places ? stencils_.size() : 0) {}

Assembler::Assembler(Assembler&&) noexcept = default;
Assembler::~Assembler() = default;

bool Assembler::add(const Term& term, const Sums& sums) const {
  const Pass pass(term, term.stencils ? *term.stencils : stencils_, sums);
  if (term.sharing != Term::Sharing::in_rounds) return pass.by_rows();
  pass.in_rounds(term.stencils || term.elements ? std::span<Places>() : remembered_);
  return false;
}

}  // namespace femish
