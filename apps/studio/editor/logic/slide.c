#include "slide.h"

#include "markup.h"
#include "place.h"
#include "sequence.h"

#include <math.h>

bool editor_check_block(editor_patch *patch, const editor_block *block) {
    if (!block->element) {
        editor_patch_refuse(patch, "%s",
                            block->kind == EDITOR_SHOT
                                ? "This camera is not in the script: it films where no other does"
                                : "This comes from the role’s route file; copy that into the "
                                  "script to edit it");
    }
    return block->element != NULL;
}

static editor_moment plain(double seconds) {
    return (editor_moment){seconds, NULL};
}

/* ---- Changing places ---- */

/* Whether the block may pass the action or shot at that index, and if so when its middle is. */
static bool find_middle(const lmb_movie *movie, const editor_block *block, int index, int step,
                        double *middle) {
    if (block->kind == EDITOR_SHOT) {
        const bool is_there = index >= 0 && index < lmb_movie_describe(movie)->shot_count;
        const lmb_shot_info *shot = is_there ? lmb_movie_shot(movie, index) : NULL;
        *middle = shot ? shot->start_seconds + shot->seconds / 2 : 0;
        return shot && shot->element;
    }
    if (index < 0 || index >= lmb_movie_role(movie, block->role)->action_count) {
        return false;
    }
    const lmb_action_info *action = lmb_movie_action(movie, block->role, index);
    const lmb_xml_element *list = block->element->parent;
    *middle = action->start_seconds + action->seconds / 2;
    return lmb_xml_is(list, "repeat")
               ? editor_neighbour(movie, block->role, index - step, step) != NULL
               : action->element != list;
}

int editor_overtaken(const lmb_movie *movie, const editor_block *block, double start_seconds) {
    int furthest = block->index;
    if (!block->element || (block->kind != EDITOR_ACTION && block->kind != EDITOR_SHOT)) {
        return furthest;
    }
    const int step = start_seconds > block->start_seconds ? 1 : -1;
    const double front = start_seconds + (step > 0 ? editor_block_seconds(block) : 0);
    double middle = 0;
    for (int i = block->index + step;
         find_middle(movie, block, i, step, &middle) && (front - middle) * step > 0; i += step) {
        if (block->kind == EDITOR_SHOT || !editor_is_gap(lmb_movie_action(movie, block->role, i))) {
            furthest = i;
        }
    }
    return furthest;
}

/* With its riders. */
static char *cut_action(editor_patch *patch, const lmb_xml_element *action) {
    g_auto(editor_patch) unchanged = editor_patch_begin(patch->text);
    GString *markup = g_string_new("");
    for (const lmb_xml_element *at = editor_first_rider(action); at != action->next;
         at = at->next) {
        g_autofree char *one = editor_cut_element(patch, &unchanged, at);
        g_string_append_printf(markup, "%s%s", markup->len > 0 ? "\n" : "", one);
    }
    return g_string_free(markup, FALSE);
}

/* One that is dropped beyond the last action waits for its time. */
static void reorder_action(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                           int other, editor_moment start) {
    const lmb_role_info *role = lmb_movie_role(movie, block->role);
    const lmb_xml_element *passed = lmb_movie_action(movie, block->role, other)->element;
    while (passed->parent != block->element->parent) {
        passed = passed->parent;
    }
    const bool is_beyond = other + 1 == role->action_count && start.seconds > role->seconds;
    g_autofree char *wait = editor_write_gap(
        patch, passed, is_beyond ? start.seconds - role->seconds + editor_block_seconds(block) : 0,
        start.cue);
    g_autofree char *moved = cut_action(patch, block->element);
    g_autofree char *markup = g_strconcat(wait, moved, NULL);
    if (other > block->index) {
        editor_insert_after(patch, editor_last_follower(passed), markup);
    } else {
        editor_insert_before(patch, editor_first_rider(passed), markup);
    }
}

static void shift_shot(editor_patch *patch, const lmb_movie *movie, int index, double by) {
    const lmb_shot_info *shot = lmb_movie_shot(movie, index);
    editor_set_time(patch, movie, shot->element, "start", shot->start_seconds,
                    plain(shot->start_seconds + by));
}

