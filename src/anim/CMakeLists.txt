target_sources(limber_runtime PRIVATE
    blend.c
    ik.c
    joints.c
    mask.c
    motion.c
    pose.c
    root_motion.c
    sample.c
    span.c
    stride.c
)
limber_add_kernels(
    blend_kernel.c
    layer_kernel.c
    matrix_kernel.c
    sample_kernel.c
)
