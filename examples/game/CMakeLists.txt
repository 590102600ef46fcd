if(PKG_CONFIG_FOUND AND NOT CMAKE_CROSSCOMPILING)
    pkg_check_modules(GAME_LIBRARIES QUIET IMPORTED_TARGET glfw3 epoxy)
endif()
if(NOT GAME_LIBRARIES_FOUND)
    if(NOT CMAKE_CROSSCOMPILING)
        limber_leave_out("the example game" "GLFW and libepoxy")
    endif()
    return()
endif()

set(skinning ${PROJECT_SOURCE_DIR}/shaders/skinning.glsl)
add_custom_command(OUTPUT shader_files.inc DEPENDS ${skinning} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DFILES=${skinning} -DOUTPUT=shader_files.inc
        -P ${PROJECT_SOURCE_DIR}/cmake/EmbedShaders.cmake)

add_executable(example_game hero.c main.c view.c shader_files.inc)
limber_configure(example_game)
set_target_properties(example_game PROPERTIES OUTPUT_NAME example-game)
target_include_directories(example_game PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(example_game PRIVATE limber::import PkgConfig::GAME_LIBRARIES)
