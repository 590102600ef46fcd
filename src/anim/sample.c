/* Samples a whole pose. */
#include "anim/sample.h"

#include "anim/moment.h"
#include "anim/pose.h"
#include "anim/retarget_program.h"
#include "anim/sample_joint.h"
#include "anim/span.h"
#include "base/assert.h"

#include <string.h>

static void sample_keyed_tracks(const lmb_clip *clip, float seconds, lmb_row *rows) {
    for (uint32_t i = 0; i < clip->record->keyed_count; i++) {
        const int target = clip->keyed[i].target;
        const lmb_curve curve = lmb_keyed_curve(clip, &clip->keyed[i]);
        float value[4];
        lmb_curve_evaluate(&curve, seconds, value);
        lmb_write_lane(rows + lmb_channel_row(clip->skeleton, curve.channel, target),
                       target % LMB_ROW_LANES, lmb_channel_width(curve.channel), value);
    }
}

void lmb_sample_rows(const lmb_clip *clip, lmb_isa isa, float seconds, lmb_row *rows) {
    LMB_ASSERT(!clip->retargeted);
    lmb_moment moment;
    lmb_locate_moment(clip, seconds, &moment);
    LMB_KERNEL_FOR(isa, lmb_sample_frames)(clip, &moment, rows);
    sample_keyed_tracks(clip, seconds, rows);
}

static void sample_retargeted(const lmb_retargeted *clip, lmb_isa isa, float seconds,
                              lmb_row *rows) {
    lmb_row library[LMB_RETARGET_ROWS];
    lmb_sample_rows(clip->original, isa, seconds, library);
    lmb_retarget_rows(clip, isa, seconds, library, rows);
}

/* A clip leaves what it does not animate at the rest pose of its own file. Another model with the
 * same skeleton may have other proportions, and keeps them. */
static void keep_own_rest(const lmb_clip *clip, lmb_pose *pose) {
    const lmb_skeleton *skeleton = pose->skeleton;
    for (int row = 0, width = 0; row < skeleton->row_count; row += width) {
        width = lmb_channel_width(lmb_row_channel(skeleton, row));
        const lmb_row *own = skeleton->rest + row;
        if (memcmp((const void *)own, clip->skeleton->rest + row, (size_t)width * sizeof *own) !=
            0) {
            const unsigned animated = lmb_animated_lanes(clip, row);
            for (int i = 0; i < width; i++) {
                for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
                    float *value = &pose->rows[row + i].lanes[lane];
                    *value = animated >> lane & 1 ? *value : own[i].lanes[lane];
                }
            }
        }
    }
}

bool lmb_pose_sample(lmb_pose *pose, const lmb_clip *clip, float seconds, lmb_wrap wrap) {
    if (!pose || !clip || !lmb_skeletons_match(pose->skeleton, clip->skeleton)) {
        return false;
    }
    const float time = lmb_wrap_time(seconds, clip->record->seconds, wrap);
    if (clip->retargeted) {
        sample_retargeted(clip->retargeted, pose->skeleton->isa, time, pose->rows);
    } else {
        lmb_sample_rows(clip, pose->skeleton->isa, time, pose->rows);
    }
    if (clip->skeleton != pose->skeleton) {
        keep_own_rest(clip, pose);
    }
    return true;
}
