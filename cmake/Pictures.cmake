# Cairo is loaded when the first picture is drawn, so femish is compiled with its headers but is
# not linked to it.
target_link_libraries(femish_formats PRIVATE Cairo ZLIB::ZLIB ${CMAKE_DL_LIBS})
