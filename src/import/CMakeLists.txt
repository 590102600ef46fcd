target_sources(limber_import PRIVATE
    import.c
)
