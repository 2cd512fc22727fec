# libFuzzer follows its progress through the layers that look at input. Counting in the others'
# loops would only slow it, and the tests.
set(FEMISH_FUZZ_ALSO "" CACHE STRING "More layers for the fuzzer to follow, such as src/physics")
set(unwatched ${CMAKE_CURRENT_SOURCE_DIR}/unwatched.txt)
foreach(folder core params basis mesh formats shell commands ${FEMISH_FUZZ_ALSO})
  cmake_path(GET folder FILENAME layer)
  target_compile_options(femish_${layer} PRIVATE -fsanitize=fuzzer-no-link
                         -fsanitize-coverage-ignorelist=${unwatched}
                         -fno-sanitize-coverage=trace-cmp,stack-depth)
endforeach()

add_executable(femish_fuzz fuzzer.cpp ../robustness/mischief.cpp ../robustness/sandbox.cpp)
target_include_directories(femish_fuzz PRIVATE ..)
target_link_libraries(femish_fuzz PRIVATE femish_commands)
target_link_options(femish_fuzz PRIVATE -fsanitize=fuzzer)
