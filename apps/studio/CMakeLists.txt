if(TARGET limber_render)
    pkg_check_modules(ADWAITA QUIET IMPORTED_TARGET gtk4>=4.8 libadwaita-1>=1.2)
endif()
if(NOT (TARGET limber_render AND ADWAITA_FOUND))
    limber_leave_out("the studio" "the renderer, GTK 4.8 and libadwaita 1.2")
    return()
endif()

add_executable(limber_studio
    actions.c
    clip_page.c
    display_page.c
    document.c
    files.c
    joint_page.c
    main.c
    picture.c
    timeline.c
    viewer.c
    widgets.c
    window.c
)
limber_configure_private(limber_studio)
set_target_properties(limber_studio PROPERTIES OUTPUT_NAME limber-studio)
target_compile_definitions(limber_studio PRIVATE
    GDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8 ADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2)
target_link_libraries(limber_studio PRIVATE limber::import limber_render PkgConfig::ADWAITA)

target_sources(limber_cli PRIVATE ${PROJECT_SOURCE_DIR}/apps/cli/view.c)
target_compile_definitions(limber_cli PRIVATE LMB_HAS_STUDIO)
