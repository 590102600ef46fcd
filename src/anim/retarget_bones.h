/* A *bone* is a joint of the body that joints of the library lead. */
#ifndef LMB_ANIM_RETARGET_BONES_H
#define LMB_ANIM_RETARGET_BONES_H

#include "anim/retarget_rig.h"
#include "model/chain_match.h"

enum {
    /* Bones are numbered by their roles. One more is a root that has more than the hips hanging
     * from it. It goes rigidly with them, so that root motion can take the whole body back. */
    LMB_ROOT_BONE = LMB_ROLE_COUNT,
    LMB_BONE_COUNT
};

typedef struct lmb_bone_map {
    lmb_rest_rig body, library;
    int joints[LMB_BONE_COUNT];     /* of the body, or LMB_NO_JOINT */
    lmb_link links[LMB_BONE_COUNT]; /* to the library's joints */
} lmb_bone_map;

/* Fills in a map that has its two rigs. Fingers that the library lacks keep their own pose. Any
 * other role then goes with its parent. */
void lmb_link_bones(lmb_bone_map *map);

/* The bone that one hangs from in a body, or LMB_STAGE for the hips. */
int lmb_bone_body_parent(const lmb_bone_map *map, int bone);

/* The bone that one hangs from in the file, or LMB_STAGE. */
int lmb_bone_file_parent(const lmb_bone_map *map, int bone);

#endif
