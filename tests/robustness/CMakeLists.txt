add_library(limber_test_use STATIC use.c)
limber_configure_private(limber_test_use)
target_link_libraries(limber_test_use PUBLIC limber_test_support limber::import)

limber_add_test(damage SOURCES test_damage.c
    LIBRARIES limber_test_use limber_test_gltf limber_test_classic)
find_path(LIMBER_ASSIMP_MODELS Collada/duck.dae PATHS /usr/share/assimp/models)
if(LIMBER_ASSIMP_MODELS)
    target_compile_definitions(test_damage PRIVATE ASSIMP_MODELS="${LIMBER_ASSIMP_MODELS}")
else()
    limber_leave_out("the damaged FBX files" "assimp-testmodels")
endif()

find_package(Threads REQUIRED)
limber_add_test(depth SOURCES test_depth.c LIBRARIES limber_test_use limber_test_classic Threads::Threads)

limber_add_test(limits SOURCES test_limits.c LIBRARIES limber::import)

limber_add_test(flat SOURCES test_flat.c
    LIBRARIES limber_test_use limber_test_gltf limber_test_classic)

if(TARGET Deps::ASSIMP AND LIMBER_ASSIMP_MODELS AND NOT APPLE)
    limber_add_test(child SOURCES test_child.c LIBRARIES limber::import Deps::ASSIMP)
    target_compile_definitions(test_child PRIVATE ASSIMP_MODELS="${LIMBER_ASSIMP_MODELS}")
    if(TARGET limber_cli AND TARGET limber_movie)
        limber_add_test(survival SOURCES test_survival.c LIBRARIES limber_test_program)
    endif()
endif()

find_program(JQ jq)
find_program(FFMPEG ffmpeg)
if(TARGET limber_cli AND TARGET limber_render AND LIMBER_ASSIMP_MODELS)
    if(JQ AND FFMPEG)
        # `make test-models` takes them all.
        set(models invalid/OutOfMemory.off invalid/empty.x invalid/malformed.obj
            X/test.x glTF2/simple_skin/simple_skin.gltf)
        list(TRANSFORM models PREPEND ${LIMBER_ASSIMP_MODELS}/)
        add_test(NAME every_command
            COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/every-command $<TARGET_FILE:limber_cli> ${models})
        set_tests_properties(every_command PROPERTIES TIMEOUT 600 LABELS robustness)
    else()
        limber_leave_out("the test of every command" "jq and ffmpeg")
    endif()
endif()
