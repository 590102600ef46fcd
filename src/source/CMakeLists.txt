target_sources(limber_import PRIVATE
    drop.c
    evaluate.c
    flat.c
    source.c
    hierarchy.c
    repair.c
    surface.c
    validate.c
    weights.c
    match.c
    merge.c
    pairing.c
    transfer.c
)
add_subdirectory(body)
add_subdirectory(mannequin)
add_subdirectory(retarget)
