target_sources(limber_runtime PRIVATE
    access.c
    assemble.c
    check.c
    chunks.c
    clip.c
    events.c
    load.c
)
