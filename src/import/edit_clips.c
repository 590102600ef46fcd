/* The calls of limber/edit.h for clips: each finds what is named, checks, and then edits. */
#include "limber/edit.h"

#include "base/limits.h"
#include "base/text.h"
#include "import/editing.h"
#include "import/selection.h"
#include "source/drop.h"
#include "source/edit/close_loop.h"
#include "source/edit/cut.h"
#include "source/edit/events.h"
#include "source/edit/in_place.h"
#include "source/edit/mirror.h"
#include "source/edit/recenter.h"
#include "source/edit/reduce.h"
#include "source/edit/resample.h"
#include "source/edit/retime.h"
#include "source/edit/root_motion.h"
#include "source/edit/tracks.h"

#include <string.h>

/* Lengths are shown to the millisecond, so a time that is copied from one may be just past it. */
static const float ROUNDING_SECONDS = 0.001F;

static const char CLIP_NAME[] = "the clip's name";

/* ---- One clip ---- */

static int select_clip(const lmb_source *source, const char *clip) {
    return lmb_check_text(source, clip, CLIP_NAME) ? lmb_select_clip(source, clip) : -1;
}

/* A copy of a name that `clip` may be given, or NULL. */
static const char *claim_name(lmb_source *source, const char *name, int clip) {
    if (!name || !*name) {
        lmb_source_set_error(source, LMB_ERROR_ARGUMENT, "the new clip needs a name");
        return NULL;
    }
    if (strcmp(name, source->clips[clip].name) != 0 && lmb_clip_of_name(source, name) >= 0) {
        lmb_source_set_error(source, LMB_ERROR_ARGUMENT,
                             "has a clip \"%s\" already; choose another name, or rename that one",
                             name);
        return NULL;
    }
    return lmb_decode_name(&source->arena, name, strlen(name));
}

/* A copy of `clip` to work on, or that clip itself if `name` is its own. NULL on failure. */
static lmb_source_clip *new_clip(lmb_source *source, const char *name, int clip) {
    name = claim_name(source, name, clip);
    if (!name) {
        return NULL;
    }
    return strcmp(name, source->clips[clip].name) == 0 ? &source->clips[clip]
                                                       : lmb_copy_clip(source, clip, name);
}

/* Also brings a time that is just past the end back to it. */
static bool check_time(const lmb_source *source, const lmb_source_clip *clip, const char *what,
                       float *seconds) {
    if (*seconds >= 0 && *seconds <= clip->seconds + ROUNDING_SECONDS) {
        *seconds = lmb_min(*seconds, clip->seconds);
        return true;
    }
    /* In whole numbers, since printf writes fractions in the host program's locale. */
    const int milliseconds = (int)roundf(clip->seconds * 1000);
    const float frames = lmb_min(roundf(clip->seconds * lmb_clip_frame_rate(clip)), 1e9F);
    return lmb_source_fail(source, LMB_ERROR_ARGUMENT,
                           "%s is outside clip \"%s\": try a time from 0 to %d.%03d seconds, or a "
                           "frame from 0f to %df",
                           what, clip->name, milliseconds / 1000, milliseconds % 1000, (int)frames);
}

static bool cut(lmb_source *source, const char *name, int clip, float from, float to) {
    const lmb_source_clip *whole = &source->clips[clip];
    if (!check_time(source, whole, "the start of the cut", &from) ||
        !check_time(source, whole, "the end of the cut", &to)) {
        return false;
    }
    if (from >= to) {
        return lmb_source_fail(
            source, LMB_ERROR_ARGUMENT,
            "a cut of clip \"%s\" must end after it starts; try the earlier time first",
            whole->name);
    }
    lmb_source_clip *part = new_clip(source, name, clip);
    return part && lmb_cut_clip(source, part, from, to);
}

bool lmb_edit_cut(lmb_source *source, const char *name, const char *clip, float from_seconds,
                  float to_seconds, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    const int index = select_clip(source, clip);
    return lmb_end_edit(&editing, index >= 0 && cut(source, name, index, from_seconds, to_seconds));
}

bool lmb_edit_mirror(lmb_source *source, const char *name, const char *clip, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    const int index = select_clip(source, clip);
    lmb_source_clip *image = index >= 0 ? new_clip(source, name, index) : NULL;
    return lmb_end_edit(&editing, image && lmb_mirror_clip(source, image, &editing.scratch));
}

bool lmb_edit_rename(lmb_source *source, const char *clip, const char *name, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    const int index = select_clip(source, clip);
    name = index >= 0 ? claim_name(source, name, index) : NULL;
    if (name) {
        source->clips[index].name = name;
    }
    return lmb_end_edit(&editing, name != NULL);
}

static bool add_event(lmb_source *source, const char *name, lmb_source_clip *clip, float seconds) {
    if (!name || !*name) {
        return lmb_source_fail(source, LMB_ERROR_ARGUMENT, "an event needs a name");
    }
    name = lmb_decode_name(&source->arena, name, strlen(name));
    return name && check_time(source, clip, "the event", &seconds) &&
           lmb_add_event(source, clip, name, seconds);
}

