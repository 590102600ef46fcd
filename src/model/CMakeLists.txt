target_sources(limber_runtime PRIVATE
    access.c
    assemble.c
    check.c
    clip.c
    load.c
)
