#include "formats/collada/materials.h"

#include "base/maths.h"
#include "base/path.h"
#include "formats/collada/arrays.h"
#include "formats/material.h"
#include "formats/scanner.h"
#include "formats/span.h"
#include "formats/uri.h"

#include <stdlib.h>
#include <string.h>

enum {
    TEXTURE_SEARCH_WORK = 1 << 14 /* it tries many paths */
};

/* Collada gives a shader no defaults. */
static const float UNSTATED_SHININESS = 10;

typedef struct effect_reader {
    dae_materials *materials;
    dae_document *dae;
    const dae_element *effect;
    const dae_element *shader; /* <phong>, <lambert> and so on, or NULL */
} effect_reader;

static const dae_element *find_parameter(const effect_reader *reader, lmb_text sid) {
    DAE_FOR_EACH_DESCENDANT (parameter, reader->dae, reader->effect, "newparam") {
        if (lmb_same_text(lmb_dae_attribute_text(parameter, "sid"), sid)) {
            return parameter;
        }
    }
    return NULL;
}

/* ---- Images ---- */

static bool decode_hex(dae_document *dae, lmb_text hex, lmb_bytes *bytes) {
    uint8_t *out = LMB_NEW(&dae->source->arena, uint8_t, hex.length / 2 + 1);
    size_t digits = 0;
    for (size_t i = 0; out && i < hex.length; i++) {
        const int digit = lmb_hex_digit(hex.data[i]);
        if (digit >= 0) {
            out[digits / 2] = (uint8_t)(16 * out[digits / 2] + digit);
            digits++;
        }
    }
    *bytes = (lmb_bytes){out, digits / 2};
    return out != NULL;
}

/* An image that is in the document as `hex`, or else in the archive as `entry`. */
static bool use_own_image(dae_document *dae, lmb_table *known, const char *path,
                          const dae_element *hex, const lmb_zip_entry *entry, int *index) {
    lmb_source *source = dae->source;
    *index = hex ? lmb_table_add(known, DAE_KEY(hex), source->texture_count)
                 : lmb_table_add(known, entry->path, strlen(entry->path), source->texture_count);
    if (*index < source->texture_count) {
        return *index >= 0;
    }
    const char *name = lmb_path_name(path);
    lmb_source_texture *texture =
        lmb_source_add_texture(source, lmb_arena_string(&source->arena, name, strlen(name)));
    return texture && (hex ? decode_hex(dae, hex->text, &texture->file)
                           : lmb_zip_unpack(&dae->archive, entry, &source->arena, &texture->file));
}

/* Where no <image> has the id `name`, the name is tried as a file's. */
static bool use_image(dae_document *dae, const dae_element *user, lmb_text name, lmb_table *known,
                      int *index) {
    const dae_element *image = lmb_dae_find(dae, user, name, "image");
    const dae_element *from = lmb_dae_child(dae, image, "init_from");
    const dae_element *url = from && from->first_child ? lmb_dae_child(dae, from, "ref") : from;
    const dae_element *hex =
        from ? lmb_dae_child(dae, from, "hex") : lmb_dae_child(dae, image, "data");
    const char *path = lmb_dae_file_path(dae, url ? lmb_dae_text(url) : name);
    if (!path || !lmb_dae_spend(dae, user, dae->archive.entry_count)) {
        return false;
    }
    const lmb_zip_entry *entry = lmb_zip_find(&dae->archive, path);
    if (hex || entry) {
        return use_own_image(dae, known, path, hex, entry, index);
    }
    const int before = dae->source->texture_count;
    return !*path || (lmb_use_texture_file(dae->reader, known, lmb_text_of(path), index) &&
                      lmb_dae_spend(dae, user, *index >= before ? TEXTURE_SEARCH_WORK : 0));
}

static bool says(dae_document *dae, const dae_element *within, const char *name, bool answer) {
    const lmb_text text = lmb_dae_text(lmb_dae_descendant(dae, within, name));
    return lmb_text_is(text, answer ? "true" : "false") || lmb_text_is(text, answer ? "1" : "0");
}

