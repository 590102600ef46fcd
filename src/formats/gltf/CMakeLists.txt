target_sources(limber_import PRIVATE
    accessors.c
    buffers.c
    clips.c
    document.c
    extensions.c
    instances.c
    materials.c
    meshes.c
    meshopt.c
    nodes.c
    primitives.c
    read.c
    shapes.c
    vrm.c

    keys.c
    output.c
    rest_correction.c
    write.c
    write_clips.c
    write_materials.c
    write_meshes.c
    write_scene.c
)

if(LIMBER_HAVE_DRACO)
    target_sources(limber_import PRIVATE draco.cpp)
    target_compile_features(limber_import PRIVATE cxx_std_14)
    target_compile_definitions(limber_import PRIVATE LMB_HAVE_DRACO)
    limber_import_needs(DRACO libdraco-dev)
endif()