/* Each keeps its length. */
static void reorder_shot(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                         int other) {
    const int step = other > block->index ? 1 : -1;
    double passed_seconds = 0;
    for (int i = block->index + step; i != other + step; i += step) {
        shift_shot(patch, movie, i, -step * editor_block_seconds(block));
        passed_seconds += lmb_movie_shot(movie, i)->seconds;
    }
    g_auto(editor_patch) changes = editor_patch_begin(patch->text);
    shift_shot(&changes, movie, block->index, step * passed_seconds);
    g_autofree char *markup = editor_cut_element(patch, &changes, block->element);
    (step > 0 ? editor_insert_after
              : editor_insert_before)(patch, lmb_movie_shot(movie, other)->element, markup);
}

/* ---- Starts ---- */

static double move_action_start(editor_patch *patch, const lmb_movie *movie,
                                const editor_block *block, editor_moment start) {
    const lmb_action_info *before = editor_neighbour(movie, block->role, block->index, -1);
    if (editor_is_gap(before)) {
        editor_end_gap(patch, movie, before, start);
        return fmax(start.seconds, before->start_seconds);
    }
    g_autofree char *wait =
        editor_write_gap(patch, block->element, start.seconds - block->start_seconds, start.cue);
    if (*wait) {
        editor_insert_before(patch, editor_first_rider(block->element), g_strchomp(wait));
    }
    return fmax(start.seconds, block->start_seconds);
}

/* A cut stays a frame clear of those on either side. */
static double move_cut(editor_patch *patch, const lmb_movie *movie, const editor_block *shot,
                       editor_moment start, double latest_seconds) {
    const double frame = 1 / lmb_movie_describe(movie)->frame_rate;
    const lmb_shot_info *before = shot->index > 0 ? lmb_movie_shot(movie, shot->index - 1) : NULL;
    const double earliest = before && before->element ? before->start_seconds + frame : 0;
    const double seconds = fmax(fmin(start.seconds, latest_seconds - frame), earliest);
    editor_set_time(patch, movie, shot->element, "start", shot->start_seconds,
                    seconds == start.seconds ? start : plain(seconds));
    return seconds;
}

static bool has_own_start(const editor_block *mark) {
    return mark->role < 0 || lmb_xml_find(mark->element, "start");
}

static void move_mark_start(editor_patch *patch, const lmb_movie *movie, const editor_block *mark,
                            editor_moment start) {
    const double delay = editor_number(mark->element, "delay", 0);
    if (start.cue) {
        editor_remove_attribute(patch, mark->element, "delay");
    }
    if (start.cue || has_own_start(mark)) {
        editor_set_time(patch, movie, mark->element, "start", mark->start_seconds, start);
    } else if (start.seconds >= mark->start_seconds - delay - EDITOR_INSTANT) {
        g_autofree char *later =
            editor_write_moment(plain(fmax(delay + start.seconds - mark->start_seconds, 0)));
        editor_set_attribute(patch, mark->element, "delay", later);
    } else if (lmb_xml_is(mark->element->parent, "repeat")) {
        editor_patch_refuse(patch, "In a repeat, it cannot come before its place in the list");
    } else {
        g_autofree char *time = editor_write_moment(start);
        editor_remove_attribute(patch, mark->element, "delay");
        editor_set_attribute(patch, mark->element, "start", time);
    }
}

double editor_move_start(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                         editor_moment start) {
    start = start.seconds < 0 ? plain(0) : start;
    if (block->kind == EDITOR_ACTION) {
        return move_action_start(patch, movie, block, start);
    }
    if (block->kind == EDITOR_SHOT) {
        return move_cut(patch, movie, block, start, block->end_seconds);
    }
    move_mark_start(patch, movie, block, start);
    return start.seconds;
}

/* ---- Whole blocks ---- */

