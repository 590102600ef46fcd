limber_add_test(released SOURCES test_released.c LIBRARIES limber_movie limber::import)
target_compile_definitions(test_released PRIVATE TESTS_FOLDER="${PROJECT_SOURCE_DIR}/tests")

# Only a build with the studio has every command.
if(TARGET limber_studio)
    add_test(NAME surface
        COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-surface $<TARGET_FILE:limber_cli>)
endif()
