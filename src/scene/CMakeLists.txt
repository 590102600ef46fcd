add_library(limber_scene STATIC
    bone_tree.c
    camera.c
    crowd_bake.c
    crowd_preview.c
    detach.c
    facing.c
    graph_controls.c
    particles.c
    portrait.c
    scene.c
    scenery.c
    terrain.c
)
limber_configure_private(limber_scene)
target_link_libraries(limber_scene PUBLIC limber::runtime)
