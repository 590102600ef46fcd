#include "anim/clip_view.h"

#include "anim/joints.h"
#include "base/assert.h"
#include "base/maths.h"

#include <string.h>

enum {
    ALL_CHANNELS = (1U << LMB_CHANNEL_MORPH_WEIGHT) - 1
};

static float *morph_weights(const lmb_skeleton *skeleton, lmb_row *rows) {
    return (float *)(rows + lmb_first_morph_row(skeleton));
}

static void take_channels(lmb_transform *to, const lmb_transform *from, unsigned channels) {
    to->translation = channels >> LMB_CHANNEL_TRANSLATION & 1 ? from->translation : to->translation;
    to->rotation = channels >> LMB_CHANNEL_ROTATION & 1 ? from->rotation : to->rotation;
    to->scale = channels >> LMB_CHANNEL_SCALE & 1 ? from->scale : to->scale;
}

static lmb_transform sample_or_rest(const lmb_clip *clip, lmb_sample_joint_fn *sample, int joint,
                                    unsigned channels, float seconds) {
    lmb_transform local = lmb_read_joint(clip->skeleton->rest, joint);
    sample(clip, joint, channels, seconds, &local);
    return local;
}

/* ---- Mirrored ---- */

static void mirror_rows(const lmb_skeleton *skeleton, const lmb_sections *mirror, lmb_row *rows) {
    const lmb_mirror_record *records = mirror->mirror_joints;
    for (int joint = 0; joint < skeleton->joint_count; joint++) {
        const int partner = (int)records[joint].partner;
        if (partner < joint || records[joint].is_alone) {
            continue;
        }
        const lmb_transform own = lmb_mirror_joint(&records[joint], lmb_read_joint(rows, partner));
        if (partner != joint) {
            const lmb_transform other =
                lmb_mirror_joint(&records[partner], lmb_read_joint(rows, joint));
            lmb_write_joint(rows, partner, &other);
        }
        lmb_write_joint(rows, joint, &own);
    }
    float *weights = morph_weights(skeleton, rows);
    for (int morph = 0; morph < skeleton->morph_count; morph++) {
        const int partner = (int)mirror->mirror_morphs[morph];
        if (partner > morph) {
            const float own = weights[morph];
            weights[morph] = weights[partner];
            weights[partner] = own;
        }
    }
}

static bool mirror_animates(const lmb_clip *clip, lmb_animated_lanes_fn *animated,
                            lmb_channel channel, int target) {
    const lmb_skeleton *skeleton = clip->skeleton;
    const lmb_sections *mirror = clip->view->mirror;
    const bool is_morph = channel == LMB_CHANNEL_MORPH_WEIGHT;
    if (target >= (is_morph ? skeleton->morph_count : skeleton->joint_count)) {
        return false;
    }
    const int partner =
        (int)(is_morph ? mirror->mirror_morphs[target] : mirror->mirror_joints[target].partner);
    return animated(clip->view->original, lmb_channel_row(skeleton, channel, partner),
                    1U << partner % LMB_ROW_LANES) ||
           (is_morph ? partner != target
                     : mirror->mirror_joints[target].moved_at_rest >> channel & 1);
}

/* ---- Bound by name ---- */

static lmb_transform from_anchor(const lmb_joint_link *link, const lmb_matrix *anchor_from_joint) {
    const lmb_matrix local = lmb_matrix_mul(&link->parent_from_anchor, anchor_from_joint);
    return lmb_transform_from_matrix(&local);
}

lmb_transform lmb_follow_link(const lmb_links *links, int joint, const lmb_row *from) {
    const lmb_joint_link *link = &links->joints[joint];
    LMB_ASSERT(link->from >= 0);
    if (link->has_same_parent) {
        return lmb_read_joint(from, link->from);
    }
    const lmb_matrix matrix = lmb_ancestor_from_joint(links->from, from, link->anchor, link->from);
    return from_anchor(link, &matrix);
}

