target_sources(limber_import PRIVATE
    bounds.c
    clip_error.c
    clip_frames.c
    clip_levers.c
    clip_pack.c
    clip_plan.c
    clips.c
    cook.c
    materials.c
    morphs.c
    skeleton.c
    triangles.c
    vertices.c
    clip_thin.c
)
