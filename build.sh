#!/usr/bin/env bash
# Builds, runs, tests and benchmarks femish, first installing any Debian package that is missing.
set -euo pipefail

root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
build=${FEMISH_BUILD_DIR:-$root/build}
build_packages=(g++ cmake ninja-build ccache libboost-dev libboost-test-dev libreadline-dev perl
  libperl-dev libsuitesparse-dev libopenblas-dev libmetis-dev libfmt-dev libmuparser-dev
  libcgal-dev libeigen3-dev libspectra-dev libcairo2-dev fonts-dejavu-core zlib1g-dev)
test_packages=(python3-meshio gmsh locales)

# So that ccache serves one checkout with what it compiled for another.
export CCACHE_BASEDIR=$root CCACHE_NOHASHDIR=1

usage() {
  cat <<'END'
Usage: ./build.sh                            build build/femish
       ./build.sh run FILE.com [FLAG]...     build it, and run the script FILE.com
       ./build.sh test [CTEST_FLAG]...       build and run the tests
       ./build.sh bench [NAME]...            build and run the benchmarks in tests/bench
       ./build.sh mpi                        build build/femish-mpi too, with PETSc
       ./build.sh package                    make the Debian packages, in build/
       ./build.sh configure [CMAKE_FLAG]...  only set up the build directory
       ./build.sh install [PACKAGE]...       only install what the tests need, and these

FEMISH_BUILD_DIR names a directory to use in place of build/.
END
}

fail() {
  echo "build.sh: $*" >&2
  exit 1
}

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

install_missing() {
  has_apt || return 0
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  echo "Installing the missing packages: ${missing[*]}" >&2
  local remedy="as root, run: apt-get install ${missing[*]}"
  if (($(id -u) != 0)); then
    command -v sudo >/dev/null || fail "there is no sudo; $remedy"
    as_root=(sudo)
  fi
  # One stale source fails the update, yet the install may well succeed.
  "${as_root[@]}" apt-get -qq update >&2 </dev/null || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq install --no-install-recommends "${missing[@]}" >&2 </dev/null ||
    fail "the packages were not installed; $remedy"
}

configure() {
  local log generator=()
  if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  log=$(cmake -S "$root" -B "$build" "${generator[@]}" "$@" 2>&1) && return
  echo "$log" >&2
  fail "CMake failed. femish needs what Debian calls: ${build_packages[*]};" \
    "and for the tests: ${test_packages[*]}"
}

# Progress goes to standard error, so that standard output is the script's alone.
build_targets() {
  [[ -f $build/build.ninja || -f $build/Makefile ]] || configure
  cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$@" 2>&1 </dev/null |
    sed -u -e '/Re-checking globbed directories/d' -e '/^ninja: no work to do/d' >&2
}

run_benchmarks() {
  local source name names=("${@/%/_bench}")
  if (($# == 0)); then
    for source in "$root"/tests/bench/*_bench.cpp; do names+=("$(basename "$source" .cpp)"); done
  fi
  for name in "${names[@]}"; do
    [[ -f $root/tests/bench/$name.cpp ]] || fail "there is no tests/bench/$name.cpp"
  done
  build_targets femish "${names[@]}"
  for name in "${names[@]}"; do
    printf '\n== %s\n' "$name"
    # OpenBLAS is a peer here, so let it choose its fastest kernel.
    env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE "$build/tests/$name"
  done
}

action=${1:-build}
shift || true
case $action in
  build)
    install_missing "${build_packages[@]}"
    build_targets femish
    ;;
  run)
    (($#)) || fail "name a script: ./build.sh run examples/poisson/poisson.com"
    install_missing "${build_packages[@]}"
    build_targets femish
    exec "$build/femish" -batch "$@"
    ;;
  test)
    install_missing "${build_packages[@]}" "${test_packages[@]}"
    build_targets all
    exec ctest --test-dir "$build" --output-on-failure --no-tests=error --parallel 2 "$@"
    ;;
  bench)
    install_missing "${build_packages[@]}"
    run_benchmarks "$@"
    ;;
  mpi)
    install_missing "${build_packages[@]}" pkg-config libpetsc-real-dev
    configure -DFEMISH_REQUIRE_PETSC=ON
    build_targets femish femish-mpi
    ;;
  package)
    install_missing "${build_packages[@]}" dpkg-dev file
    build_targets femish
    components=femish
    [[ -x $build/femish-mpi ]] && build_targets femish-mpi && components+=';mpi'
    cd "$build" && cpack -D CPACK_COMPONENTS_ALL="$components"
    ;;
  configure)
    install_missing "${build_packages[@]}"
    configure "$@"
    ;;
  install) install_missing "${build_packages[@]}" "${test_packages[@]}" "$@" ;;
  help | -h | --help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
