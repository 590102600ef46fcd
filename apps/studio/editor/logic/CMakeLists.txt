add_library(limber_editor_logic STATIC
    audition.c
    cast.c
    completion.c
    confine.c
    follow.c
    handles.c
    lanes.c
    markup.c
    meshes.c
    names.c
    patch.c
    paths.c
    pick.c
    place.c
    points.c
    project.c
    recovery.c
    script_file.c
    sequence.c
    shots.c
    slide.c
    times.c
    trim.c
    values.c
)
limber_configure_private(limber_editor_logic)
target_link_libraries(limber_editor_logic PUBLIC limber_movie limber_studio_common)
