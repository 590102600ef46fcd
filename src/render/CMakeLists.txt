if(PKG_CONFIG_FOUND AND NOT CMAKE_CROSSCOMPILING)
    pkg_check_modules(EPOXY QUIET IMPORTED_TARGET GLOBAL epoxy)
endif()
if(NOT EPOXY_FOUND)
    limber_leave_out("the renderer" "libepoxy")
    return()
endif()

file(GLOB_RECURSE shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*.glsl shaders/*.glsl)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded_shaders.inc)
add_custom_command(OUTPUT ${embedded}
    COMMAND ${CMAKE_COMMAND} "-DFILES=${shaders}" -DOUTPUT=${embedded}
            -P ${PROJECT_SOURCE_DIR}/cmake/EmbedShaders.cmake
    DEPENDS ${shaders} ${PROJECT_SOURCE_DIR}/cmake/EmbedShaders.cmake
    VERBATIM)

add_library(limber_render STATIC
    ${embedded}
    context.c
    shader.c
    target.c
)
limber_configure_private(limber_render)
target_include_directories(limber_render PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(limber_render PUBLIC limber::runtime PkgConfig::EPOXY)
