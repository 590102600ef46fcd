target_sources(limber_import PRIVATE
    evaluate.c
    source.c
)
