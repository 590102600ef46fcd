# The importer's libraries, which Debian does not package for WebAssembly. They are compiled from
# its source packages, and stand in for what limber_find() would look for.
enable_language(CXX)
set(sources ${PROJECT_BINARY_DIR}/sources)

# limber_web_library(NAME debian-source HEADERS folder FILES patterns...)
function(limber_web_library name package)
    cmake_parse_arguments(PARSE_ARGV 2 its "" "HEADERS" "FILES")
    set(folder ${sources}/${package})
    if(NOT EXISTS ${folder}.unpacked)
        file(REMOVE_RECURSE ${folder})
        execute_process(COMMAND ${PROJECT_SOURCE_DIR}/tools/unpack-source ${package} ${folder}
            --patched RESULT_VARIABLE failed OUTPUT_VARIABLE log ERROR_VARIABLE log)
        if(failed)
            message(FATAL_ERROR "limber: cannot get Debian's source of ${package}:\n${log}")
        endif()
        file(TOUCH ${folder}.unpacked)
    endif()
    list(TRANSFORM its_FILES PREPEND ${folder}/)
    file(GLOB files ${its_FILES})
    add_library(web_${package} STATIC ${files})
    add_library(Deps::${name} ALIAS web_${package})
    set(${name}_LIBRARY web_${package} PARENT_SCOPE)
    target_compile_options(web_${package} PRIVATE -w)
    target_include_directories(web_${package} PRIVATE ${folder})
    target_include_directories(web_${package} SYSTEM PUBLIC ${folder}/${its_HEADERS})
endfunction()

limber_web_library(ZLIB zlib HEADERS .
    FILES adler32.c compress.c crc32.c deflate.c inffast.c inflate.c inftrees.c trees.c zutil.c)

limber_web_library(MESHOPT meshoptimizer HEADERS src FILES src/*.cpp)

limber_web_library(EXPAT expat HEADERS expat/lib
    FILES expat/lib/xmlparse.c expat/lib/xmlrole.c expat/lib/xmltok.c)
file(CONFIGURE OUTPUT ${sources}/expat/expat_config.h CONTENT "")
# With no source of randomness, it seeds its hash tables from the clock.
target_compile_definitions(web_expat PRIVATE
    BYTEORDER=1234 XML_CONTEXT_BYTES=1024 XML_GE=1 XML_DTD XML_NS XML_POOR_ENTROPY)

set(webp_dsp alpha_processing cpu dec dec_clip_tables filters lossless rescaler upsampling yuv)
list(TRANSFORM webp_dsp REPLACE ".+" "src/dsp/\\0.c")
limber_web_library(WEBP libwebp HEADERS src FILES src/dec/*.c src/utils/*.c ${webp_dsp})

# These two are only headers. They are copied, since the host's other headers lie beside them.
find_path(LIMBER_STB_HEADERS stb_image.h PATHS /usr/include PATH_SUFFIXES stb REQUIRED)
find_file(LIMBER_JSMN_HEADER jsmn.h PATHS /usr/include REQUIRED)
file(COPY ${LIMBER_STB_HEADERS}/ ${LIMBER_JSMN_HEADER} DESTINATION ${sources}/headers)
foreach(name STB JSMN)
    add_library(Deps::${name} INTERFACE IMPORTED GLOBAL)
    target_include_directories(Deps::${name} INTERFACE ${sources}/headers)
endforeach()
