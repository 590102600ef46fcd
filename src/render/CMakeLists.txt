limber_find(EPOXY_EGL MODULE epoxy HEADER epoxy/egl.h USE "epoxy_has_egl()")
if(NOT (TARGET Deps::EPOXY_EGL AND TARGET Deps::MESHOPT AND UNIX))
    limber_leave_out("the renderer" "libepoxy with EGL, and meshoptimizer")
    return()
endif()

add_library(limber_render STATIC
    backdrop.c
    bones.c
    context.c
    crowd.c
    fades.c
    figure.c
    finish.c
    frame.c
    heap.c
    lamp_shadows.c
    lod.c
    lod_pose.c
    mirrors.c
    objects.c
    offscreen.c
    paint.c
    particles.c
    pass.c
    programs.c
    renderer.c
    resident.c
    shader.c
    shadow.c
    sky.c
    target.c
    terrain.c
    trees.c
)
limber_configure_private(limber_render)
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*.glsl shaders/*.glsl)
limber_embed(limber_render embedded_shaders.inc ${shaders})
target_link_libraries(limber_render
    PUBLIC limber_scene Deps::EPOXY_EGL PRIVATE Deps::MESHOPT)
