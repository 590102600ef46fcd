#include "source/evaluate.h"

#include "base/maths.h"

#include <string.h>

float *lmb_transform_channel(lmb_transform *transform, lmb_channel channel) {
    const size_t offset = channel == LMB_CHANNEL_TRANSLATION ? offsetof(lmb_transform, translation)
                          : channel == LMB_CHANNEL_ROTATION  ? offsetof(lmb_transform, rotation)
                                                             : offsetof(lmb_transform, scale);
    return (float *)transform + offset / sizeof(float);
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
        const lmb_channel channel = track->curve.channel;
        float value[4];
        lmb_curve_evaluate(&track->curve, seconds, value);
        if (channel == LMB_CHANNEL_MORPH_WEIGHT && morph_weights) {
            morph_weights[track->target] = value[0];
        } else if (channel != LMB_CHANNEL_MORPH_WEIGHT && locals) {
            memcpy(lmb_transform_channel(&locals[track->target], channel), value,
                   (size_t)lmb_channel_width(channel) * sizeof(float));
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

bool lmb_curve_changes(const lmb_curve *curve) {
    const int floats = lmb_curve_key_floats(curve);
    for (int i = floats; i < floats * curve->key_count; i++) {
        if (fabsf(curve->values[i] - curve->values[i % floats]) > 1e-6F) {
            return true;
        }
    }
    return false;
}