/* The sampler says, or else the extension that Maya's and Max's exporters share. */
static lmb_texture_wrap read_wrap(dae_document *dae, const dae_element *texture,
                                  const dae_element *sampler, bool is_u) {
    const lmb_text mode = lmb_dae_text(lmb_dae_child(dae, sampler, is_u ? "wrap_s" : "wrap_t"));
    if (lmb_text_is(mode, "CLAMP") || lmb_text_is(mode, "BORDER") ||
        says(dae, texture, is_u ? "wrapU" : "wrapV", false)) {
        return LMB_TEXTURE_CLAMP;
    }
    return lmb_text_is(mode, "MIRROR") || says(dae, texture, is_u ? "mirrorU" : "mirrorV", true)
               ? LMB_TEXTURE_MIRROR
               : LMB_TEXTURE_REPEAT;
}

/* A <texture> names a sampler, which in 1.4 names a surface, which names an image. In 1.5 the
 * sampler names the image. Autodesk's exporter names the image at once. */
static bool read_map(const effect_reader *reader, const dae_element *texture, int *index) {
    dae_document *dae = reader->dae;
    if (!texture) {
        return true;
    }
    lmb_text name = lmb_dae_attribute_text(texture, "texture");
    const dae_element *sampler = lmb_dae_child(dae, find_parameter(reader, name), "sampler2D");
    const dae_element *instance = lmb_dae_child(dae, sampler, "instance_image");
    if (sampler) {
        name = instance ? lmb_dae_attribute_text(instance, "url")
                        : lmb_dae_text(lmb_dae_child(dae, sampler, "source"));
    }
    const dae_element *surface = lmb_dae_child(dae, find_parameter(reader, name), "surface");
    name = surface ? lmb_dae_text(lmb_dae_child(dae, surface, "init_from")) : name;

    const lmb_source_sampler sampling = {.wrap_u = read_wrap(dae, texture, sampler, true),
                                         .wrap_v = read_wrap(dae, texture, sampler, false)};
    lmb_table *known = &reader->materials->textures[sampling.wrap_u][sampling.wrap_v];
    known->arena = dae->scratch;
    if (!use_image(dae, texture, name, known, index)) {
        return false;
    }
    if (*index >= 0) {
        dae->source->textures[*index].sampler = sampling;
    }
    return true;
}

static float extra_number(dae_document *dae, const dae_element *within, const char *name,
                          double fallback) {
    return (float)lmb_dae_number(lmb_dae_text(lmb_dae_descendant(dae, within, name)), fallback);
}

static dae_mapping read_mapping(dae_document *dae, const dae_element *texture,
                                const char *material) {
    if (extra_number(dae, texture, "rotateUV", 0) != 0) {
        lmb_source_warn(dae->source, "material-approximated",
                        "material \"%s\": the rotation of its texture is left out", material);
    }
    return (dae_mapping){
        lmb_dae_attribute(texture, "texcoord"),
        {extra_number(dae, texture, "repeatU", 1), extra_number(dae, texture, "repeatV", 1)},
        {extra_number(dae, texture, "offsetU", 0), extra_number(dae, texture, "offsetV", 0)}};
}

/* ---- Effects ---- */

static const dae_element *find_texture(const effect_reader *reader, const char *property) {
    return lmb_dae_child(reader->dae, lmb_dae_child(reader->dae, reader->shader, property),
                         "texture");
}

/* The common profile has no normal map, so each exporter puts it in an extension. */
static const dae_element *find_normal_map(const effect_reader *reader) {
    dae_document *dae = reader->dae;
    const dae_element *bump = lmb_dae_descendant(dae, reader->effect, "bump");
    return lmb_dae_attribute_is(bump, "bumptype", "HEIGHTFIELD")
               ? NULL
               : lmb_dae_child(dae, bump, "texture");
}

/* Copies up to four numbers of a property that is given in place or by a parameter, and leaves the
 * rest of `values`. */
