if(TARGET limber_output)
    limber_add_test(output SOURCES test_output.c LIBRARIES limber_output)
endif()
