# The headers whose functions are in limber::import. All others are the runtime's.
set(limber_import_headers edit.h import.h mapping.h source.h)

# Writes a Windows module definition, of the functions that a library's headers mark LMB_API. With
# it one set of objects makes both the DLL and the static library, which `dllexport` would not
# allow, and a program defines no macro to say which it links.
function(limber_write_exports name output)
    file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/limber/*.h)
    set(names "")
    foreach(header IN LISTS headers)
        get_filename_component(file ${header} NAME)
        set(owner runtime)
        if(file IN_LIST limber_import_headers)
            set(owner import)
        endif()
        if(owner STREQUAL name)
            set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
            file(READ ${header} text)
            string(REGEX MATCHALL "\nLMB_API[^(;]*\\(" declarations "${text}")
            string(REGEX MATCHALL "lmb_[a-z0-9_]+\\(" calls "${declarations}")
            list(APPEND names ${calls})
        endif()
    endforeach()
    string(REGEX REPLACE "\\(;?" "\n" names "${names}")
    file(CONFIGURE OUTPUT ${output} CONTENT "EXPORTS\n${names}")
endfunction()

# limber_add_shared(name [arguments of target_link_libraries])
# Links the objects of the finished static library limber::<name> again, as limber::<name>_shared.
# The programs and the tests use private names, and so link the static libraries.
function(limber_add_shared name)
    # A sanitizer's own library belongs in the program.
    if(NOT LIMBER_SHARED OR LIMBER_SANITIZE OR NOT (WIN32 OR CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF"))
        return()
    endif()
    set(target limber_${name}_shared)
    get_target_property(kernels limber_${name} SOURCES)
    list(FILTER kernels INCLUDE REGEX "TARGET_OBJECTS")
    limber_add_library(${name}_shared SHARED $<TARGET_OBJECTS:limber_${name}> ${kernels})
    add_dependencies(${target} limber_${name})

    # Option structs grow from one minor version to the next, so that is part of the soname.
    set_target_properties(${target} PROPERTIES OUTPUT_NAME limber_${name} LINKER_LANGUAGE C
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    if(WIN32)
        set(exports ${CMAKE_CURRENT_BINARY_DIR}/limber_${name}.def)
        limber_write_exports(${name} ${exports})
        target_sources(${target} PRIVATE ${exports})
        if(MSVC) # limber_<name>.lib is the static library
            set_target_properties(${target} PROPERTIES ARCHIVE_OUTPUT_NAME ${target})
        endif()
    else()
        set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
        set_target_properties(${target} PROPERTIES LINK_DEPENDS ${exports})
        target_link_options(${target} PRIVATE
            LINKER:--version-script=${exports} LINKER:--exclude-libs,ALL LINKER:--as-needed)
    endif()

    get_property(libraries TARGET limber_${name} PROPERTY LINK_LIBRARIES)
    list(FILTER libraries EXCLUDE REGEX "^::@") # CMake's marks of the folder that named each
    target_link_libraries(${target} PRIVATE ${libraries} ${ARGN})
endfunction()
