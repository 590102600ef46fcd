target_sources(limber_import PRIVATE
    polygon.c
    reader.c
    texture_search.c
)
add_subdirectory(image)
