#include "formats/obj/mtl.h"

#include "base/maths.h"
#include "base/number.h"
#include "base/path.h"
#include "formats/material.h"
#include "formats/span.h"

#include <string.h>

typedef struct mtl_reader {
    lmb_obj *obj;
    const char *relative_path; /* from the model's folder */
    lmb_scanner scan;
} mtl_reader;

/* A material's statements come in any order, and some outrank others. */
typedef struct mtl_material {
    lmb_source_material *material; /* NULL if no face uses it */
    lmb_obj_material *extras;
    bool has_color, has_emission, has_opacity, has_roughness, has_alpha_map;
    float opacity;
} mtl_material;

typedef struct map_options {
    lmb_vec2 scale, offset;
    bool clamps;
} map_options;

static bool at_number(lmb_scanner *scan) {
    const lmb_text word = lmb_scan_peek(scan);
    double value = 0;
    return lmb_parse_double(word.data, word.data + word.length, &value) == word.data + word.length;
}

/* One to three numbers, of which the third is for solid textures. */
static void scan_option_vector(lmb_scanner *scan, lmb_vec2 *vector) {
    vector->x = lmb_scan_float(scan);
    vector->y = at_number(scan) ? lmb_scan_float(scan) : vector->y;
    if (at_number(scan)) {
        lmb_scan_word(scan);
    }
}

static bool skip_other_option(lmb_scanner *scan) {
    static const char *const options[] = {"-blendu", "-blendv", "-bm",        "-boost",
                                          "-cc",     "-mm",     "-imfchan",   "-texres",
                                          "-type",   "-t",      "-colorspace"};
    for (int i = 0; i < LMB_COUNT_OF(options); i++) {
        if (lmb_scan_accept(scan, options[i])) {
            do {
                lmb_scan_word(scan);
            } while (at_number(scan));
            return true;
        }
    }
    return false;
}

static map_options scan_options(lmb_scanner *scan) {
    map_options options = {.scale = {1, 1}};
    for (;;) {
        const lmb_scanner before = *scan;
        if (lmb_scan_accept(scan, "-s")) {
            scan_option_vector(scan, &options.scale);
        } else if (lmb_scan_accept(scan, "-o")) {
            scan_option_vector(scan, &options.offset);
        } else if (lmb_scan_accept(scan, "-clamp")) {
            options.clamps = lmb_text_is(lmb_scan_word(scan), "on");
        } else if (!skip_other_option(scan)) {
            *scan = before; /* since a file's name may start like a comment */
            return options;
        }
    }
}

static lmb_text without_quotes(lmb_text name) {
    const bool is_quoted =
        name.length >= 2 && name.data[0] == '"' && name.data[name.length - 1] == '"';
    return is_quoted ? (lmb_text){name.data + 1, name.length - 2} : name;
}

/* A source has one set of texture coordinates, which follows the colour map's options. */
static bool read_map(mtl_reader *mtl, const mtl_material *current, int *texture) {
    lmb_reader *reader = mtl->obj->reader;
    const map_options options = scan_options(&mtl->scan);
    const lmb_text name = without_quotes(lmb_scan_rest(&mtl->scan));
    if (name.length == 0) {
        return true;
    }
    const char *written = lmb_arena_string(reader->scratch, name.data, name.length);
    const char *path =
        written ? lmb_path_beside(reader->scratch, mtl->relative_path, written) : NULL;
    if (!path || !lmb_use_texture_file(reader, &mtl->obj->texture_paths[options.clamps],
                                       lmb_text_of(path), texture)) {
        return false;
    }
    if (options.clamps) {
        lmb_source_sampler *sampler = &reader->source->textures[*texture].sampler;
        sampler->wrap_u = sampler->wrap_v = LMB_TEXTURE_CLAMP;
    }
    if (texture == &current->material->color_texture) {
        current->extras->uv_scale = options.scale;
        current->extras->uv_offset = options.offset;
    }
    return true;
}

/* One number stands for a grey. */
static lmb_vec4 scan_color(lmb_scanner *scan) {
    const float red = lmb_scan_float(scan);
    const lmb_vec2 rest =
        lmb_scan_peek(scan).length > 0 ? lmb_scan_vec2(scan) : (lmb_vec2){red, red};
    return lmb_linear_color((lmb_vec3){red, rest.x, rest.y}, 1);
}

static void read_value(lmb_scanner *scan, lmb_text key, mtl_material *current) {
    lmb_source_material *material = current->material;
    if (lmb_text_is(key, "Kd")) {
        material->color = scan_color(scan);
        current->has_color = material->color.x + material->color.y + material->color.z > 0;
    } else if (lmb_text_is(key, "Ke")) {
        const lmb_vec4 color = scan_color(scan);
        material->emission = (lmb_vec3){color.x, color.y, color.z};
        current->has_emission = color.x + color.y + color.z > 0;
    } else if (lmb_text_is(key, "d")) {
        lmb_scan_accept(scan, "-halo");
        current->opacity = lmb_scan_float(scan);
        current->has_opacity = true;
    } else if (lmb_text_is(key, "Tr") && !current->has_opacity) {
        current->opacity = 1 - lmb_scan_float(scan);
    } else if (lmb_text_is(key, "Ns") && !current->has_roughness) {
        material->roughness = lmb_roughness_from_shininess(lmb_scan_float(scan));
    } else if (lmb_text_is(key, "Pr")) {
        material->roughness = lmb_clamp(lmb_scan_float(scan), 0, 1);
        current->has_roughness = true;
    } else if (lmb_text_is(key, "Pm")) {
        material->metalness = lmb_clamp(lmb_scan_float(scan), 0, 1);
    }
}

