#include "shell/perl/host.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "core/interrupt.hpp"
#include "core/termination.hpp"
#include "core/text/text.hpp"
#include "shell/perl/signals.hpp"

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
  std::string module_directory;
};

namespace {

// What translated commands call; see substitution.cpp.
constexpr const char* prelude = R"perl(
sub femish::evaluate { eval shift; die $@ if ref $@ or $@ ne '' }
package femish;
$| = 1;
push @INC, '.';  # as in the Perl that cm has
$SIG{__DIE__} = \&note_death;

sub command {
  my ($file, $line, $source, @pieces) = @_;
  local $@;
  my $text = join '', @pieces;
  doubt_commas($file, $line, $source, $text);
  execute($file, $line, $text) or die qq(Error in cmiss command "$source".\n);
}

sub cmiss::cmiss {
  local $@;
  my @place = (caller)[1, 2];
  doubt_commas(@place, $call // '', "@_");
  execute(@place, join ' ', @_);
}

# A command's own numbers are written with a point, but one that is text already may have a comma.
sub doubt_commas {
  my ($file, $line, $source, $text) = @_;
  return unless $INC{'locale.pm'} && $text =~ tr/,// > $source =~ tr/,// && $source !~ /@|\.\./;
  return unless $text =~ /\d,\d/ && eval 'use locale; sprintf("%g", 0.5) ne "0.5"';
  warning(qq(A comma in "$text" may be the locale's decimal mark, but it separates values\n)
    . "$file:$line\nTo fix: give the command numbers, or make the text under: no locale");
}

sub word {
  my ($value, $was_quoted, $is_qualifier) = @_;
  return $value unless length $value;
  return $value unless $was_quoted || $value =~ /[ \t;]/ || $is_qualifier && $value =~ /^[#!]|^[^"]*=/;
  '"' . $value =~ s/"/""/gr . '"';
}

sub base { defined $_[0] && $_[0] =~ /^-[\d.]+(e[-+]?\d+)?$/i ? "($_[0])" : $_[0] }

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

sub meant_text {
  return 1 if $@ =~ /isn't numeric|^Undefined subroutine/;
  abandon($source);
  die $@;
}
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

template <auto Callback>
void pass_text(pTHX_ CV* code) {
  dXSARGS;
  if (items != 1) croak_xs_usage(code, "text");
  const char* text = SvPV_nolen(ST(0));
  keeping_errno([&] { (state_of(code).callbacks.*Callback)(text); });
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

// Where a script gives a signal back, as at the end of a `local $SIG{INT}`, Perl restores the
// default action. So each change to these elements of %SIG is followed by a claim.
template <auto Change>
int change_handler(pTHX_ SV* element, MAGIC* magic) {
  const int result = (PL_vtbl_sigelem.*Change)(aTHX_ element, magic);
  claim_signals(on_interrupt);
  return result;
}

void watch_handlers(pTHX) {
  static MGVTBL watching{.svt_get = PL_vtbl_sigelem.svt_get,
                         .svt_set = change_handler<&MGVTBL::svt_set>,
                         .svt_clear = change_handler<&MGVTBL::svt_clear>};
  for (const std::string_view name : split(claimed_signal_names)) {
    SV* const element =
        *hv_fetch(get_hv("SIG", GV_ADD), name.data(), static_cast<I32>(name.size()), 1);
    if (MAGIC* const magic = mg_find(element, PERL_MAGIC_sigelem)) magic->mg_virtual = &watching;
  }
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
  define("femish::warning", pass_text<&Callbacks::give_warning>);
  define("femish::abandon", pass_text<&Callbacks::abandon>);
  define("femish::note_death", note_death);
  perl_run(aTHX);

  for (const std::string& argument : arguments) {
    av_push(get_av("ARGV", GV_ADD), newSVpvn(argument.data(), argument.size()));
  }
  PL_signalhook = at_safe_point;
  std::signal(SIGINT, SIG_DFL);  // a shell starts background jobs with it ignored
  claim_signals(on_interrupt);
  watch_handlers(aTHX);
  prepare_threads_for_forks();
}

PerlHost::~PerlHost() {
  if (state_->perl != nullptr) finish(1);
}

int PerlHost::finish(int status) {
  dTHXa(state_->perl);
  std::signal(SIGINT, terminate_by);
  const bool was_interrupted = interrupt_requested();
  clear_interrupt();
  STATUS_EXIT_SET(status);
  status = perl_destruct(aTHX);
  perl_free(std::exchange(state_->perl, nullptr));
  PERL_SYS_TERM();
  std::signal(SIGINT, terminate_by);
  if (was_interrupted) request_interrupt();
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
  claim_signals(on_interrupt);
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

void PerlHost::set_variable(const std::string& name, const std::optional<std::string>& value) {
  dTHXa(state_->perl);
  SV* const variable = get_sv((name == "0" ? name : "cmiss::" + name).c_str(), GV_ADD);
  if (value) {
    sv_setpvn(variable, value->data(), value->size());
  } else {
    sv_set_undef(variable);
  }
}

void PerlHost::seek_modules_in(const std::string& directory) {
  dTHXa(state_->perl);
  std::error_code failure;
  const std::string path = std::filesystem::absolute(directory + ".", failure).parent_path();
  const std::string earlier = std::exchange(state_->module_directory, path);
  AV* const places = get_av("INC", GV_ADD);
  for (SSize_t i = av_top_index(places); i >= 0; --i) {
    SV** const place = av_fetch(places, i, 0);
    if (place != nullptr && SvPOK(*place) && SvPV_nolen(*place) == earlier)
      return sv_setpv(*place, path.c_str());
  }
  av_push(places, newSVpv(path.c_str(), 0));
}

void PerlHost::exit(int status) {
  state_->exit_status = status;
  state_->exit_is_pending = state_->depth > 0;
}

std::optional<int> PerlHost::exit_status() const { return state_->exit_status; }

}  // namespace femish
