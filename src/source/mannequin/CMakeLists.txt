target_sources(limber_import PRIVATE
    body.c
    cage.c
    cage_mesh.c
    clips.c
    extremities.c
    gait.c
    mannequin.c
    posing.c
    skeleton.c
)
