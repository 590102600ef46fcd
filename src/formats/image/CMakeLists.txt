target_sources(limber_import PRIVATE
    blocks.c
    dds.c
    image.c
    jpeg.c
    stb.c
)

# stb is compiled into stb.c, which uses little of it, and whose arithmetic may wrap on bad input.
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    set_source_files_properties(stb.c TARGET_DIRECTORY limber_import PROPERTIES
        COMPILE_OPTIONS "-Wno-unused-function;$<$<BOOL:${MSVC}>:/clang:>-fwrapv;-fno-sanitize=shift")
endif()
