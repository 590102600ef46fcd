# Builds and runs the first C block of the README, so that it stays true.
set(readme ${PROJECT_SOURCE_DIR}/README.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${readme})
file(READ ${readme} text)
if(NOT text MATCHES "```c\r?\n([^`]*)```")
    message(FATAL_ERROR "README.md has no C example")
endif()
set(readme_example "${CMAKE_MATCH_1}")
file(CONFIGURE OUTPUT readme_example.c CONTENT "@readme_example@" @ONLY)

add_executable(readme_example ${PROJECT_BINARY_DIR}/readme_example.c)
limber_configure(readme_example)
target_link_libraries(readme_example PRIVATE limber::import)
add_test(NAME readme_example COMMAND readme_example)
