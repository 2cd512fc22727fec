#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/error.hpp"

namespace femish::distributed {

/// Every integer that ranks exchange fits a double exactly.
using Numbers = std::vector<double>;

/// All the ranks. Every rank must make the same calls in the same order, except that any may throw
/// at any point inside `together`: each call starts by asking whether one has, so none waits for a
/// rank that has left.
class Team {
 public:
  /// MPI must be running.
  Team();

  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_first() const { return rank_ == 0; }

  /// Runs `body` on every rank. If any fail, all return the error of the lowest.
  std::optional<Error> together(const std::function<void()>& body) const;

  /// Returns only if no rank has failed.
  void check() const;

  /// The first rank's text. The others may wait long for it, so they sleep meanwhile.
  std::string announce(std::string text) const;

  std::string broadcast(std::string text, int from) const;

  /// That of the lowest rank whose text is not empty.
  std::string first_text(std::string text) const;

  /// One rank's text, at the first rank. The others get nothing.
  std::string fetch(const std::string& text, int from) const;

  /// Every rank's numbers, by rank.
  std::vector<Numbers> gather(const Numbers& own) const;

  /// Sends a list to each rank, and returns the one from each.
  std::vector<Numbers> exchange(const std::vector<Numbers>& outgoing) const;

  Numbers sum(Numbers terms) const;
  Numbers greatest(Numbers values) const;
  double total(double term) const { return sum({term})[0]; }

  /// For a failure inside a library, where the other ranks may be waiting for this one. Returns if
  /// they all come here soon; otherwise prints the error and ends the whole job.
  void meet_or_abort(const Error& error) const;

 private:
  std::optional<Error> lowest_failure(const Error* own) const;
  int lowest_rank_that(bool volunteers) const;

  int rank_ = 0;
  int size_ = 1;
  int refuge_ = 0;  ///< the handle of a communicator that only `meet_or_abort` uses
};

}  // namespace femish::distributed
