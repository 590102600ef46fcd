target_sources(limber_import PRIVATE
    gather.c
    handle.c
    import.c
    loop_check.c
    output.c
    texture_storage.c
)
