target_sources(limber_runtime PRIVATE
    bake.c
    bake_file.c
    baked_joints.c
    baked_layout.c
    baked_texels.c
    gpu_mesh.c
    instance.c
    poser.c
    clip_bounds.c
    dual_quat.c
    skin.c
    splitter.c
)
limber_add_kernels(
    morph_kernel.c
    skin_kernel.c
    vertex_kernel.c
)

# Its one small loop is a tenth slower when it happens to start late in a cache line.
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    set_source_files_properties(instance.c TARGET_DIRECTORY limber_runtime
        PROPERTIES COMPILE_OPTIONS -falign-loops=64)
endif()
