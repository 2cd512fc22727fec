#include "distributed/petsc.hpp"

#include <fmt/core.h>
#include <petscksp.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "core/interrupt.hpp"
#include "core/text/text.hpp"
#include "solvers/residual.hpp"

namespace femish::distributed {
namespace {

static_assert(std::is_same_v<PetscScalar, double>, "femish needs PETSc with real doubles");

#ifdef PETSC_HAVE_HYPRE
constexpr bool has_hypre = true;
#else
constexpr bool has_hypre = false;
#endif

// Its own defaults make coarse levels that are far too dense in 3-D.
constexpr std::array<std::pair<const char*, const char*>, 7> boomeramg_settings{{
    {"coarsen_type", "HMIS"},
    {"interp_type", "ext+i"},
    {"P_max", "4"},
    {"agg_nl", "1"},
    {"no_CF", "true"},
    {"relax_type_down", "l1-Gauss-Seidel"},
    {"relax_type_up", "backward-l1-Gauss-Seidel"},
}};

template <class Handle, PetscErrorCode (*Destroy)(Handle*)>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  ~Owned() { Destroy(&handle_); }

  operator Handle() const { return handle_; }
  Handle* place() { return &handle_; }

 private:
  Handle handle_ = nullptr;
};

using Vector = Owned<Vec, VecDestroy>;

// The details of an error are const in later releases of PETSc, and not in earlier ones.
template <class Text>
Text* null_details(PetscErrorCode (* /*describe*/)(PetscErrorCode, const char**, Text**)) {
  return nullptr;
}

// Turns PETSc's status into an Error.
struct Checker {
  const Team& team;

  void operator()(PetscErrorCode status) const {
    if (status == 0) return;
    const char* kind = nullptr;
    auto* details = null_details(PetscErrorMessage);
    PetscErrorMessage(status, &kind, &details);
    // PETSc 3.18 reports a failed allocation with a status that it does not itself know.
    Error error = status == PETSC_ERR_MEM || kind == nullptr
                      ? Error("Out of memory").to_fix("use more ranks, on more machines")
                      : Error(fmt::format("PETSc failed: {}", trimmed(details)))
                            .because(kind)
                            .to_fix("check the options given to PETSc");
    team.meet_or_abort(error);
    throw std::move(error);
  }
};

// PETSc's own test, after one for Ctrl-C on any rank.
PetscErrorCode test_convergence(KSP solver, PetscInt iteration, PetscReal norm,
                                KSPConvergedReason* reason, void* context) {
  int stops = interrupt_requested() ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &stops, 1, MPI_INT, MPI_MAX, PETSC_COMM_WORLD);
  if (stops == 0) return KSPConvergedDefault(solver, iteration, norm, reason, context);
  *reason = KSP_DIVERGED_NULL;
  return {};
}

class Solver {
 public:
  Solver(const Team& team, Mat matrix, Algorithm algorithm, Multigrid multigrid, double tolerance)
      : check_{team}, matrix_(matrix), tolerance_(tolerance) {
    check_(KSPCreate(PETSC_COMM_WORLD, solver_.place()));
    check_(KSPSetOperators(solver_, matrix, matrix));
    check_(KSPGetPC(solver_, &preconditioner_));
    choose(algorithm, multigrid);
    void* context = nullptr;
    check_(KSPConvergedDefaultCreate(&context));
    check_(KSPSetConvergenceTest(solver_, test_convergence, context, KSPConvergedDefaultDestroy));
    check_(KSPSetTolerances(solver_, tolerance, 0, PETSC_DEFAULT, PETSC_DEFAULT));
    read_options();
    check_(KSPGetTolerances(solver_, &tolerance_, &absolute_tolerance_, nullptr, nullptr));

    KSPType method = nullptr;
    PCType kind = nullptr;
    check_(KSPGetType(solver_, &method));
    check_(PCGetType(preconditioner_, &kind));
    is_direct_ = std::string_view(method) == KSPPREONLY;
    name_ = is_direct_ ? std::string(kind) : fmt::format("{} and {}", method, kind);
    if (!has_stiff_rows()) prefer_true_residual(method);
  }

