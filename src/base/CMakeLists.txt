target_sources(limber_runtime PRIVATE
    arena.c
    buffer.c
    curve.c
    error.c
    file.c
    maths.c
    memory.c
    number.c
    path.c
    table.c
    text.c
    utf8.c
    isa.c
    spelling.c
    pool.c
)
