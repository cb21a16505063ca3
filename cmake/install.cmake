# The libraries, the header, and the files by which pkg-config and CMake find them.

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/bimatch)

install(TARGETS bimatch_shared bimatch_static EXPORT bimatch-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/bimatch.h TYPE INCLUDE)
install(FILES LICENSE TYPE DOC)
install(FILES docs/bimatch.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

write_basic_package_version_file(bimatch-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT bimatch-targets NAMESPACE bimatch:: DESTINATION ${package_dir})
configure_file(cmake/bimatch-config.cmake.in bimatch-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bimatch-config.cmake
              ${PROJECT_BINARY_DIR}/bimatch-config-version.cmake
        DESTINATION ${package_dir})

# Paths relative to the .pc file stay right under `cmake --install --prefix`.
file(RELATIVE_PATH libdir_to_includedir ${CMAKE_INSTALL_FULL_LIBDIR}
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/bimatch.pc.in bimatch.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bimatch.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
