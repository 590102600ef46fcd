target_sources(limber_import PRIVATE
    json.c
    material.c
    base64.c
    polygon.c
    reader.c
    scanner.c
    texture_search.c
    formats.c
    import.c
)
add_subdirectory(gltf)
add_subdirectory(fbx)
add_subdirectory(image)
add_subdirectory(m3d)
add_subdirectory(md5)
add_subdirectory(obj)
add_subdirectory(assimp)
