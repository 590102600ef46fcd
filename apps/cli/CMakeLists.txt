add_executable(limber_cli
    arguments.c
    art_files.c
    bake.c
    character.c
    console.c
    convert.c
    edits.c
    info.c
    info_folder.c
    info_graph.c
    info_json.c
    info_text.c
    main.c
    mappings.c
    obj_file.c
    pose.c
    progress.c
    shown_joints.c
    warnings.c
)
limber_configure_private(limber_cli)
set_target_properties(limber_cli PROPERTIES OUTPUT_NAME limber)
target_link_libraries(limber_cli PRIVATE limber::import)

if(TARGET limber_render AND TARGET limber_output)
    target_sources(limber_cli PRIVATE film.c inputs.c playlist.c playthrough.c render.c sheet.c)
    target_compile_definitions(limber_cli PRIVATE LMB_HAS_RENDERER)
    target_link_libraries(limber_cli PRIVATE limber_output limber_render)
endif()

if(TARGET limber_movie)
    target_sources(limber_cli PRIVATE movie.c movie_info.c)
    target_compile_definitions(limber_cli PRIVATE LMB_HAS_MOVIES)
    target_link_libraries(limber_cli PRIVATE limber_movie)
    if(TARGET limber_render AND TARGET limber_output)
        target_sources(limber_cli PRIVATE join.c movie_render.c)
    endif()
endif()
