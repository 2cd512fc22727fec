# The fuzzer needs Clang, and a sanitized build of everything is slow. So only the code that reads
# input is compiled here. The rest comes from the libraries of the plain build, which must be
# up to date; the linker takes from them whatever these sources do not define.
set(FEMISH_PLAIN_BUILD ${PROJECT_SOURCE_DIR}/build CACHE PATH "The build that the fuzzer draws on")
set(FEMISH_FUZZ_ALSO "" CACHE STRING "More folders to sanitize, such as src/mesh;commands")

set(patterns src/core/* params/* src/basis/* src/formats/* src/shell/perl/* src/shell/grammar
             src/shell/arguments src/shell/dispatch)
foreach(folder IN LISTS FEMISH_FUZZ_ALSO)
  list(APPEND patterns ${folder}/*)
endforeach()
list(TRANSFORM patterns REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/\\1.cpp")
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
# These read nothing, or need OpenMP, Perl's headers or CGAL's.
list(FILTER sources EXCLUDE REGEX "/pictures/|listing|/write_|/vtk|/(parallel|host|delaunay|table)\\.cpp")

add_executable(femish_fuzz fuzzer.cpp ../robustness/mischief.cpp ../robustness/sandbox.cpp
                           ${sources})
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
set(unwatched ${CMAKE_CURRENT_SOURCE_DIR}/unwatched.txt)
target_compile_options(femish_fuzz PRIVATE ${sanitizers} -O0 -gline-tables-only -w
                       -fsanitize-ignorelist=${unwatched} -fsanitize-coverage-ignorelist=${unwatched}
                       -fno-sanitize-coverage=trace-cmp,stack-depth)
target_compile_definitions(femish_fuzz PRIVATE _GLIBCXX_ASSERTIONS __SANITIZE_ADDRESS__)
target_link_options(femish_fuzz PRIVATE ${sanitizers})
target_include_directories(femish_fuzz PRIVATE ..
                           $<TARGET_PROPERTY:femish_commands,INTERFACE_INCLUDE_DIRECTORIES>)
target_precompile_headers(femish_fuzz PRIVATE <algorithm> <cmath> <functional> <map> <memory>
                          <optional> <span> <string> <vector> <fmt/core.h>)

foreach(layer commands shell model formats physics mesh basis solvers sparse params core)
  get_target_property(uses femish_${layer} LINK_LIBRARIES)
  list(FILTER uses EXCLUDE REGEX "^femish_|^OpenMP|NOTFOUND")
  target_link_libraries(femish_fuzz PRIVATE ${FEMISH_PLAIN_BUILD}/libfemish_${layer}.a)
  list(APPEND libraries ${uses})
endforeach()
target_link_libraries(femish_fuzz PRIVATE ${libraries} gomp)
