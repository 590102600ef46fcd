/* A character takes on the clips of other files: as they are if it has their skeleton, and
 * retargeted if it is another body of the same build. */
#ifndef LMB_SOURCE_RETARGET_CLIP_IMPORT_H
#define LMB_SOURCE_RETARGET_CLIP_IMPORT_H

#include "source/retarget/reference.h"

/* It keeps what it has measured of the character, so an edit of that needs a new one. */
typedef struct lmb_clip_importer {
    lmb_source *character;
    const lmb_joint_map *map;
    lmb_source_opener opener;
    int own_clip_count;
    struct lmb_mapped_body *own; /* or NULL, to have the character looked at again */
} lmb_clip_importer;

/* Starts the character's list of mappings with its own, and fails if the map does not fit it. */
bool lmb_begin_clip_import(lmb_clip_importer *importer, lmb_source *character,
                           const lmb_joint_map *map, lmb_source_opener opener);

/* If the clips would not simply be copied, `from` had better have its meshes, which show its bind
 * pose and where it touches the floor. */
bool lmb_would_copy_clips(lmb_clip_importer *importer, const lmb_source *from, bool *would);

/* Adds the clips of `from`, named as by lmb_source_merge_clips(), and a mapping. Both sources are
 * repaired, and report to the same error. */
bool lmb_import_clips(lmb_clip_importer *importer, const lmb_source *from);

#endif
