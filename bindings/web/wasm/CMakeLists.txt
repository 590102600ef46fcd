# The three WebAssembly modules, with none of Emscripten's JavaScript. bindings/web/build configures this.
set(CMAKE_C_LINK_EXECUTABLE "\"${LIMBER_EMCC}\" <LINK_FLAGS> <OBJECTS> -o <TARGET> <LINK_LIBRARIES>")
set(CMAKE_CXX_LINK_EXECUTABLE ${CMAKE_C_LINK_EXECUTABLE})

# The host supplies what is undefined. Under 2 GB, JavaScript sees every pointer as positive.
add_link_options(-msimd128 -sSTANDALONE_WASM -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sSUPPORT_LONGJMP=wasm
    -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 -sASSERTIONS=0)

# The runtime must stay under 100 KB gzipped. So only its kernels are compiled for speed, and what
# runs only at load for nothing but size.
target_compile_options(limber_kernels_wasm PRIVATE -O2)
get_target_property(load_sources limber_runtime SOURCES)
list(FILTER load_sources INCLUDE REGEX "/src/(model|skin)/|/src/base/(text|utf8|table|arena)")
set_property(SOURCE ${load_sources} TARGET_DIRECTORY limber_runtime
    APPEND PROPERTY COMPILE_OPTIONS -Oz)

# Draco is its makers' own module. src/importer/draco.ts implements formats/gltf/draco.h with it.
target_compile_definitions(limber_import PRIVATE LMB_HAVE_DRACO)

# There is one thread, and with bulk memory Clang 14 would ask for atomics to go with this word.
set_property(SOURCE ${PROJECT_SOURCE_DIR}/src/formats/image/stb.c TARGET_DIRECTORY limber_import
    APPEND PROPERTY COMPILE_DEFINITIONS _Thread_local=)

# A library that exports what src/<name>/functions.ts declares.
function(limber_web_module name)
    set(declarations ${CMAKE_CURRENT_SOURCE_DIR}/../src/${name}/functions.ts)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${declarations})
    file(STRINGS ${declarations} exports REGEX "^  (lmb|web)_")
    list(TRANSFORM exports REPLACE "^  ([a-z_0-9]+).*" "_\\1")
    list(JOIN exports "," exports)
    add_executable(web_${name} ${name}.c memory.c)
    limber_configure(web_${name})
    set_target_properties(web_${name} PROPERTIES OUTPUT_NAME ${name} SUFFIX .wasm)
    target_link_options(web_${name} PRIVATE --no-entry ${ARGN}
        -sEXPORTED_FUNCTIONS=_calloc,_malloc,_free,_web_memory_in_use,${exports})
endfunction()

limber_web_module(runtime -Oz -sMALLOC=emmalloc -sTOTAL_STACK=512KB -sINITIAL_MEMORY=2MB)
target_link_libraries(web_runtime PRIVATE limber::runtime)

limber_web_module(importer -O1 -sTOTAL_STACK=4MB -sINITIAL_MEMORY=16MB)
target_link_libraries(web_importer PRIVATE limber::import)

# The command line is a WASI program, but for its files, which system.c takes over from the runtime.
get_target_property(command_sources limber_cli SOURCES)
list(TRANSFORM command_sources PREPEND ${PROJECT_SOURCE_DIR}/apps/cli/)
add_executable(web_command ${command_sources} system.c)
limber_configure_private(web_command)
set_target_properties(web_command PROPERTIES OUTPUT_NAME command SUFFIX .wasm)
target_link_libraries(web_command PRIVATE limber::import)
target_link_options(web_command PRIVATE -O1 -sTOTAL_STACK=4MB -sINITIAL_MEMORY=16MB)

foreach(target limber_runtime limber_import limber_kernels_wasm
        web_runtime web_importer web_command)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
endforeach()
