target_sources(limber_runtime PRIVATE
    gpu_mesh.c
    instance.c
    poser.c
    dual_quat.c
    skin.c
)
limber_add_kernels(
    morph_kernel.c
    skin_kernel.c
)
