limber_add_test(movie_roles SOURCES test_roles.c script.c LIBRARIES limber_movie)
limber_add_test(movie_feet SOURCES test_feet.c script.c LIBRARIES limber_movie)
limber_add_test(movie_scripts SOURCES test_scripts.c script.c LIBRARIES limber_movie)

if(TARGET limber_test_program AND TARGET limber_render AND TARGET limber_output)
    limber_add_test(movie_command SOURCES test_command.c LIBRARIES limber_test_program)
    target_compile_definitions(test_movie_command PRIVATE PROJECT_FOLDER="${PROJECT_SOURCE_DIR}")
endif()
