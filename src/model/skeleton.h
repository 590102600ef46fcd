/* What poses and clips need to know of a model, and where things lie in a pose's rows. */
#ifndef LMB_MODEL_SKELETON_H
#define LMB_MODEL_SKELETON_H

#include "base/isa.h"
#include "model/layout.h"

typedef struct lmb_skeleton {
    uint64_t id; /* a hash of the joints' names and parents */
    lmb_isa isa;
    int joint_count, morph_count;
    int group_count, row_count;
    const int32_t *parents;
    const lmb_joint_record *joints;
    const lmb_row *rest;
} lmb_skeleton;

/* With the counts that follow from these two, and this machine's kernels. */
static inline lmb_skeleton lmb_skeleton_make(int joint_count, int morph_count) {
    const int group_count = lmb_rows_for(joint_count);
    return (lmb_skeleton){.isa = lmb_choose_isa(),
                          .joint_count = joint_count,
                          .morph_count = morph_count,
                          .group_count = group_count,
                          .row_count = group_count * LMB_GROUP_ROWS + lmb_rows_for(morph_count)};
}

/* Kernels that round alike on every processor, for results that must not depend on it. */
static inline lmb_isa lmb_reproducible_isa(void) {
#ifdef LMB_HAS_X86_KERNELS
    return LMB_ISA_SSE2;
#else
    return LMB_ISA_PLAIN;
#endif
}

/* The counts are compared too, so that memory stays safe whatever the hashes say. */
static inline bool lmb_skeletons_match(const lmb_skeleton *a, const lmb_skeleton *b) {
    return a == b ||
           (a->id == b->id && a->joint_count == b->joint_count && a->morph_count == b->morph_count);
}

/* The groups of joints, and then the rows of morphs, each of which counts as a group too. */
static inline int lmb_all_groups(const lmb_skeleton *skeleton) {
    return skeleton->row_count - skeleton->group_count * (LMB_GROUP_ROWS - 1);
}

/* Which of those holds a joint's channel, or a morph. */
static inline int lmb_channel_group(const lmb_skeleton *skeleton, lmb_channel channel, int target) {
    return (channel == LMB_CHANNEL_MORPH_WEIGHT ? skeleton->group_count : 0) +
           target / LMB_ROW_LANES;
}

static inline int lmb_first_morph_row(const lmb_skeleton *skeleton) {
    return skeleton->group_count * LMB_GROUP_ROWS;
}

/* The first row of a joint's channel, or a morph's row. The lane is `target % LMB_ROW_LANES`. */
static inline int lmb_channel_row(const lmb_skeleton *skeleton, lmb_channel channel, int target) {
    const int group = target / LMB_ROW_LANES;
    if (channel == LMB_CHANNEL_MORPH_WEIGHT) {
        return lmb_first_morph_row(skeleton) + group;
    }
    return group * LMB_GROUP_ROWS + (channel == LMB_CHANNEL_TRANSLATION ? LMB_TRANSLATION_ROW
                                     : channel == LMB_CHANNEL_ROTATION  ? LMB_ROTATION_ROW
                                                                        : LMB_SCALE_ROW);
}

/* The channel that a row is part of. */
static inline lmb_channel lmb_row_channel(const lmb_skeleton *skeleton, int row) {
    const int within = row % LMB_GROUP_ROWS;
    return row >= lmb_first_morph_row(skeleton) ? LMB_CHANNEL_MORPH_WEIGHT
           : within >= LMB_SCALE_ROW            ? LMB_CHANNEL_SCALE
           : within >= LMB_ROTATION_ROW         ? LMB_CHANNEL_ROTATION
                                                : LMB_CHANNEL_TRANSLATION;
}

/* The joint or the morph in a row's first lane. */
static inline int lmb_first_target(const lmb_skeleton *skeleton, int row) {
    const int morph_row = row - lmb_first_morph_row(skeleton);
    return (morph_row >= 0 ? morph_row : row / LMB_GROUP_ROWS) * LMB_ROW_LANES;
}

/* Copy one lane of `count` rows from and to plain floats. */
static inline void lmb_read_lane(const lmb_row *rows, int at, int count, float *values) {
    for (int i = 0; i < count; i++) {
        values[i] = rows[i].lanes[at];
    }
}

static inline void lmb_write_lane(lmb_row *rows, int at, int count, const float *values) {
    for (int i = 0; i < count; i++) {
        rows[i].lanes[at] = values[i];
    }
}

static inline lmb_transform lmb_read_joint(const lmb_row *rows, int joint) {
    float v[LMB_GROUP_ROWS];
    lmb_read_lane(rows + joint / LMB_ROW_LANES * LMB_GROUP_ROWS, joint % LMB_ROW_LANES,
                  LMB_GROUP_ROWS, v);
    return (lmb_transform){{v[0], v[1], v[2]}, {v[3], v[4], v[5], v[6]}, {v[7], v[8], v[9]}};
}

static inline void lmb_write_joint(lmb_row *rows, int joint, const lmb_transform *transform) {
    const lmb_vec3 t = transform->translation;
    const lmb_quat r = transform->rotation;
    const lmb_vec3 s = transform->scale;
    const float v[LMB_GROUP_ROWS] = {t.x, t.y, t.z, r.x, r.y, r.z, r.w, s.x, s.y, s.z};
    lmb_write_lane(rows + joint / LMB_ROW_LANES * LMB_GROUP_ROWS, joint % LMB_ROW_LANES,
                   LMB_GROUP_ROWS, v);
}

#endif
