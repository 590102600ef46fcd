#include "source/source.h"

#include "base/assert.h"
#include "base/limits.h"
#include "base/maths.h"
#include "base/progress.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

lmb_source lmb_source_make(const char *path, const lmb_allocator *allocator, lmb_error *error) {
    return (lmb_source){.arena = {.allocator = allocator, .error = error, .subject = path},
                        .path = path,
                        .scaled_by = 1,
                        .rotated_by = {0, 0, 0, 1}};
}

void lmb_source_release(lmb_source *source) {
    lmb_arena_release(&source->arena);
}

lmb_source lmb_source_like(const lmb_source *other, const char *path) {
    lmb_source source = lmb_source_make(path, other->arena.allocator, other->arena.error);
    source.arena.watcher = other->arena.watcher;
    source.warn = other->warn;
    source.warn_with_code = other->warn_with_code;
    source.warn_context = other->warn_context;
    return source;
}

lmb_source lmb_source_view(const lmb_source *source) {
    lmb_source view = *source;
    view.arena = lmb_arena_like(&source->arena);
    return view;
}

bool lmb_source_unshare_materials(lmb_source *view) {
    const lmb_source shared = *view;
    view->material_count = view->texture_count = 0;
    view->materials = NULL;
    view->textures = NULL;
    for (int i = 0; i < shared.material_count; i++) {
        if (!lmb_source_add_material(view, "")) {
            return false;
        }
        view->materials[i] = shared.materials[i];
    }
    for (int i = 0; i < shared.texture_count; i++) {
        if (!lmb_source_add_texture(view, "")) {
            return false;
        }
        view->textures[i] = shared.textures[i];
    }
    return true;
}

/* The list with room for one more, or NULL. */
static void *grow(lmb_source *source, void *items, int count, size_t item_size, int limit,
                  const char *plural) {
    if (count >= limit) {
        lmb_source_set_error(source, LMB_ERROR_LIMIT, "has more than the limit of %d %s", limit,
                             plural);
        return NULL;
    }
    /* Every reader comes by here, which gives its caller a chance to cancel. */
    if (!lmb_report_share(&source->arena, 0)) {
        return NULL;
    }
    return lmb_arena_grow(&source->arena, items, count, item_size);
}

lmb_source_joint *lmb_source_add_joint(lmb_source *source, const char *name) {
    lmb_source_joint *joints =
        grow(source, source->joints, source->joint_count, sizeof *joints, LMB_MAX_JOINTS, "joints");
    if (!joints || !name) {
        return NULL;
    }
    source->joints = joints;
    joints[source->joint_count] =
        (lmb_source_joint){.name = name, .parent = -1, .rest = LMB_TRANSFORM_IDENTITY};
    return &joints[source->joint_count++];
}

lmb_source_morph *lmb_source_add_morph(lmb_source *source, const char *name) {
    lmb_source_morph *morphs =
        grow(source, source->morphs, source->morph_count, sizeof *morphs, LMB_MAX_MORPHS, "morphs");
    if (!morphs || !name) {
        return NULL;
    }
    source->morphs = morphs;
    morphs[source->morph_count] = (lmb_source_morph){.name = name};
    return &morphs[source->morph_count++];
}

lmb_source_mesh *lmb_source_add_mesh(lmb_source *source, const char *name) {
    lmb_source_mesh *meshes =
        grow(source, source->meshes, source->mesh_count, sizeof *meshes, INT_MAX, "meshes");
    if (!meshes || !name) {
        return NULL;
    }
    source->meshes = meshes;
    meshes[source->mesh_count] = (lmb_source_mesh){.name = name, .joint = -1};
    return &meshes[source->mesh_count++];
}

lmb_source_material *lmb_source_add_material(lmb_source *source, const char *name) {
    lmb_source_material *materials = grow(source, source->materials, source->material_count,
                                          sizeof *materials, INT_MAX, "materials");
    if (!materials || !name) {
        return NULL;
    }
    source->materials = materials;
    materials[source->material_count] = (lmb_source_material){.name = name,
                                                              .color = {0.6F, 0.6F, 0.6F, 1},
                                                              .roughness = 0.6F,
                                                              .normal_scale = 1,
                                                              .occlusion_strength = 1,
                                                              .alpha_cutoff = 0.5F};
    for (int slot = 0; slot < LMB_MATERIAL_MAP_COUNT; slot++) {
        *lmb_material_map(&materials[source->material_count], slot) = -1;
    }
    return &materials[source->material_count++];
}

