target_sources(limber_import PRIVATE
    animal.c
    body.c
    by_name.c
    by_shape.c
    frames.c
    humanoid.c
    joint_names.c
    limb_frames.c
    placement.c
    stance.c
    topology.c
    trunk_frames.c
)
