target_sources(limber_import PRIVATE
    meshes.c
    mtl.c
    read.c
)
