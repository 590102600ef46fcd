#include "formats/limber/clips.h"

#include "anim/fields.h"
#include "anim/pose.h"
#include "anim/sample_joint.h"
#include "base/limits.h"
#include "base/maths.h"
#include "formats/limber/names.h"
#include "model/model.h"

/* A track that is being filled in, frame by frame. */
typedef struct growing_track {
    int row, lane;
    float *values;
} growing_track;

typedef struct uncooking {
    lmb_source *source;
    const lmb_clip *cooked;
    lmb_source_clip *clip;
    lmb_pose *pose;
    growing_track *growing; /* one for each of the clip's tracks */
    int64_t work_left;      /* a field of one bit can stand for a great many keys */
} uncooking;

static bool spend(uncooking *work, int64_t keys) {
    work->work_left -= keys;
    return work->work_left >= 0 ||
           lmb_source_fail(work->source, LMB_ERROR_LIMIT, "has more than the limit of %d keys",
                           LMB_MAX_KEYS);
}

/* `moves` is false for a lane that has only a base, or stays at rest. */
static bool add_lane(uncooking *work, int row, int lane, bool moves, const float *times) {
    const lmb_skeleton *skeleton = work->cooked->skeleton;
    const lmb_channel channel = lmb_row_channel(skeleton, row);
    const int target = lmb_first_target(skeleton, row) + lane;
    if (target >=
        (channel == LMB_CHANNEL_MORPH_WEIGHT ? skeleton->morph_count : skeleton->joint_count)) {
        return true;
    }
    const int width = lmb_channel_width(channel);
    const int key_count = moves ? (int)work->cooked->record->frame_count : 1;
    float *values =
        spend(work, key_count) ? LMB_NEW(&work->source->arena, float, key_count *width) : NULL;
    work->growing[work->clip->track_count] = (growing_track){row, lane, values};
    return values && lmb_source_add_track(
                         work->source, work->clip, target,
                         (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, key_count, times, values});
}

static bool add_lanes(uncooking *work, const lmb_clip *frames, const float *times) {
    const lmb_skeleton *skeleton = frames->skeleton;
    lmb_bundle_cursor at = lmb_first_bundle(frames);
    bool ok = true;
    for (int row = 0; ok && row < skeleton->row_count;
         row += lmb_channel_width(lmb_row_channel(skeleton, row))) {
        const unsigned tracked = lmb_tracked_lanes(frames, row);
        const unsigned moving =
            lmb_seek_bundle(frames, &at, row)
                ? at.bundle->masks[0] | at.bundle->masks[1] | at.bundle->masks[2]
                : 0;
        for (int lane = 0; ok && lane < LMB_ROW_LANES; lane++) {
            ok = !(tracked >> lane & 1) || add_lane(work, row, lane, moving >> lane & 1, times);
        }
    }
    return ok;
}

static bool uncook_frames(uncooking *work) {
    /* Without its keyed tracks, whose lanes in the frames mean nothing and are replaced later. */
    lmb_clip_record record = *work->cooked->record;
    lmb_clip frames = *work->cooked;
    record.keyed_count = 0;
    frames.record = &record;
    const int count = (int)record.frame_count;
    float *times = spend(work, (int64_t)count * frames.skeleton->group_count)
                       ? LMB_NEW(&work->source->arena, float, count)
                       : NULL;
    if (!times || !add_lanes(work, &frames, times)) {
        return false;
    }
    int moving_count = work->clip->track_count;
    for (int frame = 0; frame < count && moving_count > 0; frame++) {
        times[frame] = lmb_min(lmb_clip_frame_time(&frames, (uint32_t)frame), record.seconds);
        lmb_pose_sample(work->pose, &frames, times[frame], LMB_WRAP_CLAMP);
        moving_count = 0;
        for (int i = 0; i < work->clip->track_count; i++) {
            const lmb_curve *curve = &work->clip->tracks[i].curve;
            const growing_track *track = &work->growing[i];
            const int width = lmb_channel_width(curve->channel);
            if (frame < curve->key_count) {
                lmb_read_lane(work->pose->rows + track->row, track->lane, width,
                              track->values + frame * width);
                moving_count++;
            }
        }
    }
    return true;
}

static bool uncook_keys(const uncooking *work) {
    for (uint32_t i = 0; i < work->cooked->record->keyed_count; i++) {
        const lmb_keyed_track *keyed = &work->cooked->keyed[i];
        if (!lmb_source_copy_track(work->source, work->clip, keyed->target,
                                   lmb_keyed_curve(work->cooked, keyed))) {
            return false;
        }
    }
    return true;
}

static bool uncook_events(const uncooking *work, const lmb_model *model) {
    const lmb_clip *cooked = work->cooked;
    lmb_source_event *events = LMB_NEW(&work->source->arena, lmb_source_event, cooked->event_count);
    bool ok = events != NULL;
    for (int i = 0; ok && i < cooked->event_count; i++) {
        events[i].name =
            lmb_uncook_name(work->source, lmb_model_event_name(model, cooked->events[i].id));
        events[i].seconds = cooked->events[i].seconds;
        ok = events[i].name != NULL;
    }
    work->clip->looping = cooked->looping;
    work->clip->events = events;
    work->clip->event_count = ok ? cooked->event_count : 0;
    return ok;
}

bool lmb_uncook_clips(lmb_source *source, const lmb_model *model, lmb_arena *scratch) {
    const lmb_skeleton *skeleton = &model->skeleton;
    void *pose = lmb_arena_allocate_block(scratch, lmb_pose_size(skeleton));
    growing_track *growing =
        LMB_NEW(scratch, growing_track, 3 * skeleton->joint_count + skeleton->morph_count);
    if (!pose || !growing) {
        return false;
    }
    uncooking work = {.source = source,
                      .pose = lmb_pose_place(pose, skeleton),
                      .growing = growing,
                      .work_left = LMB_MAX_KEYS};
    for (int i = 0; i < model->sections.counts.clips; i++) {
        work.cooked = &model->clips[i];
        work.clip = lmb_source_add_clip(source, lmb_uncook_name(source, work.cooked->name));
        if (!work.clip || !uncook_frames(&work) || !uncook_keys(&work) ||
            !uncook_events(&work, model)) {
            return false;
        }
        work.clip->seconds = work.cooked->record->seconds;
        work.clip->frame_rate = work.cooked->record->source_frame_rate;
    }
    return true;
}