static bool read_property(mtl_reader *mtl, lmb_text key, mtl_material *current) {
    lmb_source_material *material = current->material;
    if (lmb_text_is(key, "map_Kd")) {
        return read_map(mtl, current, &material->color_texture);
    }
    if (lmb_text_is(key, "map_Ke")) {
        return read_map(mtl, current, &material->emission_texture);
    }
    if (lmb_text_is(key, "map_d")) {
        current->has_alpha_map = true;
        return read_map(mtl, current, &material->opacity_texture);
    }
    if (lmb_text_is(key, "map_Ks")) {
        return read_map(mtl, current, &material->specular_texture);
    }
    if (lmb_text_is(key, "map_Pr")) {
        return read_map(mtl, current, &material->roughness_texture);
    }
    if (lmb_text_is(key, "map_Pm")) {
        return read_map(mtl, current, &material->metalness_texture);
    }
    const bool is_bump = lmb_text_is(key, "map_Bump") || lmb_text_is(key, "bump");
    if (lmb_text_is(key, "norm") || lmb_text_is(key, "map_Kn") ||
        (is_bump && material->normal_texture < 0)) {
        return read_map(mtl, current, &material->normal_texture);
    }
    read_value(&mtl->scan, key, current);
    return true;
}

static bool has_file(const lmb_source *source, int texture) {
    return texture >= 0 && source->textures[texture].file.data;
}

/* Exporters write black, or nothing, beside a map. */
static void finish_material(const lmb_source *source, const mtl_material *current) {
    lmb_source_material *material = current->material;
    if (!material) {
        return;
    }
    if (!current->has_color && material->color_texture >= 0) {
        const float grey = has_file(source, material->color_texture) ? 1 : 0.6F;
        material->color = (lmb_vec4){grey, grey, grey, 1};
    }
    if (!current->has_emission && material->emission_texture >= 0) {
        material->emission = (lmb_vec3){1, 1, 1};
    }
    lmb_set_opacity(material, current->opacity, current->has_alpha_map);
}

static mtl_material start_material(lmb_obj *obj, lmb_text name) {
    const int index = lmb_table_find(&obj->material_names, name.data, name.length);
    if (index < 0 || obj->materials[index].is_defined) {
        return (mtl_material){0};
    }
    obj->materials[index].is_defined = true;
    return (mtl_material){.material = &obj->reader->source->materials[index],
                          .extras = &obj->materials[index]};
}

/* A line with a fault is passed over, and the first is reported. */
static bool read_materials(mtl_reader *mtl) {
    const lmb_source *source = mtl->obj->reader->source;
    lmb_error fault = {0};
    mtl->scan.error = &fault;
    mtl_material current = {0};
    do {
        const lmb_text key = lmb_scan_word(&mtl->scan);
        if (lmb_text_is(key, "newmtl")) {
            finish_material(source, &current);
            current = start_material(mtl->obj, lmb_scan_rest(&mtl->scan));
        } else if (current.material) {
            const lmb_source_material before = *current.material;
            const mtl_material stated_before = current;
            if (!read_property(mtl, key, &current)) {
                return false;
            }
            if (mtl->scan.failed) {
                current = stated_before;
                *current.material = before;
            }
        }
        mtl->scan.error = fault.code == LMB_OK ? &fault : NULL;
        mtl->scan.failed = false;
    } while (lmb_scan_next_line(&mtl->scan));
    finish_material(source, &current);
    if (fault.code != LMB_OK) {
        lmb_source_warn(source, "material-unreadable", "%s", fault.message);
    }
    return true;
}

static bool try_file(lmb_obj *obj, const char *path, bool *found) {
    mtl_reader mtl = {.obj = obj, .relative_path = path};
    lmb_bytes bytes;
    const lmb_lookup lookup = path ? lmb_open_beside(obj->reader, path, &bytes) : LMB_LOOKUP_FAILED;
    if (lookup != LMB_LOOKUP_FOUND) {
        return lookup == LMB_LOOKUP_MISSING;
    }
    *found = true;
    return lmb_scan_start(&mtl.scan, LMB_OBJ_SYNTAX, path, bytes, obj->reader->scratch) &&
           read_materials(&mtl);
}

/* For a pair of files that has been renamed. */
static bool try_model_name(lmb_obj *obj, bool *found) {
    const char *path =
        lmb_path_with_extension(obj->reader->scratch, obj->reader->source->path, ".mtl");
    return path && try_file(obj, lmb_path_name(path), found);
}

/* Spaces may be part of one name, or part several. */
bool lmb_obj_read_library(lmb_obj *obj, const char *names, bool *found) {
    lmb_arena *scratch = obj->reader->scratch;
    const lmb_text whole = without_quotes(lmb_text_of(names));
    const char *path = lmb_arena_string(scratch, whole.data, whole.length);
    if (!try_file(obj, path, found) || (!*found && !try_file(obj, lmb_path_name(path), found))) {
        return false;
    }
    const bool is_one_name = *found;
    for (const char *at = names; *at && !is_one_name; at += strspn(at, " \t")) {
        const size_t length = strcspn(at, " \t");
        if (!try_file(obj, lmb_arena_string(scratch, at, length), found)) {
            return false;
        }
        at += length;
    }
    return *found || try_model_name(obj, found);
}
