#include "sequence.h"

#include "handles.h"
#include "markup.h"

bool editor_is_gap(const lmb_action_info *action) {
    return action && lmb_xml_is(action->element, "wait") && !lmb_xml_find(action->element, "clip");
}

const lmb_action_info *editor_neighbour(const lmb_movie *movie, int role, int action, int step) {
    if (action + step < 0 || action + step >= lmb_movie_role(movie, role)->action_count) {
        return NULL;
    }
    const lmb_xml_element *own = lmb_movie_action(movie, role, action)->element;
    const lmb_action_info *other = lmb_movie_action(movie, role, action + step);
    const bool is_in_order =
        step > 0 ? other->element->start > own->start : other->element->start < own->start;
    return is_in_order && other->element->parent == own->parent ? other : NULL;
}

int editor_action_at(const lmb_movie *movie, int role, double seconds) {
    int index = 0;
    for (; index < lmb_movie_role(movie, role)->action_count; index++) {
        const lmb_action_info *action = lmb_movie_action(movie, role, index);
        if (seconds < action->start_seconds + action->seconds - EDITOR_INSTANT) {
            break;
        }
    }
    return index;
}

static bool is_mark(const lmb_xml_element *element) {
    return element && lmb_rule_of(element)->kind == LMB_ELEMENT_MARK;
}

static bool rides(const lmb_xml_element *element) {
    return is_mark(element) && lmb_xml_find(element, "delay") && !lmb_xml_find(element, "start");
}

const lmb_xml_element *editor_first_rider(const lmb_xml_element *action) {
    const lmb_xml_element *first = action->parent->first_child;
    for (const lmb_xml_element *at = first; at != action; at = at->next) {
        first = rides(at) ? first : at->next;
    }
    return first;
}

const lmb_xml_element *editor_last_follower(const lmb_xml_element *action) {
    while (is_mark(action->next) && !rides(action->next)) {
        action = action->next;
    }
    return action;
}

char *editor_write_gap(const editor_patch *patch, const lmb_xml_element *neighbour, double seconds,
                       const char *cue) {
    if (seconds < EDITOR_INSTANT) {
        return g_strdup("");
    }
    g_autofree char *length = editor_write_seconds(seconds);
    g_autofree char *markup =
        editor_write_element(patch, neighbour, "wait",
                             (const char *[]){cue ? "until" : "seconds", cue ? cue : length, NULL});
    return g_strconcat(markup, "\n", NULL);
}

void editor_end_gap(editor_patch *patch, const lmb_movie *movie, const lmb_action_info *gap,
                    editor_moment end) {
    const char *until = editor_value(gap->element, "until");
    if (end.seconds - gap->start_seconds < EDITOR_INSTANT) {
        editor_remove_element(patch, gap->element);
    } else if (until || end.cue) {
        editor_set_time(patch, movie, gap->element, "until", editor_read_time(movie, until), end);
    } else {
        g_autofree char *length = editor_write_seconds(end.seconds - gap->start_seconds);
        editor_set_attribute(patch, gap->element, "seconds", length);
    }
}

/* Of two with one name, the later is the one that plays. */
double editor_clip_seconds(const lmb_movie *movie, int role, const char *name) {
    for (int i = lmb_movie_role(movie, role)->clip_count; i-- > 0;) {
        const lmb_clip_info clip = lmb_clip_describe(lmb_movie_clip(movie, role, i));
        if (g_strcmp0(clip.name, name) == 0) {
            return (double)clip.seconds;
        }
    }
    return 0;
}
