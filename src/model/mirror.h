/* Every clip has a mirror image, which is a clip too: a view that mirrors each pose. */
#ifndef LMB_MODEL_MIRROR_H
#define LMB_MODEL_MIRROR_H

#include "model/clip.h"

/* Its chunks are optional, so a file that has lost any of them has no mirror. */
static inline bool lmb_has_mirror(const lmb_sections *sections) {
    return sections->counts.mirror == 1 &&
           sections->counts.mirror_joints == sections->counts.joints &&
           sections->counts.mirror_morphs == sections->counts.morph_names &&
           sections->counts.mirror_events == sections->counts.event_names;
}

/* Graphs and saved players number a model's clips, and then their mirror images. */
static inline int lmb_count_playable_clips(const lmb_sections *sections) {
    return sections->counts.clips * (lmb_has_mirror(sections) ? 2 : 1);
}

static inline bool lmb_is_mirror_image(const lmb_clip *clip) {
    return clip->view && clip->view->mirror;
}

/* A clip that has no frames of its own. */
typedef struct lmb_viewing_clip {
    lmb_clip clip;
    lmb_clip_record record;
    lmb_clip_view view;
} lmb_viewing_clip;

/* Makes a view with the name, the marks and the skeleton of the original. */
void lmb_view_clip(lmb_viewing_clip *made, const lmb_clip *original);

/* Makes `image` the mirror image of a clip, by the mirror in `sections`, and ties the two. It takes
 * its contacts and events from `marked`. */
void lmb_make_mirror_image(lmb_viewing_clip *image, lmb_clip *clip, const lmb_sections *sections,
                           const lmb_clip *marked);

/* What the images of a model's clips take, and their making in that much memory. */
size_t lmb_mirror_images_size(const lmb_sections *sections);
void lmb_make_mirror_images(lmb_viewing_clip *images, lmb_clip *clips,
                            const lmb_sections *sections);

/* Returns NULL, or what is wrong. */
const char *lmb_check_mirror(const lmb_facts *facts, const lmb_sections *sections);

#endif
