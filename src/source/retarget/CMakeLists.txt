target_sources(limber_import PRIVATE
    adopt.c
    by_name.c
    by_shape.c
    humanoid.c
    joint_map.c
    record.c
    rig.c
    sole.c
    stance.c
    survey.c
    transfer.c
)