static lmb_transform sample_link(const lmb_clip_view *view, lmb_sample_joint_fn *sample, int joint,
                                 unsigned channels, float seconds) {
    const lmb_joint_link *link = &view->links->joints[joint];
    if (link->has_same_parent) {
        return sample_or_rest(view->original, sample, link->from, channels, seconds);
    }
    lmb_matrix matrix = LMB_MATRIX_IDENTITY;
    for (int at = link->from; at != link->anchor; at = view->links->from->parents[at]) {
        const lmb_transform local =
            sample_or_rest(view->original, sample, at, ALL_CHANNELS, seconds);
        const lmb_matrix parent_from_joint = lmb_matrix_from_transform(&local);
        matrix = lmb_matrix_mul(&parent_from_joint, &matrix);
    }
    return from_anchor(link, &matrix);
}

static unsigned bound_channels(const lmb_clip *clip, int joint) {
    unsigned channels = 0;
    for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE; channel++) {
        const unsigned lanes =
            clip->view->animated_lanes[lmb_channel_row(clip->skeleton, channel, joint)];
        channels |= (lanes >> joint % LMB_ROW_LANES & 1) << channel;
    }
    return channels;
}

/* What the clip does not animate keeps this skeleton's rest pose. */
static void bind_rows(const lmb_clip *clip, lmb_sample_rows_fn *sample, lmb_isa isa, float seconds,
                      lmb_row *rows) {
    const lmb_links *links = clip->view->links;
    lmb_row original[LMB_LIBRARY_ROWS];
    LMB_ASSERT(links->from->row_count <= LMB_LIBRARY_ROWS);
    sample(clip->view->original, isa, seconds, original);
    memcpy(rows, links->to->rest, (size_t)links->to->row_count * sizeof *rows);
    for (int joint = 0; joint < links->to->joint_count; joint++) {
        const unsigned channels = bound_channels(clip, joint);
        if (channels != 0) {
            const lmb_transform followed = lmb_follow_link(links, joint, original);
            lmb_transform local = lmb_read_joint(rows, joint);
            take_channels(&local, &followed, channels);
            lmb_write_joint(rows, joint, &local);
        }
    }
    const uint16_t *animated = clip->view->animated_lanes + lmb_first_morph_row(links->to);
    for (int morph = 0; morph < links->to->morph_count; morph++) {
        if (animated[morph / LMB_ROW_LANES] >> morph % LMB_ROW_LANES & 1) {
            morph_weights(links->to, rows)[morph] =
                morph_weights(links->from, original)[links->morphs[morph]];
        }
    }
}

/* ---- Either ---- */

void lmb_view_rows(const lmb_clip *clip, lmb_sample_rows_fn *sample, lmb_isa isa, float seconds,
                   lmb_row *rows) {
    if (clip->view->links) {
        bind_rows(clip, sample, isa, seconds, rows);
    } else {
        sample(clip->view->original, isa, seconds, rows);
        mirror_rows(clip->skeleton, clip->view->mirror, rows);
    }
}

void lmb_view_joint(const lmb_clip *clip, lmb_sample_joint_fn *sample, int joint, unsigned channels,
                    float seconds, lmb_transform *transform) {
    const lmb_clip_view *view = clip->view;
    if (view->links) {
        channels &= bound_channels(clip, joint);
        if (channels != 0) {
            const lmb_transform local = sample_link(view, sample, joint, channels, seconds);
            take_channels(transform, &local, channels);
        }
        return;
    }
    const lmb_mirror_record *record = &view->mirror->mirror_joints[joint];
    const lmb_transform local = lmb_mirror_joint(
        record, sample_or_rest(view->original, sample, (int)record->partner, channels, seconds));
    take_channels(transform, &local, channels);
}

unsigned lmb_view_animated_lanes(const lmb_clip *clip, lmb_animated_lanes_fn *animated, int row,
                                 unsigned lanes) {
    if (clip->view->links) {
        return clip->view->animated_lanes[row] & lanes;
    }
    const lmb_channel channel = lmb_row_channel(clip->skeleton, row);
    const int first = lmb_first_target(clip->skeleton, row);
    unsigned found = 0;
    for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
        if (lanes >> lane & 1 && mirror_animates(clip, animated, channel, first + lane)) {
            found |= 1U << lane;
        }
    }
    return found;
}
