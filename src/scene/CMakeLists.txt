add_library(limber_scene STATIC
    camera.c
    parade.c
    portrait.c
    scene.c
    skeleton.c
)
limber_configure_private(limber_scene)
target_link_libraries(limber_scene PUBLIC limber::runtime)
