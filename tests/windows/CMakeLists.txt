# The native half of run.sh.
if(NOT TARGET limber_render)
    return()
endif()
set(player ${PROJECT_SOURCE_DIR}/examples/d3d11)
add_executable(compare_silhouettes compare_silhouettes.c ${player}/options.c ${player}/show.c)
limber_configure_private(compare_silhouettes)
target_include_directories(compare_silhouettes PRIVATE ${player})
target_link_libraries(compare_silhouettes PRIVATE limber_render)
set_target_properties(compare_silhouettes PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
