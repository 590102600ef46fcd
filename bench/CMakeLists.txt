add_executable(limber_bench
    crowd.c
    files.c
    game.c
    main.c
    measure.c
    player.c
    pose.c
    report.c
    retarget.c
    skin.c
    textbook.c
    threads.c
    workload.c
)
limber_configure_private(limber_bench)
set_target_properties(limber_bench PROPERTIES OUTPUT_NAME limber-bench)
target_link_libraries(limber_bench PRIVATE limber::import)

if(TARGET limber_render)
    target_sources(limber_bench PRIVATE crowd_frame.c)
    target_compile_definitions(limber_bench PRIVATE LMB_BENCH_RENDERER)
    target_link_libraries(limber_bench PRIVATE limber_render)
endif()

if(TARGET Deps::ASSIMP)
    target_sources(limber_bench PRIVATE assimp.c)
    target_compile_definitions(limber_bench PRIVATE LMB_BENCH_ASSIMP)
    target_link_libraries(limber_bench PRIVATE Deps::ASSIMP)
endif()

if(CMAKE_CXX_COMPILER_LOADED)
    limber_find(CAL3D CXX MODULE cal3d HEADER cal3d/cal3d.h USE "CalError::getLastErrorCode()")
endif()
if(TARGET Deps::CAL3D)
    add_library(limber_bench_cal3d STATIC cal3d_bridge.cpp)
    limber_configure(limber_bench_cal3d)
    set_target_properties(limber_bench_cal3d PROPERTIES CXX_STANDARD 14)
    target_link_libraries(limber_bench_cal3d PRIVATE limber::runtime Deps::CAL3D)
    target_sources(limber_bench PRIVATE cal3d.c)
    target_compile_definitions(limber_bench PRIVATE LMB_BENCH_CAL3D)
    target_link_libraries(limber_bench PRIVATE limber_bench_cal3d)
elseif(NOT CMAKE_CROSSCOMPILING)
    limber_leave_out("the comparison with Cal3D" "Cal3D and a C++ compiler")
endif()
