#include "formats/gltf/materials.h"

#include "base/maths.h"
#include "formats/gltf/buffers.h"
#include "formats/gltf/constants.h"
#include "formats/texture_search.h"

#include <string.h>

/* Textures that agree in all of this are one. */
typedef struct texture_key {
    const uint8_t *data;
    size_t size;
    int missing_image; /* tells apart those with no data */
    int wrap_u, wrap_v, magnify;
} texture_key;

typedef struct material_reader {
    gltf_document *gltf;
    lmb_table texture_of_key;

    /* Of the material in hand. */
    gltf_uv_mapping *uv_mapping;
    bool has_texture, has_other_mapping;
} material_reader;

/* ---- Textures ---- */

static bool find_image(gltf_document *gltf, const char *path, int index, bool is_needed) {
    gltf_image *image = &gltf->loaded_images[index];
    const int first = lmb_table_add(&gltf->image_of_path, path, strlen(path), index);
    if (first != index) {
        *image = first < 0 ? *image : gltf->loaded_images[first];
        return first >= 0;
    }
    lmb_source_texture found = {0};
    image->name = lmb_decode_name(&gltf->source->arena, path, strlen(path));
    if (!image->name ||
        !(is_needed ? lmb_find_texture_file(gltf->reader, path, &found)
                    : lmb_look_for_texture(gltf->reader, path, &found.file) != LMB_LOOKUP_FAILED)) {
        return false;
    }
    image->file = found.file;
    gltf->input_bytes += found.file.size;
    return lmb_gltf_spend(gltf, lmb_json_item(gltf->images, index), found.file.size, 1);
}

static bool load_image(gltf_document *gltf, int index, bool is_needed) {
    const lmb_json json = lmb_json_item(gltf->images, index);
    gltf_image *image = &gltf->loaded_images[index];
    lmb_json uri;
    if (image->name) {
        return true;
    }
    image->name = lmb_gltf_name(gltf, json);
    image->is_needed = is_needed;
    if (!image->name || !lmb_gltf_member(gltf, json, "uri", LMB_JSON_STRING, &uri)) {
        return false;
    }
    if (lmb_json_exists(uri)) {
        const char *path = NULL;
        lmb_bytes content = {0};
        if (!lmb_gltf_read_uri(gltf, uri, &content, &path)) {
            return false;
        }
        image->file = content;
        return !path || find_image(gltf, path, index, is_needed);
    }
    gltf_view view = {0};
    const bool ok = lmb_gltf_read_view(gltf, json, &view);
    image->file = view.bytes;
    return ok;
}

bool lmb_gltf_load_spare_image(gltf_document *gltf, int index) {
    return load_image(gltf, index, false);
}

static lmb_texture_wrap wrap_from(int code) {
    return code == GLTF_CLAMP_TO_EDGE     ? LMB_TEXTURE_CLAMP
           : code == GLTF_MIRRORED_REPEAT ? LMB_TEXTURE_MIRROR
                                          : LMB_TEXTURE_REPEAT;
}

static bool add_texture(material_reader *reader, int image_index, lmb_json sampler, int *slot) {
    const gltf_document *gltf = reader->gltf;
    const gltf_image *image = &gltf->loaded_images[image_index];
    texture_key *key = LMB_NEW(gltf->scratch, texture_key, 1);
    if (!key || !lmb_gltf_whole(gltf, sampler, "wrapS", &key->wrap_u) ||
        !lmb_gltf_whole(gltf, sampler, "wrapT", &key->wrap_v) ||
        !lmb_gltf_whole(gltf, sampler, "magFilter", &key->magnify)) {
        return false;
    }
    key->data = image->file.data;
    key->size = image->file.size;
    key->missing_image = image->file.data ? -1 : image_index;
    key->wrap_u = (int)wrap_from(key->wrap_u);
    key->wrap_v = (int)wrap_from(key->wrap_v);
    key->magnify = key->magnify == GLTF_NEAREST ? GLTF_NEAREST : GLTF_LINEAR;
    *slot = lmb_table_add(&reader->texture_of_key, key, sizeof *key, gltf->source->texture_count);
    if (*slot != gltf->source->texture_count) {
        return *slot >= 0;
    }
    lmb_source_texture *texture = lmb_source_add_texture(gltf->source, image->name);
    if (!texture) {
        return false;
    }
    texture->file = image->file;
    texture->sampler.wrap_u = (lmb_texture_wrap)key->wrap_u;
    texture->sampler.wrap_v = (lmb_texture_wrap)key->wrap_v;
    texture->sampler.pixelated = key->magnify == GLTF_NEAREST;
    return true;
}

