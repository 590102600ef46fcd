target_sources(limber_runtime PRIVATE
    pose.c
    sample.c
)
limber_add_kernels(
    blend_kernel.c
    matrix_kernel.c
    sample_kernel.c
)
