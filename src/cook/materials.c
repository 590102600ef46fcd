#include "cook/materials.h"

#include "base/limits.h"
#include "base/maths.h"
#include "base/table.h"

static const float PLAIN_ROUGHNESS = 0.6F;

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

static lmb_material_record cook_material(lmb_cooking *cooking,
                                         const lmb_source_material *material) {
    /* Beside a map the factors are only upper bounds, and usually 1. A renderer that does not read
     * the map would show rough metal, so it gets those of a plain material. */
    const bool has_map = material->metal_rough_texture >= 0;
    return (lmb_material_record){
        .name = lmb_cook_name(cooking, material->name),
        .color = material->color,
        .emission = material->emission,
        .roughness = lmb_clamp(material->roughness, 0, has_map ? PLAIN_ROUGHNESS : 1),
        .metalness = lmb_clamp(material->metalness, 0, has_map ? 0 : 1),
        .alpha_cutoff = material->alpha_cutoff,
        .alpha_mode = material->alpha_mode,
        .double_sided = material->double_sided};
}

static lmb_pbr_record cook_pbr(lmb_cooking *cooking, texture_list *list,
                               const lmb_source_material *material,
                               const lmb_material_record *basic) {
    lmb_pbr_record pbr = lmb_plain_pbr(basic);
    pbr.metal_rough_texture = use_texture(cooking, list, material->metal_rough_texture);
    pbr.occlusion_texture = use_texture(cooking, list, material->occlusion_texture);
    if (pbr.metal_rough_texture >= 0) {
        pbr.roughness_factor = lmb_clamp(material->roughness, 0, 1);
        pbr.metalness_factor = lmb_clamp(material->metalness, 0, 1);
    }
    pbr.normal_scale = material->normal_scale;
    pbr.occlusion_strength = lmb_clamp(material->occlusion_strength, 0, 1);
    pbr.is_unlit = material->is_unlit;
    return pbr;
}

bool lmb_cook_materials(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    lmb_arena *arena = &cooking->arena;
    lmb_material_record *records = LMB_NEW(arena, lmb_material_record, source->material_count);
    lmb_pbr_record *pbr = LMB_NEW(arena, lmb_pbr_record, source->material_count);
    texture_list list = {LMB_NEW(arena, int, source->texture_count),
                         LMB_NEW(arena, lmb_texture_record, source->texture_count),
                         LMB_NEW(arena, const lmb_source_image *, source->texture_count), 0};
    if (!records || !pbr || !list.indices || !list.records || !list.images) {
        return false;
    }
    for (int i = 0; i < source->material_count; i++) {
        const lmb_source_material *material = &source->materials[i];
        records[i] = cook_material(cooking, material);
        records[i].color_texture = use_texture(cooking, &list, material->color_texture);
        records[i].normal_texture = use_texture(cooking, &list, material->normal_texture);
        records[i].emission_texture = use_texture(cooking, &list, material->emission_texture);
        if (material->emission_texture >= 0 && records[i].emission_texture < 0) {
            records[i].emission = (lmb_vec3){0, 0, 0}; /* or the whole part would glow */
        }
    }
    /* These maps come last, so the others are numbered the same with them and without. */
    for (int i = 0; i < source->material_count; i++) {
        pbr[i] = cook_pbr(cooking, &list, &source->materials[i], &records[i]);
    }
    lmb_sections *sections = &cooking->sections;
    sections->materials = records;
    sections->pbr = pbr;
    sections->textures = list.records;
    sections->counts.materials = sections->counts.pbr = source->material_count;
    sections->counts.textures = list.count;
    return cook_pixels(cooking, &list);
}
