target_sources(limber_import PRIVATE
    actions.c
    body.c
    cage.c
    cage_mesh.c
    clips.c
    cycles.c
    extremities.c
    gait.c
    gait_changes.c
    mannequin.c
    posing.c
    skeleton.c
)