  // A method's own measure of the residual may differ from the true one, so this solves for
  // corrections until the true one is small enough, or stops falling. It is judged as
  // solvers/residual.hpp says.
  Convergence solve(Vec load, Vec solution) {
    Convergence result{name_};
    const double load_norm = yardstick(load);
    check_(VecZeroEntries(solution));
    if (load_norm == 0) return result;
    const double target = std::max(tolerance_, absolute_tolerance_ / load_norm);
    const Vector residual = like(load);
    const Vector correction = like(load);
    check_(VecCopy(load, residual));
    const bool is_stiff = has_stiff_rows();
    for (result.residual = is_stiff ? INFINITY : 1; result.residual > target;) {
      result.iterations +=
          reduce(residual, correction, is_stiff ? target : target / result.residual);
      check_(VecAXPY(solution, 1, correction));
      check_(MatResidual(matrix_, load, solution, residual));
      const double before = std::exchange(result.residual, norm(residual, NORM_2) / load_norm);
      if (is_stiff) {
        result.residual =
            std::min(result.residual, norm(correction, NORM_2) / norm(solution, NORM_2));
      }
      if (result.residual <= target || result.residual < before / 2) continue;
      if (!(result.residual < 0.01) || !is_rounding(residual, solution)) {
        throw failure(fmt::format("the relative residual stays at {:.2g}", result.residual));
      }
      result.is_limited_by_rounding = true;
      break;
    }
    return result;
  }

 private:
  void choose(Algorithm algorithm, Multigrid multigrid) {
    if (algorithm == Algorithm::cholesky) {
      check_(KSPSetType(solver_, KSPPREONLY));
      check_(PCSetType(preconditioner_, PCCHOLESKY));
      return check_(PCFactorSetMatSolverType(preconditioner_, MATSOLVERMUMPS));
    }
    check_(KSPSetType(solver_, algorithm == Algorithm::gmres ? KSPGMRES : KSPCG));
    const bool uses_hypre = has_hypre && multigrid == Multigrid::classical;
    check_(PCSetType(preconditioner_, uses_hypre ? PCHYPRE : PCGAMG));
  }

  bool is_given(const char* option) const {
    PetscBool answer = PETSC_FALSE;
    check_(PetscOptionsHasName(nullptr, nullptr, option, &answer));
    return answer == PETSC_TRUE;
  }

  // hypre can be tuned only through options. Ours stand in for those that the user has not given.
  void read_options() {
    std::vector<std::string> ours;
    for (const auto& [name, value] : boomeramg_settings) {
      const std::string option = fmt::format("-pc_hypre_boomeramg_{}", name);
      if (is_given(option.c_str())) continue;
      check_(PetscOptionsSetValue(nullptr, option.c_str(), value));
      ours.push_back(option);
    }
    check_(KSPSetFromOptions(solver_));
    for (const std::string& option : ours) check_(PetscOptionsClearValue(nullptr, option.c_str()));
  }

  Vector diagonal() const {
    Vector entries;
    check_(MatCreateVecs(matrix_, entries.place(), nullptr));
    check_(MatGetDiagonal(matrix_, entries));
    return entries;
  }

  double least(Vec vector) const {
    double value = 0;
    check_(VecMin(vector, nullptr, &value));
    return value;
  }

  bool has_stiff_rows() const {
    const Vector sizes = diagonal();
    return least(sizes) > 0 && norm(sizes, NORM_INFINITY) > stiff_contrast * least(sizes);
  }

  double yardstick(Vec load) const {
    const double whole = norm(load, NORM_2);
    if (!has_stiff_rows()) return whole;
    const Vector sizes = diagonal();
    const Vector softened = like(load);
    check_(VecPointwiseDivide(softened, load, sizes));
    return std::min(whole, ordinary_contrast * least(sizes) * norm(softened, NORM_2));
  }

