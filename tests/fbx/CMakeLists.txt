add_library(limber_fbx_fixture STATIC binary_writer.c fixture.c)
limber_configure_private(limber_fbx_fixture)
target_link_libraries(limber_fbx_fixture PUBLIC limber_test_shortage Deps::ZLIB)

foreach(topic curves damage fixtures geometry inheritance keys materials meshes nodes oddities
        resampling scene shapes syntax takes work)
    limber_add_format_test(fbx_${topic} SOURCES test_${topic}.c LIBRARIES limber_fbx_fixture)
endforeach()
