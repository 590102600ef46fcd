add_library(limber_test_gltf STATIC arm.c builder.c checks.c)
limber_configure_private(limber_test_gltf)
target_link_libraries(limber_test_gltf PUBLIC limber_test_shortage)

limber_add_format_test(json SOURCES test_json.c)
limber_add_format_test(gltf_faults SOURCES test_faults.c LIBRARIES limber_test_gltf)
limber_add_format_test(gltf_rigs SOURCES test_rigs.c LIBRARIES limber_test_gltf)
limber_add_format_test(gltf_writing SOURCES test_writing.c LIBRARIES limber_test_gltf)

limber_add_format_test(gltf_surfaces SOURCES test_surfaces.c
    LIBRARIES limber_test_gltf ${MESHOPT_LIBRARY})
target_include_directories(test_gltf_surfaces SYSTEM PRIVATE ${MESHOPT_INCLUDE_DIR})
target_compile_definitions(test_gltf_surfaces PRIVATE HAS_DRACO=$<BOOL:${LIMBER_HAVE_DRACO}>)
