/* Every material has Lambert's or Phong's properties. Physically based shaders add their own, under
 * a prefix that names the program, and those come first in each list here. */
#include "formats/fbx/material.h"

#include "base/maths.h"
#include "formats/material.h"
#include "formats/scanner.h"

#include <string.h>

static const char *const color_names[] = {
    "Maya|baseColor",        "Maya|base_color",       "3dsMax|Parameters|base_color",
    "3dsMax|main|baseColor", "3dsMax|main|basecolor", NULL};
static const char *const roughness_names[] = {
    "Maya|specularRoughness",      "Maya|roughness",        "3dsMax|Parameters|specular_roughness",
    "3dsMax|Parameters|roughness", "3dsMax|main|roughness", NULL};
static const char *const metalness_names[] = {"Maya|metalness",
                                              "Maya|metallic",
                                              "Maya|baseMetalness",
                                              "3dsMax|Parameters|base_metalness",
                                              "3dsMax|Parameters|metalness",
                                              "3dsMax|main|metalness",
                                              NULL};

/* A colour, and what scales it. */
static const char *const emission_names[][2] = {
    {"Maya|emissionColor", "Maya|emission"},
    {"Maya|emissive", "Maya|emissive_intensity"},
    {"3dsMax|Parameters|emit_color", "3dsMax|Parameters|emission"},
    {"3dsMax|Parameters|emission_color", "3dsMax|Parameters|emission_weight"},
    {"3dsMax|main|emit_color", ""},
    {"3dsMax|main|emissionColor", ""},
    {"EmissiveColor", "EmissiveFactor"}};

/* The properties that textures are linked into, without their prefixes. */
static const char *const color_maps[] = {
    "baseColor",    "TEX_color_map", "base_color_map", "baseColorMap",
    "DiffuseColor", "Diffuse",       "texmap_diffuse", NULL};
static const char *const normal_maps[] = {"normalCamera", "TEX_normal_map", "norm_map",
                                          "normalMap",    "NormalMap",      NULL};
static const char *const bump_maps[] = {"bump_map", "Bump", NULL};
static const char *const emission_maps[] = {"emissionColor",
                                            "TEX_emissive_map",
                                            "emit_color_map",
                                            "emission_color_map",
                                            "emissionMap",
                                            "EmissiveColor",
                                            NULL};
static const char *const opacity_maps[] = {"opacity",  "opacity_map",      "cutout_map",
                                           "AlphaMap", "TransparentColor", "TransparencyFactor",
                                           NULL};

static const char *const roughness_maps[] = {"specularRoughness", "TEX_roughness_map",
                                             "roughness_map", "specular_roughness_map", NULL};
static const char *const gloss_maps[] = {"glossiness_map", "ShininessExponent", "Shininess", NULL};
static const char *const metalness_maps[] = {
    "metalness", "baseMetalness", "TEX_metallic_map", "metalness_map", "base_metalness_map", NULL};
static const char *const occlusion_maps[] = {"TEX_ao_map", "ao_map", "ambientOcclusionMap", NULL};
static const char *const specular_maps[] = {"specularColor",
                                            "refl_color_map",
                                            "specular_color_map",
                                            "specular_map",
                                            "SpecularColor",
                                            "SpecularFactor",
                                            NULL};

static lmb_text without_prefix(lmb_text name) {
    size_t start = name.length;
    while (start > 0 && name.data[start - 1] != '|') {
        start--;
    }
    return start > 0 ? (lmb_text){name.data + start, name.length - start} : name;
}

static fbx_object *find_map(const fbx_scene *scene, const fbx_object *material,
                            const char *const *names) {
    for (; *names; names++) {
        FBX_EACH_LINK_IN(link, scene, material, FBX_TEXTURE) {
            fbx_object *texture = lmb_fbx_is(without_prefix(link->property), *names)
                                      ? lmb_fbx_image_texture(scene, link->from)
                                      : NULL;
            if (texture) {
                return texture;
            }
        }
    }
    return NULL;
}

