#include "formats/image/image.h"

#include "base/progress.h"
#include "base/table.h"
#include "formats/image/maps.h"

static size_t pixel_bytes(const lmb_source_image *image) {
    return 4 * (size_t)image->width * (size_t)image->height;
}

static bool is_decoded(const lmb_source_texture *texture) {
    return texture->image.pixels && texture->image.format != LMB_TEXTURE_ENCODED;
}

/* For each texture, the first with the same file, or NULL. Also gives what is left of the limit. */
static int *find_twins(const lmb_source *source, lmb_arena *scratch, size_t *bytes_left) {
    lmb_table first_of_bytes = {.arena = scratch};
    int *twins = LMB_NEW(scratch, int, source->texture_count);
    uint64_t file_bytes = 0;
    uint64_t spent = 0;
    for (int i = 0; twins && i < source->texture_count; i++) {
        const lmb_source_texture *texture = &source->textures[i];
        twins[i] = texture->file.data
                       ? lmb_table_add(&first_of_bytes, texture->file.data, texture->file.size, i)
                       : i;
        if (twins[i] < 0) {
            return NULL;
        }
        file_bytes += twins[i] == i ? texture->file.size : 0;
        spent += twins[i] == i && texture->file.data && is_decoded(texture)
                     ? pixel_bytes(&texture->image)
                     : 0;
    }
    const size_t limit = lmb_most_pixel_bytes(file_bytes);
    *bytes_left = spent < limit ? limit - (size_t)spent : 0;
    return twins;
}

static bool decode(lmb_source *source, lmb_source_texture *texture, bool only_measures,
                   size_t *bytes_left) {
    if (!texture->file.data || is_decoded(texture) || texture->is_unreadable) {
        return true;
    }
    lmb_image_job job = {.file = texture->file,
                         .arena = &source->arena,
                         .most_bytes = *bytes_left,
                         .only_measures = only_measures};
    if (!lmb_decode_image(&job)) {
        return false;
    }
    *bytes_left -= pixel_bytes(&job.image); /* a failure too, since it may have cost as much time */
    texture->is_unreadable = job.fault != NULL;
    texture->is_grey = job.is_grey;
    if (job.fault) {
        lmb_source_warn(source, "texture-unreadable",
                        "texture \"%s\" %s, so a plain colour is used", texture->name, job.fault);
        job.image = (lmb_source_image){0};
    } else if (!job.image.pixels) {
        job.image = (lmb_source_image){LMB_TEXTURE_ENCODED, job.image.width, job.image.height, 1,
                                       job.file.data,       job.file.size};
    }
    texture->image = job.image;
    return true;
}

/* `is_wanted` may be NULL for all. */
static bool decode_wanted(lmb_source *source, const bool *is_wanted, bool only_measures,
                          lmb_arena *scratch) {
    size_t bytes_left = 0;
    const int *twins = find_twins(source, scratch, &bytes_left);
    for (int i = 0; twins && i < source->texture_count; i++) {
        lmb_source_texture *texture = &source->textures[i];
        lmb_source_texture *first = &source->textures[twins[i]];
        if ((!is_wanted || is_wanted[i]) && !is_decoded(texture)) {
            /* Measuring its twin again would count it against the limit twice. */
            const bool is_measured = only_measures && first != texture;
            if (!lmb_begin_item(scratch, "decoding", texture->name, i, source->texture_count) ||
                (!is_measured && !decode(source, first, only_measures, &bytes_left))) {
                return false;
            }
            texture->image = first->image;
            texture->is_unreadable = first->is_unreadable;
            texture->is_grey = first->is_grey;
        }
    }
    return twins != NULL;
}

/* Every normal map has more blue than red somewhere. */
static bool is_grey(const lmb_source_texture *texture) {
    const lmb_source_image *image = &texture->image;
    const uint8_t *pixels = image->pixels;
    if (!pixels || image->format != LMB_TEXTURE_RGBA8) {
        return pixels && texture->is_grey;
    }
    for (size_t i = 0; i < image->size; i += 4) {
        if (pixels[i + 2] > pixels[i] + 8) { /* with room for JPEG's noise */
            return false;
        }
    }
    return true;
}

