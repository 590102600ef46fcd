/* The text file in which users say which joint has which role. docs/retargeting.md has the format.
 */
#ifndef LMB_SOURCE_RETARGET_JOINT_MAP_H
#define LMB_SOURCE_RETARGET_JOINT_MAP_H

#include "base/buffer.h"
#include "source/retarget/humanoid.h"

typedef struct lmb_joint_map_entry {
    int line;
    const char *clip_file; /* NULL in [model], and "" in [clips] with no name */
    int role;
    const char *name; /* or NULL, and then `joint` is an index or LMB_NO_JOINT */
    int joint;
} lmb_joint_map_entry;

/* All zeros is a map that says nothing. */
typedef struct lmb_joint_map {
    const char *path;
    int entry_count;
    lmb_joint_map_entry *entries;
} lmb_joint_map;

/* The map lives in `arena`, and errors go to the arena's. */
bool lmb_parse_joint_map(lmb_arena *arena, const char *path, lmb_bytes bytes, lmb_joint_map *map);

/* Starts a humanoid with the roles that the map gives the model or a clip file. Returns how many
 * those are, or -1, with the source's error set, if the map does not fit the skeleton. */
int lmb_apply_joint_map(const lmb_joint_map *map, const lmb_source *source, bool is_clip_file,
                        lmb_humanoid *humanoid);

/* How many of the file's own joints come before `end`. An index in a map counts these, as `limber
 * info` lists them, and no helpers. */
int lmb_count_own_joints(const lmb_source *source, int end);

/* Writes a section that reads back as the same humanoid. */
void lmb_write_joint_map(lmb_buffer *out, const lmb_survey *survey, bool is_clip_file,
                         const lmb_humanoid *humanoid);

#endif
