# gather_declarations(TARGET FOLDER TYPE <type> [NAMED <regex>] AS <function> HEADER <header>
#                     [NAMESPACE <namespace>])
#
# Finds every function `<type> name() {` in the sources under FOLDER, and adds to TARGET
#
#     const std::vector<type>& <function>();
#
# which HEADER declares. It lists them by file name. So a new command, equation, condition, law,
# shape or procedure is a new file, and no list is kept by hand.
function(gather_declarations target folder)
  cmake_parse_arguments(LIST "" "TYPE;NAMED;AS;HEADER;NAMESPACE" "" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  set(output ${PROJECT_BINARY_DIR}/declarations/${LIST_AS}.cpp)
  set(script ${PROJECT_SOURCE_DIR}/cmake/WriteDeclarations.cmake)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DTYPE=${LIST_TYPE} -DNAMED=${LIST_NAMED} -DAS=${LIST_AS}
            -DHEADER=${LIST_HEADER} -DNAMESPACE=${LIST_NAMESPACE} -DOUTPUT=${output}
            "-DSOURCES=${sources}" -P ${script}
    DEPENDS ${sources} ${script}
    COMMENT "Gathering the declarations in ${folder}"
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
