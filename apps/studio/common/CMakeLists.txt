file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/movies/*.xml)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded_examples.inc)
add_custom_command(OUTPUT ${embedded}
    COMMAND ${CMAKE_COMMAND} "-DFILES=${examples}" -DOUTPUT=${embedded}
            -P ${PROJECT_SOURCE_DIR}/cmake/EmbedShaders.cmake
    DEPENDS ${examples} ${PROJECT_SOURCE_DIR}/cmake/EmbedShaders.cmake
    VERBATIM)

add_library(limber_studio_common STATIC
    ${embedded}
    actions.c
    application.c
    choose.c
    export.c
    export_name.c
    messages.c
    orbit.c
    picture.c
    watch.c
    widgets.c
)
limber_configure_private(limber_studio_common)
target_include_directories(limber_studio_common PUBLIC .. PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(limber_studio_common PUBLIC
    GDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8 ADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2)
target_link_libraries(limber_studio_common PUBLIC limber_render limber_output PkgConfig::ADWAITA)
