#include "source/edit/rotate.h"

#include "source/edit/tracks.h"

bool lmb_rotate_roots(lmb_source *source, lmb_quat rotation) {
    const lmb_matrix matrix =
        lmb_matrix_from_transform(&(lmb_transform){{0, 0, 0}, rotation, {1, 1, 1}});
    for (int i = 0; i < source->joint_count; i++) {
        lmb_transform *rest = &source->joints[i].rest;
        if (source->joints[i].parent < 0) {
            rest->translation = lmb_matrix_point(&matrix, rest->translation);
            rest->rotation = lmb_quat_normalize(lmb_quat_mul(rotation, rest->rotation));
        }
    }
    bool ok = true;
    for (int clip = 0; clip < source->clip_count; clip++) {
        for (int i = 0; ok && i < source->clips[clip].track_count; i++) {
            lmb_source_track *track = &source->clips[clip].tracks[i];
            const lmb_channel channel = track->curve.channel;
            if (channel > LMB_CHANNEL_ROTATION || source->joints[track->target].parent >= 0) {
                continue;
            }
            ok =
                channel == LMB_CHANNEL_TRANSLATION
                    ? lmb_map_vectors(&source->arena, &track->curve, &matrix)
                    : lmb_map_rotations(&source->arena, &track->curve, LMB_QUAT_IDENTITY, rotation);
        }
    }
    source->rotated_by = lmb_quat_normalize(lmb_quat_mul(rotation, source->rotated_by));
    return ok;
}
