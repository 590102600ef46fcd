target_sources(limber_import PRIVATE
    blocks.c
    compress.c
    dds.c
    image.c
    jpeg.c
    resample.c
    stb.c
)

# stb is compiled into these, which use little of it. Its arithmetic may wrap on bad input.
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    set_source_files_properties(compress.c stb.c TARGET_DIRECTORY limber_import PROPERTIES
        COMPILE_OPTIONS "-Wno-unused-function;$<$<BOOL:${MSVC}>:/clang:>-fwrapv;-fno-sanitize=shift")
endif()
