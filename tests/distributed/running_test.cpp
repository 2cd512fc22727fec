// How a job of several ranks starts, speaks and ends.

#include <boost/test/unit_test.hpp>
#include <csignal>
#include <functional>
#include <thread>

#include "distributed/cluster.hpp"
#include "support/problems.hpp"

using namespace femish::testing;

namespace {

const std::string square = mesh("rectangle size 1,1 cells 10,10") + unit_source;

std::size_t occurrences(std::string_view text, std::string_view part) {
  std::size_t count = 0;
  for (auto place = text.find(part); place != text.npos; place = text.find(part, place + 1))
    ++count;
  return count;
}

// What comes before mpirun's own remarks.
std::string own_errors(const Outcome& outcome) {
  return outcome.err.substr(0, outcome.err.find("------"));
}

// The solve can never converge, so only the signal ends it.
Outcome interrupt_solve(const Cluster& cluster, const std::function<void(pid_t)>& interrupt) {
  const Workspace& files = cluster.workspace();
  files.write("test.com", "set capacity grow\n" + mesh("line size 1 cells 3000") + unit_source +
                              "eval {\nfem solve\n};\nprint \"went on\\n\";\n");
  const Launch launch = cluster.launch(
      2, {"test.com", "--quiet", "-ksp_type", "richardson", "-ksp_richardson_scale", "1e-12",
          "-pc_type", "none", "-ksp_max_it", "2000000000", "-ksp_monitor", ":progress"});
  const pid_t job = files.start(launch, "/dev/null", ".stdout", ".stderr");
  for (int wait = 0; wait < 6000 && (!files.exists("progress") || files.read("progress").empty());
       ++wait)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  interrupt(job);
  Outcome outcome = wait_for(job);
  outcome.out = files.read(".stdout");
  outcome.err = files.read(".stderr");
  return outcome;
}

pid_t last_child(pid_t parent) {
  const std::string id = std::to_string(parent);
  return static_cast<pid_t>(
      numbers_in(read_file("/proc/" + id + "/task/" + id + "/children")).at(1));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(running_test)

BOOST_AUTO_TEST_CASE(a_script_speaks_and_acts_once) {
  if (!has_mpi()) return;
  const Cluster cluster;
  const Outcome outcome = cluster.script(3, square + R"(
system("echo visit >> visits; mkdir inner");
print "hello\n";
fem define equation;c elasticity nonsense
fem define parameters;w;kept required
chdir "inner";
rename "../kept.ippara", "moved.ippara";
fem define parameters;r;moved
exit 7;
)");
  BOOST_TEST(outcome.status == 7);
  BOOST_TEST(cluster.workspace().read("visits") == "visit\n");
  for (const char* once : {"hello", "plane_stress is assumed", "File heading"})
    BOOST_TEST(occurrences(outcome.out, once) == 1U);
  BOOST_TEST(occurrences(outcome.err, "Unknown option") == 1U);
  BOOST_TEST(omits(outcome.err, "Error"));
}

BOOST_AUTO_TEST_CASE(an_error_on_the_last_rank_reads_as_in_femish) {
  if (!has_mpi()) return;
  const std::string script =
      square + "fem define material;c source \"sqrt(0.95-y)\"\nfem solve\nprint \"went on\\n\";\n";
  const Outcome outcome = Cluster().script(3, script);
  BOOST_TEST(failed_with(outcome, "test.com:6: fem solve"));
  BOOST_TEST(own_errors(outcome) == Workspace().script(script).err);
  BOOST_TEST(omits(outcome.out, "went on"));
}

BOOST_AUTO_TEST_CASE(a_failure_on_one_rank_changes_no_rank) {
  if (!has_mpi()) return;
  const Outcome outcome = Cluster().pipe(3, square + R"perl(
fem define initial;c fix "1/(1-y)" nodes xmin
fem change nodes map "2*x" "y/(1-y)"
fem group nodes where "x > 5" as xmin
fem solve
fem list solution
fem evaluate reactions nodes xmin
)perl");
  BOOST_TEST(occurrences(outcome.err, "Error: ") == 3U);
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(agree(outcome.numbers("max u"), {square_10_peak}, 1e-7));
  BOOST_TEST(outcome.number("reaction") < -0.25);
}

BOOST_AUTO_TEST_CASE(bad_models_get_the_errors_of_femish) {
  if (!has_mpi()) return;
  const std::string lines =
      mesh("box size 1,1,1 cells 20,20,20") + mesh("box size 3,1,1 cells 6,2,2") + R"(
fem solve
fem define equation;c poisson
fem list solution
fem solve
fem define initial;c fix 0 nodes xmim
fem define initial;c fix 0 nodes 9..1
fem define equation;c elasticity
fem define material;c young 1 poisson_ratio 0.3
fem define initial;c fix 0 nodes 1..7
fem solve
fem define initial;c fix 0 nodes 63
fem solve
fem evaluate solution at 4,0,0
)";
  const Outcome outcome = Cluster().pipe(3, lines);
  BOOST_TEST(occurrences(outcome.err, "Error: ") == 8U);
  BOOST_TEST(own_errors(outcome) == Workspace().pipe(lines).err);
}

BOOST_AUTO_TEST_CASE(faults_that_span_ranks_are_found) {
  if (!has_mpi()) return;
  const Outcome outcome = Cluster().pipe(3, mesh("rectangle size 4,1 cells 12,2 hole 3,3,1,2") + R"(
fem define equation;c poisson
fem define initial;c fix 0 nodes xmin
fem solve
fem define initial;c fix 0 nodes 40
fem define initial;c fix 0 nodes xmax
fem change nodes translate by -1,0 nodes 26
fem solve
)");
  BOOST_TEST(failed_with(outcome, "The piece has 30 nodes, among them node 4."));
  BOOST_TEST(failed_with(outcome, "Node 40 is not defined"));
  BOOST_TEST(failed_with(outcome, "Warning: Elements 11, 22 are inverted"));
  BOOST_TEST(failed_with(outcome, "Error: >>Elements 11, 22 are inverted"));
}

BOOST_AUTO_TEST_CASE(the_rest_says_that_it_is_not_distributed) {
  if (!has_mpi()) return;
  const Words refused{
      "fem define equation;c diffusion",
      "fem define equation;c modal",
      "fem define equation;c finite_elasticity",
      "fem refine",
      "fem list nodes",
      "fem list matrix",
      "fem fit",
      "fem define initial;w;saved",
      "fem define initial;c flux 1 faces 3",
      "fem change nodes centre",
      "fem define solve;c method profile\nfem solve",
      mesh("line size 1 cells 4 space 2") + "fem define equation;c helmholtz\nfem solve"};
  std::string lines = square;
  for (const std::string& line : refused) lines += line + "\n";
  const Outcome outcome = Cluster().pipe(2, lines);
  BOOST_TEST(failed_with(outcome, "--whole-mesh"));
  BOOST_TEST(occurrences(outcome.err, "Error: ") == refused.size());
  BOOST_TEST(occurrences(outcome.err, " is not distributed>") == refused.size());
}

BOOST_AUTO_TEST_CASE(options_reach_petsc) {
  if (!has_mpi()) return;
  const Cluster cluster;
  const std::string script = square + solve_and_list;
  const Outcome jacobi = cluster.script(
      2, script,
      {"-pc_type", "jacobi", "-ksp_converged_reason", "-ksp_rtol", "1e-13", "-ksp_tpye", "cg"});
  BOOST_TEST(mentions(jacobi.out, "81 unknowns with PETSc's cg and jacobi on 2 ranks"));
  BOOST_TEST(mentions(jacobi.out, "CONVERGED_RTOL"));
  BOOST_TEST(jacobi.number("residual") <= 1e-13);
  BOOST_TEST(jacobi.err == "Warning: PETSc made no use of the option -ksp_tpye\n");

  BOOST_TEST(failed_with(cluster.script(2, script, {"-pc_type", "nonsense"}), "PETSc failed"));
  BOOST_TEST(failed_with(cluster.script(2, script, {"-ksp_max_it", "1"}), "did not converge"));

  // The script is not the file for a monitor to write.
  const Outcome monitored = cluster.workspace().run(cluster.launch(2, {"-ksp_monitor", "test"}));
  BOOST_TEST(mentions(monitored.out, "KSP Residual norm"));
  BOOST_TEST(cluster.workspace().read("test.com") == script);
}

BOOST_AUTO_TEST_CASE(the_script_chooses_the_method_and_tolerance) {
  if (!has_mpi()) return;
  std::string script = square;
  for (const std::string options : {"method direct", "method gmres", "tolerance 1e-19"})
    script.append("fem define solve;c ").append(options).append("\n").append(solve_and_list);
  const Outcome outcome = Cluster().script(2, script);
  BOOST_TEST(outcome.status == 0);
  BOOST_TEST(agree(outcome.numbers("max u"), Vector(3, square_10_peak), 1e-7));
  BOOST_TEST(mentions(outcome.out, "PETSc's cholesky"));
  BOOST_TEST(mentions(outcome.out, "PETSc's gmres and"));
  BOOST_TEST(occurrences(outcome.err, "Warning: Rounding keeps the residual") == 1U);
}

BOOST_AUTO_TEST_CASE(an_interrupt_on_one_rank_ends_all) {
  if (!has_mpi()) return;
  const Outcome outcome =
      interrupt_solve(Cluster(), [](pid_t job) { kill(last_child(job), SIGINT); });
  BOOST_TEST(failed_with(outcome, "Error: >>Interrupted>SOLVE_SYSTEM>SOLVE"));
  BOOST_TEST(occurrences(outcome.err, "Error: ") == 1U);
  BOOST_TEST(omits(outcome.out, "went on"));
}

BOOST_AUTO_TEST_CASE(interrupting_mpirun_ends_all) {
  if (!has_mpi()) return;
  const Outcome outcome = interrupt_solve(Cluster(), [](pid_t job) { kill(job, SIGINT); });
  BOOST_TEST(outcome.status == 1);
  BOOST_TEST(omits(outcome.out, "went on"));
  BOOST_TEST(mentions(outcome.err, "Error: >>Interrupted"));
}

BOOST_AUTO_TEST_CASE(the_manuals_commands_run) {
  if (!has_mpi()) return;
  const Cluster cluster;
  const std::string script = "examples/poisson/poisson.com";
  cluster.workspace().write(script, read_file(FEMISH_SOURCE_DIR "/" + script));
  const std::string start = "mpirun -n 3 build/femish-mpi ";
  int count = 0;
  for (const std::string& line : split(read_file(FEMISH_SOURCE_DIR "/docs/distributed.md"), '\n')) {
    if (!line.starts_with(start)) continue;
    const Outcome outcome =
        cluster.workspace().run(cluster.launch(3, split(line.substr(start.size()), ' ')));
    BOOST_TEST(succeeded(outcome));
    BOOST_TEST(agree(outcome.numbers("max u"), {square_10_peak}, 1e-7));
    ++count;
  }
  BOOST_TEST(count > 0);
}

BOOST_AUTO_TEST_SUITE_END()
