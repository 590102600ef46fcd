# A project of its own, for the script beside it. The kernels' tests need the cook, but none of the
# readers, nor the libraries that those do.
cmake_minimum_required(VERSION 3.18)
project(limber_arm_tests C)

set(root ${CMAKE_CURRENT_SOURCE_DIR}/../..)
set(LIMBER_IMPORT OFF CACHE BOOL "")
set(LIMBER_ASSERTIONS ON CACHE BOOL "")
set(WITH_STATIC_LIB ON CACHE BOOL "")
set(WITH_EXAMPLES OFF CACHE BOOL "")
add_subdirectory(${root} limber)
add_subdirectory(${CMOCKA_SOURCE} cmocka EXCLUDE_FROM_ALL)

file(GLOB cook_sources ${root}/src/cook/*.c ${root}/src/source/*.c ${root}/src/source/body/*.c
    ${root}/src/source/edit/*.c)
add_library(rigs STATIC ${cook_sources} ../support/support.c ../runtime/reference.c ../runtime/rig.c)
target_include_directories(rigs PUBLIC ${root}/src .. ${CMOCKA_SOURCE}/include)
target_compile_definitions(rigs PUBLIC LMB_VECTOR_KERNELS LMB_ASSERTIONS)
target_link_libraries(rigs PUBLIC limber::runtime cmocka-static -static)

enable_testing()
foreach(name clips kernels model parallel)
    add_executable(test_${name} ../runtime/test_${name}.c)
    target_link_libraries(test_${name} PRIVATE rigs)
    add_test(NAME ${name} COMMAND test_${name})
endforeach()
set_tests_properties(kernels PROPERTIES FAIL_REGULAR_EXPRESSION "neon: not here")
