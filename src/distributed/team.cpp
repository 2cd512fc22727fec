#include "distributed/team.hpp"

#include <fmt/core.h>
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <limits>
#include <thread>

#include "core/index.hpp"
#include "core/text/text.hpp"

namespace femish::distributed {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

// Not an Error, so that it reaches `together` with the trace that it had on its own rank.
struct SharedFailure {
  Error error;
};

// MPI counts in ints.
constexpr Offset longest_message = std::numeric_limits<int>::max();

// MPI's own wait spins, taking a core from whatever the first rank is doing.
bool sleep_until_done(MPI_Request& request, Clock::duration patience) {
  const Clock::time_point start = Clock::now();
  for (int is_done = 0;;) {
    MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
    const Clock::duration waited = Clock::now() - start;
    if (is_done != 0 || waited > patience) return is_done != 0;
    std::this_thread::sleep_for(std::min<Clock::duration>(waited / 8, 10ms));
  }
}

template <class Transfer>
void in_messages(Offset length, Transfer transfer) {
  for (Offset start = 0; start < length; start += longest_message)
    transfer(start, static_cast<int>(std::min(length - start, longest_message)));
}

void broadcast_letters(std::string& text, int from) {
  in_messages(std::ssize(text), [&](Offset start, int count) {
    MPI_Bcast(&text[start], count, MPI_CHAR, from, MPI_COMM_WORLD);
  });
}

Offset broadcast_length(const std::string& text, int from) {
  Offset length = std::ssize(text);
  MPI_Bcast(&length, 1, MPI_INT64_T, from, MPI_COMM_WORLD);
  return length;
}

std::string broadcast_unchecked(std::string text, int from) {
  text.resize(broadcast_length(text, from));
  broadcast_letters(text, from);
  return text;
}

// An error with the same message and the same report.
Error rebuilt(const std::string& message, std::string_view report) {
  Error error(message);
  report.remove_prefix(error.report().size() - 1);
  const std::string_view trace = report.substr(0, report.find('\n'));
  if (!trace.empty()) error.leave_stage(trace.substr(1));
  for (const std::string_view line : split(report.substr(trace.size()), "\n"))
    error.add_cause(std::string(trimmed(line)));
  return error;
}

// Lists end to end, as MPI takes them.
struct Packed {
  explicit Packed(std::vector<int> lengths) : counts(std::move(lengths)) {
    Offset total = 0;
    for (const int count : counts) {
      starts.push_back(static_cast<int>(total));
      total += count;
    }
    if (total > longest_message)
      throw Error("One rank has too much to exchange with the others").to_fix("use more ranks");
    items.resize(total);
  }

  std::vector<Numbers> lists() const {
    std::vector<Numbers> result;
    for (std::size_t i = 0; i < counts.size(); ++i)
      result.emplace_back(items.begin() + starts[i], items.begin() + starts[i] + counts[i]);
    return result;
  }

  std::vector<int> counts;
  std::vector<int> starts;
  Numbers items;
};

Numbers reduced(Numbers values, MPI_Op operation) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), size_of(values), MPI_DOUBLE, operation,
                MPI_COMM_WORLD);
  return values;
}

}  // namespace

Team::Team() {
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  MPI_Comm refuge = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &refuge);
  refuge_ = MPI_Comm_c2f(refuge);
}

int Team::lowest_rank_that(bool volunteers) const {
  int lowest = volunteers ? rank_ : size_;
  MPI_Allreduce(MPI_IN_PLACE, &lowest, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  return lowest;
}

std::optional<Error> Team::lowest_failure(const Error* own) const {
  const int from = lowest_rank_that(own != nullptr);
  if (from == size_) return std::nullopt;
  const std::string message = broadcast_unchecked(own != nullptr ? own->what() : "", from);
  return rebuilt(message, broadcast_unchecked(own != nullptr ? own->report() : "", from));
}

void Team::check() const {
  if (std::optional<Error> error = lowest_failure(nullptr)) throw SharedFailure{std::move(*error)};
}

std::optional<Error> Team::together(const std::function<void()>& body) const {
  std::optional<Error> own;
  try {
    body();
  } catch (SharedFailure& failure) {
    return std::move(failure.error);
  } catch (Error& error) {
    own = std::move(error);
  } catch (const std::bad_alloc&) {
    own = out_of_memory();
  } catch (const std::exception& fault) {
    own = Error(fmt::format("Internal fault: {}", fault.what())).to_fix("please report this");
  }
  return lowest_failure(own ? &*own : nullptr);
}

std::string Team::announce(std::string text) const {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  sleep_until_done(request, Clock::duration::max());
  return broadcast_unchecked(std::move(text), 0);
}

std::string Team::broadcast(std::string text, int from) const {
  check();
  text.resize(broadcast_length(text, from));
  check();
  broadcast_letters(text, from);
  return text;
}

std::string Team::first_text(std::string text) const {
  check();
  const int from = lowest_rank_that(!text.empty());
  return from == size_ ? "" : broadcast(std::move(text), from);
}

std::string Team::fetch(const std::string& text, int from) const {
  if (from == 0) return is_first() ? text : "";
  check();
  const Offset length = broadcast_length(text, from);
  std::string received(is_first() ? length : 0, ' ');
  check();
  in_messages(length, [&](Offset start, int count) {
    if (rank_ == from) MPI_Send(&text[start], count, MPI_CHAR, 0, 0, MPI_COMM_WORLD);
    if (is_first())
      MPI_Recv(&received[start], count, MPI_CHAR, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  });
  return received;
}

std::vector<Numbers> Team::gather(const Numbers& own) const {
  const int count = size_of(own);
  std::vector<int> counts(size_);
  check();
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  Packed all(std::move(counts));
  check();
  MPI_Allgatherv(own.data(), count, MPI_DOUBLE, all.items.data(), all.counts.data(),
                 all.starts.data(), MPI_DOUBLE, MPI_COMM_WORLD);
  return all.lists();
}

std::vector<Numbers> Team::exchange(const std::vector<Numbers>& outgoing) const {
  std::vector<int> counts(size_);
  for (int to = 0; to < size_; ++to) counts[to] = size_of(outgoing[to]);
  Packed sent(counts);
  for (int to = 0; to < size_; ++to)
    std::ranges::copy(outgoing[to], sent.items.begin() + sent.starts[to]);
  check();
  MPI_Alltoall(sent.counts.data(), 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  Packed received(std::move(counts));
  check();
  MPI_Alltoallv(sent.items.data(), sent.counts.data(), sent.starts.data(), MPI_DOUBLE,
                received.items.data(), received.counts.data(), received.starts.data(), MPI_DOUBLE,
                MPI_COMM_WORLD);
  return received.lists();
}

Numbers Team::sum(Numbers terms) const {
  check();
  return reduced(std::move(terms), MPI_SUM);
}

Numbers Team::greatest(Numbers values) const {
  check();
  return reduced(std::move(values), MPI_MAX);
}

void Team::meet_or_abort(const Error& error) const {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_Comm_f2c(refuge_), &request);
  if (sleep_until_done(request, 10s)) return;
  std::fputs(error.report().c_str(), stderr);
  MPI_Abort(MPI_COMM_WORLD, 1);
}

}  // namespace femish::distributed
