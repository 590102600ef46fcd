target_sources(limber_import PRIVATE
    read.c
)
