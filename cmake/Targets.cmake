# What all of limber's targets have in common.

# Sets the language, the warnings and the sanitizers.
function(limber_configure target)
    set_target_properties(${target} PROPERTIES
        C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON)
    target_compile_definitions(${target} PRIVATE $<$<BOOL:${LIMBER_ASSERTIONS}>:LMB_ASSERTIONS>)
    if(NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
        return()
    endif()
    # Without errno, sqrtf is one instruction. Without contraction, every compiler rounds alike.
    target_compile_options(${target} PRIVATE
        -fno-math-errno -ffp-contract=off
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wdouble-promotion -Wformat=2 -Wundef -Wvla
        -Wcast-qual
        $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings>
        $<$<BOOL:${LIMBER_WERROR}>:-Werror>)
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
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
    target_compile_definitions(${target} PRIVATE ${limber_isa_family})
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

# limber_import_needs(library MODULE name|LIBRARY name DEBIAN package)
# Links a library to limber::import, and notes how the installed package files can find it again:
# as a module of pkg-config's, or else by its name. The .deb depends on the Debian package.
function(limber_import_needs library)
    cmake_parse_arguments(PARSE_ARGV 1 its "" "MODULE;LIBRARY;DEBIAN" "")
    target_link_libraries(limber_import PRIVATE $<BUILD_INTERFACE:${library}>)
    foreach(kind MODULE LIBRARY DEBIAN)
        set_property(GLOBAL APPEND PROPERTY LIMBER_IMPORT_NEEDS_${kind} ${its_${kind}})
    endforeach()
endfunction()

# Says that a part is left out for want of something.
function(limber_leave_out part missing)
    if(LIMBER_REQUIRE_ALL)
        message(FATAL_ERROR "limber: ${part} needs ${missing}")
    endif()
    message(STATUS "limber: leaving out ${part}, which needs ${missing}")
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
