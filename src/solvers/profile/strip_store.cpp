#include "solvers/profile/strip_store.hpp"

#include <fmt/core.h>
#include <omp.h>

#include "core/array.hpp"
#include "core/error.hpp"
#include "core/interrupt.hpp"
#include "core/parallel.hpp"

namespace femish::profile {
namespace {

std::size_t whole_megabytes(std::size_t bytes) {
  return (bytes + ProfileSettings::megabyte - 1) / ProfileSettings::megabyte;
}

/// Pages are committed on first use, so asking for too many would succeed, and be fatal later.
void check_machine_has(std::size_t bytes, const ProfileSettings& settings) {
  if (bytes < 16 * ProfileSettings::megabyte) return;
  const auto available = static_cast<std::size_t>(std::max(available_bytes(), 0.0));
  if (bytes <= available) return;
  throw Error(fmt::format("The {} format needs {} MB of memory, and this machine has {} MB free",
                          name_of(settings.format), whole_megabytes(bytes),
                          whole_megabytes(available)))
      .to_fix(settings.directory.empty()
                  ? "narrow the profile with fem renumber, or solve with out_of_core DIR"
                  : "give out_of_core a lower memory bound");
}

/// The most values of one triangle that each of two segments can hold, under the memory bound.
Offset segment_capacity(const StripLayout& layout, int triangle_count, std::size_t bound,
                        std::size_t other_bytes) {
  Offset largest_strip = 0;
  for (Index strip = 0; strip < layout.strip_count(); ++strip) {
    largest_strip = std::max(largest_strip, layout.start[strip + 1] - layout.start[strip]);
  }
  const std::size_t bytes_per_value = 2 * sizeof(double) * triangle_count;
  const std::size_t least = other_bytes + largest_strip * bytes_per_value;
  if (bound < least) {
    throw Error(fmt::format("The memory bound of {:g} MB is too small to factorise out of core",
                            static_cast<double>(bound) / ProfileSettings::megabyte))
        .because(fmt::format("The least that would do is {} bytes", least))
        .to_fix(fmt::format("give out_of_core memory {} or more, or narrow the profile with fem "
                            "renumber",
                            whole_megabytes(least)));
  }
  return std::min(static_cast<Offset>((bound - other_bytes) / bytes_per_value),
                  layout.start.back());
}

/// Shares the strips of a segment among threads.
void for_each_part(const Segment& segment, int thread_count, const StripStore::Visit& visit) {
  const Index count = segment.end - segment.begin;
  for_each_range(count, std::max(1, count / thread_count), [&](Index begin, Index end) {
    visit(segment.part(segment.begin + begin, segment.begin + end));
  });
}

void clear(const Segment& segment) {
  for (Index strip = segment.begin; strip < segment.end; ++strip) {
    check_interrupt();
    const Offset begin = segment.offset_of(strip);
    const Offset end = segment.offset_of(strip + 1);
    std::fill(segment.lower + begin, segment.lower + end, 0.0);
    if (segment.upper != segment.lower) std::fill(segment.upper + begin, segment.upper + end, 0.0);
  }
}

std::span<double> values_of(const Segment& segment, int triangle) {
  double* first = triangle == 0 ? segment.lower : segment.upper;
  return {first, first + segment.offset_of(segment.end)};
}

}  // namespace

StripStore::StripStore(const StripLayout& layout, int triangle_count,
                       const ProfileSettings& settings, std::size_t other_bytes)
    : layout_(layout), triangle_count_(triangle_count), capacity_(layout.start.back()) {
  const bool out_of_core = !settings.directory.empty();
  other_bytes += layout.table_bytes();
  if (out_of_core) {
    capacity_ = segment_capacity(layout, triangle_count, settings.memory_bound, other_bytes);
  }
  peak_bytes_ = other_bytes + capacity_ * sizeof(double) * triangle_count * (out_of_core ? 2 : 1);
  check_machine_has(peak_bytes_, settings);

  for (int triangle = 0; out_of_core && triangle < triangle_count; ++triangle) {
    files_.push_back(std::make_unique<ScratchFile>(settings.directory, layout.start.back()));
  }
  finished_ = new_buffer();
}

void StripStore::factorise(const EliminationSteps& steps) {
  const int thread_count = useful_thread_count(layout_);
  const Buffer draft = files_.empty() ? Buffer() : new_buffer();
  for (Index begin = 0; begin < layout_.strip_count();) {
    const Index end = end_of_segment(begin, layout_.strip_count());
    const Segment segment = segment_in(draft ? draft : finished_, begin, end);
    factorise(segment, steps, thread_count);
    save(segment);
    begin = end;
  }
}

void StripStore::factorise(const Segment& segment, const EliminationSteps& steps,
                           int thread_count) {
  const auto timed = [&](auto&& action) {
    const double start = omp_get_wtime();
    action();
    elimination_seconds_ += omp_get_wtime() - start;
  };
  const auto reduce = [&](const Segment& part, const Segment& sources) {
    for (Index strip = part.begin; strip < part.end; ++strip) {
      check_interrupt();
      const Index first = std::max(sources.begin, layout_.first_source(strip));
      if (first < sources.end) steps.reduce(part, strip, sources.part(first, sources.end));
    }
  };

  for_each_part(segment, thread_count, [&](const Segment& part) {
    clear(part);
    steps.load(part);
  });
  sweep_forward(
      segment.first_column() / layout_.height, segment.begin, [&](const Segment& sources) {
        timed([&] {
          for_each_part(segment, thread_count, [&](const Segment& part) { reduce(part, sources); });
        });
      });
  timed([&] { run_pipeline(segment, steps, thread_count); });
}

void StripStore::sweep_forward(Index begin, Index end, const Visit& visit) const {
  while (begin < end) {
    const Index next = end_of_segment(begin, end);
    visit(fetch(begin, next));
    begin = next;
  }
}

void StripStore::sweep_backward(Index begin, Index end, const Visit& visit) const {
  while (begin < end) {
    const Index next = begin_of_segment(begin, end);
    visit(fetch(next, end));
    end = next;
  }
}

void StripStore::ReleasePages::operator()(double* values) const { release_pages(values, bytes); }

StripStore::Buffer StripStore::new_buffer() const {
  const std::size_t bytes = capacity_ * sizeof(double) * triangle_count_;
  return {static_cast<double*>(reserve_pages(bytes)), ReleasePages{bytes}};
}

Segment StripStore::segment_in(const Buffer& buffer, Index begin, Index end) const {
  return {layout_, begin, end, buffer.get(), buffer.get() + (triangle_count_ - 1) * capacity_};
}

Index StripStore::end_of_segment(Index begin, Index limit) const {
  const Offset* start = layout_.start.data();
  const Offset* beyond =
      std::upper_bound(start + begin, start + limit + 1, start[begin] + capacity_);
  return static_cast<Index>(beyond - start) - 1;
}

Index StripStore::begin_of_segment(Index limit, Index end) const {
  const Offset* start = layout_.start.data();
  const Offset* first = std::lower_bound(start + limit, start + end, start[end] - capacity_);
  return static_cast<Index>(first - start);
}

Segment StripStore::fetch(Index begin, Index end) const {
  if (files_.empty()) return segment_in(finished_, 0, layout_.strip_count()).part(begin, end);
  const Segment segment = segment_in(finished_, begin, end);
  for (int triangle = 0; triangle < triangle_count_; ++triangle) {
    files_[triangle]->read(layout_.start[begin], values_of(segment, triangle));
  }
  return segment;
}

void StripStore::save(const Segment& segment) const {
  for (int triangle = 0; triangle < size_of(files_); ++triangle) {
    files_[triangle]->write(layout_.start[segment.begin], values_of(segment, triangle));
  }
}

}  // namespace femish::profile
