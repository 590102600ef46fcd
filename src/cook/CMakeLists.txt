target_sources(limber_import PRIVATE
    bounds.c
    clip_error.c
    clip_frames.c
    clip_pack.c
    clip_poses.c
    clip_reduce.c
    clip_sensitivity.c
    clip_storage.c
    clips.c
    cook.c
    cooking.c
    materials.c
    morphs.c
    skeleton.c
    triangles.c
    vertices.c
)
