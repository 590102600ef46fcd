target_sources(limber_import PRIVATE
    conditions.c
    graph.c
    machines.c
    reading.c
    springs.c
    state_events.c
    states.c
)
