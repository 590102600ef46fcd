/* A character takes on the clips of other files: as they are if it has their skeleton, and
 * retargeted if it is another humanoid. */
#ifndef LMB_SOURCE_RETARGET_ADOPT_H
#define LMB_SOURCE_RETARGET_ADOPT_H

#include "source/retarget/joint_map.h"

typedef enum lmb_mapping_use {
    LMB_MAPPING_MODEL,
    LMB_MAPPING_COPIED,
    LMB_MAPPING_RETARGETED
} lmb_mapping_use;

/* What was made of one file's skeleton, for showing to the user. */
typedef struct lmb_mapping {
    const char *path;
    lmb_mapping_use use;
    const char *section; /* of a joint map; NULL, like all the names, if it is no humanoid */
    const char *names[LMB_ROLE_COUNT];
    int indices[LMB_ROLE_COUNT]; /* of those that have names, as a joint map counts */
} lmb_mapping;

typedef struct lmb_adopter {
    lmb_source *character;
    const lmb_joint_map *map;
    int own_clip_count; /* it is measured by these alone, so the order of the files does not matter
                         */
} lmb_adopter;

/* Adds the character's own mapping to its list, and fails if the map does not fit it. */
bool lmb_begin_adopting(lmb_adopter *adopter, lmb_source *character, const lmb_joint_map *map);

/* If the clips would not simply be copied, `from` had better have its meshes, which show its bind
 * pose and the shape of its feet. */
bool lmb_would_copy_clips(const lmb_adopter *adopter, const lmb_source *from, bool *would);

/* Adds the clips of `from`, named as by lmb_source_merge_clips(), and a mapping. Both sources are
 * repaired, and report to the same error. */
bool lmb_adopt_clips(const lmb_adopter *adopter, const lmb_source *from);

#endif
