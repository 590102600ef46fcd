/* How the joints of each clip file were matched to the character, and how well the clips fit it
 * (limber::import). docs/retargeting.md explains it. */
#ifndef LIMBER_MAPPING_H
#define LIMBER_MAPPING_H

#include "limber/body.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_source lmb_source; /* of limber/source.h */

typedef enum lmb_mapping_use {
    LMB_MAPPING_MODEL,     /* the character's own file */
    LMB_MAPPING_COPIED,    /* a clip file of the same skeleton, matched by name */
    LMB_MAPPING_RETARGETED /* a clip file of another skeleton, matched by role */
} lmb_mapping_use;

/* A joint and its role. The joints of a chain, such as "spine", "tail" or "left_leg_1", share one
 * role and are listed in a row. */
typedef struct lmb_mapped_joint {
    const char *role;
    const char *name;
    int index; /* what `@index` means in a joint map */
} lmb_mapped_joint;

/* The skeleton of one file. */
typedef struct lmb_mapping {
    const char *path;
    lmb_mapping_use use;
    lmb_body_kind body;
    const char *joint_map; /* the same as the text of a joint map, for a user to correct */
    int joint_count;
    const lmb_mapped_joint *joints;
} lmb_mapping;

/* The character's mapping, and then one for each clip file. They last until the source is changed.
 * Returns NULL on failure. */
LMB_API const lmb_mapping *lmb_source_mappings(lmb_source *source, int *count, lmb_error *error);

/* The furthest that a retargeted clip is off, in metres or else in the character's own units. */
typedef struct lmb_clip_quality {
    bool measured; /* false for a clip that was not retargeted */
    float sinks;   /* below the floor */
    float floats;  /* above it, while the clip's own figure touches it */
    float slides;  /* a planted foot, beyond what it does in the clip's own file */
} lmb_clip_quality;

LMB_API lmb_clip_quality lmb_source_clip_quality(const lmb_source *source, int clip);

#ifdef __cplusplus
}
#endif
#endif
