# femish-mpi, which is built only if PETSc is found. Plain femish links none of this.
option(FEMISH_REQUIRE_PETSC "Fail if femish-mpi cannot be built" OFF)

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(PETSc QUIET IMPORTED_TARGET PETSc>=3.18)
endif()
if(PETSc_FOUND)
  # One name, PETSc.pc, serves the builds for complex numbers and for other precisions too.
  find_file(petsc_settings petscconf.h HINTS ${PETSc_INCLUDE_DIRS} NO_CACHE)
  if(petsc_settings)
    file(STRINGS ${petsc_settings} scalar REGEX "^#define PETSC_USE_(COMPLEX|REAL_DOUBLE) ")
  endif()
  if(scalar MATCHES COMPLEX OR NOT scalar MATCHES REAL_DOUBLE)
    set(PETSc_FOUND FALSE)
  endif()
endif()
set(MPI_CXX_SKIP_MPICXX ON)
if(PETSc_FOUND)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(NOT PETSc_FOUND OR NOT MPI_CXX_FOUND)
  set(remedy "On Debian and Ubuntu: apt-get install pkg-config libpetsc-real-dev")
  if(FEMISH_REQUIRE_PETSC)
    message(FATAL_ERROR "femish-mpi needs PETSc 3.18 or later, with real doubles. ${remedy}")
  endif()
  message(STATUS "There is no PETSc with real doubles, so femish-mpi will not be built. "
                   "${remedy}")
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/distributed/*.cpp)
add_executable(femish-mpi ${sources})
target_include_directories(femish-mpi PRIVATE src)
target_link_libraries(femish-mpi PRIVATE femish_commands METIS PkgConfig::PETSc MPI::MPI_CXX)
target_compile_definitions(femish-mpi PRIVATE FEMISH_VERSION="${PROJECT_VERSION}")

# Only the assembly has loops that take time.
target_compile_options(femish-mpi PRIVATE $<$<CONFIG:Release>:-O1>)
set_source_files_properties(src/distributed/rows.cpp PROPERTIES
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
unite_by_folder(femish-mpi)
