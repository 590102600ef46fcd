limber_add_test(polygon SOURCES polygon.c LIBRARIES limber::import)
add_subdirectory(classic)
