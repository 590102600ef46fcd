if(NOT (TARGET limber_render AND TARGET limber_import))
    return()
endif()
limber_add_test(context SOURCES test_context.c LIBRARIES limber_render)
limber_add_test(scene SOURCES test_scene.c subjects.c LIBRARIES limber_scene limber::import)
limber_add_test(render
    SOURCES test_render.c test_crowds.c test_figures.c test_look.c test_scenery.c
        test_surfaces.c subjects.c
    LIBRARIES limber_render limber::import)
target_compile_definitions(test_render PRIVATE
    ARM_PATH="${PROJECT_SOURCE_DIR}/examples/lesson/arm.glb")

# Mesa then offers no tessellation, so terrain takes its fixed grid.
add_test(NAME render_opengl_3 COMMAND test_render plain)
set_tests_properties(render_opengl_3 PROPERTIES ENVIRONMENT MESA_GL_VERSION_OVERRIDE=3.3)

if(TARGET limber_cli AND TARGET limber_output)
    limber_add_test(render_command SOURCES test_command.c LIBRARIES limber_output)
    target_compile_definitions(test_render_command PRIVATE LIMBER_PROGRAM="$<TARGET_FILE:limber_cli>")
    add_dependencies(test_render_command limber_cli)
endif()
