# What is installed beside the programs, and the Debian package.
install(FILES pdscope.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES pdscope.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
install(FILES icons/pdscope.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES ../README.md copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

foreach(program pdscope pdscope-mpi)
  if(TARGET ${program})
    set(page ${CMAKE_CURRENT_BINARY_DIR}/${program}.1.gz)
    add_custom_command(OUTPUT ${page}
                       COMMAND ${CMAKE_COMMAND} -D PROGRAM=$<TARGET_FILE:${program}> -D VERSION=${PROJECT_VERSION}
                               -P ${CMAKE_CURRENT_SOURCE_DIR}/man_page.cmake
                       DEPENDS ${program} ${program}.1.in man_page.cmake VERBATIM)
    list(APPEND pages ${page})
  endif()
endforeach()
install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
# All that is installed, without the tests.
add_custom_target(product ALL DEPENDS pdscope_library ${pages})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_VENDOR "The pdscope developers")
set(CPACK_PACKAGE_CONTACT ${CPACK_PACKAGE_VENDOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A window, a command line and a C++ library for basis pursuit, the lasso,\nrobust PCA and related problems, solved by primal-dual methods.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
# Loaded at run time, so no scan of the programs finds them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, qt6-wayland, fonts-dejavu-core")
if(TARGET pdscope-mpi)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
endif()
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
