find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS unit_test_framework)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC femish_core Boost::unit_test_framework)

# One executable for each folder, and one CTest test for each file: NAME_test.cpp holds the
# Boost.Test suite NAME_test.
function(add_test_folder folder layer)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_support femish_${layer})
  target_compile_options(test_${folder} PRIVATE -O1)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM suite)
    add_test(NAME ${folder}/${suite} COMMAND test_${folder} --run_test=${suite})
    set_tests_properties(${folder}/${suite} PROPERTIES TIMEOUT 600)
  endforeach()
endfunction()

foreach(layer core sparse solvers)
  add_test_folder(${layer} ${layer})
endforeach()

# Benchmarks print ratios to a peer; they are not tests. `./build.sh bench` runs them.
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*_bench.cpp)
foreach(source IN LISTS benchmarks)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE femish_solvers OpenBLAS)
endforeach()
