/* The Inter-Quake Model format, version 2. */
#ifndef LMB_FORMATS_IQM_READ_H
#define LMB_FORMATS_IQM_READ_H

#include "formats/reader.h"

bool lmb_read_iqm(lmb_reader *reader);

#endif
