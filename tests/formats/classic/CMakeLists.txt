add_library(limber_test_classic STATIC reading.c samples.c)
limber_configure_private(limber_test_classic)
target_link_libraries(limber_test_classic PUBLIC limber_test_shortage)
if(TARGET Deps::EXPAT)
    target_compile_definitions(limber_test_classic PUBLIC READS_COLLADA)
endif()

foreach(name bvh image m3d m3d_write md5 obj saved_text texture_search)
    limber_add_format_test(${name} SOURCES ${name}.c LIBRARIES limber_test_classic)
endforeach()
target_link_libraries(test_image PRIVATE Deps::ZLIB)

if(TARGET Deps::ASSIMP)
    find_path(LIMBER_ASSIMP_MODELS Collada/duck.dae PATHS /usr/share/assimp/models)
    limber_add_format_test(assimp SOURCES assimp.c LIBRARIES limber_test_classic)
    target_compile_definitions(test_assimp PRIVATE ASSIMP_MODELS="${LIMBER_ASSIMP_MODELS}")
    limber_add_format_test(assimp_scene SOURCES assimp_scene.c
        LIBRARIES limber_test_classic Deps::ASSIMP)
endif()
