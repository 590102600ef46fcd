#include "cook/clip_poses.h"

#include "base/assert.h"
#include "base/maths.h"

#include <string.h>

enum {
    WINDOW_BYTES = 16 << 20,
    FEWEST_POSES = 4 * LMB_POSE_LOOK_BACK
};

typedef struct lmb_pose_window {
    int first, count, capacity; /* in times */
    lmb_row *rows;
    bool *moves; /* for each track. The lanes of the others are written once. */
} lmb_pose_window;

static bool never_changes(const lmb_curve *curve) {
    const size_t key_size = (size_t)lmb_curve_key_floats(curve) * sizeof(float);
    return curve->interpolation != LMB_INTERPOLATION_CUBIC &&
           memcmp(curve->values, lmb_curve_key(curve, curve->key_count > 1),
                  (size_t)(curve->key_count - 1) * key_size) == 0;
}

/* Writes a track into the window's first `count` poses. */
static void sample_track(const lmb_clip_work *work, const lmb_source_track *track, int count) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const lmb_curve *curve = &track->curve;
    const int first = work->poses->first;
    lmb_row *rows = work->poses->rows + lmb_channel_row(skeleton, curve->channel, track->target);
    int key = lmb_find_key(curve->times, curve->key_count, work->times[first]);
    for (int i = first; i < first + count; i++, rows += skeleton->row_count) {
        key = i == work->frame_count ? 0 : key; /* the times start again after the frames' */
        float value[4];
        lmb_curve_advance(curve, work->times[i], &key, value);
        lmb_write_lane(rows, track->target % LMB_ROW_LANES, lmb_channel_width(curve->channel),
                       value);
    }
}

static void move_window(const lmb_clip_work *work, int first) {
    lmb_pose_window *window = work->poses;
    window->first = first;
    window->count = lmb_min_int(window->capacity, work->time_count - first);
    for (int i = 0; i < work->clip->track_count; i++) {
        if (window->moves[i]) {
            sample_track(work, &work->clip->tracks[i], window->count);
        }
    }
}

bool lmb_prepare_exact_poses(lmb_clip_work *work) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const lmb_source_clip *clip = work->clip;
    const size_t pose_size = (size_t)skeleton->row_count * sizeof(lmb_row);
    const int capacity =
        lmb_min_int(work->time_count, lmb_max_int((int)(WINDOW_BYTES / pose_size), FEWEST_POSES));
    const lmb_pose_window window = {
        .capacity = capacity,
        .rows = lmb_arena_allocate_block(work->arena, (size_t)capacity * pose_size),
        .moves = LMB_NEW(work->arena, bool, clip->track_count)};
    work->poses = lmb_arena_copy(work->arena, &window, 1, sizeof window);
    if (!window.rows || !window.moves || !work->poses) {
        return false;
    }
    memcpy(window.rows, skeleton->rest, pose_size);
    for (int i = 0; i < clip->track_count; i++) {
        sample_track(work, &clip->tracks[i], 1);
        window.moves[i] = !never_changes(&clip->tracks[i].curve);
    }
    for (int i = 1; i < capacity; i++) {
        memcpy(window.rows + (size_t)i * (size_t)skeleton->row_count, window.rows, pose_size);
    }
    move_window(work, 0);
    return true;
}

const lmb_row *lmb_exact_pose(const lmb_clip_work *work, int time) {
    LMB_ASSERT(time >= 0 && time < work->time_count);
    const lmb_pose_window *window = work->poses;
    if (time < window->first || time >= window->first + window->count) {
        move_window(work, lmb_max_int(time - LMB_POSE_LOOK_BACK, 0));
    }
    return window->rows +
           (size_t)(time - window->first) * (size_t)work->cooking->skeleton.row_count;
}
