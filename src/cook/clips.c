#include "cook/clips.h"

#include "base/assert.h"
#include "base/maths.h"
#include "base/progress.h"
#include "cook/clip_error.h"
#include "cook/clip_feedback.h"
#include "cook/clip_frames.h"
#include "cook/clip_pack.h"
#include "cook/clip_sensitivity.h"
#include "cook/clip_storage.h"

/* Where the search starts. Rounding errors add up like a random walk, and the worst of some
 * thousands is about this fraction of the walk's full length in steps. Feedback cuts the walk
 * short. */
static const float FIRST_GUESS = 1.9F;
static const float FIRST_GUESS_WITH_FEEDBACK = 2.56F;

/* As shares of the tolerance. The first leaves room for kernels that round differently. */
static const float ACCEPTED = 0.99F;
static const float AIM = 0.9F;
static const float GOOD_ENOUGH = 0.65F;
static const float MORPH_SHARE = 0.25F;

/* An error of this many tolerances, which keeps this share of itself under much finer steps, does
 * not come from the steps. */
static const float HOPELESS = 4;
static const float STALLED = 0.98F;

enum {
    MOST_ROUNDS = 8,
    ROUNDS_TO_IMPROVE = 3,
    /* In joints times poses. A clip gets the first however few keys it has, unless the file has so
     * many clips that together they would pass the second. */
    FREE_WORK = 1 << 20,
    FREE_WORK_PER_FILE = 1 << 25,
    WORK_PER_KEY = 64,
    MOST_WORK = 1 << 24,
};

static size_t most_poses(const lmb_cooking *cooking, const lmb_source_clip *clip) {
    size_t work = (size_t)lmb_min_int(FREE_WORK, FREE_WORK_PER_FILE / cooking->source->clip_count);
    for (int i = 0; i < clip->track_count; i++) {
        work += WORK_PER_KEY * (size_t)clip->tracks[i].curve.key_count;
    }
    const size_t pose_size = (size_t)cooking->skeleton.row_count * LMB_ROW_LANES / LMB_GROUP_ROWS;
    return (work < MOST_WORK ? work : MOST_WORK) / pose_size + 2;
}

/* Errors add in squares along a chain, and the size is the sum of the logarithms of the steps. It
 * is least, by Lagrange multipliers, when each joint gives every field in its subtree an equal
 * share of what is left, and then hands the remainder, whole, to each of its children. */
static bool share_tolerance(lmb_clip_work *work) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    int *own = LMB_NEW(work->arena, int, 2 * skeleton->joint_count);
    float *left = LMB_NEW(work->arena, float, skeleton->joint_count);
    if (!own || !left) {
        return false;
    }
    int *below = own + skeleton->joint_count;
    int morphs = 0;
    for (int i = 0; i < work->clip->track_count; i++) {
        const lmb_source_track *track = &work->clip->tracks[i];
        if (work->storage[i] == LMB_STORAGE_FRAMES) {
            *(track->curve.channel == LMB_CHANNEL_MORPH_WEIGHT ? &morphs : &own[track->target]) +=
                1;
        }
    }
    for (int i = skeleton->joint_count - 1; i >= 0; i--) {
        below[i] += own[i];
        if (skeleton->parents[i] >= 0) {
            below[skeleton->parents[i]] += below[i];
        }
    }
    const float tolerance = work->cooking->tolerance;
    const float guess = work->feedback ? FIRST_GUESS_WITH_FEEDBACK : FIRST_GUESS;
    const float for_joints = tolerance * (morphs > 0 ? 1 - MORPH_SHARE : 1);
    for (int i = 0; i < skeleton->joint_count; i++) {
        const float given = skeleton->parents[i] < 0 ? 1 : left[skeleton->parents[i]];
        /* The extra quarter keeps something back for the constant joints further down. */
        const float each = given / ((float)below[i] + 0.25F);
        left[i] = given - each * (float)own[i];
        work->joints[i].error_budget = guess * for_joints * sqrtf(lmb_min(each, given) / 3);
    }
    work->morph_error_budget = 2 * AIM * MORPH_SHARE * tolerance / (float)lmb_max_int(morphs, 1);
    return true;
}

/* Each joint answers for the worst error that it has a part in. */
static void adjust_budgets(lmb_clip_work *work, bool only_down) {
    const float tolerance = work->cooking->tolerance;
    const float morph_room = MORPH_SHARE * tolerance;
    const float room = AIM * tolerance - lmb_min(work->morph_error, morph_room);
    for (int i = 0; i < work->cooking->skeleton.joint_count; i++) {
        lmb_joint_work *joint = &work->joints[i];
        joint->error_budget *= lmb_clamp(room / joint->error, 0.25F, only_down ? 1 : 1.5F);
    }
    if (work->morph_error > morph_room) {
        work->morph_error_budget /= 2;
    }
}

typedef struct attempt {
    lmb_clip_record record;
    lmb_buffer data;
} attempt;

static bool make_attempt(lmb_clip_work *work, int *segment_shift, attempt *next) {
    next->record.seconds = work->clip->seconds;
    next->record.source_frame_rate = lmb_clip_source_rate(work);
    return lmb_pack_clip(work, segment_shift, &next->record, &next->data) &&
           lmb_measure_clip(work, &next->record, next->data.data);
}

