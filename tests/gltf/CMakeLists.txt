add_library(limber_test_gltf STATIC arm.c builder.c checks.c layout.c written.c)
limber_configure_private(limber_test_gltf)
target_link_libraries(limber_test_gltf PUBLIC limber_test_shortage)

limber_add_format_test(json SOURCES test_json.c)
foreach(topic data edited edited_clips edited_meshes extensions faults keys limits losses materials
        members meshes new_files original references rigs springs streams surfaces writing)
    limber_add_format_test(gltf_${topic} SOURCES test_${topic}.c LIBRARIES limber_test_gltf)
endforeach()

foreach(topic compression packing)
    limber_add_format_test(gltf_${topic} SOURCES test_${topic}.c
        LIBRARIES limber_test_gltf Deps::MESHOPT)
endforeach()
target_compile_definitions(test_gltf_compression PRIVATE HAS_DRACO=$<BOOL:${LIMBER_HAVE_DRACO}>)
