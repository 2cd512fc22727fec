find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Eigen3 3.4 REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(OpenMP REQUIRED)

# Makes the target NAME from a library that ships no CMake package.
function(import_library name header library debian_package)
  find_path(${name}_INCLUDE_DIR ${header} PATH_SUFFIXES suitesparse)
  find_library(${name}_LIBRARY ${library})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    message(FATAL_ERROR "${name} is missing: install ${debian_package}, or run ./build.sh")
  endif()
  add_library(${name} UNKNOWN IMPORTED)
  set_target_properties(${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                                           INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()

import_library(CHOLMOD cholmod.h cholmod libsuitesparse-dev)
import_library(UMFPACK umfpack.h umfpack libsuitesparse-dev)
import_library(METIS metis.h metis libmetis-dev)
import_library(OpenBLAS openblas_config.h openblas libopenblas-dev)
import_library(muParser muParser.h muparser libmuparser-dev)
import_library(Readline readline/readline.h readline libreadline-dev)

# The same for one that is all headers.
function(import_headers name header debian_package)
  find_path(${name}_INCLUDE_DIR ${header})
  if(NOT ${name}_INCLUDE_DIR)
    message(FATAL_ERROR "${name} is missing: install ${debian_package}, or run ./build.sh")
  endif()
  add_library(${name} INTERFACE IMPORTED)
  set_target_properties(${name} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endfunction()

# Without GMP, CGAL does its rare exact arithmetic itself, and links to nothing.
import_headers(CGAL CGAL/Delaunay_mesher_2.h libcgal-dev)
import_headers(Spectra Spectra/SymGEigsShiftSolver.h libspectra-dev)

# Code that embeds Perl must be compiled with the definitions that libperl was.
find_program(PERL perl REQUIRED)
execute_process(COMMAND ${PERL} -MConfig -e [[print "$Config{archlibexp}/CORE"]]
                OUTPUT_VARIABLE perl_headers COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${PERL} -MConfig -e [[print join chr(59), $Config{ccflags} =~ /-D(\S+)/g]]
                OUTPUT_VARIABLE perl_definitions COMMAND_ERROR_IS_FATAL ANY)
find_path(Perl_INCLUDE_DIR EXTERN.h HINTS ${perl_headers})
import_library(Perl EXTERN.h perl libperl-dev)
set_target_properties(Perl PROPERTIES INTERFACE_COMPILE_DEFINITIONS "${perl_definitions}")
