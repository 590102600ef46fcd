#ifndef LMB_ANIM_BINDING_H
#define LMB_ANIM_BINDING_H

#include "anim/clip_view.h"
#include "base/arena.h"
#include "limber/binding.h"
#include "model/model.h"

struct lmb_binding {
    lmb_arena arena; /* holds all of it, this struct too */
    const lmb_model *follower, *leader;
    lmb_links links;
    lmb_viewing_clip *clips; /* and then their mirror images, if both models have a mirror */
};

#endif
