find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS unit_test_framework)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC .)
target_compile_definitions(test_support PUBLIC FEMISH_EXECUTABLE="$<TARGET_FILE:femish>"
                                               FEMISH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(test_support PRIVATE -O1)
target_link_libraries(test_support PUBLIC fmt::fmt Boost::unit_test_framework)

# One executable for each folder, and one CTest test for each file: NAME_test.cpp holds the
# Boost.Test suite NAME_test.
function(add_test_folder folder)
  cmake_parse_arguments(FOLDER "" "OPTIMISE" "USES" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE test_support ${FOLDER_USES})
  target_compile_options(test_${folder} PRIVATE ${FOLDER_OPTIMISE})
  unite_by_folder(test_${folder})
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM suite)
    add_test(NAME ${folder}/${suite} COMMAND test_${folder} --run_test=${suite})
    set_tests_properties(${folder}/${suite} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77)
  endforeach()
endfunction()

# These call their layer directly.
add_test_folder(fem OPTIMISE -O1 USES femish_physics) # on the equations that are declared
foreach(layer core sparse solvers basis mesh physics)
  add_test_folder(${layer} OPTIMISE -O1 USES femish_${layer})
endforeach()

# These run the executable as a user would, so a change to it does not rebuild them.
foreach(folder params formats model shell commands docs finite)
  add_test_folder(${folder} OPTIMISE -O0)
endforeach()

add_test_folder(pictures OPTIMISE -O1 USES cairo)

# These also run made-up commands in their own process, where faults can be injected.
add_test_folder(robustness OPTIMISE -O0 USES femish_commands)
target_sources(test_robustness PRIVATE robustness/faults.cpp robustness/mischief.cpp
                                       robustness/sandbox.cpp)
target_link_options(test_robustness PRIVATE LINKER:--wrap=_Znwm,--wrap=_ZnwmSt11align_val_t)

# These run femish-mpi under mpirun, and are skipped if it was not built.
add_test_folder(distributed OPTIMISE -O0)
target_sources(test_distributed PRIVATE distributed/cluster.cpp)
target_compile_definitions(test_distributed PRIVATE FEMISH_MPIRUN="${MPIEXEC_EXECUTABLE}"
  FEMISH_MPI_EXECUTABLE="$<$<TARGET_EXISTS:femish-mpi>:${PROJECT_BINARY_DIR}/femish-mpi>")

# The fuzzer has a build of its own. Its source is named here so that it can be linted.
add_library(fuzzer_source OBJECT EXCLUDE_FROM_ALL fuzz/fuzzer.cpp)
target_link_libraries(fuzzer_source PRIVATE test_support femish_commands)

# Benchmarks print ratios to a peer; they are not tests. `./build.sh bench` runs them.
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*_bench.cpp)
foreach(source IN LISTS benchmarks)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES EXCLUDE_FROM_ALL ${FEMISH_FUZZ})
  target_include_directories(${name} PRIVATE .)
  target_compile_definitions(${name} PRIVATE FEMISH_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE femish_solvers OpenBLAS)
endforeach()
