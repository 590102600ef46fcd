#include "formats/image/image.h"

#include "base/limits.h"
#include "base/table.h"
#include "formats/image/decoder.h"

#include <string.h>

static bool starts_with(lmb_bytes file, const char *signature) {
    return file.size >= strlen(signature) && memcmp(file.data, signature, strlen(signature)) == 0;
}

lmb_image_kind lmb_image_kind_of(lmb_bytes file) {
    return starts_with(file, "\x89PNG")    ? LMB_IMAGE_PNG
           : starts_with(file, "\xFF\xD8") ? LMB_IMAGE_JPEG
           : starts_with(file, "BM")       ? LMB_IMAGE_BMP
           : starts_with(file, "DDS ")     ? LMB_IMAGE_DDS
                                           : LMB_IMAGE_OTHER;
}

bool lmb_image_accept_size(lmb_image_job *job, int64_t width, int64_t height) {
    if (width < 1 || height < 1) {
        job->fault = "has no pixels";
    } else if (width > LMB_MAX_TEXTURE_SIDE || height > LMB_MAX_TEXTURE_SIDE) {
        job->fault = "is wider or taller than the limit for a texture";
    } else if ((size_t)(4 * width * height) > job->most_bytes) {
        job->fault = "would take the model past the limit of its size";
    } else {
        job->image.width = (int)width;
        job->image.height = (int)height;
    }
    return !job->fault;
}

static bool decode(lmb_source *source, lmb_source_texture *texture, size_t *bytes_left) {
    lmb_image_job job = {.file = texture->file, .arena = &source->arena, .most_bytes = *bytes_left};
    const bool is_dds = lmb_image_kind_of(job.file) == LMB_IMAGE_DDS;
    if (!(is_dds ? lmb_decode_dds(&job) : lmb_decode_with_stb(&job))) {
        return false;
    }
    /* A failure counts too, since it may have cost as much time. */
    *bytes_left -= 4 * (size_t)job.image.width * (size_t)job.image.height;
    if (job.fault) {
        lmb_source_warn(source, "texture-unreadable",
                        "texture \"%s\" %s, so a plain colour is used", texture->name, job.fault);
    } else {
        texture->image = job.image;
    }
    return true;
}

static bool decode_all(lmb_source *source, lmb_table *first_with_bytes) {
    size_t bytes_left = LMB_MAX_INFLATED_BYTES;
    for (int i = 0; i < source->texture_count; i++) {
        lmb_source_texture *texture = &source->textures[i];
        if (!texture->file.data || texture->image.pixels) {
            continue;
        }
        const int first =
            lmb_table_add(first_with_bytes, texture->file.data, texture->file.size, i);
        if (first < 0 || (first == i && !decode(source, texture, &bytes_left))) {
            return false;
        }
        texture->image = source->textures[first].image;
        if (!texture->image.pixels) {
            texture->file = (lmb_bytes){0};
        }
    }
    return true;
}

/* Every normal map has more blue than red somewhere. */
static bool is_grey(const lmb_source_image *image) {
    const uint8_t *pixels = image->pixels;
    if (!pixels || image->format != LMB_TEXTURE_RGBA8) {
        return false;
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
            const lmb_source_image *image = &source->textures[map].image;
            kinds[map] = is_grey(image) ? HEIGHTS : NORMALS;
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

bool lmb_source_decode_textures(lmb_source *source) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    const bool decoded =
        decode_all(source, &(lmb_table){.arena = &scratch}) && drop_height_maps(source, &scratch);
    lmb_arena_release(&scratch);
    put_out_unmapped_glow(source);
    return decoded;
}
