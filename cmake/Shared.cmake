# limber_add_shared(name [arguments of target_link_libraries])
# Links the objects of the finished static library limber::<name> again, as limber::<name>_shared.
# The programs and the tests use private names, and so link the static libraries.
function(limber_add_shared name)
    # A sanitizer's own library belongs in the program.
    if(NOT LIMBER_SHARED OR LIMBER_SANITIZE OR NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
        return()
    endif()
    set(target limber_${name}_shared)
    get_target_property(kernels limber_${name} SOURCES)
    list(FILTER kernels INCLUDE REGEX "TARGET_OBJECTS")
    limber_add_library(${name}_shared SHARED $<TARGET_OBJECTS:limber_${name}> ${kernels})
    add_dependencies(${target} limber_${name})

    # Option structs grow from one minor version to the next, so that is part of the soname.
    set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
    set_target_properties(${target} PROPERTIES
        OUTPUT_NAME limber_${name} LINKER_LANGUAGE C LINK_DEPENDS ${exports}
        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    target_link_options(${target} PRIVATE
        LINKER:--version-script=${exports} LINKER:--exclude-libs,ALL LINKER:--as-needed)

    get_target_property(libraries limber_${name} LINK_LIBRARIES)
    list(FILTER libraries EXCLUDE REGEX "^::@") # CMake's marks of the folder that named each
    target_link_libraries(${target} PRIVATE ${libraries} ${ARGN})
endfunction()
