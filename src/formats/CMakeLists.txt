target_sources(limber_import PRIVATE
    reader.c
    texture_search.c
)
