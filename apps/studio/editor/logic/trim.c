#include "trim.h"

#include "base/maths.h"
#include "handles.h"
#include "markup.h"
#include "points.h"
#include "sequence.h"
#include "shots.h"
#include "slide.h"

static double frame_seconds(const lmb_movie *movie) {
    return 1 / lmb_movie_describe(movie)->frame_rate;
}

static void set_seconds(editor_patch *patch, const lmb_xml_element *element, const char *name,
                        double seconds) {
    g_autofree char *written = editor_write_seconds(seconds);
    editor_set_rival(patch, element, name, written);
}

/* ---- What a block plays ---- */

/* The part of a clip that a <play> or a <gesture> plays, in the clip's seconds. */
typedef struct clip_part {
    double from, to, whole, rate;
    bool loops;
} clip_part;

static bool plays_clip(const editor_block *block) {
    return editor_attribute_rule(block->element, "rate") != NULL;
}

static clip_part part_of(const lmb_movie *movie, const editor_block *block) {
    const lmb_xml_element *element = block->element;
    const double whole = editor_clip_seconds(movie, block->role, editor_value(element, "clip"));
    clip_part part = {editor_number(element, "from", 0), editor_number(element, "to", whole), whole,
                      .rate = editor_number(element, "rate", 1)};
    part.loops = editor_block_seconds(block) * part.rate > part.to - part.from + 2 * EDITOR_INSTANT;
    return part;
}

static bool plays_recording(const editor_block *block) {
    return lmb_xml_is(block->element, "sound") && !lmb_xml_find(block->element, "on");
}

/* How far its start can go back before the clip or the sound runs out. */
static double head_room(const lmb_movie *movie, const editor_block *block) {
    if (plays_clip(block)) {
        const clip_part part = part_of(movie, block);
        return part.loops ? HUGE_VAL : part.from / part.rate;
    }
    return plays_recording(block) ? editor_number(block->element, "from", 0) : HUGE_VAL;
}

static void set_from(editor_patch *patch, const lmb_xml_element *element, double from) {
    if (from < EDITOR_INSTANT) {
        editor_remove_attribute(patch, element, "from");
    } else {
        set_seconds(patch, element, "from", from);
    }
}

/* One that is drawn out past the end of its clip goes round again. */
static void set_clip_span(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                          double skipped, double seconds) {
    const clip_part part = part_of(movie, block);
    const double from = part.from + (part.loops ? 0 : skipped * part.rate);
    const double to = from + seconds * part.rate;
    const bool is_once = !part.loops && to <= part.whole + EDITOR_INSTANT;
    if (!part.loops) {
        set_from(patch, block->element, from);
    }
    if (is_once && to < part.whole - EDITOR_INSTANT) {
        set_seconds(patch, block->element, "to", to);
    } else if (!part.loops) {
        editor_remove_attribute(patch, block->element, "to");
    }
    if (is_once) {
        editor_remove_attribute(patch, block->element, "seconds");
        editor_remove_attribute(patch, block->element, "times");
    } else {
        set_seconds(patch, block->element, "seconds", seconds);
    }
}

/* Leaves out its first `skipped` seconds, which may be negative, and has it end at `end`. */
static void set_span(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                     double skipped, editor_moment end) {
    const lmb_xml_element *element = block->element;
    const double seconds = end.seconds - block->start_seconds - skipped;
    if (plays_clip(block)) {
        set_clip_span(patch, movie, block, skipped, seconds);
        return;
    }
    if (plays_recording(block) && skipped != 0) {
        set_from(patch, element, editor_number(element, "from", 0) + skipped);
    }
    const char *name = lmb_xml_is(element, "wait") ? "until" : "end";
    if (lmb_xml_find(element, name) || (end.cue && editor_attribute_rule(element, name))) {
        editor_set_time(patch, movie, element, name,
                        editor_read_time(movie, editor_value(element, name)), end);
    } else {
        set_seconds(patch, element, "seconds", seconds);
    }
}

/* ---- Trimming ---- */

void editor_trim_start(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                       editor_moment start) {
    if (!editor_check_block(patch, block)) {
        return;
    }
    const double seconds = fmax(fmin(start.seconds, block->end_seconds - frame_seconds(movie)),
                                block->start_seconds - head_room(movie, block));
    const double reached = editor_move_start(
        patch, movie, block, seconds == start.seconds ? start : (editor_moment){seconds, NULL});
    const double skipped = reached - block->start_seconds;
    if (block->kind != EDITOR_SHOT && fabs(skipped) >= EDITOR_INSTANT) {
        set_span(patch, movie, block, skipped, (editor_moment){block->end_seconds, NULL});
    }
}

static void end_shot(editor_patch *patch, const lmb_movie *movie, const editor_block *shot,
                     editor_moment end) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    if (shot->index + 1 == info->shot_count) {
        set_seconds(patch, info->root, "seconds", end.seconds);
        return;
    }
    const lmb_shot_info *next = lmb_movie_shot(movie, shot->index + 1);
    const editor_block cut = {
        EDITOR_SHOT,     next->element,       -1,
        shot->index + 1, next->start_seconds, next->start_seconds + next->seconds};
    editor_move_start(patch, movie, &cut, end);
}

