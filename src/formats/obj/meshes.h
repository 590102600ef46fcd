/* From faces whose corners index three lists, to meshes with one list of vertices. */
#ifndef LMB_FORMATS_OBJ_MESHES_H
#define LMB_FORMATS_OBJ_MESHES_H

#include "formats/obj/parts.h"

/* Fills in the source's meshes, whose faces' indices have been checked. */
bool lmb_obj_make_meshes(lmb_obj *obj);

#endif
