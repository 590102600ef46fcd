/* docs/command-line.md lists the keys. Each item of a list is on a line of its own. */
#include "info_json.h"

#include "base/path.h"
#include "info_graph.h"
#include "limber/events.h"
#include "shown_joints.h"

#include <math.h>

static void add_numbers(lmb_buffer *json, const char *key, const float *numbers, int count) {
    lmb_buffer_format(json, ", \"%s\": %s", key, count > 1 ? "[" : "");
    for (int i = 0; i < count; i++) {
        lmb_buffer_text(json, i > 0 ? ", " : "");
        if (isfinite(numbers[i])) {
            lmb_buffer_float(json, numbers[i]);
        } else {
            lmb_buffer_text(json, "null");
        }
    }
    lmb_buffer_text(json, count > 1 ? "]" : "");
}

static void add_box(lmb_buffer *json, lmb_box box) {
    add_numbers(json, "min", (const float[]){box.min.x, box.min.y, box.min.z}, 3);
    add_numbers(json, "max", (const float[]){box.max.x, box.max.y, box.max.z}, 3);
}

static void begin_list(lmb_buffer *json, const char *key) {
    lmb_buffer_format(json, ",\n  \"%s\": [", key);
}

static void end_list(lmb_buffer *json, int count) {
    lmb_buffer_text(json, count > 0 ? "\n  ]" : "]");
}

static void begin_item(lmb_buffer *json, int index, const char *name) {
    lmb_buffer_format(json, "%s\n    {\"name\": ", index > 0 ? "," : "");
    lmb_buffer_json_string(json, name);
}

static void add_joint_tree(lmb_buffer *json, const lmb_model *model, const shown_joint *shown,
                           int shown_count) {
    begin_list(json, "joint_tree");
    for (int i = 0; i < lmb_model_describe(model).joint_count; i++) {
        const lmb_joint joint = lmb_model_joint(model, i);
        if (joint.kind != LMB_JOINT_HELPER) {
            begin_item(json, shown[i].index, joint.name);
            lmb_buffer_format(json, ", \"parent\": %d, \"bone\": %s}", shown[i].parent,
                              joint.kind == LMB_JOINT_BONE ? "true" : "false");
        }
    }
    end_list(json, shown_count);
}

static void add_meshes(lmb_buffer *json, const lmb_model *model, int count) {
    begin_list(json, "meshes");
    for (int i = 0; i < count; i++) {
        const lmb_mesh mesh = lmb_model_mesh(model, i);
        begin_item(json, i, mesh.name);
        lmb_buffer_format(json, ", \"vertices\": %d, \"triangles\": %d, \"materials\": [",
                          mesh.vertex_count, cli_triangle_count(model, mesh));
        for (int part = 0; part < mesh.part_count; part++) {
            lmb_buffer_format(json, "%s%d", part > 0 ? ", " : "",
                              lmb_model_part(model, mesh.first_part + part).material);
        }
        lmb_buffer_text(json, "]}");
    }
    end_list(json, count);
}

static void add_materials(lmb_buffer *json, const lmb_model *model, int count) {
    static const char *const alpha_modes[] = {"opaque", "cutout", "blend"};
    begin_list(json, "materials");
    for (int i = 0; i < count; i++) {
        const lmb_material material = lmb_model_material(model, i);
        const lmb_vec4 color = material.color;
        begin_item(json, i, material.name);
        add_numbers(json, "color", (const float[]){color.x, color.y, color.z, color.w}, 4);
        lmb_buffer_format(
            json,
            ", \"alpha\": \"%s\", \"color_texture\": %d, \"normal_texture\": %d, "
            "\"emission_texture\": %d, \"metal_rough_texture\": %d, \"occlusion_texture\": %d}",
            alpha_modes[material.alpha_mode], material.color_texture, material.normal_texture,
            material.emission_texture, material.metal_rough_texture, material.occlusion_texture);
    }
    end_list(json, count);
}

/* `info` decodes no image, but describes those that a model would hold as pixels as such. */
static void add_textures(lmb_buffer *json, const cli_character *character, int count) {
    static const char *const formats[] = {"rgba8", "bc1", "bc2", "bc3", "encoded"};
    begin_list(json, "textures");
    for (int i = 0; i < count; i++) {
        lmb_texture texture = lmb_model_texture(character->model, i);
        if (texture.format == LMB_TEXTURE_ENCODED &&
            !lmb_path_has_extension(character->path, ".limber")) {
            texture.format = LMB_TEXTURE_RGBA8;
            texture.size = 4 * (size_t)texture.width * (size_t)texture.height;
        }
        begin_item(json, i, texture.name);
        lmb_buffer_format(
            json,
            ", \"width\": %d, \"height\": %d, \"format\": \"%s\", \"levels\": %d, \"bytes\": %zu}",
            texture.width, texture.height, formats[texture.format], texture.level_count,
            texture.size);
    }
    end_list(json, count);
}

