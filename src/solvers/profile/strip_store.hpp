#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "solvers/profile/pipeline.hpp"
#include "solvers/profile/profile_settings.hpp"
#include "solvers/profile/scratch_file.hpp"
#include "solvers/profile/strip_layout.hpp"

namespace femish::profile {

/// Holds the strips of one or two triangles, in memory or on file, and hands them out by segments.
///
/// In memory, all the strips make one segment. Out of core there is room for two: the one that is
/// being factorised, and one of the earlier ones that it reaches. Each is written once.
class StripStore {
 public:
  using Visit = std::function<void(const Segment&)>;

  /// `other_bytes` is what the rest of the solver holds; it counts against the memory bound.
  /// Throws an Error if that bound, or else the machine's memory, is too small.
  StripStore(const StripLayout& layout, int triangle_count, const ProfileSettings& settings,
             std::size_t other_bytes);

  void factorise(const EliminationSteps& steps);

  /// Visit the finished strips begin .. end - 1, first to last or last to first.
  void sweep_forward(Index begin, Index end, const Visit& visit) const;
  void sweep_backward(Index begin, Index end, const Visit& visit) const;

  Offset value_count() const { return triangle_count_ * layout_.start.back(); }
  /// The memory set aside, which a narrow profile may not touch in full.
  std::size_t peak_bytes() const { return peak_bytes_; }
  std::size_t file_bytes() const { return files_.empty() ? 0 : value_count() * sizeof(double); }
  double elimination_seconds() const { return elimination_seconds_; }

 private:
  struct ReleasePages {
    std::size_t bytes;
    void operator()(double* values) const;
  };
  /// Unlike a vector it starts untouched, so that the threads share the cost of its pages.
  using Buffer = std::unique_ptr<double, ReleasePages>;

  Buffer new_buffer() const;
  Segment segment_in(const Buffer& buffer, Index begin, Index end) const;
  Index end_of_segment(Index begin, Index limit) const;
  Index begin_of_segment(Index limit, Index end) const;

  Segment fetch(Index begin, Index end) const;
  void save(const Segment& segment) const;
  void factorise(const Segment& segment, const EliminationSteps& steps, int thread_count);

  const StripLayout& layout_;
  int triangle_count_;
  Offset capacity_;  // of a segment, in the values of one triangle
  std::size_t peak_bytes_;
  std::vector<std::unique_ptr<ScratchFile>> files_;  // one for each triangle, out of core
  Buffer finished_;                                  // all the strips, or the last ones read
  double elimination_seconds_ = 0;
};

}  // namespace femish::profile
