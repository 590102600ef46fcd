add_library(limber_scene STATIC
    camera.c
    crowd_preview.c
    detach.c
    facing.c
    graph_controls.c
    particles.c
    portrait.c
    repertoire.c
    scene.c
    scenery.c
    bone_tree.c
    terrain.c
)
limber_configure_private(limber_scene)
target_link_libraries(limber_scene PUBLIC limber::runtime)
