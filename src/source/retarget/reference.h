/* The neutral pose that a joint map names: a file, or a clip and a time. */
#ifndef LMB_SOURCE_RETARGET_REFERENCE_H
#define LMB_SOURCE_RETARGET_REFERENCE_H

#include "source/body/placement.h"
#include "source/retarget/map_section.h"

/* Fills an empty source from its path, and repairs it. */
typedef struct lmb_source_opener {
    bool (*open)(const void *context, lmb_source *source);
    const void *context;
} lmb_source_opener;

/* Gives a placement for each joint of `source`, or NULL if the section names no pose. */
bool lmb_find_reference_pose(lmb_arena *arena, const lmb_joint_map *map,
                             const lmb_map_section *section, lmb_source_opener opener,
                             const lmb_source *source, const lmb_placement **pose);

#endif