  // Not every method can watch it. With stiff rows the preconditioned one is the better guide.
  void prefer_true_residual(std::string_view method) {
    if (is_given("-ksp_norm_type") || is_given("-ksp_pc_side")) return;
    if (method == KSPCG || method == KSPGMRES)
      check_(KSPSetNormType(solver_, KSP_NORM_UNPRECONDITIONED));
  }

  // Returns the number of iterations.
  int reduce(Vec residual, Vec correction, double factor) {
    check_(KSPSetTolerances(solver_, std::min(factor, std::max(tolerance_, 0.1)), PETSC_DEFAULT,
                            PETSC_DEFAULT, PETSC_DEFAULT));
    check_(KSPSolve(solver_, residual, correction));
    check_interrupt();
    check_.team.check();
    KSPConvergedReason reason{};
    PetscInt count = 0;
    check_(KSPGetConvergedReason(solver_, &reason));
    check_(KSPGetIterationNumber(solver_, &count));
    if (reason < 0)
      throw failure(fmt::format("{} after {} iterations", KSPConvergedReasons[reason], count));
    return is_direct_ ? 0 : static_cast<int>(count);
  }

  // Whether the solution is exact for a matrix within rounding of this one.
  bool is_rounding(Vec residual, Vec solution) const {
    double matrix_norm = 0;
    check_(MatNorm(matrix_, NORM_INFINITY, &matrix_norm));
    return norm(residual, NORM_INFINITY) <= 16 * std::numeric_limits<double>::epsilon() *
                                                matrix_norm * norm(solution, NORM_INFINITY);
  }

  Error failure(const std::string& symptom) const {
    return Error(fmt::format("PETSc's {} did not converge: {}", name_, symptom))
        .because("The matrix may be singular or nearly so, or PETSc's options may not suit it.")
        .to_fix("watch it with -ksp_monitor, or try: fem define solve;c method direct");
  }

  double norm(Vec vector, NormType type) const {
    double value = 0;
    check_(VecNorm(vector, type, &value));
    return value;
  }

  Vector like(Vec model) const {
    Vector vector;
    check_(VecDuplicate(model, vector.place()));
    return vector;
  }

  Checker check_;
  Mat matrix_;
  double tolerance_;
  double absolute_tolerance_ = 0;
  Owned<KSP, KSPDestroy> solver_;
  PC preconditioner_ = nullptr;
  std::string name_;
  bool is_direct_ = false;
};

// By modified Gram-Schmidt, which drops any mode that depends on the others.
void orthonormalise(const Team& team, std::vector<Numbers>& modes) {
  const auto product = [&](const Numbers& a, const Numbers& b) {
    return team.total(std::inner_product(a.begin(), a.end(), b.begin(), 0.0));
  };
  for (auto mode = modes.begin(); mode != modes.end();) {
    const double original = product(*mode, *mode);
    for (auto earlier = modes.begin(); earlier != mode; ++earlier) {
      const double overlap = product(*mode, *earlier);
      for (std::size_t i = 0; i < mode->size(); ++i) (*mode)[i] -= overlap * (*earlier)[i];
    }
    const double square = product(*mode, *mode);
    if (square <= 1e-20 * original) {
      mode = modes.erase(mode);
      continue;
    }
    for (double& value : *mode++) value /= std::sqrt(square);
  }
}

}  // namespace

Petsc::Petsc(std::vector<std::string> words) : words_(std::move(words)) {
  for (std::string& word : words_) pointers_.push_back(word.data());
  pointers_.push_back(nullptr);
  int count = size_of(words_);
  char** pointers = pointers_.data();
  PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr);
  if (PetscInitialize(&count, &pointers, nullptr, nullptr) != 0)
    throw Error("PETSc could not start").to_fix("check the options given to PETSc");
  PetscPushErrorHandler(PetscReturnErrorHandler, nullptr);
}

Petsc::~Petsc() { PetscFinalize(); }

