# Looks for everything before it complains, so that one message names all that is missing.
set(missing_packages "")

macro(find_cmake_package name debian_package)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND missing_packages ${debian_package})
  endif()
endmacro()

# Makes the target NAME from a library that is all headers, and ships no CMake package.
macro(import_headers name header debian_package)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES suitesparse)
  add_library(${name} INTERFACE IMPORTED)
  target_include_directories(${name} INTERFACE ${${name}_INCLUDE_DIR})
  if(NOT ${name}_INCLUDE_DIR)
    list(APPEND missing_packages ${debian_package})
  endif()
endmacro()

# The same for one that must also be linked.
macro(import_library name header library debian_package)
  import_headers(${name} ${header} ${debian_package})
  find_library(${name}_LIBRARY ${library})
  target_link_libraries(${name} INTERFACE ${${name}_LIBRARY})
  if(NOT ${name}_LIBRARY)
    list(APPEND missing_packages ${debian_package})
  endif()
endmacro()

find_cmake_package(Boost libboost-dev 1.74 CONFIG)
find_cmake_package(Eigen3 libeigen3-dev 3.4 CONFIG)
find_cmake_package(fmt libfmt-dev)
find_cmake_package(OpenMP libomp-dev)
find_cmake_package(ZLIB zlib1g-dev)
if(BUILD_TESTING)
  find_cmake_package(boost_unit_test_framework libboost-test-dev CONFIG)
endif()

import_library(CHOLMOD cholmod.h cholmod libsuitesparse-dev)
import_library(UMFPACK umfpack.h umfpack libsuitesparse-dev)
import_library(SuiteSparseConfig SuiteSparse_config.h suitesparseconfig libsuitesparse-dev)
import_library(METIS metis.h metis libmetis-dev)
import_library(OpenBLAS openblas_config.h openblas libopenblas-dev)
import_library(muParser muParser.h muparser libmuparser-dev)
import_library(Readline readline/readline.h readline libreadline-dev)
import_headers(Cairo cairo/cairo-svg.h libcairo2-dev)
import_headers(Spectra Spectra/SymGEigsShiftSolver.h libspectra-dev)
# Without GMP, CGAL does its rare exact arithmetic itself, and links to nothing.
import_headers(CGAL CGAL/Delaunay_mesher_2.h libcgal-dev)

# Code that embeds Perl must be compiled with the definitions that libperl was.
find_program(PERL perl)
execute_process(COMMAND ${PERL} -MConfig -e [[print "$Config{archlibexp}/CORE"]]
                OUTPUT_VARIABLE perl_headers)
execute_process(COMMAND ${PERL} -MConfig -e [[print join chr(59), $Config{ccflags} =~ /-D(\S+)/g]]
                OUTPUT_VARIABLE perl_definitions)
find_path(Perl_INCLUDE_DIR EXTERN.h HINTS ${perl_headers})
import_library(Perl EXTERN.h perl libperl-dev)
target_compile_definitions(Perl INTERFACE ${perl_definitions})

if(missing_packages)
  list(REMOVE_DUPLICATES missing_packages)
  list(JOIN missing_packages " " missing_packages)
  message(FATAL_ERROR "Some libraries are missing. Run ./build.sh, or on Debian and Ubuntu:\n"
                      "  apt-get install ${missing_packages}")
endif()
