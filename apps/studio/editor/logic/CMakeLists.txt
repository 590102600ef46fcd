add_library(limber_editor_logic STATIC
    cast.c
    confine.c
    handles.c
    lanes.c
    markup.c
    patch.c
    paths.c
    pick.c
    points.c
    project.c
    recovery.c
    script_file.c
)
limber_configure_private(limber_editor_logic)
target_link_libraries(limber_editor_logic PUBLIC limber_movie limber_studio_common)
