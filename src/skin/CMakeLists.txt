target_sources(limber_runtime PRIVATE
    gpu_mesh.c
    instance.c
    poser.c
)