int *lmb_material_map(lmb_source_material *material, int slot) {
    int *const maps[LMB_MATERIAL_MAP_COUNT] = {
        &material->color_texture,       &material->normal_texture,    &material->emission_texture,
        &material->metal_rough_texture, &material->occlusion_texture, &material->specular_texture,
        &material->opacity_texture,     &material->roughness_texture, &material->metalness_texture};
    LMB_ASSERT(slot >= 0 && slot < LMB_MATERIAL_MAP_COUNT);
    return maps[slot];
}

lmb_source_texture *lmb_source_add_texture(lmb_source *source, const char *name) {
    lmb_source_texture *textures = grow(source, source->textures, source->texture_count,
                                        sizeof *textures, INT_MAX, "textures");
    if (!textures || !name) {
        return NULL;
    }
    source->textures = textures;
    textures[source->texture_count] = (lmb_source_texture){.name = name};
    return &textures[source->texture_count++];
}

lmb_source_clip *lmb_source_add_clip(lmb_source *source, const char *name) {
    lmb_source_clip *clips =
        grow(source, source->clips, source->clip_count, sizeof *clips, LMB_MAX_CLIPS, "clips");
    if (!clips || !name) {
        return NULL;
    }
    source->clips = clips;
    clips[source->clip_count] = (lmb_source_clip){.name = name, .origin_speed = 1};
    return &clips[source->clip_count++];
}

bool lmb_source_add_track(lmb_source *source, lmb_source_clip *clip, int target, lmb_curve curve) {
    lmb_source_track *tracks =
        lmb_arena_grow(&source->arena, clip->tracks, clip->track_count, sizeof *tracks);
    if (!tracks) {
        return false;
    }
    clip->tracks = tracks;
    tracks[clip->track_count++] = (lmb_source_track){target, curve};
    return true;
}

bool lmb_source_copy_track(lmb_source *source, lmb_source_clip *clip, int target, lmb_curve curve) {
    const size_t count = (size_t)curve.key_count;
    curve.times = lmb_arena_copy(&source->arena, curve.times, count, sizeof(float));
    curve.values = lmb_arena_copy(&source->arena, curve.values, count,
                                  (size_t)lmb_curve_key_floats(&curve) * sizeof(float));
    return curve.times && curve.values && lmb_source_add_track(source, clip, target, curve);
}

LMB_PRINTF(4, 0)
static void report(const lmb_source *source, lmb_error *error, lmb_status code, const char *format,
                   va_list arguments) {
    char cause[sizeof error->message];
    lmb_format_message(cause, sizeof cause, format, arguments);
    lmb_set_error(error, code, "%s: %s", source->path, cause);
}

void lmb_source_pass_warning(const lmb_source *source, const char *code, const char *message) {
    if (source->warn_with_code) {
        source->warn_with_code(source->warn_context, code, message);
    } else if (source->warn) {
        source->warn(source->warn_context, message);
    }
}

void lmb_source_warn(const lmb_source *source, const char *code, const char *format, ...) {
    lmb_error warning;
    va_list arguments;
    va_start(arguments, format);
    report(source, &warning, LMB_OK, format, arguments);
    va_end(arguments);
    lmb_source_pass_warning(source, code, warning.message);
}

bool lmb_source_omit(lmb_source *source, const char *code, const char *format, ...) {
    lmb_error warning;
    va_list arguments;
    va_start(arguments, format);
    report(source, &warning, LMB_OK, format, arguments);
    va_end(arguments);
    const char *message =
        lmb_arena_string(&source->arena, warning.message, strlen(warning.message));
    lmb_omission *omissions = lmb_arena_grow(&source->arena, source->omissions,
                                             source->omission_count, sizeof *omissions);
    if (!message || !omissions) {
        return false;
    }
    source->omissions = omissions;
    omissions[source->omission_count++] = (lmb_omission){code, message};
    return true;
}

void lmb_source_warn_of_omissions(lmb_source *source) {
    for (int i = 0; i < source->omission_count; i++) {
        lmb_source_pass_warning(source, source->omissions[i].code, source->omissions[i].message);
    }
    source->omissions = NULL;
    source->omission_count = 0;
}

void lmb_source_set_error(const lmb_source *source, lmb_status code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(source, source->arena.error, code, format, arguments);
    va_end(arguments);
}
