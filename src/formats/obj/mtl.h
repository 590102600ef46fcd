/* The materials of an OBJ file. */
#ifndef LMB_FORMATS_OBJ_MTL_H
#define LMB_FORMATS_OBJ_MTL_H

#include "formats/obj/parts.h"

/* Fills in the materials that the faces use from the MTL file or files of one `mtllib` line. A
 * fault in them is a warning, so this fails only for lack of memory. */
bool lmb_obj_read_library(lmb_obj *obj, const char *names, bool *found);

#endif
