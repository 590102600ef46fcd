# What `cmake --install` gives. docs/install.md lists it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(data ${CMAKE_INSTALL_DATADIR}/limber)
set(manuals ${CMAKE_INSTALL_MANDIR}/man1)
add_custom_target(limber_installed) # builds all that is installed, and nothing else

include(Libraries.cmake)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/shaders DESTINATION ${data})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)

if(TARGET limber_cli)
    add_dependencies(limber_installed limber_cli)
    install(TARGETS limber_cli)
    install(FILES completion.bash
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME limber)
endif()

# A manual's date is that of its last change by hand; the rest of limber.1 comes from --help.
if(TARGET limber_cli AND UNIX AND NOT CMAKE_CROSSCOMPILING)
    add_custom_command(OUTPUT limber.1 DEPENDS limber_cli make-manual limber.1.in VERBATIM
        COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-manual $<TARGET_FILE:limber_cli> limber.1)
    add_custom_target(limber_manual ALL DEPENDS limber.1)
    add_dependencies(limber_installed limber_manual)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/limber.1 DESTINATION ${manuals})
endif()

install(FILES ${PROJECT_SOURCE_DIR}/docs/graph.schema.json DESTINATION ${data})
if(TARGET limber_movie)
    install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples/movies DESTINATION ${data}/examples)
    install(FILES ${PROJECT_SOURCE_DIR}/docs/movie.xsd DESTINATION ${data}/examples/movies)
endif()

if(TARGET limber_studio)
    add_dependencies(limber_installed limber_studio)
    install(TARGETS limber_studio)
    install(FILES limber-studio.1 DESTINATION ${manuals})
    install(FILES org.limber.Studio.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
    install(FILES org.limber.Studio.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/mime/packages)
    install(FILES org.limber.Studio.svg
        DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
endif()

if(is_top_level)
    include(Packages.cmake)
endif()
