add_library(limber_test_gltf STATIC arm.c builder.c checks.c written.c)
limber_configure_private(limber_test_gltf)
target_link_libraries(limber_test_gltf PUBLIC limber_test_shortage)

limber_add_format_test(json SOURCES test_json.c)
foreach(topic edited extensions faults members new_files original rigs springs surfaces writing)
    limber_add_format_test(gltf_${topic} SOURCES test_${topic}.c LIBRARIES limber_test_gltf)
endforeach()

limber_add_format_test(gltf_compression SOURCES test_compression.c
    LIBRARIES limber_test_gltf Deps::MESHOPT)
target_compile_definitions(test_gltf_compression PRIVATE HAS_DRACO=$<BOOL:${LIMBER_HAVE_DRACO}>)