std::vector<std::string> Petsc::unused_options() {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  PetscOptionsLeftGet(nullptr, &count, &names, &values);
  std::vector<std::string> unused(names, names + count);
  PetscOptionsLeftRestore(nullptr, &count, &names, &values);
  // These are read as PETSc ends.
  std::erase_if(unused, [](const std::string& name) {
    return is_among(name, "log_view options_left options_view memory_view malloc_view malloc_dump");
  });
  return unused;
}

struct SharedMatrix::State {
  Checker check;
  int block_size;
  Owned<Mat, MatDestroy> matrix;
  std::vector<PetscInt> rows;  // PetscInt may be wider than Index
  std::vector<PetscInt> columns;

  Vector vector_on(std::span<const double> values) const {
    Vector vector;
    check(VecCreateMPIWithArray(PETSC_COMM_WORLD, block_size, size_of(values), PETSC_DECIDE,
                                values.data(), vector.place()));
    return vector;
  }
};

SharedMatrix::SharedMatrix(const Team& team, int block_size, std::span<const Index> own_counts,
                           std::span<const Index> other_counts)
    : state_(new State{{team}, block_size}) {
  const std::vector<PetscInt> own(own_counts.begin(), own_counts.end());
  const std::vector<PetscInt> others(other_counts.begin(), other_counts.end());
  const double entries = std::accumulate(own.begin(), own.end(), 0.0) * block_size * block_size;
  if (entries > std::numeric_limits<PetscInt>::max()) {
    throw Error(
        fmt::format("One rank would store {:.0f} entries, more than PETSc can count", entries))
        .to_fix("use more ranks");
  }
  team.check();

  const Checker& check = state_->check;
  const PetscInt rows = size_of(own) * block_size;
  check(MatCreate(PETSC_COMM_WORLD, state_->matrix.place()));
  Mat matrix = state_->matrix;
  check(MatSetSizes(matrix, rows, rows, PETSC_DETERMINE, PETSC_DETERMINE));
  check(MatSetBlockSize(matrix, block_size));
  check(MatSetType(matrix, MATAIJ));
  check(MatSetFromOptions(matrix));
  check(MatXAIJSetPreallocation(matrix, block_size, own.data(), others.data(), own.data(),
                                others.data()));
  check(MatSetOption(matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
}

SharedMatrix::~SharedMatrix() = default;

void SharedMatrix::add_blocks(std::span<const Index> rows, std::span<const Index> columns,
                              std::span<const double> values) {
  state_->rows.assign(rows.begin(), rows.end());
  state_->columns.assign(columns.begin(), columns.end());
  state_->check(MatSetValuesBlocked(state_->matrix, size_of(rows), state_->rows.data(),
                                    size_of(columns), state_->columns.data(), values.data(),
                                    ADD_VALUES));
}

void SharedMatrix::finish(std::vector<Numbers> modes) {
  const Checker& check = state_->check;
  Mat matrix = state_->matrix;
  orthonormalise(check.team, modes);
  check.team.check();
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  check(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));

  std::vector<Vector> vectors(modes.size());
  for (std::size_t i = 0; i < modes.size(); ++i) {
    check(MatCreateVecs(matrix, vectors[i].place(), nullptr));
    check(VecCopy(state_->vector_on(modes[i]), vectors[i]));
  }
  const std::vector<Vec> handles(vectors.begin(), vectors.end());
  Owned<MatNullSpace, MatNullSpaceDestroy> space;
  check(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, size_of(handles), handles.data(),
                           space.place()));
  check(MatSetNearNullSpace(matrix, space));
}

Convergence SharedMatrix::solve(std::span<const double> load, std::span<double> solution,
                                Algorithm algorithm, Multigrid multigrid, double tolerance) const {
  state_->check.team.check();
  Solver solver(state_->check.team, state_->matrix, algorithm, multigrid, tolerance);
  return solver.solve(state_->vector_on(load), state_->vector_on(solution));
}

}  // namespace femish::distributed
