# Quick checks of what is installed. Installing it and building against it is the script `run`.
if(NOT UNIX OR CMAKE_CROSSCOMPILING)
    return()
endif()

function(add_script_test name script)
    add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/${script} ${ARGN})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 LABELS install)
endfunction()

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
    add_script_test(headers check-headers ${CMAKE_C_COMPILER} ${PROJECT_SOURCE_DIR}/include)
endif()
if(TARGET limber_import_shared)
    add_script_test(exports check-exports ${PROJECT_BINARY_DIR}/lib ${PROJECT_SOURCE_DIR}/include)
endif()
if(TARGET limber_manual)
    add_script_test(manual check-manual $<TARGET_FILE:limber_cli>
        ${PROJECT_BINARY_DIR}/packaging/limber.1)
    add_script_test(completion check-completion $<TARGET_FILE:limber_cli>
        ${PROJECT_SOURCE_DIR}/packaging/completion.bash)
endif()
if(TARGET limber_studio)
    add_script_test(studio_manual check-manual $<TARGET_FILE:limber_studio>
        ${PROJECT_SOURCE_DIR}/packaging/limber-studio.1)
endif()

# Built here too, so that a change to the API which breaks it is seen at once.
add_library(limber_test_consumer OBJECT consumer/play.c)
limber_configure(limber_test_consumer)
target_link_libraries(limber_test_consumer PRIVATE limber::runtime)