static bool read_texture(material_reader *reader, lmb_json texture, int *slot) {
    const gltf_document *gltf = reader->gltf;
    int image = -1;
    int sampler = -1;
    /* Each overrides those before it, so the last are the ones that limber can decode. */
    const lmb_json choices[] = {lmb_gltf_extension(texture, "EXT_texture_avif"),
                                lmb_gltf_extension(texture, "KHR_texture_basisu"),
                                lmb_gltf_extension(texture, "MSFT_texture_dds"),
                                lmb_gltf_extension(texture, "EXT_texture_webp"), texture};
    for (int i = 0; i < LMB_COUNT_OF(choices); i++) {
        if (!lmb_gltf_index(gltf, choices[i], "source", gltf->images, &image)) {
            return false;
        }
    }
    if (!lmb_gltf_index(gltf, texture, "sampler", gltf->samplers, &sampler)) {
        return false;
    }
    if (image < 0) {
        return lmb_source_omit(gltf->source, "texture-unreadable",
                               "a texture names no image that limber reads, so a plain "
                               "colour is used");
    }
    return load_image(reader->gltf, image, true) &&
           add_texture(reader, image, lmb_json_item(gltf->samplers, sampler), slot);
}

/* KHR_texture_transform scales, rotates and then shifts. */
static bool read_uv_mapping(const gltf_document *gltf, lmb_json info, gltf_uv_mapping *mapping) {
    const lmb_json transform = lmb_gltf_extension(info, "KHR_texture_transform");
    int set = 0;
    float offset[2] = {0, 0};
    float scale[2] = {1, 1};
    float radians = 0;
    if (!lmb_gltf_whole(gltf, info, "texCoord", &set) ||
        !lmb_gltf_whole(gltf, transform, "texCoord", &set) ||
        !lmb_gltf_numbers(gltf, transform, "offset", 2, offset) ||
        !lmb_gltf_numbers(gltf, transform, "scale", 2, scale) ||
        !lmb_gltf_number(gltf, transform, "rotation", &radians)) {
        return false;
    }
    const float cosine = cosf(radians);
    const float sine = sinf(radians);
    /* `0 - sine` is never a negative zero, so that equal mappings are equal bytes. */
    *mapping = (gltf_uv_mapping){set,
                                 {{cosine * scale[0], sine * scale[1], offset[0]},
                                  {(0 - sine) * scale[0], cosine * scale[1], offset[1]}}};
    return true;
}

static bool are_equal(const gltf_uv_mapping *a, const gltf_uv_mapping *b) {
    bool equal = a->set == b->set;
    for (int i = 0; i < 6; i++) {
        equal &= a->rows[i / 3][i % 3] == b->rows[i / 3][i % 3];
    }
    return equal;
}

/* A mesh has one set of coordinates, which the material's first texture decides. */
static bool read_slot(material_reader *reader, lmb_json object, const char *name, int *slot) {
    const gltf_document *gltf = reader->gltf;
    lmb_json info;
    if (!lmb_gltf_member(gltf, object, name, LMB_JSON_OBJECT, &info)) {
        return false;
    }
    if (!lmb_json_exists(info)) {
        return true;
    }
    int index = 0;
    gltf_uv_mapping mapping;
    if (!lmb_gltf_required_index(gltf, info, "index", gltf->textures, &index) ||
        !read_uv_mapping(gltf, info, &mapping)) {
        return false;
    }
    if (!reader->has_texture) {
        *reader->uv_mapping = mapping;
    }
    reader->has_texture = true;
    reader->has_other_mapping |= !are_equal(&mapping, reader->uv_mapping);
    return read_texture(reader, lmb_json_item(gltf->textures, index), slot);
}

/* ---- Materials ---- */

static bool read_color(material_reader *reader, lmb_json object, const char *factor,
                       const char *texture, lmb_source_material *material) {
    float color[4] = {1, 1, 1, 1};
    const bool ok = lmb_gltf_numbers(reader->gltf, object, factor, 4, color) &&
                    read_slot(reader, object, texture, &material->color_texture);
    material->color = (lmb_vec4){color[0], color[1], color[2], color[3]};
    return ok;
}

static bool read_metal_rough(material_reader *reader, lmb_json object,
                             lmb_source_material *material) {
    float roughness = 1;
    float metalness = 1;
    if (!lmb_gltf_number(reader->gltf, object, "roughnessFactor", &roughness) ||
        !lmb_gltf_number(reader->gltf, object, "metallicFactor", &metalness)) {
        return false;
    }
    material->roughness = lmb_clamp(roughness, 0, 1);
    material->metalness = lmb_clamp(metalness, 0, 1);
    return read_color(reader, object, "baseColorFactor", "baseColorTexture", material);
}

static bool read_specular_gloss(material_reader *reader, lmb_json object,
                                lmb_source_material *material) {
    float glossiness = 1;
    if (!lmb_gltf_number(reader->gltf, object, "glossinessFactor", &glossiness)) {
        return false;
    }
    const bool has_map = lmb_json_exists(lmb_json_member(object, "specularGlossinessTexture"));
    material->roughness = lmb_clamp(1 - glossiness, has_map ? material->roughness : 0, 1);
    return read_color(reader, object, "diffuseFactor", "diffuseTexture", material);
}

