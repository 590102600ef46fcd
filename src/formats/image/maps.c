#include "formats/image/maps.h"

#include "base/table.h"
#include "formats/image/blocks.h"
#include "formats/image/resample.h"

#include <string.h>

enum {
    GREEN = 1,
    BLUE = 2,
    ALPHA = 3
};

typedef enum packing_kind {
    COLOR_AND_OPACITY,
    ROUGHNESS_AND_METALNESS,
    GLOSS_AND_METALNESS
} packing_kind;

/* Materials that pack the same two textures share the result. Either may be -1. */
typedef struct packing {
    packing_kind kind;
    int first, second;
} packing;

typedef struct packer {
    lmb_source *source;
    lmb_table known; /* from a packing to its texture */
    bool has_pixels;
} packer;

static int if_found(const lmb_source *source, int texture) {
    return texture >= 0 && source->textures[texture].image.pixels ? texture : -1;
}

/* A texture's texels at the packed image's size, or white for none. NULL if memory ran out. */
static const uint8_t *fit(lmb_arena *scratch, const lmb_source *source, int texture,
                          const lmb_source_image *to) {
    const lmb_source_image *image = texture < 0 ? NULL : &source->textures[texture].image;
    const uint8_t *texels = image ? lmb_texture_rgba(scratch, image) : NULL;
    if (image && (!texels || (image->width == to->width && image->height == to->height))) {
        return texels;
    }
    uint8_t *fitted = lmb_arena_allocate_block(scratch, to->size);
    if (fitted && image) {
        lmb_resample((lmb_rgba_image){image->width, image->height, texels}, (lmb_texel_meaning){0},
                     to->width, to->height, fitted);
    } else if (fitted) {
        memset(fitted, UINT8_MAX, to->size);
    }
    return fitted;
}

/* An opacity map says it in its alpha if it has any, and otherwise in its grey. */
static int opacity_channel(const uint8_t *texels, size_t size) {
    for (size_t i = ALPHA; i < size; i += 4) {
        if (texels[i] != UINT8_MAX) {
            return ALPHA;
        }
    }
    return GREEN;
}

static void mix(packing_kind kind, const uint8_t *first, const uint8_t *second, size_t size,
                uint8_t *out) {
    const int channel = kind == COLOR_AND_OPACITY ? opacity_channel(second, size) : GREEN;
    for (size_t i = 0; i < size; i += 4) {
        if (kind == COLOR_AND_OPACITY) {
            memcpy(out + i, first + i, ALPHA);
            out[i + ALPHA] = second[i + (size_t)channel];
        } else {
            out[i] = out[i + ALPHA] = UINT8_MAX;
            out[i + GREEN] = kind == GLOSS_AND_METALNESS ? (uint8_t)(UINT8_MAX - first[i + GREEN])
                                                         : first[i + GREEN];
            out[i + BLUE] = second[i + GREEN];
        }
    }
}

static bool pack_pixels(lmb_source *source, packing maps, lmb_source_image *image) {
    *image = (lmb_source_image){LMB_TEXTURE_RGBA8,
                                image->width,
                                image->height,
                                1,
                                NULL,
                                4 * (size_t)image->width * (size_t)image->height};
    lmb_arena scratch = lmb_arena_like(&source->arena);
    const uint8_t *a = fit(&scratch, source, maps.first, image);
    const uint8_t *b = a ? fit(&scratch, source, maps.second, image) : NULL;
    uint8_t *texels = b ? lmb_arena_allocate_block(&source->arena, image->size) : NULL;
    if (texels) {
        mix(maps.kind, a, b, image->size, texels);
    }
    lmb_arena_release(&scratch);
    image->pixels = texels;
    return texels != NULL;
}

/* It has the size of the larger of the two, and the name and sampler of the first. */
static bool add_packed(const packer *work, packing maps) {
    lmb_source *source = work->source;
    const lmb_source_texture first = source->textures[maps.first >= 0 ? maps.first : maps.second];
    const lmb_source_image second =
        maps.second >= 0 ? source->textures[maps.second].image : first.image;
    lmb_source_texture *packed = lmb_source_add_texture(source, first.name);
    if (!packed) {
        return false;
    }
    const bool is_second_larger =
        second.width * second.height > first.image.width * first.image.height;
    packed->image = is_second_larger ? second : first.image;
    packed->image.format = LMB_TEXTURE_ENCODED;
    packed->image.level_count = 1;
    packed->sampler = first.sampler;
    return !work->has_pixels || pack_pixels(source, maps, &packed->image);
}

static bool pack(packer *work, packing maps, int *texture) {
    const int next = work->source->texture_count;
    const packing *key = lmb_arena_copy(work->known.arena, &maps, 1, sizeof maps);
    *texture = key ? lmb_table_add(&work->known, key, sizeof maps, next) : -1;
    return *texture >= 0 && (*texture < next || add_packed(work, maps));
}

/* Where one image is named for both, its own alpha is meant. */
static bool pack_opacity(packer *work, lmb_source_material *material) {
    const lmb_source *source = work->source;
    const packing maps = {COLOR_AND_OPACITY, if_found(source, material->color_texture),
                          if_found(source, material->opacity_texture)};
    material->opacity_texture = -1;
    if (maps.second < 0 || (maps.first >= 0 && source->textures[maps.first].image.pixels ==
                                                   source->textures[maps.second].image.pixels)) {
        return true;
    }
    material->color.w = 1;
    material->alpha_mode =
        material->alpha_mode == LMB_ALPHA_OPAQUE ? LMB_ALPHA_CUTOUT : material->alpha_mode;
    return pack(work, maps, &material->color_texture);
}

/* In those formats a map takes the place of its number, rather than multiplying it. */
static bool pack_finish(packer *work, lmb_source_material *material) {
    const lmb_source *source = work->source;
    const int roughness = if_found(source, material->roughness_texture);
    const packing maps = {material->has_gloss_map && roughness >= 0 ? GLOSS_AND_METALNESS
                                                                    : ROUGHNESS_AND_METALNESS,
                          roughness, if_found(source, material->metalness_texture)};
    material->roughness_texture = material->metalness_texture = -1;
    material->roughness = maps.first >= 0 ? 1 : material->roughness;
    material->metalness = maps.second >= 0 ? 1 : material->metalness;
    return (maps.first < 0 && maps.second < 0) || pack(work, maps, &material->metal_rough_texture);
}

static bool pack_all(lmb_source *source, bool has_pixels) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    packer work = {source, {.arena = &scratch}, has_pixels};
    bool ok = true;
    for (int i = 0; ok && i < source->material_count; i++) {
        ok =
            pack_opacity(&work, &source->materials[i]) && pack_finish(&work, &source->materials[i]);
    }
    lmb_arena_release(&scratch);
    return ok;
}

bool lmb_pack_grey_maps(lmb_source *source) {
    return pack_all(source, true);
}

bool lmb_describe_packed_maps(lmb_source *view) {
    return pack_all(view, false);
}
