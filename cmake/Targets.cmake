# What all of limber's targets have in common.

# Only base/assert.h includes this, so turning the option compiles just the files that assert.
set(limber_generated ${PROJECT_BINARY_DIR}/generated)
set(LMB_ASSERTIONS ${LIMBER_ASSERTIONS})
file(CONFIGURE OUTPUT ${limber_generated}/limber_options.h CONTENT "#cmakedefine LMB_ASSERTIONS\n")

# Sets the language, the warnings and the sanitizers. Warnings are errors only on request.
function(limber_configure target)
    set_target_properties(${target} PROPERTIES
        C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
    if(MSVC) # or clang-cl. Microsoft's library would warn of fopen and the like.
        target_compile_definitions(${target} PRIVATE
            _CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS)
        target_compile_options(${target} PRIVATE /utf-8 /W3 $<$<BOOL:${LIMBER_WERROR}>:/WX>)
    endif()
    if(APPLE) # which hides even some of POSIX, such as mkdtemp(), from a file that asks for POSIX
        target_compile_definitions(${target} PRIVATE _DARWIN_C_SOURCE)
    endif()
    if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
        return()
    endif()
    # Without errno, sqrtf is one instruction. Without contraction, every compiler rounds alike.
    set(options -fno-math-errno -ffp-contract=off -Wall)
    if(MSVC)
        list(TRANSFORM options PREPEND /clang:) # to clang-cl itself, -Wall is -Weverything
    endif()
    target_compile_options(${target} PRIVATE ${options}
        -Wextra -Wpedantic -Wshadow -Wconversion -Wdouble-promotion -Wformat=2 -Wundef -Wvla
        -Wcast-qual
        $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings>
        $<$<BOOL:${LIMBER_WERROR}>:-Werror>)
    if(CMAKE_C_COMPILER_ID MATCHES "Clang")
        # In C an enumerator is an int, and we name our constants so.
        target_compile_options(${target} PRIVATE -Wno-enum-float-conversion)
    endif()
    if(MSVC)
        # There every enum is an int, even one with no negative value.
        target_compile_options(${target} PRIVATE -Wno-sign-conversion)
    endif()
    if(MINGW)
        # Its isfinite() names the float function for doubles too, in a branch that is never taken.
        target_compile_options(${target} PRIVATE -Wno-float-conversion)
    endif()
    if(LIMBER_SANITIZE)
        target_compile_definitions(${target} PRIVATE LMB_SANITIZE)
        target_compile_options(${target} PRIVATE
            $<$<COMPILE_LANGUAGE:C>:-fsanitize=${LIMBER_SANITIZE}>
            -fno-sanitize-recover=all -fno-omit-frame-pointer)
        target_link_options(${target} PUBLIC -fsanitize=${LIMBER_SANITIZE})
    endif()
endfunction()

# The same, for a target that may also include the private headers in src/.
function(limber_configure_private target)
    limber_configure(${target})
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src ${limber_generated})
    target_compile_definitions(${target} PRIVATE LMB_HAS_OPTIONS ${limber_kernel_definitions})
endfunction()

# Makes the public library limber::<name>. In another project it is built only if that uses it.
function(limber_add_library name type)
    add_library(limber_${name} ${type} ${ARGN})
    add_library(limber::${name} ALIAS limber_${name})
    set_target_properties(limber_${name} PROPERTIES
        EXPORT_NAME ${name} C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden)
    target_include_directories(limber_${name} PUBLIC
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    if(NOT (is_top_level OR LIMBER_INSTALL))
        set_target_properties(limber_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
endfunction()

# limber_embed(target name files...) gives a target the files' text, as `name` for it to include.
function(limber_embed target name)
    set(output ${CMAKE_CURRENT_BINARY_DIR}/${name})
    set(script ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
    add_custom_command(OUTPUT ${output} DEPENDS ${ARGN} ${script} VERBATIM
        COMMAND ${CMAKE_COMMAND} "-DFILES=${ARGN}" -DOUTPUT=${output} -P ${script})
    target_sources(${target} PRIVATE ${output})
    target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()
