if(NOT TARGET Deps::EXPAT)
    limber_leave_out("Collada" "expat")
    target_sources(limber_import PRIVATE absent.c)
    return()
endif()

target_sources(limber_import PRIVATE
    arrays.c
    channels.c
    clips.c
    controllers.c
    curve.c
    document.c
    fixtures.c
    materials.c
    meshes.c
    nodes.c
    primitive.c
    read.c
    resample.c
    transform.c
    zip.c
)