/* Older formats have one "bump" slot for both kinds of map. */
static bool drop_height_maps(lmb_source *source, lmb_arena *scratch) {
    enum {
        UNSEEN,
        NORMALS,
        HEIGHTS
    };
    uint8_t *kinds = LMB_NEW(scratch, uint8_t, source->texture_count);
    for (int i = 0; kinds && i < source->material_count; i++) {
        const int map = source->materials[i].normal_texture;
        if (map >= 0 && kinds[map] == UNSEEN) {
            kinds[map] = is_grey(&source->textures[map]) ? HEIGHTS : NORMALS;
            if (kinds[map] == HEIGHTS) {
                lmb_source_warn(source, "normal-map-is-heights",
                                "texture \"%s\" holds heights rather than normals, so it is not "
                                "used as a normal map",
                                source->textures[map].name);
            }
        }
        source->materials[i].normal_texture = map >= 0 && kinds[map] == NORMALS ? map : -1;
    }
    return kinds != NULL;
}

/* Beside a map the emission is usually white, which without the map would light the whole part. */
static void put_out_unmapped_glow(lmb_source *source) {
    for (int i = 0; i < source->material_count; i++) {
        lmb_source_material *material = &source->materials[i];
        const int map = material->emission_texture;
        if (map >= 0 && !source->textures[map].image.pixels) {
            material->emission = (lmb_vec3){0, 0, 0};
        }
    }
}

static bool decode_and_pack(lmb_source *source, const bool *is_wanted, lmb_arena *scratch) {
    return decode_wanted(source, is_wanted, false, scratch) && drop_height_maps(source, scratch) &&
           lmb_pack_grey_maps(source);
}

bool lmb_source_decode_textures(lmb_source *source) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    const bool decoded = decode_and_pack(source, NULL, &scratch);
    lmb_arena_release(&scratch);
    if (decoded) {
        put_out_unmapped_glow(source);
    }
    return decoded;
}

/* For each texture, whether it is of a kind that glTF does not allow, is to be packed, or may be a
 * height map. glTF does not put those where normal maps go. NULL if memory ran out. */
static bool *choose_rare(const lmb_source *source, lmb_arena *scratch) {
    bool *is_wanted = LMB_NEW(scratch, bool, source->texture_count);
    for (int i = 0; is_wanted && i < source->material_count; i++) {
        lmb_source_material *material = &source->materials[i];
        for (int slot = 0; slot < LMB_MATERIAL_MAP_COUNT; slot++) {
            const int *map = lmb_material_map(material, slot);
            if (*map < 0) {
                continue;
            }
            const lmb_image_kind kind = lmb_image_kind_of(source->textures[*map].file);
            is_wanted[*map] |=
                lmb_is_rare_image(kind) ||
                (map == &material->normal_texture && kind < LMB_IMAGE_WEBP && !source->original) ||
                (map == &material->color_texture && material->opacity_texture >= 0) ||
                map == &material->opacity_texture || map == &material->roughness_texture ||
                map == &material->metalness_texture;
        }
    }
    return is_wanted;
}

bool lmb_source_decode_rare_textures(lmb_source *source) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    const bool *is_wanted = choose_rare(source, &scratch);
    const bool decoded = is_wanted && decode_and_pack(source, is_wanted, &scratch);
    lmb_arena_release(&scratch);
    return decoded;
}

bool lmb_source_measure_textures(lmb_source *source) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    bool *is_wanted = LMB_NEW(&scratch, bool, source->texture_count);
    for (int i = 0; is_wanted && i < source->texture_count; i++) {
        is_wanted[i] = lmb_image_kind_of(source->textures[i].file) < LMB_IMAGE_KTX2;
    }
    const bool measured = is_wanted && decode_wanted(source, is_wanted, true, &scratch) &&
                          drop_height_maps(source, &scratch);
    lmb_arena_release(&scratch);
    return measured;
}
