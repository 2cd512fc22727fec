set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
option(CMAKE_UNITY_BUILD "Compile the sources of each folder as one text" ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

# Indices are signed, and designated initialisers leave out fields on purpose.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict) # GCC 12 raises it falsely inside std::string
endif()
if(CMAKE_UNITY_BUILD)
  add_compile_options(-Wno-shadow) # one file's names would shadow another's
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # The second takes an included source for a header.
    add_compile_options(-Wshadow=local -Wno-subobject-linkage)
  endif()
endif()
if(FEMISH_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

if(FEMISH_SANITIZE OR FEMISH_FUZZ)
  add_compile_options(-O1 -fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    add_compile_options(-gline-tables-only -Wno-pass-failed)
    add_compile_definitions(__SANITIZE_ADDRESS__) # as GCC does
  endif()
endif()
