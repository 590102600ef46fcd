#include "lanes.h"

#include "base/path.h"
#include "cast.h"
#include "handles.h"
#include "markup.h"
#include "meshes.h"
#include "points.h"

#include <math.h>

#define SNAP_PIXELS 7.0
#define GRID_PIXELS 1.5  /* the least between two times that a drag rounds to */
#define LABEL_SHARE 0.03 /* of the movie's length: the room that a mark with no length is given */

enum {
    MOST_STACKED = 12 /* lanes under one name, the last of which takes whatever is left */
};

/* ---- Laying out ---- */

static void clear_lane(void *lane) {
    g_array_unref(((editor_lane *)lane)->blocks);
}

static GArray *add_lane(GArray *lanes, const char *name, const lmb_xml_element *owner) {
    const editor_lane lane = {name, owner, g_array_new(FALSE, FALSE, sizeof(editor_block))};
    g_array_append_val(lanes, lane);
    return lane.blocks;
}

static editor_block block_of_key(double seconds, const lmb_xml_element *key, int shot) {
    return (editor_block){EDITOR_KEY, key, -1, shot, seconds, seconds};
}

static void add_shots(GArray *lanes, const lmb_movie *movie) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    GArray *shots = add_lane(lanes, "Camera", info->root);
    GArray *keys = NULL;
    for (int i = 0; i < info->shot_count; i++) {
        const lmb_shot_info *shot = lmb_movie_shot(movie, i);
        const editor_block block = {
            EDITOR_SHOT, shot->element,       -1,
            i,           shot->start_seconds, shot->start_seconds + fmax(shot->seconds, 0)};
        g_array_append_val(shots, block);
        for (const lmb_xml_element *at = shot->element ? shot->element->first_child : NULL; at;
             at = at->next) {
            const double seconds = block.start_seconds + editor_number(at, "time", 0);
            if (seconds <= block.end_seconds + EDITOR_INSTANT || i + 1 == info->shot_count) {
                const editor_block key = block_of_key(seconds, at, i);
                keys = keys ? keys : add_lane(lanes, "", info->root);
                g_array_append_val(keys, key);
            }
        }
    }
}

static bool has_room(const GArray *blocks, const editor_block *block, double label_seconds) {
    const editor_block *last =
        blocks->len > 0 ? &g_array_index(blocks, editor_block, blocks->len - 1) : NULL;
    if (!last) {
        return true;
    }
    const double length = editor_block_seconds(last);
    return last->start_seconds + (length > 0 ? length : label_seconds) <=
           block->start_seconds + EDITOR_INSTANT;
}

/* Puts each mark in the first of the lanes from `first` on that has room, or in a new one. */
static void stack_marks(GArray *lanes, guint first, const lmb_movie *movie, const GArray *marks,
                        const lmb_xml_element *owner) {
    const double label_seconds = LABEL_SHARE * fmin(lmb_movie_describe(movie)->seconds, 60);
    for (guint i = 0; marks && i < marks->len; i++) {
        const editor_block *block = &g_array_index(marks, editor_block, i);
        guint lane = first;
        while (lane < lanes->len && lane + 1 < first + MOST_STACKED &&
               !has_room(g_array_index(lanes, editor_lane, lane).blocks, block, label_seconds)) {
            lane++;
        }
        g_array_append_vals(lane < lanes->len ? g_array_index(lanes, editor_lane, lane).blocks
                                              : add_lane(lanes, "", owner),
                            block, 1);
    }
}

static const char TITLES[] = "Titles";
static const char SOUND[] = "Sound";
static const char CUES[] = "Cues";

/* What a mark is listed under: the element of its role or prop, or one of those names. */
static const void *heading_of(const lmb_movie *movie, const lmb_mark_info *mark) {
    if (mark->prop >= 0) {
        return lmb_movie_prop(movie, mark->prop)->element;
    }
    if (mark->role >= 0) {
        return lmb_movie_role(movie, mark->role)->element;
    }
    return mark->kind == LMB_MARK_SOUND ? SOUND : mark->kind == LMB_MARK_CUE ? CUES : TITLES;
}

/* Arrays of blocks, by their heading. */
static GHashTable *sort_marks(const lmb_movie *movie) {
    GHashTable *sorted = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    for (int i = 0; i < lmb_movie_describe(movie)->mark_count; i++) {
        const lmb_mark_info *mark = lmb_movie_mark(movie, i);
        const editor_block block = {EDITOR_MARK,         mark->element,
                                    mark->role,          i,
                                    mark->start_seconds, mark->start_seconds + mark->seconds};
        if (editor_hides_mesh_from_start(mark)) {
            continue;
        }
        const void *heading = heading_of(movie, mark);
        GArray *blocks = g_hash_table_lookup(sorted, heading);
        if (!blocks) {
            blocks = g_array_new(FALSE, FALSE, sizeof block);
            g_hash_table_insert(sorted, GSIZE_TO_POINTER((gsize)heading), blocks);
        }
        g_array_append_val(blocks, block);
    }
    return sorted;
}