fbx_object *lmb_fbx_color_texture(const fbx_scene *scene, const fbx_object *material) {
    return find_map(scene, material, color_maps);
}

/* In the file's own name, and not in its folders. */
static bool mentions_normals(lmb_text path) {
    bool mentions = false;
    for (size_t i = 0; i < path.length; i++) {
        mentions &= path.data[i] != '/' && path.data[i] != '\\';
        mentions |= i + 4 <= path.length && lmb_text_is((lmb_text){path.data + i, 4}, "norm");
    }
    return mentions;
}

/* 3ds Max puts normal maps and height maps in the same place, and only the name tells which. */
static fbx_object *find_normal_map(const fbx_scene *scene, const fbx_object *material) {
    fbx_object *map = find_map(scene, material, normal_maps);
    fbx_object *bump = map ? NULL : find_map(scene, material, bump_maps);
    return bump && mentions_normals(lmb_fbx_texture_path(scene, bump)) ? bump : map;
}

static bool find_numbers(const fbx_scene *scene, const fbx_object *material,
                         const char *const *names, double *numbers, int count) {
    while (*names && !lmb_fbx_numbers(scene, material, *names, numbers, count)) {
        names++;
    }
    return *names != NULL;
}

static float share(double value) {
    return lmb_clamp((float)value, 0, 1);
}

/* A material's own Opacity is surest. Otherwise exporters disagree on whether the colour or the
 * factor says it, and some set both to 1 for a solid material. */
static float read_opacity(const fbx_scene *scene, const fbx_object *material) {
    double color[3] = {1, 1, 1};
    lmb_fbx_numbers(scene, material, "TransparentColor", color, 3);
    const double factor = lmb_fbx_number(scene, material, "TransparencyFactor", 0);
    const double implied = 1 - factor * (color[0] + color[1] + color[2]) / 3;
    const fbx_object own = {.properties = material->properties};
    const float opacity = share(lmb_fbx_number(scene, &own, "Opacity", implied));
    return opacity > 0 ? opacity : 1;
}

static lmb_vec4 read_color(const fbx_scene *scene, const fbx_object *material) {
    double color[3] = {0.8, 0.8, 0.8};
    double factor = 1;
    if (!find_numbers(scene, material, color_names, color, 3)) {
        find_numbers(scene, material, (const char *const[]){"DiffuseColor", "Diffuse", NULL}, color,
                     3);
        factor = lmb_fbx_number(scene, material, "DiffuseFactor", 1);
        factor = factor > 0 ? factor : 1;
    }
    return (lmb_vec4){share(color[0] * factor), share(color[1] * factor), share(color[2] * factor),
                      read_opacity(scene, material)};
}

static void read_finish(const fbx_scene *scene, const fbx_object *object,
                        lmb_source_material *material) {
    double value = 0;
    if (find_numbers(scene, object, roughness_names, &value, 1)) {
        const bool is_gloss =
            lmb_fbx_number(scene, object, "3dsMax|Parameters|roughness_inv", 0) != 0;
        material->roughness = share(is_gloss ? 1 - value : value);
    } else if (lmb_fbx_numbers(scene, object, "3dsMax|main|glossiness", &value, 1)) {
        material->roughness = share(1 - value);
    } else if (find_numbers(scene, object,
                            (const char *const[]){"ShininessExponent", "Shininess", NULL}, &value,
                            1)) {
        material->roughness = lmb_roughness_from_shininess((float)value);
    }
    if (find_numbers(scene, object, metalness_names, &value, 1)) {
        material->metalness = share(value);
    }
}

static bool is_found(const fbx_scene *scene, const fbx_object *texture) {
    return scene->source->textures[texture->index].file.size > 0;
}

