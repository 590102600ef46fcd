add_library(limber_test_released STATIC puppet.c table.c)
limber_configure_private(limber_test_released)
target_link_libraries(limber_test_released PUBLIC limber_test_support limber::import)
target_compile_definitions(limber_test_released PUBLIC TESTS_FOLDER="${PROJECT_SOURCE_DIR}/tests")

limber_add_test(released SOURCES test_released.c LIBRARIES limber_test_released limber_movie)
limber_add_test(released_model SOURCES test_model.c LIBRARIES limber_test_released)
limber_add_test(released_import SOURCES test_import.c LIBRARIES limber_test_released)
limber_add_test(released_movie SOURCES test_movie.c LIBRARIES limber_test_released limber_movie)
target_compile_definitions(test_released_movie PRIVATE HAS_TITLES=$<TARGET_EXISTS:Deps::PANGO>)

set(cli ${PROJECT_SOURCE_DIR}/apps/cli)
limber_add_test(released_graph SOURCES test_graph.c ${cli}/inputs.c LIBRARIES limber_test_released)
target_include_directories(test_released_graph PRIVATE ${cli})

# Only a build with the studio has every command.
if(TARGET limber_studio)
    add_test(NAME surface
        COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-surface $<TARGET_FILE:limber_cli>)
endif()
