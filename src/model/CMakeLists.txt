target_sources(limber_runtime PRIVATE
    access.c
    assemble.c
    body.c
    chain_match.c
    check.c
    chunks.c
    clip.c
    events.c
    graph.c
    load.c
    mirror.c
    roles.c
    springs.c
)
