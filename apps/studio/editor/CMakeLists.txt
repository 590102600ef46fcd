add_subdirectory(logic)

add_library(limber_studio_editor STATIC
    actions.c
    add_menu.c
    camera.c
    clips.c
    closing.c
    commands.c
    disk.c
    editor.c
    export.c
    folder.c
    highlight.c
    layout.c
    loading.c
    mesh_list.c
    mistakes.c
    overlay.c
    picker.c
    pointer.c
    preview.c
    properties.c
    proposals.c
    script.c
    sheet.c
    sheet_paint.c
    sheet_pointer.c
    speaker.c
    stage.c
    tabs.c
    take.c
    timeline.c
    toolbar.c
    tree.c
    viewport.c
    window.c
)
limber_configure_private(limber_studio_editor)
target_link_libraries(limber_studio_editor PUBLIC limber_editor_logic
    PRIVATE Deps::SOURCEVIEW Deps::SDL)