/* Leaves the smallest attempt that is within the tolerance in `best`, if there is one. */
static bool search(lmb_clip_work *work, attempt *best, attempt *next, bool *found) {
    const float tolerance = work->cooking->tolerance;
    int segment_shift = -1;
    float last_error = INFINITY;
    for (int round = 1; round <= MOST_ROUNDS; round++) {
        if (!lmb_report_share(work->arena, (float)round / (float)(round + 2)) ||
            !make_attempt(work, &segment_shift, next)) {
            return false;
        }
        const float error = next->record.max_error;
        if (error <= ACCEPTED * tolerance && (!*found || next->record.size < best->record.size)) {
            const lmb_buffer spare = best->data;
            *best = *next;
            next->data = spare;
            *found = true;
        }
        const bool is_good = best->record.max_error >= GOOD_ENOUGH * tolerance;
        if (*found && (is_good || work->frame_count == 1 || round >= ROUNDS_TO_IMPROVE)) {
            break;
        }
        if (!*found && error > HOPELESS * tolerance && error > STALLED * last_error) {
            break;
        }
        last_error = error;
        adjust_budgets(work, round >= ROUNDS_TO_IMPROVE - 1 && !*found);
    }
    return true;
}

static bool try_strategy(lmb_clip_work *work, lmb_strategy strategy, attempt *best, attempt *next,
                         bool *found) {
    if (!lmb_choose_storage(work, strategy)) {
        return false;
    }
    if (strategy == LMB_STRATEGY_KEYS) {
        return lmb_make_frames(work) && make_attempt(work, &(int){0}, best);
    }
    return !work->has_all_times || (lmb_make_frames(work) && lmb_prepare_feedback(work) &&
                                    share_tolerance(work) && search(work, best, next, found));
}

/* Where frames cannot meet the tolerance, as for a rig so far out that floats are coarser than it,
 * the clip keeps its keys. */
static bool cook_clip(lmb_clip_work *work, attempt *best, attempt *next) {
    bool found = false;
    next->record = best->record = (lmb_clip_record){.bounds = LMB_BOX_EMPTY};
    if (!lmb_find_sensitivities(work)) {
        return false;
    }
    for (lmb_strategy strategy = LMB_STRATEGY_ANY; !found && strategy <= LMB_STRATEGY_KEYS;
         strategy++) {
        /* What one strategy holds is freed before the next. */
        lmb_arena scratch = lmb_arena_like(work->arena);
        lmb_clip_work trial = *work;
        trial.arena = &scratch;
        const bool tried = try_strategy(&trial, strategy, best, next, &found);
        lmb_arena_release(&scratch);
        if (!tried) {
            return false;
        }
    }
    const lmb_box bounds = best->record.bounds;
    return (isfinite(best->record.max_error) && lmb_all_finite((const float *)&bounds, 6)) ||
           lmb_source_fail(work->cooking->source, LMB_ERROR_LIMIT,
                           "clip \"%s\" goes too far for floating point", work->clip->name);
}

static lmb_clip_record store(lmb_cooking *cooking, const char *name, const attempt *best) {
    lmb_clip_record record = best->record;
    LMB_ASSERT(record.size <= best->data.size);
    record.name = lmb_cook_name(cooking, name);
    record.bounds = lmb_box_grow(record.bounds, record.max_error);
    record.max_error *= cooking->facts.metres_per_unit;
    lmb_buffer_align(&cooking->clip_data, sizeof(float));
    record.offset = (uint32_t)cooking->clip_data.size;
    lmb_buffer_append(&cooking->clip_data, best->data.data, record.size);
    return record;
}

static bool list_tracked_lanes(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    const int groups = lmb_all_groups(&cooking->skeleton);
    uint16_t *lanes = LMB_NEW(&cooking->arena, uint16_t, source->clip_count * groups);
    for (int clip = 0; lanes && clip < source->clip_count; clip++) {
        for (int i = 0; i < source->clips[clip].track_count; i++) {
            const lmb_source_track *track = &source->clips[clip].tracks[i];
            if (lmb_is_posture_channel(track->curve.channel)) {
                const int group =
                    lmb_channel_group(&cooking->skeleton, track->curve.channel, track->target);
                lanes[clip * groups + group] |= (uint16_t)(1U << track->target % LMB_ROW_LANES);
            }
        }
    }
    cooking->sections.tracked_lanes = lanes;
    cooking->sections.counts.tracked_lanes = source->clip_count * groups;
    return lanes != NULL;
}

bool lmb_cook_clips(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    if ((int64_t)source->clip_count * (source->joint_count + source->morph_count) > MOST_WORK) {
        return lmb_source_fail(source, LMB_ERROR_LIMIT,
                               "its clips times its joints are past the limit of %d", MOST_WORK);
    }
    lmb_clip_record *records = LMB_NEW(&cooking->arena, lmb_clip_record, source->clip_count);
    lmb_arena scratch = lmb_arena_like(&cooking->arena);
    attempt best = {.data = {.allocator = scratch.allocator}};
    attempt next = best;
    bool cooked = records != NULL;
    for (int i = 0; cooked && i < source->clip_count; i++) {
        const lmb_source_clip *clip = &source->clips[i];
        lmb_clip_work work = {.cooking = cooking,
                              .clip = clip,
                              .arena = &scratch,
                              .most_poses = most_poses(cooking, clip)};
        cooked = lmb_begin_item(&scratch, "cooking", clip->name, i, source->clip_count) &&
                 cook_clip(&work, &best, &next);
        if (cooked) {
            records[i] = store(cooking, clip->name, &best);
        }
        lmb_arena_release(&scratch);
    }
    lmb_buffer_release(&best.data);
    lmb_buffer_release(&next.data);
    cooking->sections.clips = records;
    cooking->sections.counts.clips = source->clip_count;
    return cooked && list_tracked_lanes(cooking);
}
