/* Materials, and the textures that they use and that were found. */
#include "base/limits.h"
#include "base/maths.h"
#include "base/table.h"
#include "cook/cooking.h"

typedef struct texture_list {
    int *indices; /* for each of the source's: one more than the model's, or 0 */
    lmb_texture_record *records;
    const lmb_source_image **images;
    int count;
} texture_list;

static int32_t use_texture(lmb_cooking *cooking, texture_list *list, int texture) {
    const lmb_source_image *image = texture >= 0 ? &cooking->source->textures[texture].image : NULL;
    if (!image || !image->pixels) {
        return -1;
    }
    if (list->indices[texture] == 0) {
        const lmb_source_texture *used = &cooking->source->textures[texture];
        list->images[list->count] = image;
        list->records[list->count++] =
            (lmb_texture_record){.name = lmb_cook_name(cooking, used->name),
                                 .format = image->format,
                                 .width = (uint32_t)image->width,
                                 .height = (uint32_t)image->height,
                                 .level_count = (uint32_t)image->level_count,
                                 .wrap_u = used->sampler.wrap_u,
                                 .wrap_v = used->sampler.wrap_v,
                                 .pixelated = used->sampler.pixelated,
                                 .size = (uint32_t)image->size};
        list->indices[texture] = list->count;
    }
    return list->indices[texture] - 1;
}

/* Textures that differ only in how they are sampled share their pixels. */
static bool cook_pixels(lmb_cooking *cooking, const texture_list *list) {
    lmb_table known = {.arena = &cooking->arena};
    size_t total = 0;
    for (int i = 0; i < list->count; i++) {
        const int first = lmb_table_add(&known, &list->images[i]->pixels, sizeof(void *), i);
        if (first < 0) {
            return false;
        }
        list->records[i].offset = first == i ? (uint32_t)total : list->records[first].offset;
        total += first == i ? lmb_align_up(list->images[i]->size, LMB_ALIGNMENT) : 0;
        if (total > LMB_MAX_FILE_BYTES) {
            return lmb_source_fail(cooking->source, LMB_ERROR_LIMIT,
                                   "its textures are past the limit of 2 GB");
        }
    }
    cooking->sections.counts.pixels = (int)total;
    cooking->images = list->images;
    return true;
}

bool lmb_cook_materials(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    lmb_arena *arena = &cooking->arena;
    lmb_material_record *records = LMB_NEW(arena, lmb_material_record, source->material_count);
    texture_list list = {LMB_NEW(arena, int, source->texture_count),
                         LMB_NEW(arena, lmb_texture_record, source->texture_count),
                         LMB_NEW(arena, const lmb_source_image *, source->texture_count), 0};
    if (!records || !list.indices || !list.records || !list.images) {
        return false;
    }
    for (int i = 0; i < source->material_count; i++) {
        const lmb_source_material *material = &source->materials[i];
        /* Beside a map these numbers are only upper bounds, usually 1, so one that goes without
         * its map is held to that of a plain material. */
        const bool has_map = material->metal_rough_texture >= 0;
        records[i] = (lmb_material_record){
            .name = lmb_cook_name(cooking, material->name),
            .color = material->color,
            .emission = material->emission,
            .roughness = lmb_clamp(material->roughness, 0, has_map ? 0.6F : 1),
            .metalness = lmb_clamp(material->metalness, 0, has_map ? 0 : 1),
            .alpha_cutoff = material->alpha_cutoff,
            .alpha_mode = material->alpha_mode,
            .double_sided = material->double_sided};
        records[i].color_texture = use_texture(cooking, &list, material->color_texture);
        records[i].normal_texture = use_texture(cooking, &list, material->normal_texture);
        records[i].emission_texture = use_texture(cooking, &list, material->emission_texture);
    }
    cooking->sections.materials = records;
    cooking->sections.textures = list.records;
    cooking->sections.counts.materials = source->material_count;
    cooking->sections.counts.textures = list.count;
    return cook_pixels(cooking, &list);
}
