target_sources(limber_import PRIVATE
    euler.c
    read.c
    write.c
)