static bool read_numbers(const effect_reader *reader, const char *property, float values[4]) {
    static const char *const kinds[] = {"color", "float", "float3", "float4"};
    dae_document *dae = reader->dae;
    const dae_element *holder = lmb_dae_child(dae, reader->shader, property);
    const dae_element *reference = lmb_dae_child(dae, holder, "param");
    holder = reference ? find_parameter(reader, lmb_dae_attribute_text(reference, "ref")) : holder;
    const dae_element *element = NULL;
    for (int i = 0; !element && i < LMB_COUNT_OF(kinds); i++) {
        element = lmb_dae_child(dae, holder, kinds[i]);
    }
    dae_array numbers;
    if (!lmb_dae_array(dae, element, DAE_FLOATS, &numbers)) {
        return false;
    }
    for (int i = 0; i < 4 && i < numbers.count; i++) {
        values[i] = isfinite(numbers.floats[i]) ? numbers.floats[i] : values[i];
    }
    return true;
}

static lmb_vec4 color_from(const float values[4]) {
    return lmb_linear_color((lmb_vec3){values[0], values[1], values[2]}, 1);
}

/* Autodesk's exporter once stated no mode, and meant the opposite of the default. */
static const char *transparency_mode(const effect_reader *reader) {
    dae_document *dae = reader->dae;
    const char *mode =
        lmb_dae_attribute(lmb_dae_child(dae, reader->shader, "transparent"), "opaque");
    const dae_element *tool =
        lmb_dae_descendant(dae, lmb_dae_child(dae, dae->root, "asset"), "authoring_tool");
    return !*mode && lmb_text_is(lmb_dae_text(tool), "FBX COLLADA exporter") ? "RGB_ZERO" : mode;
}

static bool read_opacity(const effect_reader *reader, lmb_source_material *material) {
    float filter[4] = {0, 0, 0, 1};
    float amount[4] = {1};
    if (!read_numbers(reader, "transparent", filter) ||
        !read_numbers(reader, "transparency", amount)) {
        return false;
    }
    const char *mode = transparency_mode(reader);
    const float luminance = 0.212671F * filter[0] + 0.71516F * filter[1] + 0.072169F * filter[2];
    const float product = amount[0] * (strncmp(mode, "RGB", 3) == 0 ? luminance : filter[3]);
    lmb_set_opacity(material, strstr(mode, "ZERO") ? 1 - product : product,
                    find_texture(reader, "transparent") != NULL);
    return true;
}

static bool read_effect(const effect_reader *reader, lmb_source_material *material) {
    float diffuse[4] = {LMB_UNSTATED_GREY.x, LMB_UNSTATED_GREY.y, LMB_UNSTATED_GREY.z};
    float emission[4] = {0};
    float shininess[4] = {UNSTATED_SHININESS};
    if (!read_map(reader, find_texture(reader, "diffuse"), &material->color_texture) ||
        !read_map(reader, find_normal_map(reader), &material->normal_texture) ||
        !read_map(reader, find_texture(reader, "emission"), &material->emission_texture) ||
        !read_map(reader, find_texture(reader, "specular"), &material->specular_texture) ||
        !read_map(reader, find_texture(reader, "transparent"), &material->opacity_texture) ||
        !read_numbers(reader, "diffuse", diffuse) || !read_numbers(reader, "emission", emission) ||
        !read_numbers(reader, "shininess", shininess)) {
        return false;
    }
    if (material->color_texture < 0) {
        material->color = color_from(diffuse);
    }
    lmb_use_map_as_color(reader->dae->source, material);
    const lmb_vec4 glow = color_from(emission);
    material->emission =
        material->emission_texture >= 0 ? (lmb_vec3){1, 1, 1} : (lmb_vec3){glow.x, glow.y, glow.z};
    material->roughness =
        shininess[0] > 0 ? lmb_roughness_from_shininess(shininess[0]) : material->roughness;
    material->double_sided = says(reader->dae, reader->effect, "double_sided", true);
    return read_opacity(reader, material);
}

static bool add_material(dae_materials *materials, const dae_element *element) {
    static const char *const shaders[] = {"phong", "blinn", "lambert", "constant"};
    dae_document *dae = materials->dae;
    effect_reader reader = {
        materials, dae,
        lmb_dae_follow(dae, lmb_dae_child(dae, element, "instance_effect"), "url", "effect"), NULL};
    const dae_element *technique =
        lmb_dae_child(dae, lmb_dae_child(dae, reader.effect, "profile_COMMON"), "technique");
    for (int i = 0; !reader.shader && i < LMB_COUNT_OF(shaders); i++) {
        reader.shader = lmb_dae_child(dae, technique, shaders[i]);
    }
    const int index = dae->source->material_count;
    lmb_source_material *material =
        lmb_source_add_material(dae->source, lmb_dae_copy_name(dae, element));
    if (!material || lmb_table_add(&materials->by_element, DAE_KEY(element), index) < 0) {
        return false;
    }
    materials->mappings[index] =
        read_mapping(dae, find_texture(&reader, "diffuse"), material->name);
    return read_effect(&reader, material) && lmb_dae_spend(dae, element, 1);
}

