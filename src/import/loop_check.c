/* Few files say which clips loop. One that is not marked counts as a loop if its name says so, or
 * if it ends very near where it began and is on the move at both ends. A one-shot clip, such as an
 * attack, also ends near where it began, but it sets off from rest or comes to it. */
#include "import/loop_check.h"

#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "limber/events.h"
#include "source/words.h"

#include <stdio.h>
#include <string.h>

static const float VISIBLE_RADIANS = 5 * LMB_PI / 180;
static const float NEAR_MISS_SHARE = 0.1F;   /* of the furthest that it goes */
static const float ON_THE_MOVE_SHARE = 0.5F; /* of its mean speed */

enum {
    SAMPLES = 32
};

typedef struct moment {
    lmb_pose *pose;
    lmb_matrix *joints;
} moment;

typedef struct gap {
    float radians; /* a change of height counts as the rotation of a bone as long as the figure */
    int joint;
    bool is_height;
} gap;

static bool has_any_word(const char *name, const char *const *words, int count) {
    for (const char *at = name; *at; at++) {
        for (int i = 0; i < count && lmb_is_word_boundary(name, at); i++) {
            if (lmb_starts_ignoring_case(at, words[i]) &&
                lmb_is_word_boundary(name, at + strlen(words[i]))) {
                return true;
            }
        }
    }
    return false;
}

static lmb_looping looping_by_name(const char *name) {
    static const char *const cycles[] = {"loop", "looping", "cycle"};
    static const char *const gaits[] = {"idle",    "walk", "walking", "run",
                                        "running", "jog",  "jogging", "sprint"};
    static const char *const transitions[] = {"to", "start", "stop", "end", "enter", "exit"};
    static const char *const deeds[] = {"turn",  "jump",  "land",  "attack", "hit",  "kick",
                                        "punch", "shoot", "throw", "dodge",  "roll", "slide",
                                        "death", "die",   "break", "once"};
    if (has_any_word(name, transitions, LMB_COUNT_OF(transitions))) {
        return LMB_LOOPING_ONCE;
    }
    if (has_any_word(name, cycles, LMB_COUNT_OF(cycles))) {
        return LMB_LOOPING_CYCLE;
    }
    if (has_any_word(name, deeds, LMB_COUNT_OF(deeds))) {
        return LMB_LOOPING_ONCE;
    }
    return has_any_word(name, gaits, LMB_COUNT_OF(gaits)) ? LMB_LOOPING_CYCLE
                                                          : LMB_LOOPING_UNMARKED;
}

static void sample(const moment *into, const lmb_clip *clip, float seconds) {
    lmb_pose_sample(into->pose, clip, seconds, LMB_WRAP_CLAMP);
    lmb_pose_joint_matrices(into->pose, into->joints);
}

/* Travel over the ground is root motion, and no gap. */
static gap widest_gap(const lmb_model *model, const moment *a, const moment *b) {
    const lmb_model_info info = lmb_model_describe(model);
    const float size = lmb_vec3_length(lmb_box_size(info.bounds));
    gap widest = {0};
    for (int i = 0; i < info.joint_count; i++) {
        const float angle = lmb_quat_angle(lmb_pose_joint(a->pose, i).rotation,
                                           lmb_pose_joint(b->pose, i).rotation);
        const float rise = size > 0 ? fabsf(a->joints[i].m[1][3] - b->joints[i].m[1][3]) / size : 0;
        if (lmb_max(angle, rise) > widest.radians) {
            widest = (gap){lmb_max(angle, rise), i, rise > angle};
        }
    }
    return widest;
}

/* `moments` has the clip's start, and room for two more. */
static bool moves_like_a_loop(const lmb_model *model, const lmb_clip *clip, const moment *moments,
                              float seam_radians) {
    const float seconds = lmb_clip_describe(clip).seconds;
    float excursion = 0;
    float steps[SAMPLES];
    float mean_step = 0;
    const moment *before = &moments[0];
    for (int i = 0; i < SAMPLES; i++) {
        const moment *now = &moments[1 + i % 2];
        sample(now, clip, seconds * (float)(i + 1) / SAMPLES);
        excursion = lmb_max(widest_gap(model, &moments[0], now).radians, excursion);
        steps[i] = widest_gap(model, before, now).radians;
        mean_step += steps[i] / SAMPLES;
        before = now;
    }
    return seam_radians < NEAR_MISS_SHARE * excursion &&
           lmb_min(steps[0], steps[SAMPLES - 1]) >= ON_THE_MOVE_SHARE * mean_step;
}

static void check_clip(const lmb_source *source, const lmb_model *model, const lmb_clip *clip,
                       const moment *moments) {
    const lmb_clip_info info = lmb_clip_describe(clip);
    const lmb_looping marked = lmb_clip_looping(clip);
    const lmb_looping looping =
        marked == LMB_LOOPING_UNMARKED ? looping_by_name(info.name) : marked;
    sample(&moments[0], clip, 0);
    sample(&moments[1], clip, info.seconds);
    const gap seam = widest_gap(model, &moments[0], &moments[1]);
    if (looping == LMB_LOOPING_ONCE || seam.radians <= VISIBLE_RADIANS) {
        return;
    }
    if (looping == LMB_LOOPING_CYCLE || moves_like_a_loop(model, clip, moments, seam.radians)) {
        char amount[32] = "at another height";
        if (!seam.is_height) {
            snprintf(amount, sizeof amount, "%.0f degrees off",
                     (double)(seam.radians * 180 / LMB_PI));
        }
        lmb_source_warn(source, "loop-seam",
                        "clip \"%s\" %s a loop, but its ends do not meet: \"%s\" ends %s",
                        info.name, marked == LMB_LOOPING_CYCLE ? "is marked as" : "looks like",
                        lmb_model_joint(model, seam.joint).name, amount);
    }
}

bool lmb_check_loops(const lmb_source *source, const lmb_model *model) {
    const lmb_allocator *allocator = source->arena.allocator;
    const lmb_model_info info = lmb_model_describe(model);
    moment moments[3];
    bool ready = true;
    for (int i = 0; i < LMB_COUNT_OF(moments); i++) {
        moments[i] =
            (moment){lmb_pose_create(model, allocator, NULL),
                     lmb_allocate(allocator, (size_t)info.joint_count * sizeof(lmb_matrix))};
        ready &= moments[i].pose && moments[i].joints;
    }
    for (int i = 0; ready && i < info.clip_count; i++) {
        check_clip(source, model, lmb_model_clip(model, i), moments);
    }
    for (int i = 0; i < LMB_COUNT_OF(moments); i++) {
        lmb_pose_destroy(moments[i].pose);
        lmb_release(moments[i].joints);
    }
    return ready || lmb_source_fail(source, LMB_ERROR_MEMORY, "out of memory");
}
