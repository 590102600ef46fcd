/* The text file in which users correct retargeting. docs/retargeting.md has the format. */
#ifndef LMB_SOURCE_RETARGET_JOINT_MAP_H
#define LMB_SOURCE_RETARGET_JOINT_MAP_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/error.h"
#include "model/roles.h"

/* A line's key is a role, or one of these. */
enum {
    LMB_MAP_USE = LMB_ROLE_COUNT,
    LMB_MAP_BODY,
    LMB_MAP_REFERENCE_FILE,
    LMB_MAP_REFERENCE_CLIP,
    LMB_MAP_REFERENCE_TIME,
    LMB_MAP_OFFSET /* the only one that a section may have many of */
};

typedef struct lmb_joint_map_entry {
    int line;
    const char *clip_file; /* NULL in [model], and "" in [clips] with no name */
    int key;
    const char *name; /* or NULL, and then `joint` is an index or LMB_NO_JOINT */
    int joint;
    int choice; /* an lmb_mapping_use or an lmb_body_kind */
    float numbers[3];
} lmb_joint_map_entry;

/* All zeros is a map that says nothing. */
typedef struct lmb_joint_map {
    const char *path;
    int entry_count;
    lmb_joint_map_entry *entries;
} lmb_joint_map;

/* The map lives in `arena`, and errors go to the arena's. */
bool lmb_parse_joint_map(lmb_arena *arena, const char *path, lmb_bytes bytes, lmb_joint_map *map);

void lmb_report_map_fault(lmb_error *error, const char *path, int line, const char *format, ...)
    LMB_PRINTF(4, 5);

#endif
