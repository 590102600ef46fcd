target_sources(limber_import PRIVATE
    json.c
    polygon.c
    reader.c
    texture_search.c
    formats.c
    import.c
)
add_subdirectory(gltf)
add_subdirectory(image)
