#include "place.h"

#include "base/maths.h"
#include "cast.h"
#include "markup.h"
#include "names.h"
#include "points.h"
#include "sequence.h"

#include <math.h>
#include <string.h>

/* The markup with one attribute set, or with NULL taken out. Frees the old. */
static char *with_attribute(const editor_patch *patch, char *markup, const char *name,
                            const char *value) {
    g_autofree char *old = markup;
    g_auto(editor_fragment) fragment = editor_fragment_parse(old);
    fragment.patch.quote = patch->quote;
    if (value) {
        editor_set_attribute(&fragment.patch, fragment.root, name, value);
    } else {
        editor_remove_attribute(&fragment.patch, fragment.root, name);
    }
    return editor_patch_result(&fragment.patch);
}

static char *with_moment(const editor_patch *patch, char *markup, const char *name,
                         editor_moment moment) {
    g_autofree char *time = editor_write_moment(moment);
    return with_attribute(patch, markup, name, time);
}

/* After the last of its name, so that like stays with like. */
static void add_among_kin(editor_patch *patch, const lmb_xml_element *parent, const char *name,
                          const char *markup) {
    const lmb_xml_element *last = NULL;
    for (const lmb_xml_element *at = parent->first_child; at; at = at->next) {
        last = lmb_xml_is(at, name) ? at : last;
    }
    if (last) {
        editor_insert_after(patch, last, markup);
    } else {
        editor_append_child(patch, parent, markup);
    }
}

/* ---- Actions ---- */

/* The role's child that holds its first own action from that one on; NULL if there is none. */
static const lmb_xml_element *child_at(const lmb_movie *movie, int role, int *action) {
    const lmb_role_info *info = lmb_movie_role(movie, role);
    while (*action < info->action_count &&
           lmb_movie_action(movie, role, *action)->element == info->element) {
        ++*action;
    }
    if (*action == info->action_count) {
        return NULL;
    }
    const lmb_xml_element *child = lmb_movie_action(movie, role, *action)->element;
    while (child->parent != info->element) {
        child = child->parent;
    }
    while (*action > 0 &&
           editor_is_within(lmb_movie_action(movie, role, *action - 1)->element, child)) {
        --*action; /* to the start of a repeat */
    }
    return child;
}

/* As far as the markup tells. */
static double expected_seconds(const lmb_movie *movie, int role, const lmb_xml_element *action) {
    if (!lmb_xml_is(action, "play")) {
        const lmb_attribute_rule *rule = editor_attribute_rule(action, "seconds");
        return editor_number(action, "seconds",
                             rule && rule->fallback ? g_ascii_strtod(rule->fallback, NULL) : 0);
    }
    const double whole = editor_clip_seconds(movie, role, editor_value(action, "clip"));
    const double part = editor_number(action, "to", whole) - editor_number(action, "from", 0);
    return editor_number(action, "seconds",
                         part * editor_number(action, "times", 1) /
                             editor_number(action, "rate", 1));
}

/* It takes the place of as much of the gap as it needs, so that what follows keeps its time. */
static void add_in_gap(editor_patch *patch, const lmb_movie *movie, const lmb_action_info *gap,
                       const char *markup, editor_moment moment, double seconds) {
    const double lead = fmax(moment.seconds - gap->start_seconds, 0);
    g_autofree char *wait = editor_write_gap(patch, gap->element, lead, moment.cue);
    g_autofree char *both = g_strconcat(wait, markup, NULL);
    if (!lmb_xml_find(gap->element, "until")) {
        const double end = gap->start_seconds + gap->seconds - lead - seconds;
        editor_end_gap(patch, movie, gap, (editor_moment){end, NULL});
    }
    editor_insert_before(patch, gap->element, both);
}

