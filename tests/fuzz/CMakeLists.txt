if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")
    return()
endif()

add_library(limber_fuzz_harness STATIC harness.c jobs.c puppet.c)
limber_configure_private(limber_fuzz_harness)
target_link_libraries(limber_fuzz_harness PUBLIC limber_test_use)

add_library(limber_fuzz_hooks OBJECT entry.c mutator.c)
limber_configure_private(limber_fuzz_hooks)
target_link_libraries(limber_fuzz_hooks PUBLIC limber_fuzz_harness)

add_executable(write_seed write_seed.c)
limber_configure_private(write_seed)
target_link_libraries(write_seed PRIVATE limber_fuzz_harness limber_test_classic)
add_test(NAME seed_has_every_chunk COMMAND sh -c "\"$0\" limber_2 >/dev/null" $<TARGET_FILE:write_seed>)
add_custom_target(fuzzers)
add_dependencies(fuzzers write_seed)

# Telling libFuzzer of each comparison helps it through a parser, but doubles the time of arithmetic.
if(LIMBER_SANITIZE MATCHES "fuzzer")
    set(src ${PROJECT_SOURCE_DIR}/src)
    file(GLOB_RECURSE arithmetic ${src}/anim/*.c ${src}/base/*.c ${src}/cook/*.c
        ${src}/skin/*.c ${src}/source/*.c)
    list(FILTER arithmetic EXCLUDE REGEX "/(player_save|joint_map)\\.c$")
    set_property(SOURCE ${arithmetic} DIRECTORY ${src} APPEND
        PROPERTY COMPILE_OPTIONS -fno-sanitize-coverage=trace-cmp)
endif()

# limber_add_fuzzer(name SOURCE...) makes build/bin/fuzz_<name>. It is always compiled, so that it is
# checked, but linked only in the build that `make fuzz` makes.
function(limber_add_fuzzer name)
    if(LIMBER_SANITIZE MATCHES "fuzzer")
        add_executable(fuzz_${name} ${ARGN})
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    else()
        add_library(fuzz_${name} OBJECT ${ARGN})
    endif()
    limber_configure_private(fuzz_${name})
    target_link_libraries(fuzz_${name} PRIVATE limber_fuzz_hooks)
    add_dependencies(fuzzers fuzz_${name})
endfunction()

foreach(name graph image import joint_map recipe state)
    limber_add_fuzzer(${name} fuzz_${name}.c)
endforeach()
foreach(version 1 2)
    limber_add_fuzzer(limber_${version} fuzz_limber.c)
    target_compile_definitions(fuzz_limber_${version} PRIVATE VERSION=${version})
endforeach()

# These three parsers belong to parts that a build may leave out.
limber_add_fuzzer(inputs fuzz_inputs.c ${PROJECT_SOURCE_DIR}/apps/cli/inputs.c)
target_include_directories(fuzz_inputs PRIVATE ${PROJECT_SOURCE_DIR}/apps)
limber_add_fuzzer(sound fuzz_sound.c ${PROJECT_SOURCE_DIR}/src/output/sound_length.c)
limber_add_fuzzer(x_text fuzz_x_text.c ${PROJECT_SOURCE_DIR}/src/formats/assimp/x_text.c)

if(TARGET limber_movie)
    limber_add_fuzzer(movie fuzz_movie.c)
    target_link_libraries(fuzz_movie PRIVATE limber_movie)
    target_link_options(fuzz_movie PRIVATE LINKER:--wrap=lmb_path_beside,--wrap=lmb_read_file)
endif()

set(LIMBER_FUZZ_SEEDS "" CACHE PATH "A folder in which the tests leave the files that they parse")
add_library(limber_keep_inputs STATIC keep_inputs.c)
limber_configure_private(limber_keep_inputs)
target_compile_definitions(limber_keep_inputs PRIVATE SEEDS="${LIMBER_FUZZ_SEEDS}")
target_link_libraries(limber_keep_inputs PUBLIC limber::import)
if(LIMBER_FUZZ_SEEDS)
    file(MAKE_DIRECTORY ${LIMBER_FUZZ_SEEDS})
    target_link_libraries(limber_test_support INTERFACE limber_keep_inputs)
    target_link_options(limber_keep_inputs INTERFACE LINKER:--undefined=__wrap_lmb_run_reader
        LINKER:--wrap=lmb_run_reader,--wrap=lmb_parse_joint_map,--wrap=lmb_model_with_graph)
endif()
