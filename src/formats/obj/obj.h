/* Wavefront OBJ, with its MTL files. */
#ifndef LMB_FORMATS_OBJ_OBJ_H
#define LMB_FORMATS_OBJ_OBJ_H

#include "formats/reader.h"

bool lmb_read_obj(lmb_reader *reader);

#endif