static void add_action_at(editor_patch *patch, const lmb_movie *movie, int role,
                          const editor_fragment *action, const char *markup, editor_moment moment) {
    const lmb_role_info *info = lmb_movie_role(movie, role);
    int index = editor_action_at(movie, role, moment.seconds);
    const lmb_xml_element *child = child_at(movie, role, &index);
    if (!child) {
        g_autofree char *wait =
            editor_write_gap(patch, info->element, moment.seconds - info->seconds, moment.cue);
        g_autofree char *both = g_strconcat(wait, markup, NULL);
        editor_append_child(patch, info->element, both);
        return;
    }
    const lmb_action_info *under = lmb_movie_action(movie, role, index);
    if (under->element == child && editor_is_gap(under)) {
        add_in_gap(patch, movie, under, markup, moment,
                   expected_seconds(movie, role, action->root));
    } else if (moment.seconds < under->start_seconds + under->seconds / 2) {
        editor_insert_before(patch, editor_first_rider(child), markup);
    } else {
        editor_insert_after(patch, editor_last_follower(child), markup);
    }
}

static void add_action_next(editor_patch *patch, const lmb_xml_element *near,
                            const lmb_xml_element *parent, const char *markup) {
    if (near != parent && lmb_rule_of(near)->kind == LMB_ELEMENT_ACTION) {
        editor_insert_after(patch, editor_last_follower(near), markup);
    } else {
        editor_append_child(patch, parent, markup);
    }
}

/* ---- Marks ---- */

void editor_anchor_mark(editor_patch *patch, const lmb_movie *movie, int role, const char *markup,
                        double seconds) {
    const lmb_role_info *info = lmb_movie_role(movie, role);
    int index = editor_action_at(movie, role, seconds);
    const lmb_xml_element *child = child_at(movie, role, &index);
    const double anchor =
        child ? lmb_movie_action(movie, role, index)->start_seconds : info->seconds;
    g_autofree char *timed = with_attribute(patch, g_strdup(markup), "delay", NULL);
    if (seconds < anchor - EDITOR_INSTANT) { /* in a route file's time */
        timed = with_moment(patch, timed, "start", (editor_moment){seconds, NULL});
    } else if (seconds > anchor + EDITOR_INSTANT || !g_str_has_prefix(markup, "<cue")) {
        timed =
            with_moment(patch, timed, "delay", (editor_moment){fmax(seconds - anchor, 0), NULL});
    } else if (child) { /* a cue between two actions marks the end of the first */
        child = editor_first_rider(child);
    }
    if (child) {
        editor_insert_before(patch, child, timed);
    } else {
        editor_append_child(patch, info->element, timed);
    }
}

static void add_mark(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *parent,
                     const char *name, const char *markup, editor_moment moment) {
    const editor_member member = editor_member_around(movie, parent);
    g_autofree char *timeless = with_attribute(patch, g_strdup(markup), "end", NULL);
    if (member.kind == EDITOR_ROLE && !moment.cue) {
        timeless = with_attribute(patch, timeless, "start", NULL);
        editor_anchor_mark(patch, movie, member.index, timeless, moment.seconds);
    } else {
        timeless =
            with_moment(patch, with_attribute(patch, timeless, "delay", NULL), "start", moment);
        add_among_kin(patch,
                      editor_member_element(movie, member) ? editor_member_element(movie, member)
                                                           : parent,
                      name, timeless);
    }
}

/* ---- Shots and keys ---- */

int editor_shot_at(const lmb_movie *movie, double seconds) {
    int index = lmb_movie_describe(movie)->shot_count - 1;
    while (index > 0 && lmb_movie_shot(movie, index)->start_seconds > seconds + EDITOR_INSTANT) {
        index--;
    }
    return index;
}

static void add_shot(editor_patch *patch, const lmb_movie *movie, const char *markup,
                     editor_moment moment) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    const lmb_shot_info *under = lmb_movie_shot(movie, editor_shot_at(movie, moment.seconds));
    g_autofree char *timed = moment.seconds < EDITOR_INSTANT
                                 ? with_attribute(patch, g_strdup(markup), "start", NULL)
                                 : with_moment(patch, g_strdup(markup), "start", moment);
    if (under->element && moment.seconds - under->start_seconds < 2 * EDITOR_INSTANT) {
        editor_patch_refuse(patch, "A shot starts here already");
    } else if (under->element) {
        editor_insert_after(patch, under->element, timed);
    } else if (info->shot_count > 1) {
        editor_insert_before(patch, lmb_movie_shot(movie, 1)->element, timed);
    } else {
        editor_append_child(patch, info->root, timed);
    }
}

