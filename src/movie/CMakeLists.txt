if(NOT (TARGET Deps::EXPAT AND TARGET limber::import))
    limber_leave_out("movies" "expat and limber::import")
    return()
endif()

add_library(limber_movie STATIC
    acting.c
    actions.c
    animate.c
    assets.c
    built_in_props.c
    cameras.c
    cast.c
    cues.c
    grammar.c
    handling.c
    images.c
    looks.c
    marks.c
    mixer.c
    models.c
    movie.c
    names.c
    overlay.c
    parts.c
    perform.c
    project.c
    prop_state.c
    props.c
    reach.c
    reading.c
    recording.c
    role_clips.c
    replay.c
    role_state.c
    route.c
    route_file.c
    scenery.c
    schedule.c
    soundtrack.c
    stage.c
    stamp.c
    synthesis.c
    targets.c
    titles.c
    tree.c
)
limber_configure_private(limber_movie)
target_link_libraries(limber_movie PUBLIC limber::import limber_scene
    PRIVATE $<TARGET_NAME_IF_EXISTS:limber_output>)
target_compile_definitions(limber_movie PRIVATE $<$<TARGET_EXISTS:limber_output>:LMB_HAS_OUTPUT>)

limber_find(PANGO MODULE pangoft2 VERSION 1.48 HEADER pango/pangoft2.h USE "pango_version()")
if(TARGET Deps::PANGO)
    target_sources(limber_movie PRIVATE lettering.c)
    target_link_libraries(limber_movie PRIVATE Deps::PANGO)
else()
    target_sources(limber_movie PRIVATE no_lettering.c)
    limber_leave_out("titles in movies" "Pango 1.48")
endif()
