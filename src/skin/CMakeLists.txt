target_sources(limber_runtime PRIVATE
    bake.c
    bake_file.c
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
)