static void add_key(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *parent,
                    const char *markup, editor_moment moment) {
    if (lmb_xml_is(parent, "camera")) {
        moment = (editor_moment){
            moment.seconds - editor_read_time(movie, editor_value(parent, "start")), NULL};
    }
    const lmb_xml_element *later = parent->first_child;
    while (later && !(lmb_xml_is(later, "key") &&
                      editor_read_time(movie, editor_value(later, "time")) > moment.seconds)) {
        later = later->next;
    }
    g_autofree char *timed = with_moment(patch, g_strdup(markup), "time", moment);
    if (later) {
        editor_insert_before(patch, later, timed);
    } else {
        editor_append_child(patch, parent, timed);
    }
}

/* ---- The rest ---- */

static void add_member(editor_patch *patch, const lmb_movie *movie, const char *markup,
                       lmb_vec3 near) {
    const lmb_xml_element *root = lmb_movie_describe(movie)->root;
    const lmb_xml_element *last = NULL;
    for (const lmb_xml_element *child = root->first_child; child; child = child->next) {
        last = editor_is_member(child) ? child : last;
    }
    g_auto(editor_fragment) member = editor_fragment_parse(markup);
    const lmb_vec3 from = editor_start_point(member.patch.text, member.root);
    lmb_vec3 by = lmb_vec3_sub(editor_free_place(movie, near), from);
    by.y = 0;
    editor_shift(&member.patch, member.root, by, editor_decimals(movie));
    g_autofree char *placed = editor_patch_result(&member.patch);
    if (last) {
        editor_insert_after(patch, last, placed);
    } else {
        editor_prepend_child(patch, root, placed);
    }
}

/* What a role has or carries goes above what it does. */
static void insert_above_actions(editor_patch *patch, const lmb_xml_element *role,
                                 const char *markup) {
    const lmb_xml_element *last = NULL;
    for (const lmb_xml_element *at = role->first_child; at; at = at->next) {
        last = lmb_rule_of(at)->kind == LMB_ELEMENT_OTHER ? at : last;
    }
    if (last) {
        editor_insert_after(patch, last, markup);
    } else {
        editor_prepend_child(patch, role, markup);
    }
}

static bool has_clip_file(const lmb_xml_element *role, const char *file) {
    const lmb_xml_element *at = role->first_child;
    while (at && !(lmb_xml_is(at, "clips") && g_strcmp0(editor_value(at, "file"), file) == 0)) {
        at = at->next;
    }
    return at != NULL;
}

/* It goes on the role's hand, unless a joint is named. */
static void add_fitting(editor_patch *patch, const lmb_xml_element *role,
                        const lmb_xml_element *fitting, const char *markup) {
    if (lmb_xml_is(fitting, "clips") && has_clip_file(role, editor_value(fitting, "file"))) {
        editor_patch_refuse(patch, "The role has the clips of that file already");
    }
    g_autofree char *mounted = g_strdup(markup);
    if (editor_attribute_rule(fitting, "joint") && !lmb_xml_find(fitting, "joint")) {
        mounted = with_attribute(patch, mounted, "joint", "right_hand");
    }
    insert_above_actions(patch, role, mounted);
}

void editor_add_clip_files(editor_patch *patch, const lmb_xml_element *role,
                           const char *const *files) {
    g_autoptr(GString) lines = g_string_new("");
    for (; *files; files++) {
        if (editor_check_file_name(patch, *files) && !has_clip_file(role, *files)) {
            g_autofree char *markup =
                editor_write_element(patch, role, "clips", (const char *[]){"file", *files, NULL});
            g_string_append_printf(lines, "%s%s", lines->len > 0 ? "\n" : "", markup);
        }
    }
    if (lines->len == 0) {
        editor_patch_refuse(patch, "The role has those clips already");
    }
    insert_above_actions(patch, role, lines->str);
    editor_patch_focus(patch, "clips");
}

