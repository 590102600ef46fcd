target_sources(limber_import PRIVATE
    animation.c
    md5.c
    mesh.c
    parts.c
)
