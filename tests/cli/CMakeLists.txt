add_library(limber_test_program STATIC program.c)
limber_configure_private(limber_test_program)
target_link_libraries(limber_test_program PUBLIC limber_test_gltf)
target_compile_definitions(limber_test_program INTERFACE LIMBER_PATH="$<TARGET_FILE:limber_cli>")
add_dependencies(limber_test_program limber_cli)

limber_add_test(cli_usage SOURCES test_usage.c LIBRARIES limber_test_program)
limber_add_test(cli_checks SOURCES test_checks.c LIBRARIES limber_test_program)
limber_add_test(cli_files SOURCES test_files.c LIBRARIES limber_test_program)
limber_add_test(cli_guards SOURCES test_guards.c LIBRARIES limber_test_program)
target_compile_definitions(test_cli_guards PRIVATE HAS_MOVIES=$<TARGET_EXISTS:limber_movie>
    RELEASED_TABLE="${PROJECT_SOURCE_DIR}/tests/released/0.1/crowd.json")

if(TARGET limber_movie)
    limber_add_test(cli_long_work SOURCES test_long_work.c LIBRARIES limber_test_program)
endif()

add_test(NAME warning_codes COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check-warning-codes)
set_tests_properties(warning_codes PROPERTIES LABELS cli)

limber_add_test(bench SOURCES test_bench.c LIBRARIES limber_test_program)
add_dependencies(test_bench limber_bench)
target_compile_definitions(test_bench PRIVATE
    BENCH_PATH="$<TARGET_FILE:limber_bench>"
    HAS_CAL3D=$<TARGET_EXISTS:limber_bench_cal3d>
    HAS_ASSIMP=$<TARGET_EXISTS:Deps::ASSIMP>)

if(TARGET limber_render)
    set(cli ${PROJECT_SOURCE_DIR}/apps/cli)
    limber_add_test(cli_playlist
        SOURCES test_playlist.c ${cli}/arguments.c ${cli}/character.c ${cli}/console.c
            ${cli}/edits.c ${cli}/mappings.c ${cli}/playlist.c ${cli}/progress.c
            ${cli}/warnings.c
        LIBRARIES limber_test_creature limber_scene)
    target_include_directories(test_cli_playlist PRIVATE ${cli})
endif()
