target_sources(limber_import PRIVATE
    polygon.c
    reader.c
    texture_search.c
    formats.c
    import.c
)
add_subdirectory(image)
