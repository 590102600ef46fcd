#include "model/mirror.h"

#include "base/assert.h"
#include "base/maths.h"
#include "limber/model.h"

/* ---- Checks ---- */

static bool is_mirror_record(const lmb_sections *s, uint32_t joint) {
    const lmb_mirror_record *record = &s->mirror_joints[joint];
    const uint8_t *axes = record->scale_axes;
    return record->partner < (uint32_t)s->counts.joints &&
           s->mirror_joints[record->partner].partner == joint && axes[0] < 3 && axes[1] < 3 &&
           axes[2] < 3 && lmb_all_finite((const float *)&record->left, 4) &&
           lmb_all_finite((const float *)&record->right, 4) &&
           lmb_all_finite((const float *)&record->translation, 12) &&
           lmb_all_finite((const float *)&record->scale_ratios, 3);
}

static bool are_pairs(const uint32_t *partners, int count) {
    bool valid = true;
    for (uint32_t i = 0; valid && i < (uint32_t)count; i++) {
        valid = partners[i] < (uint32_t)count && partners[partners[i]] == i;
    }
    return valid;
}

const char *lmb_check_mirror(const lmb_facts *facts, const lmb_sections *sections) {
    (void)facts;
    const lmb_sections *s = sections;
    if (!lmb_has_mirror(s)) {
        return NULL;
    }
    bool valid = lmb_all_finite((const float *)s->mirror, 12) &&
                 are_pairs(s->mirror_morphs, s->counts.mirror_morphs) &&
                 are_pairs(s->mirror_events, s->counts.mirror_events);
    for (uint32_t i = 0; valid && i < (uint32_t)s->counts.joints; i++) {
        valid = is_mirror_record(s, i);
    }
    return valid ? NULL : "the mirror is not valid";
}

/* ---- Images ---- */

/* To whatever reads frames, it has one, at rest. */
void lmb_view_clip(lmb_viewing_clip *made, const lmb_clip *original) {
    *made = (lmb_viewing_clip){*original, *original->record, {.original = original}};
    made->record.size = 0;
    made->record.frame_count = 1;
    made->record.bundle_count = made->record.keyed_count = made->clip.field_count = 0;
    made->clip.record = &made->record;
    made->clip.view = &made->view;
    made->clip.retargeted = NULL;
    made->clip.mirrored = NULL;
}

void lmb_make_mirror_image(lmb_viewing_clip *image, lmb_clip *clip, const lmb_sections *sections,
                           const lmb_clip *marked) {
    LMB_ASSERT(sections->counts.mirror_joints == clip->skeleton->joint_count);
    lmb_view_clip(image, clip);
    image->view.mirror = sections;
    image->record.bounds = lmb_box_transform(sections->mirror, clip->record->bounds);
    image->clip.contacts = marked->contacts;
    image->clip.events = marked->events;
    image->clip.mirrored = clip;
    clip->mirrored = &image->clip;
}

/* Feet go in pairs, and contacts foot by foot. Returns the end of what it has written. */
static lmb_contact *swap_feet(const lmb_clip *clip, int foot_count, lmb_contact *swapped) {
    for (int foot = 0; foot < foot_count; foot++) {
        for (int i = 0; clip->contacts && i < clip->contact_count; i++) {
            const lmb_contact contact = clip->contacts[i];
            if (contact.foot == (foot ^ 1)) {
                *swapped++ = (lmb_contact){foot, contact.from_seconds, contact.to_seconds};
            }
        }
    }
    return swapped;
}

static lmb_event *swap_events(const lmb_clip *clip, const uint32_t *partners, lmb_event *swapped) {
    for (int i = 0; clip->events && i < clip->event_count; i++) {
        *swapped++ = (lmb_event){clip->events[i].seconds, (int)partners[clip->events[i].id]};
    }
    return swapped;
}

size_t lmb_mirror_images_size(const lmb_sections *sections) {
    return !lmb_has_mirror(sections) ? 0
                                     : (size_t)sections->counts.clips * sizeof(lmb_viewing_clip) +
                                           (size_t)sections->counts.contacts * sizeof(lmb_contact) +
                                           (size_t)sections->counts.events * sizeof(lmb_event);
}

void lmb_make_mirror_images(lmb_viewing_clip *images, lmb_clip *clips,
                            const lmb_sections *sections) {
    lmb_contact *contacts = (lmb_contact *)(images + sections->counts.clips);
    lmb_event *events = (lmb_event *)(contacts + sections->counts.contacts);
    for (int i = 0; i < sections->counts.clips; i++) {
        const lmb_clip marked = {.contacts = clips[i].contacts ? contacts : NULL,
                                 .events = clips[i].events ? events : NULL};
        contacts = swap_feet(&clips[i], sections->counts.feet, contacts);
        events = swap_events(&clips[i], sections->mirror_events, events);
        lmb_make_mirror_image(&images[i], &clips[i], sections, &marked);
    }
}

const lmb_clip *lmb_clip_mirrored(const lmb_clip *clip) {
    return clip ? clip->mirrored : NULL;
}
