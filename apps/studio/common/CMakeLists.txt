add_library(limber_studio_common STATIC
    actions.c
    application.c
    canvas.c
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
target_include_directories(limber_studio_common PUBLIC ..)
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/movies/*.xml)
limber_embed(limber_studio_common embedded_examples.inc ${examples})
target_compile_definitions(limber_studio_common PUBLIC
    GDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8 ADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2)
target_link_libraries(limber_studio_common PUBLIC limber_render limber_output Deps::ADWAITA)
