# What `cmake --install` puts under its prefix, and the Debian packages that CPack makes of it.

include(GNUInstallDirs)
set(data_directory ${CMAKE_INSTALL_DATADIR}/femish)

# femish finds its presets from its own place, so an installed tree may be moved.
file(RELATIVE_PATH path_to_data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/femish)
set_source_files_properties(src/shell/file_names.cpp PROPERTIES
                            COMPILE_DEFINITIONS FEMISH_INSTALLED_PRESETS="${path_to_data}/presets/")

configure_file(packaging/femish.1.in femish.1 @ONLY)
file(ARCHIVE_CREATE OUTPUT ${PROJECT_BINARY_DIR}/femish.1.gz PATHS ${PROJECT_BINARY_DIR}/femish.1
     FORMAT raw COMPRESSION GZip COMPRESSION_LEVEL 9)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME femish)
install(TARGETS femish)
install(DIRECTORY params/presets docs examples DESTINATION ${data_directory})
install(FILES README.md DESTINATION ${data_directory})
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES ${PROJECT_BINARY_DIR}/femish.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash RENAME femish
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The femish developers <femish@localhost>" CACHE STRING
    "The maintainer that a package names")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "finite element command interpreter that runs CMISS scripts")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_COMPONENTS_ALL femish)
set(CPACK_DEBIAN_FEMISH_PACKAGE_NAME femish)
set(CPACK_DEBIAN_FEMISH_DESCRIPTION
    "femish solves problems of diffusion, elasticity and surface fitting from a\n\
prompt or a Perl script, and reads and writes the files of CMISS.")
# These are loaded at run time, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_FEMISH_PACKAGE_DEPENDS "libcairo2 (>= 1.16), fonts-dejavu-core, perl")

# femish-mpi has a package of its own, so that the plain one needs no MPI.
if(TARGET femish-mpi)
  install(TARGETS femish-mpi COMPONENT mpi OPTIONAL)
  set(CPACK_DEBIAN_MPI_PACKAGE_NAME femish-mpi)
  set(CPACK_DEBIAN_MPI_DESCRIPTION "This package spreads a solve over several processes, with PETSc.")
  set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "femish (= ${PROJECT_VERSION}), mpi-default-bin")
endif()

include(CPack)
