cmake_minimum_required(VERSION 3.25)
project(femish VERSION 0.1.0 LANGUAGES CXX)

option(FEMISH_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)
option(FEMISH_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(BUILD_TESTING "Build the tests and benchmarks" ON)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)

# Each layer sees the ones before it, and no others.
add_layer(src/core USES Boost::headers muParser)
add_layer(params)
add_layer(src/sparse USES METIS)
add_layer(src/solvers USES CHOLMOD UMFPACK OpenBLAS ${CMAKE_DL_LIBS})
target_link_libraries(femish_core PUBLIC fmt::fmt OpenMP::OpenMP_CXX)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
