add_executable(draw_lesson diagrams.c main.c rig.c svg.c)
limber_configure_private(draw_lesson)
set_target_properties(draw_lesson PROPERTIES
    OUTPUT_NAME draw-lesson RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tools)
target_link_libraries(draw_lesson PRIVATE example_arm)

add_executable(make_bodies bodies.c figure.c)
limber_configure_private(make_bodies)
set_target_properties(make_bodies PROPERTIES
    OUTPUT_NAME make-bodies RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tools)
target_link_libraries(make_bodies PRIVATE limber::import)
