target_sources(limber_import PRIVATE
    accessors.c
    buffers.c
    clips.c
    document.c
    extensions.c
    instances.c
    losses.c
    materials.c
    meshes.c
    meshopt.c
    nodes.c
    primitives.c
    read.c
    shapes.c
    vrm.c
    vrm_springs.c
    original.c

    write/clips.c
    write/extensions.c
    write/fixtures.c
    write/glb.c
    write/images.c
    write/instances.c
    write/keys.c
    write/lengths.c
    write/materials.c
    write/meshes.c
    write/output.c
    write/pack.c
    write/prune.c
    write/references.c
    write/regroup.c
    write/rest_correction.c
    write/samplers.c
    write/scene.c
)

if(LIMBER_HAVE_DRACO)
    target_sources(limber_import PRIVATE draco.cpp)
    target_compile_features(limber_import PRIVATE cxx_std_14)
    target_compile_definitions(limber_import PRIVATE LMB_HAVE_DRACO)
    limber_import_needs(DRACO libdraco-dev)
endif()
