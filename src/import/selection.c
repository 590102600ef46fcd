#include "import/selection.h"

#include "base/number.h"
#include "base/spelling.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

typedef enum list_kind {
    CLIPS,
    MESHES,
    JOINTS
} list_kind;

typedef struct name_list {
    const lmb_source *source;
    list_kind kind;
    int count;
} name_list;

static name_list clips_of(const lmb_source *source) {
    return (name_list){source, CLIPS, source->clip_count};
}

static const char *name_at(name_list list, int index) {
    return list.kind == CLIPS    ? list.source->clips[index].name
           : list.kind == MESHES ? list.source->meshes[index].name
                                 : list.source->joints[index].name;
}

/* Only the latest star is ever given more to cover, which is enough and takes no recursion. */
static bool fits_pattern(const char *name, const char *pattern) {
    const char *after_star = NULL;
    const char *covered_to = name;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            covered_to = name;
        } else if (*pattern == *name) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++covered_to;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

/* A slip of the keys, or else a part of a name such as "Armature|Walk". NULL if there is none. */
static const char *suggest(name_list list, const char *typed) {
    lmb_suggestion suggestion = {.typed = typed};
    for (int i = 0; i < list.count; i++) {
        lmb_suggest(&suggestion, name_at(list, i));
    }
    for (int i = 0; i < list.count && !suggestion.best; i++) {
        suggestion.best =
            lmb_contains_ignoring_case(name_at(list, i), typed) ? name_at(list, i) : NULL;
    }
    return suggestion.best;
}

static bool refuse(name_list list, const char *typed) {
    static const char *const kinds[] = {"clip", "mesh", "joint"};
    const char *kind = kinds[list.kind];
    const char *best = suggest(list, typed);
    if (best) {
        return lmb_source_fail(list.source, LMB_ERROR_ARGUMENT,
                               "has no %s \"%s\"; did you mean \"%s\"?", kind, typed, best);
    }
    char names[200] = "none";
    size_t length = 0;
    int listed = 0;
    for (; listed < list.count && length + strlen(name_at(list, listed)) + 5 < sizeof names;
         listed++) {
        length += (size_t)snprintf(names + length, sizeof names - length, "%s\"%s\"",
                                   listed > 0 ? ", " : "", name_at(list, listed));
    }
    return lmb_source_fail(list.source, LMB_ERROR_ARGUMENT, "has no %s \"%s\"; it has %s%s", kind,
                           typed, listed > 0 || list.count == 0 ? names : "others",
                           listed > 0 && listed < list.count ? " and more" : "");
}

int lmb_clip_of_name(const lmb_source *source, const char *name) {
    int clip = source->clip_count - 1;
    while (clip >= 0 && strcmp(source->clips[clip].name, name) != 0) {
        clip--;
    }
    return clip;
}

static int find_clip(const lmb_source *source, const char *name) {
    const int clip = lmb_clip_of_name(source, name);
    if (clip >= 0) {
        return clip;
    }
    const char *end = name + strlen(name);
    int64_t index = -1;
    const bool is_number = lmb_parse_integer(name, end, &index) == end;
    return is_number && index >= 0 && index < source->clip_count ? (int)index : -1;
}

int lmb_select_clip(const lmb_source *source, const char *name) {
    const int clip = find_clip(source, name);
    if (clip < 0) {
        refuse(clips_of(source), name);
    }
    return clip;
}

static bool mark(name_list list, const char *name, bool as_pattern, bool *marks) {
    bool is_found = false;
    for (int i = 0; i < list.count; i++) {
        if (as_pattern ? fits_pattern(name_at(list, i), name)
                       : strcmp(name_at(list, i), name) == 0) {
            marks[i] = is_found = true;
        }
    }
    return is_found;
}

bool lmb_select_clips(const lmb_source *source, const char *name, bool *marks) {
    const int clip = find_clip(source, name);
    if (clip >= 0) {
        marks[clip] = true;
    }
    return clip >= 0 || mark(clips_of(source), name, true, marks) || refuse(clips_of(source), name);
}

static bool select_all(name_list list, const char *name, bool *marks) {
    return mark(list, name, false, marks) || mark(list, name, true, marks) || refuse(list, name);
}

bool lmb_select_meshes(const lmb_source *source, const char *name, bool *marks) {
    return select_all((name_list){source, MESHES, source->mesh_count}, name, marks);
}

bool lmb_select_joints(const lmb_source *source, const char *name, lmb_arena *scratch,
                       bool *marks) {
    const name_list joints = {source, JOINTS, source->joint_count};
    const size_t length = strlen(name);
    if (length < 2 || name[length - 2] != '/' || name[length - 1] != '*') {
        return select_all(joints, name, marks);
    }
    const char *parents = lmb_arena_string(scratch, name, length - 2);
    bool *is_parent = LMB_NEW(scratch, bool, joints.count);
    const bool ok = parents && is_parent && select_all(joints, parents, is_parent);
    for (int i = 0; ok && i < joints.count; i++) {
        marks[i] |= source->joints[i].parent >= 0 && is_parent[source->joints[i].parent];
    }
    return ok;
}
