add_library(limber_studio_viewer STATIC
    actions.c
    clip_page.c
    display_page.c
    document.c
    files.c
    joint_page.c
    picture.c
    timeline.c
    viewer.c
    widgets.c
    window.c
)
limber_configure_private(limber_studio_viewer)
target_link_libraries(limber_studio_viewer PUBLIC limber_studio_common limber::import)
