#include "source/edit/lineage.h"

#include "source/evaluate.h"

enum {
    CHANNELS = 3
};

bool lmb_find_lineage(const lmb_source *source, const lmb_source_clip *clip, int joint,
                      lmb_arena *arena, lmb_lineage *lineage) {
    int count = 0;
    for (int above = joint; above >= 0; above = source->joints[above].parent) {
        count++;
    }
    *lineage = (lmb_lineage){count, LMB_NEW(arena, lmb_curve, CHANNELS * count)};
    for (int i = 0; lineage->curves && i < count; i++, joint = source->joints[joint].parent) {
        for (int channel = 0; channel < CHANNELS; channel++) {
            lineage->curves[CHANNELS * i + channel] =
                lmb_find_curve(source, clip, joint, (lmb_channel)channel);
        }
    }
    return lineage->curves != NULL;
}

lmb_matrix lmb_lineage_matrix(const lmb_lineage *lineage, int steps_up, float seconds) {
    lmb_matrix product = LMB_MATRIX_IDENTITY;
    for (int i = steps_up; i < lineage->joint_count; i++) {
        lmb_transform local;
        for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE;
             channel++) {
            lmb_apply_curve(&lineage->curves[CHANNELS * i + (int)channel], seconds, &local);
        }
        const lmb_matrix matrix = lmb_matrix_from_transform(&local);
        product = lmb_matrix_mul(&matrix, &product);
    }
    return product;
}

bool lmb_lineage_times(const lmb_source *source, const lmb_source_clip *clip,
                       const lmb_lineage *lineage, const lmb_curve *other, lmb_arena *arena,
                       lmb_times *times) {
    lmb_curve *moving = LMB_NEW(arena, lmb_curve, CHANNELS * lineage->joint_count);
    if (!moving) {
        return false;
    }
    int count = 0;
    for (int i = 0; i < CHANNELS * lineage->joint_count; i++) {
        /* Its own rotation and scale leave a joint's origin where it is. */
        if ((i == LMB_CHANNEL_TRANSLATION || i >= CHANNELS) &&
            lmb_curve_moves(&lineage->curves[i])) {
            moving[count++] = lineage->curves[i];
        }
    }
    if (other) {
        moving[count++] = *other;
    }
    return lmb_corner_times(source, arena, clip->seconds, moving, count, times) &&
           lmb_check_key_count(source, (double)times->count * lineage->joint_count);
}
