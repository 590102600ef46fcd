if(TARGET limber_render AND TARGET limber_output AND TARGET limber_movie)
    limber_find(GTK MODULE gtk4 VERSION 4.8 HEADER gtk/gtk.h)
    limber_find(ADWAITA MODULE libadwaita-1 VERSION 1.2 HEADER adwaita.h USE "adw_is_initialized()")
    limber_find(SOURCEVIEW MODULE gtksourceview-5 HEADER gtksourceview/gtksource.h
        USE "gtk_source_get_major_version()")
    limber_find(SDL MODULE sdl2 HEADER SDL.h USE "SDL_GetNumAudioDrivers()")
endif()
if(NOT (TARGET Deps::GTK AND TARGET Deps::ADWAITA AND TARGET Deps::SOURCEVIEW AND TARGET Deps::SDL))
    limber_leave_out("the studio"
        "the renderer, films, movies, GTK 4.8, libadwaita 1.2, GtkSourceView 5 and SDL 2")
    return()
endif()

add_subdirectory(common)
add_subdirectory(viewer)
add_subdirectory(editor)

add_executable(limber_studio main.c)
limber_configure_private(limber_studio)
set_target_properties(limber_studio PROPERTIES OUTPUT_NAME limber-studio)
target_link_libraries(limber_studio PRIVATE limber_studio_viewer limber_studio_editor)

target_sources(limber_cli PRIVATE ${PROJECT_SOURCE_DIR}/apps/cli/view.c)
target_compile_definitions(limber_cli PRIVATE LMB_HAS_STUDIO)
