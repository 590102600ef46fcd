target_sources(limber_import PRIVATE
    blocks.c
    compress.c
    dds.c
    decoder.c
    image.c
    job.c
    jpeg.c
    maps.c
    resample.c
    stb.c
    webp.c
)

limber_find(WEBP MODULE libwebp HEADER webp/decode.h LIBRARY webp libwebp
    USE "WebPGetDecoderVersion()")
if(TARGET Deps::WEBP)
    target_compile_definitions(limber_import PRIVATE LMB_HAVE_WEBP)
    limber_import_needs(WEBP libwebp-dev)
else()
    limber_leave_out("decoding WebP" "libwebp")
endif()

# stb is compiled into these, which use little of it. Its arithmetic may wrap on bad input.
if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    set_source_files_properties(compress.c stb.c TARGET_DIRECTORY limber_import PROPERTIES
        COMPILE_OPTIONS "-Wno-unused-function;$<$<BOOL:${MSVC}>:/clang:>-fwrapv;-fno-sanitize=shift")
endif()
