#include "formats/limber/clips.h"

#include "anim/pose.h"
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

static bool add_lane(uncooking *work, lmb_bundle bundle, int lane, const float *times) {
    const lmb_skeleton *skeleton = work->cooked->skeleton;
    const lmb_channel channel = lmb_row_channel(skeleton, bundle.row);
    const bool is_morph = channel == LMB_CHANNEL_MORPH_WEIGHT;
    const int group =
        is_morph ? bundle.row - lmb_first_morph_row(skeleton) : bundle.row / LMB_GROUP_ROWS;
    const int target = group * LMB_ROW_LANES + lane;
    const int width = lmb_channel_width(channel);
    const bool moves = (bundle.masks[0] | bundle.masks[1] | bundle.masks[2]) >> lane & 1;
    bool is_at_rest = !moves;
    for (int row = bundle.row; row < bundle.row + width; row++) {
        is_at_rest &= work->pose->rows[row].lanes[lane] == skeleton->rest[row].lanes[lane];
    }
    if (is_at_rest || target >= (is_morph ? skeleton->morph_count : skeleton->joint_count)) {
        return true;
    }
    const int key_count = moves ? (int)work->cooked->record->frame_count : 1;
    float *values =
        spend(work, key_count) ? LMB_NEW(&work->source->arena, float, key_count *width) : NULL;
    work->growing[work->clip->track_count] = (growing_track){bundle.row, lane, values};
    return values && lmb_source_add_track(
                         work->source, work->clip, target,
                         (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, key_count, times, values});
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
    lmb_pose_sample(work->pose, &frames, 0, LMB_WRAP_CLAMP);
    for (uint32_t i = 0; times && i < record.bundle_count * LMB_ROW_LANES; i++) {
        if (!add_lane(work, frames.bundles[i / LMB_ROW_LANES], (int)(i % LMB_ROW_LANES), times)) {
            return false;
        }
    }
    int moving_count = work->clip->track_count;
    for (int frame = 0; times && frame < count && moving_count > 0; frame++) {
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
    return times != NULL;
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
