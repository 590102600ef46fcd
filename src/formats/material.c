#include "formats/material.h"

#include "base/maths.h"
#include "base/path.h"
#include "formats/texture_search.h"

static float linear_from_srgb(float value) {
    value = lmb_clamp(value, 0, 1);
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

static float srgb_from_linear(float value) {
    value = lmb_clamp(value, 0, 1);
    return value <= 0.0031308F ? value * 12.92F : 1 + 1.055F * (powf(value, 1 / 2.4F) - 1);
}

lmb_vec4 lmb_linear_color(lmb_vec3 srgb, float alpha) {
    return (lmb_vec4){linear_from_srgb(srgb.x), linear_from_srgb(srgb.y), linear_from_srgb(srgb.z),
                      lmb_clamp(alpha, 0, 1)};
}

lmb_vec3 lmb_screen_color(lmb_vec4 linear) {
    return (lmb_vec3){srgb_from_linear(linear.x), srgb_from_linear(linear.y),
                      srgb_from_linear(linear.z)};
}

float lmb_roughness_from_shininess(float exponent) {
    return sqrtf(sqrtf(2 / (lmb_max(exponent, 0) + 2)));
}

float lmb_shininess_from_roughness(float roughness) {
    return lmb_clamp(2 / powf(lmb_max(roughness, 0.01F), 4) - 2, 1, 1000);
}

void lmb_use_map_as_color(const lmb_source *source, lmb_source_material *material) {
    const int map = material->color_texture;
    if (map >= 0 && (source->textures[map].file.data || source->textures[map].image.pixels)) {
        material->color = (lmb_vec4){1, 1, 1, 1};
    }
}

void lmb_set_opacity(lmb_source_material *material, float opacity, bool has_opacity_map) {
    if (opacity > 0 && opacity < 1) {
        material->color.w = opacity;
        material->alpha_mode = LMB_ALPHA_BLEND;
    } else if (has_opacity_map) {
        material->alpha_mode = LMB_ALPHA_CUTOUT;
    }
}

bool lmb_use_texture_file(const lmb_reader *reader, lmb_table *known, lmb_text written_path,
                          int *texture) {
    lmb_source *source = reader->source;
    *texture = lmb_table_find(known, written_path.data, written_path.length);
    if (*texture >= 0) {
        return true;
    }
    const char *path = lmb_arena_string(&source->arena, written_path.data, written_path.length);
    lmb_source_texture *added = path ? lmb_source_add_texture(source, lmb_path_name(path)) : NULL;
    if (!added) {
        return false;
    }
    *texture = lmb_table_add(known, path, written_path.length, source->texture_count - 1);
    return *texture >= 0 && lmb_find_texture_file(reader, path, added);
}
