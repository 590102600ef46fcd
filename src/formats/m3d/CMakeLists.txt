target_sources(limber_import PRIVATE
    read.c
    rig.c
    write.c
)
