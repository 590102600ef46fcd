add_library(limber_scene STATIC
    camera.c
    parade.c
    particles.c
    portrait.c
    scene.c
    scenery.c
    skeleton.c
    terrain.c
)
limber_configure_private(limber_scene)
target_link_libraries(limber_scene PUBLIC limber::runtime)
