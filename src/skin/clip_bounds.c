/* A tight box for each clip, from its skin at many times. */
#include "base/error.h"
#include "base/maths.h"
#include "limber/skin.h"
#include "model/model.h"
#include "skin/poser.h"

enum {
    FACES = 6,
    SAMPLES_PER_FRAME = 4,
    REFINEMENTS = 4,
    COARSE_STRIDE = 32, /* a first pass over these samples makes most of the others cheap */
    JOINT_COST = 16     /* in vertices */
};

static const double MOST_WORK = 4e9; /* in vertices, for all the clips */

/* Of the figure's diagonal, for what lies between the samples: 4 mm on a human. */
static const float MARGIN = 0.002F;

typedef struct measuring {
    const lmb_model *model;
    lmb_poser poser;
    lmb_box found;
    float face_seconds[FACES]; /* when each face was last pushed out */
} measuring;

static void measure_at(measuring *work, const lmb_clip *clip, float seconds) {
    lmb_poser_matrices(&work->poser, clip, seconds);
    const lmb_box found =
        lmb_poser_extend_box(&work->poser, work->found, lmb_pose_morph_weights(work->poser.pose));
    const float *before = (const float *)&work->found;
    for (int face = 0; face < FACES; face++) {
        if (((const float *)&found)[face] != before[face]) {
            work->face_seconds[face] = seconds;
        }
    }
    work->found = found;
}

/* Of the source's frames or of the stored ones, whichever are more. */
static int64_t count_steps(const lmb_clip *clip) {
    const lmb_clip_info info = lmb_clip_describe(clip);
    const int stored = clip->times ? 0 : (int)clip->record->frame_count - 1;
    return SAMPLES_PER_FRAME * (int64_t)lmb_max_int(lmb_frame_intervals(&info, 0), stored);
}

/* Keys that keep to no rate may hold a spike that falls between any even samples. */
static int list_uneven_times(const lmb_clip *clip, float *times) {
    int count = 0;
    for (uint32_t i = 0; clip->times && i < clip->record->frame_count; i++) {
        times[count++] = clip->times[i];
    }
    for (uint32_t i = 0; i < clip->record->keyed_count; i++) {
        const lmb_curve curve = lmb_keyed_curve(clip, &clip->keyed[i]);
        for (int key = 0; key < curve.key_count; key++) {
            times[count++] = curve.times[key];
        }
    }
    return lmb_sort_times(times, count);
}

/* A peak mostly lies between two samples, so each face's is closed in on by bisection. */
static void refine(measuring *work, const lmb_clip *clip, float step_seconds) {
    for (int round = 0; round < REFINEMENTS; round++) {
        step_seconds /= 2;
        for (int face = 0; face < FACES; face++) {
            const float seconds = work->face_seconds[face];
            measure_at(work, clip, seconds - step_seconds);
            measure_at(work, clip, seconds + step_seconds);
        }
    }
}

static void measure_clip(measuring *work, const lmb_clip *clip, const float *times,
                         int time_count) {
    const int64_t steps = count_steps(clip);
    work->found = LMB_BOX_EMPTY;
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t step = 0; step <= steps; step++) {
            if ((step % COARSE_STRIDE == 0) == (pass == 0)) {
                measure_at(
                    work, clip,
                    step ? (float)((double)clip->record->seconds * (double)step / (double)steps)
                         : 0);
            }
        }
    }
    for (int i = 0; i < time_count; i++) {
        measure_at(work, clip, times[i]);
    }
    if (steps > 0) {
        refine(work, clip, clip->record->seconds / (float)steps);
    }
}

static bool find_box(measuring *work, const lmb_clip *clip, lmb_arena *scratch, lmb_box *box) {
    const lmb_model *model = work->model;
    /* Each time is one of the clip's own floats. */
    float *times = LMB_NEW(scratch, float, clip->record->size / sizeof(float));
    if (!times) {
        return false;
    }
    const int time_count = list_uneven_times(clip, times);
    const double cost =
        (double)(count_steps(clip) + time_count + 2 * FACES * REFINEMENTS) *
        ((double)model->facts.vertex_count + JOINT_COST * model->skeleton.joint_count);
    *box = clip->record->bounds;
    if (model->facts.vertex_count == 0 || cost * model->sections.counts.clips > MOST_WORK) {
        return true;
    }
    measure_clip(work, clip, times, time_count);
    const float margin = MARGIN * lmb_vec3_length(lmb_box_size(model->facts.bounds));
    const lmb_box tight = lmb_box_grow(work->found, margin);
    *box = lmb_all_finite((const float *)&tight, 6) && !lmb_box_is_empty(tight) ? tight : *box;
    return true;
}

bool lmb_skin_clip_bounds(const lmb_model *model, lmb_box *bounds, const lmb_allocator *allocator,
                          lmb_error *error) {
    if (!model || !bounds) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_skin_clip_bounds: an argument is NULL");
    }
    lmb_arena arena = {.allocator = allocator, .error = error};
    measuring work = {.model = model};
    bool measured = lmb_poser_init(&work.poser, model, &arena);
    for (int i = 0; measured && i < model->sections.counts.clips; i++) {
        lmb_arena scratch = lmb_arena_like(&arena);
        measured = find_box(&work, &model->clips[i], &scratch, &bounds[i]);
        lmb_arena_release(&scratch);
    }
    lmb_poser_release(&work.poser);
    lmb_arena_release(&arena);
    return measured;
}
