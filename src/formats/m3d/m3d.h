/* Text M3D, the format of Frank Luna's Direct3D books. */
#ifndef LMB_FORMATS_M3D_M3D_H
#define LMB_FORMATS_M3D_M3D_H

#include "formats/reader.h"

enum {
    LMB_M3D_WEIGHTS = 4 /* for each vertex */
};

bool lmb_read_m3d(lmb_reader *reader);

#endif
