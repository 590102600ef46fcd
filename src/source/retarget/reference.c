#include "source/retarget/reference.h"

#include "base/path.h"
#include "base/spelling.h"
#include "source/evaluate.h"
#include "source/match.h"

#include <string.h>

#define FAIL(source, map, entry, ...)                                                              \
    (lmb_report_map_fault((source)->arena.error, (map)->path, (entry)->line, __VA_ARGS__), false)

static bool find_named_clip(const lmb_joint_map *map, const lmb_joint_map_entry *entry,
                            const lmb_source *source, const lmb_source_clip **clip) {
    lmb_suggestion hint = {.typed = entry->name};
    for (int i = 0; i < source->clip_count; i++) {
        if (strcmp(source->clips[i].name, entry->name) == 0) {
            *clip = &source->clips[i];
            return true;
        }
        lmb_suggest(&hint, source->clips[i].name);
    }
    return FAIL(source, map, entry, "%s has no clip \"%.80s\"%s%s", source->path, entry->name,
                hint.best ? ", but it has " : "", hint.best ? hint.best : "");
}

/* With no clip named, a time is one of the first clip. A file that is only motion has its pose in
 * its first frame, and any other in its rest pose. */
static bool choose_clip(const lmb_joint_map *map, const lmb_map_section *section,
                        const lmb_source *source, const lmb_source_clip **clip, float *seconds) {
    const lmb_joint_map_entry *time = section->reference_time;
    *seconds = time ? time->numbers[0] : 0;
    *clip = source->clip_count > 0 && (time || source->mesh_count == 0) ? &source->clips[0] : NULL;
    if (section->reference_clip && !find_named_clip(map, section->reference_clip, source, clip)) {
        return false;
    }
    if (time && !*clip) {
        return FAIL(source, map, time, "%s has no clip to take a time of", source->path);
    }
    return !time || (*seconds >= 0 && *seconds <= (*clip)->seconds + 1e-3F) ||
           FAIL(source, map, time, "clip \"%.80s\" runs from 0 to %g seconds", (*clip)->name,
                (double)(*clip)->seconds);
}

/* Each joint takes the rotation of its namesake in the other file, and keeps its own length. */
static bool take_rotations(lmb_arena *arena, const lmb_placer *other, const lmb_placer *own,
                           int *shared) {
    const int *partners = lmb_match_joints(other->source, own->source, arena);
    if (!partners) {
        return false;
    }
    lmb_source_sample(own->source, NULL, 0, own->locals, NULL);
    for (int joint = 0; joint < own->source->joint_count; joint++) {
        if (partners[joint] >= 0) {
            own->locals[joint].rotation = other->locals[partners[joint]].rotation;
            ++*shared;
        }
    }
    lmb_source_joint_matrices(own->source, own->locals, own->matrices);
    lmb_place_matrices(own->matrices, own->source->joint_count, own->placements);
    return true;
}

static bool pose_as_file(lmb_arena *arena, const lmb_joint_map *map, const lmb_map_section *section,
                         const lmb_source *file, const lmb_placer *own) {
    const lmb_source_clip *clip = NULL;
    float seconds = 0;
    int shared = 0;
    lmb_placer other;
    if (!choose_clip(map, section, file, &clip, &seconds) ||
        !lmb_make_placer(arena, file, &other)) {
        return false;
    }
    lmb_place_joints(&other, clip, seconds);
    return take_rotations(arena, &other, own, &shared) &&
           (2 * shared >= lmb_min_int(file->joint_count, own->source->joint_count) ||
            FAIL(file, map, section->reference_file, "%s does not have the joints of %s",
                 file->path, own->source->path));
}

bool lmb_find_reference_pose(lmb_arena *arena, const lmb_joint_map *map,
                             const lmb_map_section *section, lmb_source_opener opener,
                             const lmb_source *source, const lmb_placement **pose) {
    *pose = NULL;
    if (!section->reference_file && !section->reference_clip && !section->reference_time) {
        return true;
    }
    lmb_placer own;
    if (!lmb_make_placer(arena, source, &own)) {
        return false;
    }
    *pose = own.placements;
    if (!section->reference_file) {
        const lmb_source_clip *clip = NULL;
        float seconds = 0;
        return choose_clip(map, section, source, &clip, &seconds) &&
               lmb_place_joints(&own, clip, seconds);
    }
    const char *path = lmb_path_beside(arena, map->path, section->reference_file->name);
    lmb_source file = lmb_source_make(path, source->arena.allocator, source->arena.error);
    const bool is_posed = path && opener.open(opener.context, &file) &&
                          pose_as_file(arena, map, section, &file, &own);
    lmb_source_release(&file);
    return is_posed;
}