static void add_morphs(lmb_buffer *json, const lmb_model *model, int count) {
    begin_list(json, "morphs");
    for (int i = 0; i < count; i++) {
        const lmb_morph morph = lmb_model_morph(model, i);
        begin_item(json, i, morph.name);
        add_numbers(json, "weight", &morph.rest_weight, 1);
        lmb_buffer_text(json, "}");
    }
    end_list(json, count);
}

static void add_quality(lmb_buffer *json, lmb_clip_quality quality) {
    if (quality.measured) {
        add_numbers(json, "sinks", &quality.sinks, 1);
        add_numbers(json, "floats", &quality.floats, 1);
        add_numbers(json, "slides", &quality.slides, 1);
    }
}

static void add_marks(lmb_buffer *json, const lmb_model *model, const lmb_clip *clip) {
    static const char *const flags[] = {[LMB_LOOPING_UNMARKED] = "null",
                                        [LMB_LOOPING_CYCLE] = "true",
                                        [LMB_LOOPING_ONCE] = "false"};
    lmb_buffer_format(json, ", \"loop\": %s, \"events\": [", flags[lmb_clip_looping(clip)]);
    int count = 0;
    const lmb_event *events = lmb_clip_events(clip, &count);
    for (int i = 0; i < count; i++) {
        lmb_buffer_format(json, "%s{\"name\": ", i > 0 ? ", " : "");
        lmb_buffer_json_string(json, lmb_model_event_name(model, events[i].id));
        add_numbers(json, "time", &events[i].seconds, 1);
        lmb_buffer_text(json, "}");
    }
    lmb_buffer_text(json, "]");
}

static void add_clips(lmb_buffer *json, const cli_character *character, int count) {
    const lmb_model *model = character->model;
    lmb_box *bounds = lmb_allocate(NULL, (size_t)count * sizeof *bounds);
    json->failed |= !lmb_skin_clip_bounds(model, bounds, NULL, NULL);
    begin_list(json, "clips");
    for (int i = 0; i < count && !json->failed; i++) {
        const lmb_clip_info clip = lmb_clip_describe(lmb_model_clip(model, i));
        begin_item(json, i, clip.name);
        add_numbers(json, "seconds", &clip.seconds, 1);
        add_numbers(json, "frame_rate", &clip.frame_rate, 1);
        lmb_buffer_format(json, ", \"bytes\": %zu", clip.size);
        add_numbers(json, "max_error", &clip.max_error, 1);
        add_quality(json, cli_clip_quality(&character->mappings, i));
        add_box(json, bounds[i]);
        add_marks(json, model, lmb_model_clip(model, i));
        lmb_buffer_text(json, "}");
    }
    end_list(json, count);
    lmb_release(bounds);
}

static void add_mappings(lmb_buffer *json, const lmb_buffer *items) {
    begin_list(json, "mappings");
    if (items->size > 0) {
        lmb_buffer_append(json, items->data, items->size);
    }
    end_list(json, items->size > 0);
}

bool cli_print_info_json(const cli_character *character) {
    const lmb_model *model = character->model;
    const lmb_model_info info = lmb_model_describe(model);
    int joint_count = 0;
    shown_joint *shown = cli_shown_joints(model, &joint_count);
    if (!shown) {
        return false;
    }
    lmb_buffer json = {0};
    lmb_buffer_text(&json, "{\n  \"file\": ");
    lmb_buffer_json_string(&json, character->path);
    lmb_buffer_format(&json, ",\n  \"joints\": %d, \"vertices\": %d, \"triangles\": %d",
                      joint_count, info.vertex_count, info.index_count / 3);
    add_box(&json, info.bounds);
    add_joint_tree(&json, model, shown, joint_count);
    add_meshes(&json, model, info.mesh_count);
    add_materials(&json, model, info.material_count);
    add_textures(&json, character, info.texture_count);
    add_morphs(&json, model, info.morph_count);
    add_clips(&json, character, info.clip_count);
    cli_add_graph_json(&json, model);
    add_mappings(&json, &character->mappings.json);
    cli_add_warnings_json(&json, &character->warnings, "\n  ");
    lmb_buffer_text(&json, "\n}\n");
    lmb_release(shown);
    return cli_print_result(&json);
}

bool cli_print_failure_json(const cli_warnings *warnings) {
    lmb_buffer json = {0};
    lmb_buffer_text(&json, "{\n  \"file\": ");
    lmb_buffer_json_string(
        &json, warnings->arguments->file_count > 0 ? warnings->arguments->files[0] : "");
    lmb_buffer_text(&json, ",\n  \"error\": ");
    lmb_buffer_json_string(&json, cli_last_failure());
    cli_add_warnings_json(&json, warnings, "\n  ");
    lmb_buffer_text(&json, "\n}\n");
    return cli_print_result(&json);
}
