add_library(limber_test_creature STATIC creature.c graphs.c players.c)
limber_configure_private(limber_test_creature)
target_link_libraries(limber_test_creature PUBLIC limber_test_support limber::import)

foreach(name batch blend continuity detail fades graph graph_motion ik layers machines modifiers
        motions parts plans player refusals root save spaces spans time transitions vrm_springs)
    limber_add_test(${name} SOURCES test_${name}.c LIBRARIES limber_test_creature)
endforeach()

set(game ${PROJECT_SOURCE_DIR}/examples/game)
limber_add_test(monkey SOURCES test_monkey.c ${game}/hero.c ${game}/world.c LIBRARIES limber_test_creature)
target_include_directories(test_monkey PRIVATE ${game})
target_compile_definitions(test_monkey PRIVATE HERO_GRAPH="${game}/hero.graph.json")

# Where the processor lacks a set of kernels, the best that it has runs instead.
foreach(isa IN LISTS limber_isas)
    foreach(name batch blend ik)
        add_test(NAME ${name}_${isa} COMMAND test_${name})
        set_tests_properties(${name}_${isa} PROPERTIES ENVIRONMENT LIMBER_ISA=${isa})
    endforeach()
endforeach()

if(TARGET example_game)
    find_program(XVFB Xvfb)
    find_program(XDOTOOL xdotool)
    find_program(FFMPEG ffmpeg)
    if(XVFB AND XDOTOOL AND FFMPEG)
        add_test(NAME example_game
            COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/play-game $<TARGET_FILE:example_game>)
        # The OpenGL driver and Xlib keep memory until exit.
        set_tests_properties(example_game PROPERTIES
            TIMEOUT 600 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
    else()
        limber_leave_out("the test of the example game" "Xvfb, xdotool and ffmpeg")
    endif()
endif()
