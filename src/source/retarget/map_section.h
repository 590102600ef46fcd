/* What a joint map says of one file. */
#ifndef LMB_SOURCE_RETARGET_MAP_SECTION_H
#define LMB_SOURCE_RETARGET_MAP_SECTION_H

#include "source/body/draft_roles.h"
#include "source/retarget/joint_map.h"
#include "source/source.h"

typedef struct lmb_map_section {
    lmb_roles roles; /* undecided where the map is silent */
    bool has_roles;
    lmb_mapping_use use; /* LMB_MAPPING_MODEL where it is silent */
    lmb_body_kind body;
    const lmb_joint_map_entry *reference_file, *reference_clip, *reference_time; /* or NULL */
} lmb_map_section;

/* These fail, with the source's error set, if the map does not fit the skeleton. */
bool lmb_read_map_section(const lmb_joint_map *map, const lmb_source *source, bool is_clip_file,
                          lmb_map_section *section);
bool lmb_resolve_map_entry(const lmb_joint_map *map, const lmb_joint_map_entry *entry,
                           const lmb_source *source, int *joint);

/* Whether an entry is for the character, for all clip files, or for this one. */
bool lmb_map_entry_applies(const lmb_joint_map_entry *entry, const char *clip_path);

/* The first joint of that name, or else of that name without a prefix such as "mixamorig:". */
int lmb_find_mapped_joint(const lmb_source *source, const char *name);

/* How many of the file's own joints come before `end`. An index in a map counts these, as `limber
 * info` lists them, and no helpers. */
int lmb_count_own_joints(const lmb_source *source, int end);

#endif
