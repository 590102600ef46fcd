target_sources(limber_import PRIVATE
    gather.c
    import.c
    loop_check.c
)
