#include "shell/perl/host.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "core/interrupt.hpp"

// Perl's headers come last, since they define short macros. They also rely on this order.
#define PERL_NO_GET_CONTEXT
#include <EXTERN.h>
#include <perl.h>

#include <XSUB.h>

// Perl leaves its frames by longjmp. So no object with a destructor is alive in any function here
// at a point where Perl may die or exit.

extern "C" void boot_DynaLoader(pTHX_ CV* code);  // NOLINT(readability-identifier-naming)

namespace femish {

struct PerlHost::State {
  Callbacks callbacks;
  PerlInterpreter* perl = nullptr;
  std::optional<int> exit_status;
  bool exit_is_pending = false;
  Failure last_death;
  int depth = 0;
};

namespace {

// What translated commands call; see substitution.cpp.
constexpr const char* prelude = R"perl(
sub femish::evaluate { eval shift; die $@ if ref $@ or $@ ne '' }
package femish;
$| = 1;
$SIG{__DIE__} = \&note_death;

sub command {
  my ($file, $line, $source, @pieces) = @_;
  local $@;
  execute($file, $line, join '', @pieces) or die qq(Error in cmiss command "$source".\n);
}

sub cmiss::cmiss { local $@; execute((caller)[1, 2], join ' ', @_) }

sub word {
  my ($value, $was_quoted) = @_;
  length $value && ($was_quoted || $value =~ /[ \t;]/) ? qq("$value") : $value;
}

sub long_range {
  local $^W;
  $_[1] - $_[0] > 1e6 && sprintf '%.0f..%.0f', int $_[0], int $_[1];
}

sub interpolated {
  my ($name, @values) = @_;
  warning(sprintf "%s is undefined, and adds nothing to the command\n%s:%d", $name, (caller)[1, 2])
    if grep { !defined } @values;
  join ',', map { $_ // '' } @values;
}

sub on_warning {
  my ($warning) = @_;
  die $warning if $warning =~ /isn't numeric/;
  return warn $warning unless $warning =~ /uninitialized value( \$\S+)?/;
  my $name = ($1 // '') =~ s/\$(cmiss)?::/\$/r;
  die sprintf "Undefined variable%s referenced in command at %s line %d.\n", $name, (caller)[1, 2];
}

sub meant_text { $@ =~ /isn't numeric|^Undefined subroutine/ or die $@ }
)perl";

PerlHost::State& state_of(CV* code) {
  return *static_cast<PerlHost::State*>(CvXSUBANY(code).any_ptr);
}

// A script may test $! after a command.
template <class Call>
void keeping_errno(Call call) noexcept {
  const int saved = errno;
  call();
  errno = saved;
}

void execute(pTHX_ CV* code) {
  dXSARGS;
  if (items != 3) croak_xs_usage(code, "file, line, command");
  PerlHost::State& state = state_of(code);
  const char* file = SvPV_nolen(ST(0));
  const auto line = static_cast<int>(SvIV(ST(1)));
  const char* command = SvPV_nolen(ST(2));
  bool succeeded = false;
  keeping_errno([&] { succeeded = state.callbacks.execute(file, line, command); });
  if (std::exchange(state.exit_is_pending, false)) my_exit(*state.exit_status);
  ST(0) = boolSV(succeeded);
  XSRETURN(1);
}

void reach_statement(pTHX_ CV* code) {
  dXSARGS;
  if (items != 1) croak_xs_usage(code, "line");
  const auto line = static_cast<int>(SvIV(ST(0)));
  keeping_errno([&] { state_of(code).callbacks.reach_statement(line); });
  XSRETURN_EMPTY;
}

void warning(pTHX_ CV* code) {
  dXSARGS;
  if (items != 1) croak_xs_usage(code, "text");
  const char* text = SvPV_nolen(ST(0));
  keeping_errno([&] { state_of(code).callbacks.give_warning(text); });
  XSRETURN_EMPTY;
}

// A message that ends in a newline does not say where it came from, so the place is noted here.
void note_death(pTHX_ CV* code) {
  dXSARGS;
  PERL_UNUSED_VAR(items);
  if (const char* file = CopFILE(PL_curcop); file != nullptr && std::string_view(file) != "-e") {
    state_of(code).last_death.file = file;
    state_of(code).last_death.line = static_cast<int>(CopLINE(PL_curcop));
  }
  XSRETURN_EMPTY;
}

void load_extensions(pTHX) { newXS("DynaLoader::boot_DynaLoader", boot_DynaLoader, __FILE__); }

// Perl calls this between operations while a signal is pending. After Ctrl-C it stays pending, so
// that no `eval` can swallow it.
void at_safe_point(pTHX) {
  if (interrupt_requested()) Perl_croak(aTHX_ "Interrupted\n");
  PL_sig_pending = 0;
  if (PL_psig_pend != nullptr) Perl_despatch_signals(aTHX);
}

void on_interrupt(int /*signal*/) {
  request_interrupt();
  dTHXa(PL_curinterp);
  PL_sig_pending = 1;
}

void handle_interrupts(void (*handler)(int)) {
  struct sigaction action {};  // without SA_RESTART, so that `sleep` and reads return
  action.sa_handler = handler;
  sigaction(SIGINT, &action, nullptr);
}

// False if the code left by `exit`. A stack of its own keeps `last` and `goto` within the code.
bool call_evaluate(pTHX_ const std::string& code) {
  dJMPENV;
  int jump = 0;
  JMPENV_PUSH(jump);
  if (jump == 0) {
    dSP;
    PUSHSTACKi(PERLSI_UNKNOWN);
    ENTER;
    SAVETMPS;
    PUSHMARK(SP);
    mXPUSHs(newSVpvn(code.data(), code.size()));
    PUTBACK;
    call_pv("femish::evaluate", G_VOID | G_DISCARD | G_EVAL);
    FREETMPS;
    LEAVE;
    POPSTACK;
  }
  JMPENV_POP;
  return jump == 0;
}

}  // namespace

PerlHost::PerlHost(Callbacks callbacks, const std::vector<std::string>& arguments)
    : state_(std::make_unique<State>(State{std::move(callbacks)})) {
  setenv("PERL_BADLANG", "0", /*replace=*/0);  // femish's output does not depend on the locale
  std::array<char*, 4> line{const_cast<char*>("femish"), const_cast<char*>("-e"),
                            const_cast<char*>(prelude), nullptr};
  int count = 3;
  char** words = line.data();
  char** environment = environ;
  PERL_SYS_INIT3(&count, &words, &environment);
  state_->perl = perl_alloc();
  dTHXa(state_->perl);
  perl_construct(aTHX);
  PL_exit_flags |= PERL_EXIT_DESTRUCT_END;
  PL_origalen = 1;  // setting $0 must not write over `line`
  if (perl_parse(aTHX_ load_extensions, count, words, nullptr) != 0) {
    throw std::runtime_error("Perl did not start; check PERL5OPT and PERL5LIB");
  }
  const auto define = [&](const char* name, XSUBADDR_t function) {
    CvXSUBANY(newXS(name, function, __FILE__)).any_ptr = state_.get();
  };
  define("femish::execute", execute);
  define("femish::reach", reach_statement);
  define("femish::warning", warning);
  define("femish::note_death", note_death);
  perl_run(aTHX);

  for (const std::string& argument : arguments) {
    av_push(get_av("ARGV", GV_ADD), newSVpvn(argument.data(), argument.size()));
  }
  PL_signalhook = at_safe_point;
  handle_interrupts(on_interrupt);
}

PerlHost::~PerlHost() {
  if (state_->perl != nullptr) finish(1);
}

int PerlHost::finish(int status) {
  dTHXa(state_->perl);
  handle_interrupts(SIG_DFL);
  clear_interrupt();
  STATUS_EXIT_SET(status);
  status = perl_destruct(aTHX);
  perl_free(std::exchange(state_->perl, nullptr));
  PERL_SYS_TERM();
  return status;
}

void PerlHost::forget_end_blocks(const std::string& file) {
  dTHXa(state_->perl);
  if (PL_endav == nullptr) return;
  for (Size_t left = av_count(PL_endav); left > 0; --left) {
    SV* const block = av_shift(PL_endav);
    if (const char* origin = CvFILE(block); origin != nullptr && origin == file) {
      SvREFCNT_dec(block);
    } else {
      av_push(PL_endav, block);
    }
  }
}

std::optional<PerlHost::Failure> PerlHost::evaluate(const std::string& code) {
  dTHXa(state_->perl);
  const I32 scopes = PL_scopestack_ix;
  ++state_->depth;
  const bool returned = call_evaluate(aTHX_ "package cmiss;\n" + code);
  --state_->depth;
  if (!returned) {
    // Perl has unwound every script. Any callbacks under way must return before it can go on.
    exit(STATUS_EXIT);
    while (state_->depth == 0 && PL_scopestack_ix > scopes) LEAVE;
    return std::nullopt;
  }
  if (!SvROK(ERRSV) && !SvTRUE(ERRSV)) return std::nullopt;
  Failure failure = std::exchange(state_->last_death, {});
  failure.message = SvPV_nolen(ERRSV);
  return failure;
}

void PerlHost::set_variable(const std::string& name, const std::string& value) {
  dTHXa(state_->perl);
  sv_setpvn(get_sv((name == "0" ? name : "cmiss::" + name).c_str(), GV_ADD), value.data(),
            value.size());
}

void PerlHost::exit(int status) {
  state_->exit_status = status;
  state_->exit_is_pending = state_->depth > 0;
}

std::optional<int> PerlHost::exit_status() const { return state_->exit_status; }

}  // namespace femish
