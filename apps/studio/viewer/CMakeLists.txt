add_library(limber_studio_viewer STATIC
    actions.c
    bind_pose.c
    clip_page.c
    crowd.c
    display_page.c
    document.c
    export.c
    graph_page.c
    graph_run.c
    joint_page.c
    load.c
    morph_page.c
    pick.c
    stage.c
    state.c
    timeline.c
    travel.c
    viewer.c
    welcome.c
    window.c
)
limber_configure_private(limber_studio_viewer)
target_link_libraries(limber_studio_viewer PUBLIC limber_studio_common limber::import limber_movie)
