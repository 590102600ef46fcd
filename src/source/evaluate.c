#include "source/evaluate.h"

#include "base/maths.h"

#include <string.h>

float *lmb_transform_channel(lmb_transform *transform, lmb_channel channel) {
    const size_t offset = channel == LMB_CHANNEL_TRANSLATION ? offsetof(lmb_transform, translation)
                          : channel == LMB_CHANNEL_ROTATION  ? offsetof(lmb_transform, rotation)
                                                             : offsetof(lmb_transform, scale);
    return (float *)transform + offset / sizeof(float);
}

void lmb_apply_curve(const lmb_curve *curve, float seconds, lmb_transform *transform) {
    float value[4];
    lmb_curve_evaluate(curve, seconds, value);
    memcpy(lmb_transform_channel(transform, curve->channel), value,
           (size_t)lmb_channel_width(curve->channel) * sizeof(float));
}

void lmb_source_sample(const lmb_source *source, const lmb_source_clip *clip, float seconds,
                       lmb_transform *locals, float *morph_weights) {
    for (int i = 0; locals && i < source->joint_count; i++) {
        locals[i] = source->joints[i].rest;
    }
    for (int i = 0; morph_weights && i < source->morph_count; i++) {
        morph_weights[i] = source->morphs[i].rest_weight;
    }
    for (int i = 0; clip && i < clip->track_count; i++) {
        const lmb_source_track *track = &clip->tracks[i];
        const bool is_morph = track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT;
        if (is_morph && morph_weights) {
            float value[4];
            lmb_curve_evaluate(&track->curve, seconds, value);
            morph_weights[track->target] = value[0];
        } else if (!is_morph && locals) {
            lmb_apply_curve(&track->curve, seconds, &locals[track->target]);
        }
    }
}

void lmb_source_joint_matrices(const lmb_source *source, const lmb_transform *locals,
                               lmb_matrix *model_from_joint) {
    for (int i = 0; i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        const lmb_matrix local = lmb_matrix_from_transform(&locals[i]);
        model_from_joint[i] =
            parent < 0 ? local : lmb_matrix_mul(&model_from_joint[parent], &local);
    }
}

lmb_matrix *lmb_rest_matrices(const lmb_source *source, lmb_arena *arena) {
    lmb_transform *locals = LMB_NEW(arena, lmb_transform, source->joint_count);
    lmb_matrix *matrices = locals ? LMB_NEW(arena, lmb_matrix, source->joint_count) : NULL;
    if (matrices) {
        lmb_source_sample(source, NULL, 0, locals, NULL);
        lmb_source_joint_matrices(source, locals, matrices);
    }
    return matrices;
}

lmb_matrix lmb_source_vertex_matrix(const lmb_source_mesh *mesh, int vertex,
                                    const lmb_matrix *model_from_joint) {
    if (mesh->bind_count == 0) {
        return model_from_joint[mesh->joint];
    }
    lmb_matrix blend = {0};
    for (uint32_t i = mesh->influence_starts[vertex]; i < mesh->influence_starts[vertex + 1]; i++) {
        const lmb_bind *bind = &mesh->binds[mesh->influences[i].bind];
        const lmb_matrix one =
            lmb_matrix_mul(&model_from_joint[bind->joint], &bind->joint_from_mesh);
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 4; column++) {
                blend.m[row][column] += mesh->influences[i].weight * one.m[row][column];
            }
        }
    }
    return blend;
}

static bool strays(const lmb_curve *curve, float margin) {
    const int width = lmb_channel_width(curve->channel);
    const float *first = lmb_curve_key(curve, 0);
    const bool is_cubic = curve->interpolation == LMB_INTERPOLATION_CUBIC;
    for (int key = 0; key < curve->key_count && curve->key_count > 1; key++) {
        const float *value = lmb_curve_key(curve, key);
        for (int i = 0; i < width; i++) {
            const float slope = is_cubic ? fabsf(value[i - width]) + fabsf(value[i + width]) : 0;
            if (fabsf(value[i] - first[i]) + slope > margin) {
                return true;
            }
        }
    }
    return false;
}

bool lmb_curve_moves(const lmb_curve *curve) {
    float size = 0;
    for (int i = 0; i < lmb_channel_width(curve->channel); i++) {
        size = lmb_max(size, fabsf(lmb_curve_key(curve, 0)[i]));
    }
    return strays(curve, 2e-6F * size);
}

bool lmb_curve_changes(const lmb_curve *curve) {
    return strays(curve, 1e-6F);
}

const bool *lmb_find_animated_joints(const lmb_source *source, lmb_arena *arena) {
    bool *is_animated = LMB_NEW(arena, bool, source->joint_count);
    for (int clip = 0; is_animated && clip < source->clip_count; clip++) {
        for (int i = 0; i < source->clips[clip].track_count; i++) {
            const lmb_source_track *track = &source->clips[clip].tracks[i];
            if (track->curve.channel != LMB_CHANNEL_MORPH_WEIGHT && !is_animated[track->target]) {
                is_animated[track->target] = lmb_curve_changes(&track->curve);
            }
        }
    }
    return is_animated;
}
