# The step of the build that gather_declarations adds. It leaves an unchanged list untouched.
if(NOT NAMED)
  set(NAMED "[a-z0-9_]+")
endif()
if(NOT NAMESPACE)
  set(NAMESPACE femish)
endif()

set(pattern "^${TYPE} (${NAMED})\\(\\) {")
foreach(source IN LISTS SOURCES)
  file(STRINGS ${source} lines REGEX "${pattern}")
  foreach(line IN LISTS lines)
    if(line MATCHES "${pattern}")
      string(APPEND prototypes "${TYPE} ${CMAKE_MATCH_1}();\n")
      string(APPEND calls "      ${CMAKE_MATCH_1}(),\n")
    endif()
  endforeach()
endforeach()

file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#include "@HEADER@"

namespace @NAMESPACE@ {

@prototypes@
const std::vector<@TYPE@>& @AS@() {
  static const std::vector<@TYPE@> declared{
@calls@  };
  return declared;
}

}
]])
