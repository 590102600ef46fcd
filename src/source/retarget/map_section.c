#include "source/retarget/map_section.h"

#include "base/path.h"
#include "base/spelling.h"
#include "base/text.h"

#include <string.h>

int lmb_find_mapped_joint(const lmb_source *source, const char *name) {
    int similar = -1;
    for (int i = 0; i < source->joint_count; i++) {
        const char *own = source->joints[i].name;
        if (source->joints[i].kind == LMB_JOINT_HELPER) {
            continue;
        }
        if (strcmp(own, name) == 0) {
            return i;
        }
        if (similar < 0 && strcmp(lmb_bare_joint_name(own), lmb_bare_joint_name(name)) == 0) {
            similar = i;
        }
    }
    return similar;
}

int lmb_count_own_joints(const lmb_source *source, int end) {
    int count = 0;
    for (int i = 0; i < end; i++) {
        count += source->joints[i].kind != LMB_JOINT_HELPER;
    }
    return count;
}

static int find_own_joint(const lmb_source *source, int index) {
    for (int i = 0; index >= 0 && i < source->joint_count; i++) {
        if (source->joints[i].kind != LMB_JOINT_HELPER && index-- == 0) {
            return i;
        }
    }
    return LMB_NO_JOINT;
}

bool lmb_resolve_map_entry(const lmb_joint_map *map, const lmb_joint_map_entry *entry,
                           const lmb_source *source, int *joint) {
    lmb_error *error = source->arena.error;
    *joint = entry->name ? lmb_find_mapped_joint(source, entry->name)
                         : find_own_joint(source, entry->joint);
    if (entry->name && *joint < 0) {
        lmb_suggestion hint = {.typed = lmb_bare_joint_name(entry->name)};
        for (int i = 0; i < source->joint_count; i++) {
            lmb_suggest(&hint, lmb_bare_joint_name(source->joints[i].name));
        }
        lmb_report_map_fault(error, map->path, entry->line, "%s has no joint \"%.80s\"%s%s",
                             source->path, entry->name, hint.best ? ", but it has " : "",
                             hint.best ? hint.best : "");
        return false;
    }
    if (entry->joint >= 0 && *joint < 0) {
        lmb_report_map_fault(error, map->path, entry->line, "%s has joints @0 to @%d, and no @%d",
                             source->path, lmb_count_own_joints(source, source->joint_count) - 1,
                             entry->joint);
        return false;
    }
    return true;
}

static bool is_under(const lmb_joint_map_entry *entry, const char *clip_file) {
    return entry->clip_file && clip_file ? lmb_equal_ignoring_case(entry->clip_file, clip_file)
                                         : entry->clip_file == clip_file;
}

bool lmb_map_entry_applies(const lmb_joint_map_entry *entry, const char *clip_path) {
    return is_under(entry, NULL) || is_under(entry, "") ||
           is_under(entry, lmb_path_name(clip_path));
}

/* Gathers, for each key, the entry of the sections with one heading. */
static bool gather(const lmb_joint_map *map, const char *clip_file, lmb_error *error,
                   const lmb_joint_map_entry *chosen[LMB_MAP_OFFSET]) {
    int lines[LMB_MAP_OFFSET] = {0};
    for (int i = 0; i < map->entry_count; i++) {
        const lmb_joint_map_entry *entry = &map->entries[i];
        if (entry->key == LMB_MAP_OFFSET || !is_under(entry, clip_file)) {
            continue;
        }
        /* Two files of one name, in different folders, give the same section twice. */
        const lmb_joint_map_entry *before = lines[entry->key] ? chosen[entry->key] : entry;
        if (before->joint != entry->joint || before->choice != entry->choice ||
            before->numbers[0] != entry->numbers[0] ||
            strcmp(before->name ? before->name : "", entry->name ? entry->name : "") != 0) {
            lmb_report_map_fault(
                error, map->path, entry->line, "line %d gives this %s", before->line,
                entry->key < LMB_ROLE_COUNT ? "role another joint" : "key another value");
            return false;
        }
        lines[entry->key] = entry->line;
        chosen[entry->key] = entry;
    }
    return true;
}

bool lmb_read_map_section(const lmb_joint_map *map, const lmb_source *source, bool is_clip_file,
                          lmb_map_section *section) {
    lmb_error *error = source->arena.error;
    const lmb_joint_map_entry *chosen[LMB_MAP_OFFSET] = {0};
    if (!gather(map, is_clip_file ? "" : NULL, error, chosen) ||
        (is_clip_file && !gather(map, lmb_path_name(source->path), error, chosen))) {
        return false;
    }
    *section = (lmb_map_section){
        .roles = lmb_undecided_roles(),
        .use =
            chosen[LMB_MAP_USE] ? (lmb_mapping_use)chosen[LMB_MAP_USE]->choice : LMB_MAPPING_MODEL,
        .body = chosen[LMB_MAP_BODY] ? (lmb_body_kind)chosen[LMB_MAP_BODY]->choice : LMB_BODY_NONE,
        .reference_file = chosen[LMB_MAP_REFERENCE_FILE],
        .reference_clip = chosen[LMB_MAP_REFERENCE_CLIP],
        .reference_time = chosen[LMB_MAP_REFERENCE_TIME]};
    lmb_roles *roles = &section->roles;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        int joint = LMB_NO_JOINT;
        if (!chosen[role]) {
            continue;
        }
        if (!lmb_resolve_map_entry(map, chosen[role], source, &joint)) {
            return false;
        }
        const int other = joint < 0 ? -1 : lmb_role_of(roles, joint);
        if (other >= 0) {
            lmb_report_map_fault(error, map->path, chosen[role]->line,
                                 "line %d gives this joint another role", chosen[other]->line);
            return false;
        }
        roles->joints[role] = joint;
        section->has_roles = true;
    }
    return true;
}
