/* Samples a whole pose. */
#include "anim/sample.h"

#include "anim/clip_view.h"
#include "anim/moment.h"
#include "anim/pose.h"
#include "anim/retarget_program.h"
#include "anim/sample_joint.h"
#include "anim/span.h"
#include "base/assert.h"

#include <string.h>

static bool is_needed(const lmb_skeleton *skeleton, const lmb_keyed_track *track,
                      const lmb_lane_bits *needed) {
    const unsigned lanes =
        lmb_needed_lanes(needed, lmb_channel_group(skeleton, track->channel, track->target));
    return lanes >> track->target % LMB_ROW_LANES & 1;
}

static void sample_keyed_tracks(const lmb_clip *clip, float seconds, const lmb_lane_bits *needed,
                                lmb_row *rows) {
    for (uint32_t i = 0; i < clip->record->keyed_count; i++) {
        if (!is_needed(clip->skeleton, &clip->keyed[i], needed)) {
            continue;
        }
        const int target = clip->keyed[i].target;
        const lmb_curve curve = lmb_keyed_curve(clip, &clip->keyed[i]);
        float value[4];
        lmb_curve_evaluate(&curve, seconds, value);
        lmb_write_lane(rows + lmb_channel_row(clip->skeleton, curve.channel, target),
                       target % LMB_ROW_LANES, lmb_channel_width(curve.channel), value);
    }
}

static void sample_own(const lmb_clip *clip, lmb_isa isa, float seconds,
                       const lmb_lane_bits *needed, lmb_row *rows) {
    LMB_ASSERT(!clip->retargeted && !clip->view);
    lmb_moment moment;
    lmb_locate_moment(clip, seconds, &moment);
    LMB_KERNEL_FOR(isa, lmb_sample_frames)(clip, &moment, needed, rows);
    sample_keyed_tracks(clip, seconds, needed, rows);
}

void lmb_sample_rows(const lmb_clip *clip, lmb_isa isa, float seconds, lmb_row *rows) {
    sample_own(clip, isa, seconds, NULL, rows);
}

static void sample_retargeted(const lmb_retargeted *clip, lmb_isa isa, float seconds,
                              lmb_row *rows) {
    lmb_row library[LMB_RETARGET_ROWS];
    lmb_sample_rows(clip->original, isa, seconds, library);
    lmb_retarget_rows(clip, isa, seconds, library, rows);
}

/* The whole pose of a clip of any kind. */
static void sample_any(const lmb_clip *clip, lmb_isa isa, float seconds, lmb_row *rows) {
    if (clip->view) {
        lmb_view_rows(clip, sample_any, isa, seconds, rows);
    } else if (clip->retargeted) {
        sample_retargeted(clip->retargeted, isa, seconds, rows);
    } else {
        lmb_sample_rows(clip, isa, seconds, rows);
    }
}

/* A clip leaves what it has no track for at the rest pose of its own file. Another model with the
 * same skeleton may have other proportions, and keeps them. */
static void keep_own_rest(const lmb_clip *clip, lmb_pose *pose) {
    const lmb_skeleton *skeleton = pose->skeleton;
    for (int row = 0, width = 0; row < skeleton->row_count; row += width) {
        width = lmb_channel_width(lmb_row_channel(skeleton, row));
        const lmb_row *own = skeleton->rest + row;
        if (memcmp((const void *)own, clip->skeleton->rest + row, (size_t)width * sizeof *own) !=
            0) {
            const unsigned tracked = lmb_tracked_lanes(clip, row);
            for (int i = 0; i < width; i++) {
                for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
                    float *value = &pose->rows[row + i].lanes[lane];
                    *value = tracked >> lane & 1 ? *value : own[i].lanes[lane];
                }
            }
        }
    }
}

void lmb_sample_needed(lmb_pose *pose, const lmb_clip *clip, float seconds,
                       const lmb_lane_bits *needed) {
    LMB_ASSERT(lmb_skeletons_match(pose->skeleton, clip->skeleton));
    if (clip->retargeted || clip->view) {
        sample_any(clip, pose->skeleton->isa, seconds, pose->rows);
    } else {
        sample_own(clip, pose->skeleton->isa, seconds, needed, pose->rows);
    }
    if (clip->skeleton != pose->skeleton) {
        keep_own_rest(clip, pose);
    }
}

bool lmb_pose_sample(lmb_pose *pose, const lmb_clip *clip, float seconds, lmb_wrap wrap) {
    if (!pose || !clip || !lmb_skeletons_match(pose->skeleton, clip->skeleton)) {
        return false;
    }
    lmb_sample_needed(pose, clip, lmb_wrap_time(seconds, clip->record->seconds, wrap), NULL);
    return true;
}
