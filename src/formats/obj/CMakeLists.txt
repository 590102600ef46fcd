target_sources(limber_import PRIVATE
    meshes.c
    mtl.c
    parts.c
    read.c
)