static int by_id(const void *left, const void *right) {
    const dae_element *a = *(const dae_element *const *)left;
    const dae_element *b = *(const dae_element *const *)right;
    const int order = strcmp(lmb_dae_attribute(a, "id"), lmb_dae_attribute(b, "id"));
    return order != 0 ? order : (a->start > b->start) - (a->start < b->start);
}

/* In the order of their ids, which programs that count materials rely on. */
bool lmb_dae_read_materials(dae_document *dae, dae_materials *materials) {
    *materials = (dae_materials){.dae = dae, .by_element = {.arena = dae->scratch}, .fallback = -1};
    const size_t size = sizeof(const dae_element *);
    const dae_element **elements = NULL;
    DAE_FOR_EACH (library, dae, dae->root, "library_materials") {
        DAE_FOR_EACH (element, dae, library, "material") {
            elements = lmb_arena_grow(dae->scratch, (void *)elements, materials->count, size);
            if (!elements) {
                return false;
            }
            elements[materials->count++] = element;
        }
    }
    if (!elements) {
        return true;
    }
    qsort((void *)elements, (size_t)materials->count, size, by_id);
    materials->mappings = LMB_NEW(dae->scratch, dae_mapping, materials->count);
    bool is_read = materials->mappings != NULL;
    for (int i = 0; is_read && i < materials->count; i++) {
        is_read = add_material(materials, elements[i]);
    }
    return is_read;
}

/* ---- Binding ---- */

static const dae_element *find_with(dae_document *dae, const dae_element *parent, const char *name,
                                    const char *attribute, const char *value) {
    DAE_FOR_EACH (child, dae, parent, name) {
        if (lmb_dae_attribute_is(child, attribute, value)) {
            return child;
        }
    }
    return NULL;
}

static bool use_fallback(dae_materials *materials, dae_binding *binding) {
    lmb_source *source = materials->dae->source;
    if (materials->fallback < 0) {
        lmb_source_material *material = lmb_source_add_material(source, "DefaultMaterial");
        if (!material) {
            return false;
        }
        material->color = lmb_linear_color(LMB_UNSTATED_GREY, 1);
        materials->fallback = source->material_count - 1;
    }
    *binding = (dae_binding){materials->fallback, -1, {1, 1}, {0, 0}};
    return true;
}

/* A symbol that the instance does not bind is tried as a material's id. Failing that, the faces get
 * the instance's first material, or the file's only one. */
bool lmb_dae_bind_material(dae_materials *materials, const dae_element *instance,
                           const dae_element *primitive, dae_binding *binding) {
    dae_document *dae = materials->dae;
    const dae_element *list =
        lmb_dae_child(dae, lmb_dae_child(dae, instance, "bind_material"), "technique_common");
    const dae_element *bound = find_with(dae, list, "instance_material", "symbol",
                                         lmb_dae_attribute(primitive, "material"));
    const dae_element *element =
        bound ? NULL : lmb_dae_follow(dae, primitive, "material", "material");
    if (!element) {
        bound = bound ? bound : lmb_dae_child(dae, list, "instance_material");
        element = lmb_dae_follow(dae, bound, "target", "material");
    }
    const int index = element ? lmb_table_find(&materials->by_element, DAE_KEY(element))
                      : materials->count == 1 ? 0
                                              : -1;
    if (index < 0) {
        return use_fallback(materials, binding);
    }
    const dae_mapping *mapping = &materials->mappings[index];
    *binding = (dae_binding){index, -1, mapping->repeat, mapping->offset};
    return lmb_dae_count(dae,
                         find_with(dae, bound, "bind_vertex_input", "semantic", mapping->channel),
                         "input_set", &binding->uv_set);
}
