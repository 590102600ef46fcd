#include "source/lists.h"

#include <string.h>

/* The copy has grown as the original did, so lmb_arena_grow() can carry on with it. */
static void *copy_list(lmb_arena *arena, const void *items, int count, size_t item_size,
                       bool *is_copied) {
    void *copy = NULL;
    for (int i = 0; *is_copied && i < count; i++) {
        copy = lmb_arena_grow(arena, copy, i, item_size);
        *is_copied = copy != NULL;
    }
    return copy ? memcpy(copy, items, (size_t)count * item_size) : NULL;
}

bool lmb_source_unshare_lists(lmb_source *view) {
    lmb_arena *arena = &view->arena;
    bool ok = true;
    view->joints = copy_list(arena, view->joints, view->joint_count, sizeof *view->joints, &ok);
    view->morphs = copy_list(arena, view->morphs, view->morph_count, sizeof *view->morphs, &ok);
    view->meshes = copy_list(arena, view->meshes, view->mesh_count, sizeof *view->meshes, &ok);
    view->mappings =
        copy_list(arena, view->mappings, view->mapping_count, sizeof *view->mappings, &ok);
    view->omissions =
        copy_list(arena, view->omissions, view->omission_count, sizeof *view->omissions, &ok);
    view->clips = copy_list(arena, view->clips, view->clip_count, sizeof *view->clips, &ok);
    for (int i = 0; ok && i < view->clip_count; i++) {
        lmb_source_clip *clip = &view->clips[i];
        clip->tracks = copy_list(arena, clip->tracks, clip->track_count, sizeof *clip->tracks, &ok);
    }
    return ok && lmb_source_unshare_materials(view);
}