static bool read_emission(fbx_scene *scene, const fbx_object *object,
                          lmb_source_material *material) {
    double color[3] = {0, 0, 0};
    double factor = 1;
    for (int i = 0; i < LMB_COUNT_OF(emission_names); i++) {
        if (lmb_fbx_numbers(scene, object, emission_names[i][0], color, 3)) {
            factor = lmb_fbx_number(scene, object, emission_names[i][1], 1);
            break;
        }
    }
    fbx_object *map = find_map(scene, object, emission_maps);
    if (map) {
        if (!lmb_fbx_use_texture(scene, map)) {
            return false;
        }
        material->emission_texture = map->index;
        color[0] = color[1] = color[2] = 1;
    }
    material->emission =
        (lmb_vec3){share(color[0] * factor), share(color[1] * factor), share(color[2] * factor)};
    return true;
}

/* In FBX a texture takes the colour's place. Without its image the colour shows, unless it is the
 * black that some programs leave there. */
bool lmb_fbx_paint_material(fbx_scene *scene, fbx_object *texture, lmb_source_material *material) {
    if (!lmb_fbx_use_texture(scene, texture)) {
        return false;
    }
    lmb_vec4 *color = &material->color;
    material->color_texture = texture->index;
    if (is_found(scene, texture)) {
        color->x = color->y = color->z = 1;
    } else if (color->x + color->y + color->z == 0) {
        color->x = color->y = color->z = 0.6F;
    }
    return true;
}

static bool use_map(fbx_scene *scene, fbx_object *map, int *texture) {
    const bool ok = !map || lmb_fbx_use_texture(scene, map);
    *texture = map ? map->index : *texture;
    return ok;
}

/* Blender, having no better place, puts its roughness map where Phong's shininess goes, and its
 * metalness map where the reflection does. */
static bool read_further_maps(fbx_scene *scene, const fbx_object *object,
                              lmb_source_material *material) {
    static const char *const reflection_maps[] = {"ReflectionFactor", NULL};
    const lmb_text creator = lmb_fbx_child_string(
        scene->file, lmb_fbx_child(scene->file, &scene->file->root, "FBXHeaderExtension"),
        "Creator");
    const bool is_from_blender = creator.length >= 7 && memcmp(creator.data, "Blender", 7) == 0;
    fbx_object *roughness = find_map(scene, object, roughness_maps);
    fbx_object *metalness = find_map(scene, object, metalness_maps);
    material->has_gloss_map =
        roughness ? lmb_fbx_number(scene, object, "3dsMax|Parameters|roughness_inv", 0) != 0
                  : !is_from_blender;
    return use_map(scene, roughness ? roughness : find_map(scene, object, gloss_maps),
                   &material->roughness_texture) &&
           use_map(scene,
                   metalness || !is_from_blender ? metalness
                                                 : find_map(scene, object, reflection_maps),
                   &material->metalness_texture) &&
           use_map(scene, find_map(scene, object, occlusion_maps), &material->occlusion_texture) &&
           use_map(scene, find_map(scene, object, specular_maps), &material->specular_texture) &&
           use_map(scene, find_map(scene, object, opacity_maps), &material->opacity_texture);
}

bool lmb_fbx_use_material(fbx_scene *scene, fbx_object *material) {
    if (material->index >= 0) {
        return true;
    }
    material->index = scene->source->material_count;
    lmb_source_material *added =
        lmb_source_add_material(scene->source, lmb_fbx_name(scene, material->name, ""));
    fbx_object *color_map = lmb_fbx_color_texture(scene, material);
    fbx_object *normal_map = find_normal_map(scene, material);
    if (!added || (normal_map && !lmb_fbx_use_texture(scene, normal_map))) {
        return false;
    }
    added->normal_texture = normal_map ? normal_map->index : -1;
    added->double_sided = true; /* as modelling programs show it; FBX materials cannot say */
    added->color = read_color(scene, material);
    if (color_map && find_map(scene, material, opacity_maps)) {
        added->color.w = 1;
        added->alpha_mode = LMB_ALPHA_CUTOUT;
    } else if (added->color.w < 0.999F) {
        added->alpha_mode = LMB_ALPHA_BLEND;
    }
    read_finish(scene, material, added);
    return (!color_map || lmb_fbx_paint_material(scene, color_map, added)) &&
           read_emission(scene, material, added) && read_further_maps(scene, material, added);
}
