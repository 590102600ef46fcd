if(PKG_CONFIG_FOUND AND NOT CMAKE_CROSSCOMPILING)
    pkg_check_modules(EXPAT QUIET IMPORTED_TARGET GLOBAL expat)
endif()
if(NOT (EXPAT_FOUND AND TARGET limber::import))
    limber_leave_out("movies" "expat and limber::import")
    return()
endif()

add_library(limber_movie STATIC
    actions.c
    assets.c
    cameras.c
    cast.c
    footing.c
    grammar.c
    images.c
    movie.c
    perform.c
    project.c
    reading.c
    route.c
    route_file.c
    scenery.c
    stage.c
    stance.c
    xml.c
)
limber_configure_private(limber_movie)
target_link_libraries(limber_movie PUBLIC limber::import limber_scene PRIVATE PkgConfig::EXPAT)