static void add_role(GArray *lanes, const lmb_movie *movie, int role, GHashTable *marks) {
    const lmb_role_info *info = lmb_movie_role(movie, role);
    GArray *actions = add_lane(
        lanes, editor_member_label(movie, (editor_member){EDITOR_ROLE, role}), info->element);
    for (int i = 0; i < info->action_count; i++) {
        const lmb_action_info *action = lmb_movie_action(movie, role, i);
        const editor_block block = {EDITOR_ACTION,
                                    editor_is_from_route_file(movie, role, i) ? NULL
                                                                              : action->element,
                                    role,
                                    i,
                                    action->start_seconds,
                                    action->start_seconds + action->seconds};
        g_array_append_val(actions, block);
    }
    stack_marks(lanes, lanes->len, movie, g_hash_table_lookup(marks, info->element), info->element);
}

static void add_prop(GArray *lanes, const lmb_movie *movie, int prop, GHashTable *marks) {
    const lmb_xml_element *element = lmb_movie_prop(movie, prop)->element;
    if (lmb_xml_count(element, "key") == 0 && !g_hash_table_contains(marks, element)) {
        return;
    }
    GArray *keys =
        add_lane(lanes, editor_member_label(movie, (editor_member){EDITOR_PROP, prop}), element);
    for (const lmb_xml_element *at = element->first_child; at; at = at->next) {
        if (lmb_xml_is(at, "key")) {
            const editor_block key =
                block_of_key(editor_read_time(movie, editor_value(at, "time")), at, -1);
            g_array_append_val(keys, key);
        }
    }
    stack_marks(lanes, lanes->len - (keys->len == 0), movie, g_hash_table_lookup(marks, element),
                element);
}

static void add_track(GArray *lanes, const lmb_movie *movie, const char *name, GHashTable *marks) {
    const lmb_xml_element *root = lmb_movie_describe(movie)->root;
    add_lane(lanes, name, root);
    stack_marks(lanes, lanes->len - 1, movie, g_hash_table_lookup(marks, name), root);
}

GArray *editor_lay_out(const lmb_movie *movie) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    GArray *lanes = g_array_new(FALSE, FALSE, sizeof(editor_lane));
    g_array_set_clear_func(lanes, clear_lane);
    g_autoptr(GHashTable) marks = sort_marks(movie);
    add_shots(lanes, movie);
    add_track(lanes, movie, TITLES, marks);
    if (g_hash_table_contains(marks, CUES)) {
        add_track(lanes, movie, CUES, marks);
    }
    for (int i = 0; i < info->role_count; i++) {
        add_role(lanes, movie, i, marks);
    }
    for (int i = 0; i < info->prop_count; i++) {
        add_prop(lanes, movie, i, marks);
    }
    add_track(lanes, movie, SOUND, marks);
    return lanes;
}

double editor_lanes_end(const GArray *lanes) {
    double end = 0;
    for (guint i = 0; i < lanes->len; i++) {
        const GArray *blocks = g_array_index(lanes, editor_lane, i).blocks;
        if (blocks->len > 0) {
            end = fmax(end, g_array_index(blocks, editor_block, blocks->len - 1).end_seconds);
        }
    }
    return end;
}

/* ---- Blocks ---- */

const editor_block *editor_find_block(const GArray *lanes, const lmb_xml_element *element,
                                      double seconds, int *lane) {
    const editor_block *nearest = NULL;
    double least = HUGE_VAL;
    for (guint i = 0; element && i < lanes->len; i++) {
        const editor_lane *one = &g_array_index(lanes, editor_lane, i);
        for (guint k = 0; editor_is_within(element, one->owner) && k < one->blocks->len; k++) {
            const editor_block *block = &g_array_index(one->blocks, editor_block, k);
            const double gap = fmax(block->start_seconds - seconds, seconds - block->end_seconds);
            if (block->element == element && gap < least) {
                least = gap;
                nearest = block;
                if (lane) {
                    *lane = (int)i;
                }
            }
        }
    }
    return nearest;
}

const char *editor_block_verb(const lmb_movie *movie, const editor_block *block) {
    if (block->element) {
        return block->element->name;
    }
    if (block->kind == EDITOR_SHOT) {
        return "camera";
    }
    return lmb_movie_action(movie, block->role, block->index)->kind == LMB_ACTION_WAIT ? "wait"
                                                                                       : "move";
}

static char *join(const char *verb, const char *object) {
    return g_strjoin(" · ", verb, object && *object ? object : NULL, NULL);
}

static const char *named_target(const lmb_xml_element *camera, const char *name) {
    const char *target = editor_value(camera, name);
    return target && !editor_is_point(target) ? target : NULL;
}

