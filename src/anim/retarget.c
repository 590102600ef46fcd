#include "limber/retarget.h"

#include "anim/retarget_compile.h"
#include "anim/retarget_ground.h"
#include "base/error.h"
#include "model/model.h"

enum {
    MOST_LIFTS = 1 << 22 /* 38 hours of clips, which take some seconds to play through */
};

typedef struct retargeted_clip {
    lmb_clip clip;
    lmb_clip_record record;
    lmb_retargeted retargeted;
    lmb_viewing_clip mirror_image;
} retargeted_clip;

struct lmb_retargeting {
    lmb_arena arena; /* holds all of it, this struct too */
    const lmb_model *library;
    lmb_retarget_program program;
    retargeted_clip *clips;
};

static bool check_humanoid(const lmb_model *model, const char *which, lmb_error *error) {
    if (!model) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_retargeting_create: the %s is NULL", which);
    }
    const lmb_body_info body = lmb_model_body(model);
    if (body.kind != LMB_BODY_HUMANOID && ((const lmb_preamble *)model->bytes)->version == 1) {
        return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                        "the %s is a .limber file of version 1, which holds no humanoid; `limber "
                        "convert` adds it",
                        which);
    }
    return (body.kind == LMB_BODY_HUMANOID && body.leg_length > 0) ||
           lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                    "the %s is not a humanoid; `limber info` shows which joints were found, and a "
                    "joint map corrects them",
                    which);
}

static bool check_library_size(const lmb_model *library, lmb_error *error) {
    if (library->skeleton.joint_count > LMB_MAX_LIBRARY_JOINTS ||
        library->skeleton.morph_count > LMB_MAX_LIBRARY_MORPHS) {
        return lmb_fail(
            error, LMB_ERROR_LIMIT,
            "the library is past the limit of %d joints and %d morphs for retargeting at run time",
            LMB_MAX_LIBRARY_JOINTS, LMB_MAX_LIBRARY_MORPHS);
    }
    int64_t lifts = 0;
    for (int i = 0; i < library->sections.counts.clips; i++) {
        lifts += lmb_count_lift_intervals(&library->clips[i]);
    }
    return lifts <= MOST_LIFTS ||
           lmb_fail(error, LMB_ERROR_LIMIT,
                    "the library is past the limit of %d frames for retargeting at run time",
                    MOST_LIFTS);
}

/* It keeps the original's name, events and contacts. To whatever reads frames, it has one, at rest.
 */
static bool make_clip(const lmb_retargeting *own, const lmb_ground_pair *pair, int index,
                      lmb_arena *arena) {
    const lmb_clip *original = &own->library->clips[index];
    retargeted_clip *made = &own->clips[index];
    *made = (retargeted_clip){*original, *original->record,
                              .retargeted = {.program = &own->program, .original = original}};
    if (!lmb_ground_retargeted(pair, &made->retargeted, arena, &made->record.bounds)) {
        return false;
    }
    made->record.size =
        (uint32_t)(made->retargeted.lift_intervals + 1) * (uint32_t)sizeof *made->retargeted.lifts;
    made->record.max_error *= own->program.scale * pair->body->facts.metres_per_unit /
                              pair->library->facts.metres_per_unit;
    made->record.frame_count = 1;
    made->record.bundle_count = made->record.keyed_count = made->clip.field_count = 0;
    made->clip.skeleton = &pair->body->skeleton;
    made->clip.record = &made->record;
    made->clip.retargeted = &made->retargeted;
    made->clip.mirrored = NULL;
    made->clip.tracked_lanes = NULL;
    if (original->mirrored && pair->body->mirror_images) {
        lmb_make_mirror_image(&made->mirror_image, &made->clip, &pair->body->sections,
                              original->mirrored);
    }
    return true;
}

static bool make_clips(lmb_retargeting *own, const lmb_model *body, lmb_arena *arena) {
    lmb_arena scratch = lmb_arena_like(arena);
    lmb_ground_pair pair;
    own->clips = LMB_NEW(arena, retargeted_clip, own->library->sections.counts.clips);
    bool made = own->clips && lmb_make_ground_pair(&pair, body, own->library, &scratch);
    for (int i = 0; made && i < own->library->sections.counts.clips; i++) {
        made = make_clip(own, &pair, i, arena);
    }
    lmb_arena_release(&scratch);
    return made;
}

lmb_retargeting *lmb_retargeting_create(const lmb_model *body, const lmb_model *library,
                                        const lmb_allocator *allocator, lmb_error *error) {
    if (!check_humanoid(body, "body", error) || !check_humanoid(library, "library", error) ||
        !check_library_size(library, error)) {
        return NULL;
    }
    lmb_arena arena = {.allocator = allocator, .error = error};
    lmb_retargeting *own = LMB_NEW(&arena, lmb_retargeting, 1);
    if (!own) {
        return NULL;
    }
    own->library = library;
    if (!lmb_compile_retargeting(body, library, &arena, &own->program) ||
        !make_clips(own, body, &arena)) {
        lmb_arena_release(&arena);
        return NULL;
    }
    own->arena = (lmb_arena){.chunks = arena.chunks};
    return own;
}

void lmb_retargeting_destroy(lmb_retargeting *retargeting) {
    if (retargeting) {
        lmb_arena_release(&retargeting->arena);
    }
}

const lmb_clip *lmb_retargeting_clip(const lmb_retargeting *retargeting, int index) {
    return retargeting && lmb_model_clip(retargeting->library, index)
               ? &retargeting->clips[index].clip
               : NULL;
}

const lmb_clip *lmb_retargeting_find_clip(const lmb_retargeting *retargeting, const char *name) {
    const lmb_clip *original = retargeting ? lmb_model_find_clip(retargeting->library, name) : NULL;
    return original ? &retargeting->clips[original - retargeting->library->clips].clip : NULL;
}
