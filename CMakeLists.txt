cmake_minimum_required(VERSION 3.25)
project(femish VERSION 0.1.0 LANGUAGES CXX)

option(FEMISH_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)
option(FEMISH_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(FEMISH_FUZZ "Build the fuzzer too, with the sanitizers; it needs Clang" OFF)
option(BUILD_TESTING "Build the tests and benchmarks" ON)

include(cmake/Compiler.cmake)
include(cmake/Declarations.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)
include(cmake/Unity.cmake)

# Each layer sees the ones before it, and no others.
add_layer(src/core USES Boost::headers muParser)
add_layer(params)
add_layer(src/sparse USES METIS)
add_layer(src/solvers USES Eigen3::Eigen Spectra CHOLMOD UMFPACK SuiteSparseConfig OpenBLAS ${CMAKE_DL_LIBS})
add_layer(src/basis)
add_layer(src/mesh USES Boost::headers CGAL)
add_layer(src/fem)
add_layer(src/physics)
add_layer(src/procedures)
add_layer(src/formats)
add_layer(src/model)
add_layer(src/shell USES Boost::headers Perl Readline)
add_layer(commands)
target_link_libraries(femish_core PUBLIC fmt::fmt OpenMP::OpenMP_CXX)
include(cmake/Pictures.cmake)

gather_declarations(femish_basis src/basis/shapes TYPE ElementShape AS declared_shapes
                    HEADER basis/shapes.hpp)
gather_declarations(femish_physics src/physics/laws TYPE Law NAMED "[a-z_]+_law"
                    AS named_laws HEADER physics/laws/law.hpp NAMESPACE femish::finite)
gather_declarations(femish_physics src/physics/equations TYPE Equation AS declared_equations
                    HEADER physics/declared.hpp)
gather_declarations(femish_physics src/physics/conditions TYPE FaceLaw AS declared_face_laws
                    HEADER physics/declared.hpp)
gather_declarations(femish_commands commands/solve TYPE Procedure AS declared_procedures
                    HEADER commands/solve/procedure.hpp NAMESPACE femish::commands)
gather_declarations(femish_commands commands TYPE Command AS declared_commands
                    HEADER commands/commands.hpp NAMESPACE femish::commands)

# These only hand work down, so they are compiled for a quick build.
foreach(layer params shell commands)
  target_compile_options(femish_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
# Each command calls its action `run`, which a unity build must tell apart.
set_target_properties(femish_commands PROPERTIES UNITY_BUILD_UNIQUE_ID run)

# These headers define macros, or take long to read.
set_source_files_properties(src/shell/perl/host.cpp src/shell/grammar.cpp src/shell/terminal/prompt.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# In a long text the compiler runs out of its allowance for inlining, which these loops need.
set_source_files_properties(src/fem/assembly/assembler.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# CGAL's interval arithmetic changes the rounding mode, and its templates are slow to optimise.
set_source_files_properties(src/mesh/generators/delaunay.cpp PROPERTIES
                            COMPILE_OPTIONS "-O1;-frounding-math;-DCGAL_DISABLE_GMP")

add_executable(femish src/main.cpp)
target_link_libraries(femish PRIVATE femish_commands)
target_compile_definitions(femish PRIVATE FEMISH_VERSION="${PROJECT_VERSION}")

# femish finds the presets beside its executable.
foreach(preset small medium large)
  configure_file(params/presets/${preset}.ippara presets/${preset}.ippara COPYONLY)
endforeach()

if(NOT FEMISH_FUZZ)
  include(cmake/Distributed.cmake)
endif()
include(cmake/Packaging.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
if(FEMISH_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
