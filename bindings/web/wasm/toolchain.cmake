# Compiles for Emscripten by calling its Clang directly, and links with emcc. emcc is a Python
# program, and starting it takes longer than compiling most of our files.
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(LIMBER_WEB ON)

set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES LIMBER_EMCC LIMBER_EMCC_COMMAND)
if(NOT LIMBER_EMCC_COMMAND)
    find_program(LIMBER_EMCC emcc REQUIRED)
    execute_process(COMMAND ${LIMBER_EMCC} -v -sSUPPORT_LONGJMP=wasm -o /dev/null
        -c ${CMAKE_CURRENT_LIST_DIR}/memory.c ERROR_VARIABLE log)
    if(NOT log MATCHES "([^\n]* -target wasm32[^\n]*) -v ")
        message(FATAL_ERROR "limber: emcc does not say how it runs Clang:\n${log}")
    endif()
    set(LIMBER_EMCC_COMMAND "${CMAKE_MATCH_1}" CACHE INTERNAL "")
endif()
string(REGEX MATCH "^ *\"?([^\"]*[^\" ])\"? (-target .*)" command "${LIMBER_EMCC_COMMAND}")

foreach(language C CXX) # Clang tells them apart by their extensions
    set(CMAKE_${language}_COMPILER ${CMAKE_MATCH_1})
    set(CMAKE_${language}_FLAGS_INIT
        "${CMAKE_MATCH_2} -msimd128 -mbulk-memory -mnontrapping-fptoint -msign-ext")
endforeach()
