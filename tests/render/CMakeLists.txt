if(NOT TARGET limber_render)
    return()
endif()
limber_add_test(context SOURCES test_context.c LIBRARIES limber_render)
