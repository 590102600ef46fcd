if(PKG_CONFIG_FOUND AND NOT CMAKE_CROSSCOMPILING)
    pkg_check_modules(CMOCKA QUIET IMPORTED_TARGET cmocka)
endif()
if(NOT CMOCKA_FOUND)
    limber_leave_out("the tests" "cmocka")
    return()
endif()

add_library(limber_test_support STATIC support/support.c)
limber_configure_private(limber_test_support)
target_include_directories(limber_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(limber_test_support PUBLIC limber::runtime PkgConfig::CMOCKA)

# limber_add_test(name SOURCES ... [LIBRARIES ...]) makes the cmocka program build/tests/test_<name>.
function(limber_add_test name)
    cmake_parse_arguments(PARSE_ARGV 1 test "" "" "SOURCES;LIBRARIES")
    add_executable(test_${name} ${test_SOURCES})
    limber_configure_private(test_${name})
    target_link_libraries(test_${name} PRIVATE limber_test_support ${test_LIBRARIES})
    set_target_properties(test_${name} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endfunction()

add_subdirectory(output)
add_subdirectory(gpu)
add_subdirectory(render)

if(TARGET limber_import)
    add_subdirectory(fbx)
    add_subdirectory(runtime)
    add_subdirectory(formats)
    add_subdirectory(source)
    add_subdirectory(gltf)
endif()

if(TARGET limber::import)
    add_subdirectory(fuzz)
endif()

if(TARGET limber::import)
    add_subdirectory(humanoid)
endif()
