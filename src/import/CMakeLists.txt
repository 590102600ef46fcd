target_sources(limber_import PRIVATE
    import.c
    loop_check.c
)