/* The gap after it gives or takes the time, and is made if the action has moved up. */
static void slide_action(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                         editor_moment start, bool pushes) {
    const double by = editor_move_start(patch, movie, block, start) - block->start_seconds;
    const lmb_action_info *after = editor_neighbour(movie, block->role, block->index, 1);
    if (pushes || !after || fabs(by) < EDITOR_INSTANT || lmb_xml_find(after->element, "until")) {
        return;
    }
    if (editor_is_gap(after)) {
        editor_end_gap(patch, movie, after, plain(after->start_seconds + after->seconds - by));
    } else if (by < 0) {
        g_autofree char *wait = editor_write_gap(patch, block->element, -by, NULL);
        editor_insert_after(patch, editor_last_follower(block->element), g_strchomp(wait));
    }
}

static void slide_shot(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                       editor_moment start, bool pushes) {
    const int count = lmb_movie_describe(movie)->shot_count;
    const double by = move_cut(patch, movie, block, start, HUGE_VAL) - block->start_seconds;
    for (int i = block->index + 1; i < count && (pushes || i == block->index + 1); i++) {
        shift_shot(patch, movie, i, by);
    }
}

/* Whether a mark that rides on a role's action is to ride on another. */
static bool changes_action(const lmb_movie *movie, const editor_block *mark, editor_moment start) {
    if (start.cue || has_own_start(mark) || lmb_xml_is(mark->element->parent, "repeat")) {
        return false;
    }
    const double anchor = mark->start_seconds - editor_number(mark->element, "delay", 0);
    return editor_action_at(movie, mark->role, anchor) !=
           editor_action_at(movie, mark->role, start.seconds);
}

static void slide_mark(editor_patch *patch, const lmb_movie *movie, const editor_block *mark,
                       editor_moment start) {
    const bool is_anchored_afresh = changes_action(movie, mark, start);
    g_auto(editor_patch) changes = editor_patch_begin(patch->text);
    if (lmb_xml_find(mark->element, "end")) {
        editor_set_time(is_anchored_afresh ? &changes : patch, movie, mark->element, "end",
                        mark->end_seconds, plain(start.seconds + editor_block_seconds(mark)));
    }
    if (is_anchored_afresh) {
        g_autofree char *markup = editor_cut_element(patch, &changes, mark->element);
        editor_anchor_mark(patch, movie, mark->role, markup, start.seconds);
        editor_patch_focus(patch, mark->element->name);
    } else {
        move_mark_start(patch, movie, mark, start);
    }
}

/* It stays between the keys on either side. */
static void slide_key(editor_patch *patch, const lmb_movie *movie, const editor_block *key,
                      editor_moment start) {
    const double origin = key->index >= 0 ? lmb_movie_shot(movie, key->index)->start_seconds : 0;
    const double frame = 1 / lmb_movie_describe(movie)->frame_rate;
    double earliest = origin;
    double latest = HUGE_VAL;
    for (const lmb_xml_element *at = key->element->parent->first_child; at; at = at->next) {
        const double time = origin + editor_read_time(movie, editor_value(at, "time"));
        if (lmb_xml_is(at, "key") && at != key->element) {
            earliest = at->start < key->element->start ? time + frame : earliest;
            latest = at->start > key->element->start ? fmin(time - frame, latest) : latest;
        }
    }
    const double seconds = fmin(fmax(start.seconds, earliest), latest);
    editor_set_time(patch, movie, key->element, "time", key->start_seconds,
                    seconds == start.seconds && key->index < 0 ? start : plain(seconds));
}

void editor_move_block(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                       editor_moment start, bool pushes) {
    if (!editor_check_block(patch, block)) {
        return;
    }
    const int other = pushes ? block->index : editor_overtaken(movie, block, start.seconds);
    start = start.seconds < 0 ? plain(0) : start;
    if (other != block->index) {
        if (block->kind == EDITOR_SHOT) {
            reorder_shot(patch, movie, block, other);
        } else {
            reorder_action(patch, movie, block, other, start);
        }
        editor_patch_focus(patch, block->element->name);
    } else if (block->kind == EDITOR_ACTION) {
        slide_action(patch, movie, block, start, pushes);
    } else if (block->kind == EDITOR_SHOT) {
        slide_shot(patch, movie, block, start, pushes);
    } else if (block->kind == EDITOR_MARK) {
        slide_mark(patch, movie, block, start);
    } else {
        slide_key(patch, movie, block, start);
    }
}
