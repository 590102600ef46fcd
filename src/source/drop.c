#include "source/drop.h"

#include "base/assert.h"
#include "source/lists.h"

#include <string.h>

/* Each list has a map, which first holds marks and then the new index of each item. */
enum {
    DROPPED = -1,
    KEPT = 0
};

typedef struct index_maps {
    int *morphs, *materials, *textures;
} index_maps;

static void mark_used(const lmb_source_mesh *mesh, index_maps maps, int mark) {
    for (int i = 0; i < mesh->shape_count; i++) {
        maps.morphs[mesh->shapes[i].morph] = mark;
    }
    for (int i = 0; i < mesh->part_count; i++) {
        maps.materials[mesh->parts[i].material] = mark;
    }
}

static void mark_textures(lmb_source *source, index_maps maps, int mark) {
    for (int i = 0; i < source->material_count; i++) {
        for (int slot = 0; maps.materials[i] == mark && slot < LMB_MATERIAL_MAP_COUNT; slot++) {
            const int texture = *lmb_material_map(&source->materials[i], slot);
            if (texture >= 0) {
                maps.textures[texture] = mark;
            }
        }
    }
}

/* Closes the gaps in a list, turns its marks into new indices, and returns the new count. */
static int compact(void *items, int count, size_t item_size, int *map) {
    uint8_t *bytes = items;
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (map[i] != DROPPED) {
            memmove(bytes + (size_t)kept * item_size, bytes + (size_t)i * item_size, item_size);
            map[i] = kept++;
        }
    }
    return kept;
}

static bool renumber_mesh(lmb_arena *arena, lmb_source_mesh *mesh, index_maps maps) {
    lmb_part *parts = lmb_arena_copy(arena, mesh->parts, (size_t)mesh->part_count, sizeof *parts);
    lmb_source_shape *shapes =
        lmb_arena_copy(arena, mesh->shapes, (size_t)mesh->shape_count, sizeof *shapes);
    if (!parts || !shapes) {
        return false;
    }
    for (int i = 0; i < mesh->part_count; i++) {
        parts[i].material = maps.materials[parts[i].material];
    }
    for (int i = 0; i < mesh->shape_count; i++) {
        shapes[i].morph = maps.morphs[shapes[i].morph];
    }
    mesh->parts = parts;
    mesh->shapes = shapes;
    return true;
}

static void renumber_material(lmb_source_material *material, index_maps maps) {
    for (int slot = 0; slot < LMB_MATERIAL_MAP_COUNT; slot++) {
        int *texture = lmb_material_map(material, slot);
        *texture = *texture < 0 ? -1 : maps.textures[*texture];
    }
}

static void renumber_clip(lmb_source_clip *clip, index_maps maps) {
    int kept = 0;
    for (int i = 0; i < clip->track_count; i++) {
        lmb_source_track track = clip->tracks[i];
        if (track.curve.channel == LMB_CHANNEL_MORPH_WEIGHT) {
            track.target = maps.morphs[track.target];
        }
        if (track.target != DROPPED) {
            clip->tracks[kept++] = track;
        }
    }
    clip->track_count = kept;
}

static bool drop_marked(lmb_source *source, index_maps maps) {
    source->morph_count =
        compact(source->morphs, source->morph_count, sizeof *source->morphs, maps.morphs);
    source->material_count = compact(source->materials, source->material_count,
                                     sizeof *source->materials, maps.materials);
    source->texture_count =
        compact(source->textures, source->texture_count, sizeof *source->textures, maps.textures);
    for (int i = 0; i < source->material_count; i++) {
        renumber_material(&source->materials[i], maps);
    }
    for (int i = 0; i < source->clip_count; i++) {
        renumber_clip(&source->clips[i], maps);
    }
    bool ok = true;
    for (int i = 0; ok && i < source->mesh_count; i++) {
        ok = renumber_mesh(&source->arena, &source->meshes[i], maps);
    }
    return ok;
}

bool lmb_source_drop_meshes(lmb_source *source, const bool *marks) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    const index_maps maps = {LMB_NEW(&scratch, int, source->morph_count),
                             LMB_NEW(&scratch, int, source->material_count),
                             LMB_NEW(&scratch, int, source->texture_count)};
    bool ok = maps.morphs && maps.materials && maps.textures;
    if (ok) {
        int kept = 0;
        for (int i = 0; i < source->mesh_count; i++) {
            if (marks[i]) {
                mark_used(&source->meshes[i], maps, DROPPED);
            } else {
                source->meshes[kept++] = source->meshes[i];
            }
        }
        source->mesh_count = kept;
        for (int i = 0; i < source->mesh_count; i++) {
            mark_used(&source->meshes[i], maps, KEPT);
        }
        mark_textures(source, maps, DROPPED);
        mark_textures(source, maps, KEPT);
        ok = drop_marked(source, maps);
    }
    lmb_arena_release(&scratch);
    return ok;
}

void lmb_source_drop_all_meshes(lmb_source *source) {
    source->mesh_count = source->material_count = source->texture_count = 0;
    source->meshes = NULL;
    source->materials = NULL;
    source->textures = NULL;
    source->has_dropped_all_meshes = true;
}

void lmb_source_drop_clip(lmb_source *source, int clip) {
    LMB_ASSERT(clip >= 0 && clip < source->clip_count);
    memmove(&source->clips[clip], &source->clips[clip + 1],
            (size_t)(--source->clip_count - clip) * sizeof *source->clips);
    source->first_added_clip -= clip < source->first_added_clip;
}

bool lmb_source_drop_original(lmb_source *source) {
    source->original = NULL;
    if (!lmb_source_unshare_lists(source)) {
        return false;
    }
    for (int i = 0; i < source->joint_count; i++) {
        source->joints[i].origin = 0;
    }
    for (int i = 0; i < source->mesh_count; i++) {
        source->meshes[i].origin = 0;
    }
    for (int i = 0; i < source->clip_count; i++) {
        source->clips[i].origin = 0;
    }
    return true;
}
