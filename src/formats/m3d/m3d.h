/* Text M3D, the format of Frank Luna's Direct3D books. */
#ifndef LMB_FORMATS_M3D_M3D_H
#define LMB_FORMATS_M3D_M3D_H

#include "formats/reader.h"

enum {
    LMB_M3D_WEIGHTS = 4,    /* for each vertex */
    LMB_M3D_BOOK_BONES = 96 /* that the book's shaders have room for */
};

bool lmb_read_m3d(lmb_reader *reader);

/* Writes the Direct3D 11 edition, and each texture as a DDS file beside it. */
bool lmb_write_m3d(const lmb_source *source, const char *path);

#endif