static void change_quotes(editor_patch *patch, const lmb_xml_attribute *attribute, char quote) {
    const char text[] = {quote, '\0'};
    if (!strchr(attribute->value, quote)) {
        editor_patch_replace(patch, attribute->value_start - 1, attribute->value_start, text);
        editor_patch_replace(patch, attribute->value_end, attribute->value_end + 1, text);
    }
}

/* With the script's quotes, and names that it has not used. */
static char *fit_for(const editor_patch *patch, const lmb_movie *movie, editor_fragment *fragment) {
    for (const lmb_xml_element *at = fragment->root; at; at = lmb_xml_following(at)) {
        for (int i = 0; i < at->attribute_count; i++) {
            change_quotes(&fragment->patch, &at->attributes[i], patch->quote);
        }
    }
    editor_rename_apart(&fragment->patch, movie, fragment->root);
    return editor_patch_result(&fragment->patch);
}

const lmb_xml_element *editor_parent_for(const lmb_xml_element *near, const char *name) {
    while (near && lmb_find_word(lmb_rule_of(near)->children, name) < 0) {
        near = near->parent;
    }
    return near;
}

void editor_add(editor_patch *patch, const lmb_movie *movie, const char *markup,
                editor_place place) {
    g_auto(editor_fragment) fragment = editor_fragment_parse(markup);
    const lmb_xml_element *fresh = fragment.root;
    if (!fresh || !lmb_rule_of(fresh)) {
        editor_patch_refuse(patch, "That is not one element of a movie");
        return;
    }
    const lmb_xml_element *parent = editor_parent_for(place.near, fresh->name);
    if (!parent) {
        editor_patch_refuse(patch, "Select what the <%s> is for first", fresh->name);
        return;
    }
    g_autofree char *named = fit_for(patch, movie, &fragment);
    const lmb_element_kind kind = lmb_rule_of(fresh)->kind;
    if (kind == LMB_ELEMENT_ACTION && place.is_next) {
        add_action_next(patch, place.near, parent, named);
    } else if (kind == LMB_ELEMENT_ACTION) {
        add_action_at(patch, movie, editor_member_around(movie, parent).index, &fragment, named,
                      place.moment);
    } else if (kind == LMB_ELEMENT_MARK) {
        add_mark(patch, movie, parent, fresh->name, named, place.moment);
    } else if (lmb_xml_is(fresh, "camera")) {
        add_shot(patch, movie, named, place.moment);
    } else if (lmb_xml_is(fresh, "key")) {
        add_key(patch, movie, parent, named, place.moment);
    } else if (parent->parent) {
        add_fitting(patch, parent, fresh, named);
    } else if (editor_is_member(fresh)) {
        add_member(patch, movie, named, place.point);
    } else {
        add_among_kin(patch, parent, fresh->name, named);
    }
    editor_patch_focus(patch, fresh->name);
}

void editor_duplicate(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                      const editor_block *block) {
    g_autofree char *markup = editor_copy_block(patch->text, element, block);
    const double length = block ? editor_block_seconds(block) : 0;
    const double after = block && block->kind == EDITOR_SHOT ? length / 2 : length > 0 ? length : 1;
    const editor_place place = {lmb_xml_is(element, "repeat") || !block ? element->parent : element,
                                {block ? block->start_seconds + after : 0, NULL},
                                .is_next = true,
                                editor_start_point(patch->text, element)};
    editor_add(patch, movie, markup, place);
}

char *editor_copy_block(lmb_text text, const lmb_xml_element *element, const editor_block *block) {
    g_auto(editor_patch) changes = editor_patch_begin(text);
    if (block && lmb_xml_find(element, "end")) {
        g_autofree char *seconds = editor_write_seconds(editor_block_seconds(block));
        editor_set_rival(&changes, element, "seconds", seconds);
    }
    return editor_copy_element(&changes, element);
}
