include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The command finds its library and its examples from where it stands, so an installation can be moved.
file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH to_examples ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/talus/examples)
set_target_properties(talus PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
                                       INSTALL_RPATH_USE_LINK_PATH ON)
set_target_properties(talus_command PROPERTIES INSTALL_RPATH $ORIGIN/${to_library} INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_definitions(talus_command PRIVATE TALUS_EXAMPLES="${to_examples}")
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/input ${PROJECT_BINARY_DIR}/examples SYMBOLIC)

install(TARGETS talus EXPORT TalusTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS talus_command)
install(DIRECTORY include/talus TYPE INCLUDE)
install(DIRECTORY input/ DESTINATION ${CMAKE_INSTALL_DATADIR}/talus/examples PATTERN "*.out" EXCLUDE)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/talus/docs)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/talus)

# The public headers need only the standard library, so the package has no dependencies to find.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Talus)
install(EXPORT TalusTargets NAMESPACE Talus:: FILE TalusConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(TalusConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/TalusConfigVersion.cmake DESTINATION ${package_folder})

set(CPACK_PACKAGE_NAME talus)
set(CPACK_PACKAGE_CONTACT "The Talus contributors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What no linker sees: the launcher, the units' database, a fast BLAS, and GDAL, which is loaded on demand.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, libudunits2-data, libopenblas0-serial")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gdal-bin)
include(CPack)