static bool read_emission(material_reader *reader, lmb_json json, lmb_source_material *material) {
    float color[3] = {0, 0, 0};
    float strength = 1;
    const bool ok =
        lmb_gltf_numbers(reader->gltf, json, "emissiveFactor", 3, color) &&
        lmb_gltf_number(reader->gltf, lmb_gltf_extension(json, "KHR_materials_emissive_strength"),
                        "emissiveStrength", &strength) &&
        read_slot(reader, json, "emissiveTexture", &material->emission_texture);
    const bool lacks_map =
        material->emission_texture < 0 && lmb_json_exists(lmb_json_member(json, "emissiveTexture"));
    material->emission =
        lmb_vec3_scale((lmb_vec3){color[0], color[1], color[2]}, lacks_map ? 0 : strength);
    return ok;
}

/* It often has coordinates of its own, and drawn with those of the others it would be stains. */
static bool read_occlusion(material_reader *reader, lmb_json json, lmb_source_material *material) {
    const lmb_json info = lmb_json_member(json, "occlusionTexture");
    gltf_uv_mapping mapping;
    if (!read_uv_mapping(reader->gltf, info, &mapping)) {
        return false;
    }
    if (lmb_json_exists(info) && reader->has_texture && !are_equal(&mapping, reader->uv_mapping)) {
        return lmb_source_omit(
            reader->gltf->source, "material-approximated",
            "material \"%s\" has other texture coordinates for its occlusion, which is left out",
            material->name);
    }
    return read_slot(reader, json, "occlusionTexture", &material->occlusion_texture);
}

/* These come last, so that the maps that show most decide the texture coordinates. */
static bool read_finish(material_reader *reader, lmb_json json, lmb_json metal,
                        lmb_source_material *material) {
    const gltf_document *gltf = reader->gltf;
    material->is_unlit = lmb_json_exists(lmb_gltf_extension(json, "KHR_materials_unlit"));
    return read_slot(reader, metal, "metallicRoughnessTexture", &material->metal_rough_texture) &&
           read_occlusion(reader, json, material) &&
           lmb_gltf_number(gltf, lmb_json_member(json, "occlusionTexture"), "strength",
                           &material->occlusion_strength) &&
           lmb_gltf_number(gltf, lmb_json_member(json, "normalTexture"), "scale",
                           &material->normal_scale);
}

static bool read_material(material_reader *reader, lmb_json json) {
    static const char *const alpha_modes[] = {GLTF_ALPHA_MODE_NAMES, NULL};
    const gltf_document *gltf = reader->gltf;
    lmb_source_material *material =
        lmb_source_add_material(gltf->source, lmb_gltf_name(gltf, json));
    const lmb_json gloss = lmb_gltf_extension(json, "KHR_materials_pbrSpecularGlossiness");
    lmb_json metal;
    int alpha_mode = LMB_ALPHA_OPAQUE;
    if (!material ||
        !lmb_gltf_member(gltf, json, "pbrMetallicRoughness", LMB_JSON_OBJECT, &metal) ||
        !(lmb_json_exists(gloss) ? read_specular_gloss(reader, gloss, material)
                                 : read_metal_rough(reader, metal, material)) ||
        !read_slot(reader, json, "normalTexture", &material->normal_texture) ||
        !read_emission(reader, json, material) ||
        !read_finish(reader, json, lmb_json_exists(gloss) ? (lmb_json){0} : metal, material) ||
        !lmb_gltf_word(gltf, json, "alphaMode", alpha_modes, &alpha_mode) ||
        !lmb_gltf_number(gltf, json, "alphaCutoff", &material->alpha_cutoff)) {
        return false;
    }
    material->alpha_mode = (lmb_alpha_mode)alpha_mode;
    material->double_sided = lmb_json_is_true(lmb_json_member(json, "doubleSided"));
    return !reader->has_other_mapping ||
           lmb_source_omit(
               gltf->source, "material-approximated",
               "material \"%s\" maps its textures in different ways, so all follow the first",
               material->name);
}

bool lmb_gltf_read_materials(gltf_document *gltf) {
    const int count = lmb_json_count(gltf->materials);
    material_reader reader = {.gltf = gltf, .texture_of_key = {.arena = gltf->scratch}};
    gltf->uv_mappings = LMB_NEW(gltf->scratch, gltf_uv_mapping, count);
    gltf->loaded_images = LMB_NEW(gltf->scratch, gltf_image, lmb_json_count(gltf->images));
    bool ok = gltf->loaded_images && gltf->uv_mappings;
    for (int i = 0; ok && i < count; i++) {
        reader.uv_mapping = &gltf->uv_mappings[i];
        *reader.uv_mapping = GLTF_PLAIN_UV_MAPPING;
        reader.has_texture = reader.has_other_mapping = false;
        ok = read_material(&reader, lmb_json_item(gltf->materials, i));
    }
    return ok;
}
