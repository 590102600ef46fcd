/* MikuMikuDance's models, versions 2.0 and 2.1. */
#ifndef LMB_FORMATS_PMX_READ_H
#define LMB_FORMATS_PMX_READ_H

#include "formats/reader.h"

bool lmb_read_pmx(lmb_reader *reader);

#endif
