target_sources(limber_import PRIVATE
    json.c
    json_dom.c
    material.c
    base64.c
    bezier.c
    bones.c
    cursor.c
    inflate.c
    polygon.c
    reader.c
    scanner.c
    text_place.c
    texture_search.c
    uri.c
    vertex_pool.c
    formats.c
    limber/clips.c
    limber/limber.c
    limber/meshes.c
    limber/names.c
)
limber_find(EXPAT MODULE expat HEADER expat.h LIBRARY expat libexpat USE "XML_ExpatVersion()")
if(TARGET Deps::EXPAT)
    target_sources(limber_import PRIVATE xml.c xml_advice.c xml_mend.c)
    limber_import_needs(EXPAT libexpat1-dev)
endif()
add_subdirectory(bvh)
add_subdirectory(collada)
add_subdirectory(gltf)
add_subdirectory(fbx)
add_subdirectory(graph)
add_subdirectory(image)
add_subdirectory(iqm)
add_subdirectory(m3d)
add_subdirectory(md5)
add_subdirectory(ms3d)
add_subdirectory(obj)
add_subdirectory(pmx)
add_subdirectory(assimp)