bool lmb_edit_event(lmb_source *source, const char *name, const char *clip, float seconds,
                    lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    const int index = select_clip(source, clip);
    return lmb_end_edit(&editing,
                        index >= 0 && add_event(source, name, &source->clips[index], seconds));
}

/* ---- Each clip that fits ---- */

/* A mark for each clip, or NULL. */
static const bool *select_clips(lmb_editing *editing, const char *const *names, int count) {
    const lmb_source *source = &editing->handle->source;
    bool *marks = LMB_NEW(&editing->scratch, bool, source->clip_count);
    for (int i = 0; marks && i < count; i++) {
        if (!lmb_check_text(source, names ? names[i] : NULL, CLIP_NAME) ||
            !lmb_select_clips(source, names[i], marks)) {
            return NULL;
        }
    }
    return marks;
}

static bool edit_each(lmb_source *source, const char *clips, lmb_travel_edit_fn *edit,
                      lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    const bool *marks = select_clips(&editing, &clips, 1);
    bool ok = marks != NULL;
    lmb_trunk trunk = {0};
    for (int i = 0; ok && i < source->clip_count; i++) {
        if (!marks[i]) {
            continue;
        }
        lmb_arena scratch = lmb_arena_like(&source->arena);
        /* The first clip with root motion may have added a joint. */
        ok = (trunk.joint_count == source->joint_count ||
              lmb_find_trunk(source, &editing.scratch, &trunk)) &&
             edit(source, &trunk, &source->clips[i], &scratch);
        lmb_arena_release(&scratch);
    }
    return lmb_end_edit(&editing, ok);
}

bool lmb_edit_recenter(lmb_source *source, const char *clips, lmb_error *error) {
    return edit_each(source, clips, lmb_recenter_clip, error);
}

bool lmb_edit_in_place(lmb_source *source, const char *clips, lmb_error *error) {
    return edit_each(source, clips, lmb_keep_in_place, error);
}

bool lmb_edit_root_motion(lmb_source *source, const char *clips, lmb_error *error) {
    return edit_each(source, clips, lmb_move_travel_to_root, error);
}

bool lmb_edit_close_loop(lmb_source *source, const char *clips, lmb_error *error) {
    return edit_each(source, clips, lmb_close_loop, error);
}

static bool retime(lmb_source *source, const bool *marks, float speed) {
    for (int i = 0; i < source->clip_count; i++) {
        if (marks[i] && source->clips[i].seconds / speed > LMB_MAX_CLIP_SECONDS) {
            return lmb_source_fail(source, LMB_ERROR_ARGUMENT,
                                   "clip \"%s\" would be longer than the limit of %d hours",
                                   source->clips[i].name, LMB_MAX_CLIP_SECONDS / 3600);
        }
    }
    bool ok = true;
    for (int i = 0; ok && i < source->clip_count; i++) {
        ok = !marks[i] || lmb_retime_clip(source, &source->clips[i], speed);
    }
    return ok;
}

bool lmb_edit_retime(lmb_source *source, const char *clips, float speed, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    const bool *marks = select_clips(&editing, &clips, 1);
    return lmb_end_edit(&editing, marks && lmb_check_factor(source, speed, "the speed") &&
                                      retime(source, marks, speed));
}

bool lmb_edit_looping(lmb_source *source, const char *clips, lmb_looping looping,
                      lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    const bool *marks = select_clips(&editing, &clips, 1);
    const bool ok =
        marks && ((unsigned)looping <= LMB_LOOPING_ONCE ||
                  lmb_source_fail(source, LMB_ERROR_ARGUMENT, "that is no lmb_looping"));
    for (int i = 0; ok && i < source->clip_count; i++) {
        source->clips[i].looping = marks[i] ? looping : source->clips[i].looping;
    }
    return lmb_end_edit(&editing, ok);
}

static bool drop_clips(lmb_source *source, const char *const *names, int count, bool drops_marked,
                       lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    const bool *marks = select_clips(&editing, names, count);
    for (int i = source->clip_count - 1; marks && i >= 0; i--) {
        if (marks[i] == drops_marked) {
            lmb_source_drop_clip(source, i);
        }
    }
    return lmb_end_edit(&editing, marks != NULL);
}

bool lmb_edit_keep_clips(lmb_source *source, const char *const *clips, int count,
                         lmb_error *error) {
    return drop_clips(source, clips, count, false, error);
}

bool lmb_edit_drop_clip(lmb_source *source, const char *clips, lmb_error *error) {
    return drop_clips(source, &clips, 1, true, error);
}

/* ---- All the clips ---- */

bool lmb_edit_resample(lmb_source *source, float frame_rate, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    return lmb_end_edit(&editing, lmb_check_factor(source, frame_rate, "the frame rate") &&
                                      lmb_resample_clips(source, frame_rate));
}

bool lmb_edit_reduce(lmb_source *source, float tolerance, lmb_error *error) {
    lmb_editing editing;
    if (!lmb_begin_edit(&editing, source, error)) {
        return false;
    }
    return lmb_end_edit(&editing, lmb_check_factor(source, tolerance, "the tolerance in metres") &&
                                      lmb_reduce_keys(source, tolerance, &editing.scratch));
}
