add_library(runtime_rigs STATIC reference.c rig.c)
limber_configure_private(runtime_rigs)
target_link_libraries(runtime_rigs PUBLIC limber_test_support limber::import)

foreach(name access bounds buffers checks chunks clips cook foot_limits ground kernels model parallel shortcuts stored textures)
    limber_add_test(${name} SOURCES test_${name}.c LIBRARIES runtime_rigs)
endforeach()
limber_add_format_test(retargeting
    SOURCES test_retargeting.c ../humanoid/figure.c ../humanoid/variant.c LIBRARIES runtime_rigs)
target_compile_definitions(runtime_rigs PUBLIC STORED_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/stored")

add_library(runtime_furnished STATIC furnished.c ../anim/graphs.c)
limber_configure_private(runtime_furnished)
target_link_libraries(runtime_furnished PUBLIC runtime_rigs limber_test_creature)
foreach(name bindings optional_chunks queries root_paths saved_fields single_joints springs take_over)
    limber_add_format_test(${name} SOURCES test_${name}.c LIBRARIES runtime_furnished)
endforeach()
