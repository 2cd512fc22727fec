#include "distributed/cluster.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmath>
#include <cstdlib>
#include <system_error>

#include "support/skip.hpp"

namespace femish::testing {
namespace {

namespace fs = std::filesystem;

constexpr uid_t nobody = 65534;

bool is_root() { return geteuid() == 0; }

std::vector<std::pair<std::string, std::string>> listed_values(const std::string& output) {
  std::vector<std::pair<std::string, std::string>> values;
  for (const std::string& line : split(output, '\n')) {
    const std::size_t equals = line.find(" = ");
    if (equals == std::string::npos) continue;
    const std::string name = line.substr(0, equals);
    if (name != " iterations" && name != " residual")
      values.emplace_back(name, line.substr(equals + 3));
  }
  return values;
}

bool agrees(const std::string& found, const std::string& expected) {
  const std::vector<double> numbers = numbers_in(found + " " + expected);
  if (numbers.size() != 2) return found == expected;
  return std::abs(numbers[0] - numbers[1]) <= 1e-7 * std::max(1.0, std::abs(numbers[1]));
}

Verdict refusal(const std::string& explanation) {
  Verdict verdict(false);
  verdict.message() << "\n" << explanation;
  return verdict;
}

}  // namespace

bool has_mpi() {
  const bool is_built = !std::string_view(FEMISH_MPI_EXECUTABLE).empty();
  if (!is_built) skip("femish-mpi was not built, since PETSc was not found");
  if (is_built && is_sanitized) skip("MPI's own leaks would fail every run");
  return is_built && !is_sanitized;
}

Cluster::Cluster() {
  if (is_root()) setenv("TMPDIR", "/tmp", 1);  // root's own may be closed to nobody
  workspace_ = std::make_unique<Workspace>();
  const fs::path& directory = workspace_->directory();
  umask(022);
  fs::copy_file(FEMISH_MPI_EXECUTABLE, directory / "femish-mpi");
  fs::permissions(directory / "femish-mpi", fs::perms::others_read | fs::perms::others_exec,
                  fs::perm_options::add);
  if (is_root() && chown(directory.c_str(), nobody, nobody) != 0)
    throw std::system_error(errno, std::generic_category(), "chown");
}

Launch Cluster::launch(int rank_count, const Words& arguments) const {
  Words words;
  if (is_root()) {
    words = {"setpriv", fmt::format("--reuid={}", nobody), fmt::format("--regid={}", nobody),
             "--clear-groups"};
  }
  words.insert(words.end(), {FEMISH_MPIRUN, "-n", std::to_string(rank_count), "./femish-mpi"});
  words.insert(words.end(), arguments.begin(), arguments.end());
  return {.arguments = {words.begin() + 1, words.end()},
          .environment = {{"TMPDIR", workspace_->directory()},
                          {"OPENBLAS_NUM_THREADS", "1"},
                          {"OMPI_MCA_pml", "ob1"},
                          {"OMPI_MCA_btl", "self,vader"},
                          {"OMPI_MCA_btl_vader_single_copy_mechanism", "none"},
                          {"OMPI_MCA_osc", "sm,pt2pt"},
                          {"OMPI_MCA_oob_tcp_if_include", "lo"},
                          {"OMPI_MCA_plm", "isolated"},
                          // There may be more ranks than cores, and other tests beside them.
                          {"OMPI_MCA_rmaps_base_oversubscribe", "1"},
                          {"OMPI_MCA_hwloc_base_binding_policy", "none"},
                          {"OMPI_MCA_mpi_yield_when_idle", "1"}},
          .program = words.front()};
}

Outcome Cluster::script(int rank_count, std::string_view text, Words flags) const {
  workspace_->write("test.com", text);
  flags.insert(flags.begin(), {"test.com", "--quiet"});
  return workspace_->run(launch(rank_count, flags));
}

Outcome Cluster::pipe(int rank_count, std::string_view lines, Words flags) const {
  flags.emplace_back("--quiet");
  Launch piped = launch(rank_count, flags);
  piped.input = lines;
  return workspace_->run(piped);
}

Verdict lists_the_same(const Outcome& found, const Outcome& serial) {
  for (const Outcome* outcome : {&serial, &found}) {
    if (!succeeded(*outcome)) return succeeded(*outcome);
  }
  const auto values = listed_values(found.out);
  const auto expected = listed_values(serial.out);
  if (expected.empty() || values.size() != expected.size())
    return refusal(fmt::format("found:\n{}expected:\n{}", found.out, serial.out));
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].first == expected[i].first && agrees(values[i].second, expected[i].second))
      continue;
    return refusal(fmt::format("value {}:{} = {}, but in the serial run{} = {}\n{}", i + 1,
                               values[i].first, values[i].second, expected[i].first,
                               expected[i].second, found.out));
  }
  return true;
}

}  // namespace femish::testing