void editor_trim_end(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                     editor_moment end) {
    const double earliest = block->start_seconds + frame_seconds(movie);
    end = end.seconds < earliest ? (editor_moment){earliest, NULL} : end;
    if (block->kind == EDITOR_SHOT) {
        end_shot(patch, movie, block, end);
    } else if (editor_check_block(patch, block)) {
        set_span(patch, movie, block, 0, end);
    }
}

/* ---- Splitting ---- */

/* The first half keeps the fade in, and the second the fade out. */
static void split_fades(editor_patch *first, editor_patch *second, const lmb_xml_element *element) {
    const lmb_attribute_rule *rule = editor_attribute_rule(element, "fade");
    if (rule && rule->kind == LMB_VALUE_FADES) {
        const char *both =
            editor_value(element, "fade") ? editor_value(element, "fade") : rule->fallback;
        char *rest = NULL;
        const double in = g_ascii_strtod(both, &rest);
        const double out = rest[strspn(rest, " ")] ? g_ascii_strtod(rest, NULL) : in;
        g_autofree char *in_text = editor_write_seconds(in);
        g_autofree char *out_text = editor_write_seconds(out);
        g_autofree char *opening = g_strconcat(in_text, " 0", NULL);
        g_autofree char *closing = g_strconcat("0 ", out_text, NULL);
        if (in > 0 || out > 0) {
            editor_set_attribute(first, element, "fade", opening);
            editor_set_attribute(second, element, "fade", closing);
        }
    } else if (lmb_xml_is(element, "play")) {
        editor_remove_attribute(first, element, "hold");
        editor_set_attribute(second, element, "fade", "0");
    }
}

static void split_turn(editor_patch *first, editor_patch *second, const lmb_movie *movie,
                       const editor_block *block, double seconds) {
    const lmb_xml_element *turn = block->element;
    const float whole = lmb_wrap_radians(
        lmb_movie_spot(movie, block->role, block->end_seconds - EDITOR_INSTANT).heading_radians -
        lmb_movie_spot(movie, block->role, block->start_seconds).heading_radians);
    const double degrees = editor_number(turn, "by", (double)(whole * 180 / LMB_PI));
    const double done =
        round(degrees * (seconds - block->start_seconds) / editor_block_seconds(block));
    set_seconds(first, turn, "by", done);
    if (lmb_xml_find(turn, "by")) {
        set_seconds(second, turn, "by", degrees - done);
    }
}

/* A clip that goes round is split between two rounds. */
static double splitting_time(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                             double seconds) {
    if (!plays_clip(block) || !part_of(movie, block).loops) {
        return seconds;
    }
    const clip_part part = part_of(movie, block);
    const double once = fmax((part.to - part.from) / part.rate, EDITOR_INSTANT);
    const double most = ceil((editor_block_seconds(block) - 2 * EDITOR_INSTANT) / once) - 1;
    patch->remark = g_strdup("It is split where its clip comes round");
    return block->start_seconds +
           once * CLAMP(round((seconds - block->start_seconds) / once), 1, most);
}

static void split_in_time(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                          double seconds) {
    const lmb_xml_element *element = block->element;
    const editor_moment cut = {splitting_time(patch, movie, block, seconds), NULL};
    g_auto(editor_patch) second = editor_patch_begin(patch->text);
    if (block->kind == EDITOR_MARK) {
        editor_move_start(&second, movie, block, cut);
    }
    set_span(patch, movie, block, 0, cut);
    set_span(&second, movie, block, cut.seconds - block->start_seconds,
             (editor_moment){block->end_seconds, NULL});
    split_fades(patch, &second, element);
    if (lmb_xml_is(element, "turn")) {
        split_turn(patch, &second, movie, block, seconds);
    }
    g_autofree char *markup = editor_copy_element(&second, element);
    editor_insert_after(patch, element, markup);
}

void editor_split_block(editor_patch *patch, lmb_movie *movie, const editor_block *block,
                        double seconds) {
    static const char *const whole[] = {"take", "put", "throw", "fade", "morph", NULL};
    const char *verb = editor_block_verb(movie, block);
    if (!editor_block_has_length(block) || g_strv_contains(whole, verb)) {
        editor_patch_refuse(patch, "A <%s> cannot be split", verb);
    } else if (seconds < block->start_seconds + 2 * EDITOR_INSTANT ||
               seconds > block->end_seconds - 2 * EDITOR_INSTANT) {
        editor_patch_refuse(patch, "Put the playhead inside it first");
    } else if (block->kind == EDITOR_SHOT) {
        editor_split_shot(patch, movie, block, seconds);
    } else if (editor_check_block(patch, block) && g_str_equal(verb, "move")) {
        editor_split_move(patch, movie, block->role, block->index,
                          (float)((seconds - block->start_seconds) / editor_block_seconds(block)));
    } else if (block->element) {
        split_in_time(patch, movie, block, seconds);
    }
    editor_patch_focus(patch, verb);
}
