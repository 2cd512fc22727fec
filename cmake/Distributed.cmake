# femish-mpi, which is built only if PETSc is found. Plain femish links none of this.
option(FEMISH_REQUIRE_PETSC "Fail if femish-mpi cannot be built" OFF)

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(PETSc QUIET IMPORTED_TARGET PETSc>=3.18)
endif()
set(MPI_CXX_SKIP_MPICXX ON)
if(PETSc_FOUND)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(NOT PETSc_FOUND OR NOT MPI_CXX_FOUND)
  set(remedy "On Debian and Ubuntu: apt-get install pkg-config libpetsc-real-dev")
  if(FEMISH_REQUIRE_PETSC)
    message(FATAL_ERROR "femish-mpi needs PETSc 3.18 or later. ${remedy}")
  endif()
  message(STATUS "There is no PETSc, so femish-mpi will not be built. ${remedy}")
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/distributed/*.cpp)
add_executable(femish-mpi ${sources})
target_include_directories(femish-mpi PRIVATE src)
target_link_libraries(femish-mpi PRIVATE femish_commands METIS PkgConfig::PETSc MPI::MPI_CXX)
target_compile_definitions(femish-mpi PRIVATE FEMISH_VERSION="${PROJECT_VERSION}")

# Only the assembly has loops that take time.
list(FILTER sources EXCLUDE REGEX "/rows\\.cpp$")
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
