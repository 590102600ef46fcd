if(NOT (TARGET Deps::EXPAT AND TARGET limber::import))
    limber_leave_out("movies" "expat and limber::import")
    return()
endif()

add_library(limber_movie STATIC
    actions.c
    assets.c
    cameras.c
    cast.c
    foot_lock.c
    grammar.c
    images.c
    movie.c
    parts.c
    perform.c
    project.c
    reading.c
    role_state.c
    route.c
    route_file.c
    scenery.c
    stage.c
)
limber_configure_private(limber_movie)
target_link_libraries(limber_movie PUBLIC limber::import limber_scene)
