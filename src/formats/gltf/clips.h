#ifndef LMB_FORMATS_GLTF_CLIPS_H
#define LMB_FORMATS_GLTF_CLIPS_H

#include "formats/gltf/document.h"

bool lmb_gltf_read_clips(gltf_document *gltf);

/* Gives a clip that has its length the loop flag and the events in an animation's extras. */
bool lmb_gltf_read_events(const gltf_document *gltf, lmb_json animation, lmb_source_clip *clip);

/* What a channel of an animation drives. */
typedef struct gltf_target {
    int node; /* -1 for anything but a node's transform or weights */
    lmb_channel channel;
    int morph;           /* the one weight that it drives, or -1 for all */
    const char *pointer; /* of KHR_animation_pointer, or "" */
} gltf_target;

bool lmb_gltf_read_target(const gltf_document *gltf, lmb_json channel, gltf_target *target);

/* If a JSON pointer starts with `list` and an index, as in "/nodes/" and 3, gives the index and
 * returns what follows it. Otherwise NULL. */
const char *lmb_gltf_pointer_index(const char *pointer, const char *list, int *index);

#endif
