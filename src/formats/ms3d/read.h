/* MilkShape 3D's binary files, versions 3 and 4. */
#ifndef LMB_FORMATS_MS3D_READ_H
#define LMB_FORMATS_MS3D_READ_H

#include "formats/reader.h"

bool lmb_read_ms3d(lmb_reader *reader);

#endif