static char *shot_label(const lmb_xml_element *camera) {
    static const char *const verbs[] = {"follow", "orbit", "look"};
    if (camera && (camera->first_child || lmb_xml_find(camera, "at"))) {
        return join(camera->first_child ? "keyed" : "fixed", named_target(camera, "look"));
    }
    for (size_t i = 0; camera && i < G_N_ELEMENTS(verbs); i++) {
        if (lmb_xml_find(camera, verbs[i])) {
            return join(verbs[i], named_target(camera, verbs[i]));
        }
    }
    return g_strdup("default");
}

static char *action_label(const char *verb, const lmb_action_info *action) {
    if (action->kind == LMB_ACTION_PLAY) {
        return g_strdup(action->clip_name);
    }
    if (lmb_xml_find(action->element, "until")) {
        return g_strconcat("until ", editor_value(action->element, "until"), NULL);
    }
    if (lmb_xml_find(action->element, "prop")) {
        return join(verb, editor_value(action->element, "prop"));
    }
    return join(verb, action->kind == LMB_ACTION_MOVE ? action->clip_name
                                                      : editor_value(action->element, "clip"));
}

static char *mark_label(const lmb_mark_info *mark) {
    switch (mark->kind) {
    case LMB_MARK_SOUND:
        return g_strdup(lmb_path_name(mark->label));
    case LMB_MARK_CUE:
    case LMB_MARK_TITLE:
    case LMB_MARK_SUBTITLE:
        return g_strdelimit(g_strdup(mark->label), "\n", ' ');
    case LMB_MARK_FADE:
        return g_strdup(lmb_xml_find(mark->element, "from") ? "fade in" : "fade out");
    default:
        return join(mark->element->name, mark->label);
    }
}

char *editor_block_label(const lmb_movie *movie, const editor_block *block) {
    switch (block->kind) {
    case EDITOR_ACTION:
        return action_label(editor_block_verb(movie, block),
                            lmb_movie_action(movie, block->role, block->index));
    case EDITOR_SHOT:
        return shot_label(block->element);
    case EDITOR_MARK:
        return mark_label(lmb_movie_mark(movie, block->index));
    default:
        return g_strdup("");
    }
}

bool editor_block_has_length(const editor_block *block) {
    return block->kind == EDITOR_SHOT || block->kind == EDITOR_ACTION ||
           editor_attribute_rule(block->element, "seconds");
}

/* ---- The ruler ---- */

double editor_ruler_x(editor_ruler ruler, double seconds) {
    return ruler.left + (seconds - ruler.start_seconds) * ruler.pixels_per_second;
}

double editor_ruler_seconds(editor_ruler ruler, double x) {
    return ruler.start_seconds + (x - ruler.left) / ruler.pixels_per_second;
}

double editor_ruler_step(editor_ruler ruler, double pixels) {
    static const double steps[] = {0.01, 0.05, 0.1, 0.5, 1,   2,   5,    10,
                                   15,   30,   60,  120, 300, 600, 1800, 3600};
    for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
        if (steps[i] * ruler.pixels_per_second >= pixels) {
            return steps[i];
        }
    }
    return LMB_MAX_MOVIE_SECONDS;
}

double editor_step_frames(const lmb_movie *movie, double seconds, int count) {
    const double rate = lmb_movie_describe(movie)->frame_rate;
    return fmax(round(seconds * rate) + count, 0) / rate;
}

/* ---- Snapping ---- */

/* Of two in one place, a cue wins. */
static void pull(editor_snap *snap, double seconds, editor_moment to) {
    const double miss = fabs(to.seconds - seconds);
    const double favour = to.cue ? EDITOR_INSTANT : snap->moment.cue ? -EDITOR_INSTANT : 0;
    if (miss < snap->miss_seconds + favour) {
        *snap = (editor_snap){to, miss};
    }
}

editor_snap editor_snap_time(const lmb_movie *movie, const GArray *lanes, editor_ruler ruler,
                             double seconds, double playhead_seconds, const editor_block *held,
                             const lmb_xml_element *owner) {
    editor_snap snap = {{playhead_seconds, NULL}, fabs(playhead_seconds - seconds)};
    for (guint i = 0; i < lanes->len; i++) {
        const editor_lane *lane = &g_array_index(lanes, editor_lane, i);
        const bool is_own = lane->owner == owner && owner->parent;
        for (guint k = 0; k < lane->blocks->len; k++) {
            const editor_block *block = &g_array_index(lane->blocks, editor_block, k);
            const bool is_cue = block->kind == EDITOR_MARK && lmb_xml_is(block->element, "cue");
            const char *cue = is_cue && !is_own ? lmb_movie_mark(movie, block->index)->label : NULL;
            if (block != held) {
                pull(&snap, seconds, (editor_moment){block->start_seconds, cue});
                pull(&snap, seconds, (editor_moment){block->end_seconds, NULL});
            }
        }
    }
    if (snap.miss_seconds * ruler.pixels_per_second <= SNAP_PIXELS) {
        return snap;
    }
    const double step = editor_ruler_step(ruler, GRID_PIXELS);
    return (editor_snap){{round(seconds / step) * step, NULL}, HUGE_VAL};
}
