# add_layer(FOLDER [USES LIBRARY...]) makes the library femish_<folder> from every source in FOLDER.
#
# The layer's include directory holds one link, to FOLDER, and it inherits those of the layers
# added before it. So including a later layer's header does not compile.
function(add_layer folder)
  cmake_parse_arguments(LAYER "" "" "USES" ${ARGN})
  cmake_path(GET folder FILENAME name)
  set(include_directory ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${include_directory})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${include_directory}/${name} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(femish_${name} STATIC ${sources})
  set_target_properties(femish_${name} PROPERTIES OPTIMIZE_DEPENDENCIES ON) # compile side by side
  target_include_directories(femish_${name} PUBLIC ${include_directory})
  target_link_libraries(femish_${name} PUBLIC ${previous_layer} PRIVATE ${LAYER_USES})
  unite_by_folder(femish_${name})
  set(previous_layer femish_${name} PARENT_SCOPE)
endfunction()
