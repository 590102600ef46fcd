if(TARGET limber_render AND TARGET limber_output AND TARGET limber_movie)
    pkg_check_modules(ADWAITA QUIET IMPORTED_TARGET GLOBAL gtk4>=4.8 libadwaita-1>=1.2)
endif()
if(NOT (TARGET limber_render AND TARGET limber_output AND TARGET limber_movie AND ADWAITA_FOUND))
    limber_leave_out("the studio" "the renderer, films, movies, GTK 4.8 and libadwaita 1.2")
    return()
endif()

add_subdirectory(common)
add_subdirectory(viewer)

add_executable(limber_studio main.c)
limber_configure_private(limber_studio)
set_target_properties(limber_studio PROPERTIES OUTPUT_NAME limber-studio)
target_link_libraries(limber_studio PRIVATE limber_studio_viewer limber_movie)

target_sources(limber_cli PRIVATE ${PROJECT_SOURCE_DIR}/apps/cli/view.c)
target_compile_definitions(limber_cli PRIVATE LMB_HAS_STUDIO)
