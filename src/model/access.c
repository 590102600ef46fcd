/* The public view of a model's sections. */
#include "model/model.h"

#include "base/text.h"

#include <string.h>

#define COUNT(model, section) ((model) ? (model)->sections.counts.section : 0)
#define HAS(model, section, index) ((index) >= 0 && (index) < COUNT(model, section))
#define ARRAY_OR_NULL(model, section) (COUNT(model, section) > 0 ? (model)->sections.section : NULL)

static const char *name_at(const lmb_model *model, uint32_t offset) {
    return model->sections.strings + offset;
}

lmb_model_info lmb_model_describe(const lmb_model *model) {
    if (!model) {
        return (lmb_model_info){0};
    }
    const lmb_sections *sections = &model->sections;
    return (lmb_model_info){.joint_count = sections->counts.joints,
                            .bind_count = sections->counts.bind_joints,
                            .morph_count = sections->counts.morph_names,
                            .clip_count = sections->counts.clips,
                            .mesh_count = sections->counts.meshes,
                            .part_count = sections->counts.parts,
                            .material_count = sections->counts.materials,
                            .texture_count = sections->counts.textures,
                            .vertex_count = (int)model->facts.vertex_count,
                            .index_count = sections->counts.indices,
                            .has_tangents = sections->counts.tangents > 0,
                            .bounds = model->facts.bounds,
                            .has_graph = sections->counts.graph > 0,
                            .has_springs = sections->counts.springs > 0};
}

lmb_joint lmb_model_joint(const lmb_model *model, int index) {
    if (!HAS(model, joints, index)) {
        return (lmb_joint){0};
    }
    const lmb_joint_record record = model->sections.joints[index];
    return (lmb_joint){name_at(model, record.name), model->sections.parents[index], record.kind,
                       lmb_read_joint(model->sections.rest, index)};
}

int lmb_model_find_joint(const lmb_model *model, const char *name) {
    int loose_match = -1;
    for (int i = 0; name && i < COUNT(model, joints); i++) {
        const char *own = name_at(model, model->sections.joints[i].name);
        if (strcmp(own, name) == 0) {
            return i;
        }
        if (loose_match < 0 && strcmp(lmb_bare_joint_name(own), lmb_bare_joint_name(name)) == 0) {
            loose_match = i;
        }
    }
    return loose_match;
}

lmb_bind lmb_model_bind(const lmb_model *model, int index) {
    if (!HAS(model, bind_joints, index)) {
        return (lmb_bind){0};
    }
    return (lmb_bind){(int)model->sections.bind_joints[index],
                      model->sections.inverse_binds[index]};
}

lmb_morph lmb_model_morph(const lmb_model *model, int index) {
    if (!HAS(model, morph_names, index)) {
        return (lmb_morph){0};
    }
    const int row = lmb_channel_row(&model->skeleton, LMB_CHANNEL_MORPH_WEIGHT, index);
    return (lmb_morph){name_at(model, model->sections.morph_names[index]),
                       model->sections.rest[row].lanes[index % LMB_ROW_LANES]};
}

int lmb_model_find_morph(const lmb_model *model, const char *name) {
    for (int i = 0; name && i < COUNT(model, morph_names); i++) {
        if (strcmp(name_at(model, model->sections.morph_names[i]), name) == 0) {
            return i;
        }
    }
    return -1;
}

const lmb_clip *lmb_model_clip(const lmb_model *model, int index) {
    return HAS(model, clips, index) ? &model->clips[index] : NULL;
}

const lmb_clip *lmb_model_find_clip(const lmb_model *model, const char *name) {
    for (int i = COUNT(model, clips) - 1; name && i >= 0; i--) {
        if (strcmp(model->clips[i].name, name) == 0) {
            return &model->clips[i];
        }
    }
    return NULL;
}

lmb_mesh lmb_model_mesh(const lmb_model *model, int index) {
    if (!HAS(model, meshes, index)) {
        return (lmb_mesh){0};
    }
    const lmb_mesh_record record = model->sections.meshes[index];
    return (lmb_mesh){name_at(model, record.name), (int)record.first_vertex,
                      (int)record.vertex_count, (int)record.first_part, (int)record.part_count};
}

lmb_part lmb_model_part(const lmb_model *model, int index) {
    if (!HAS(model, parts, index)) {
        return (lmb_part){0};
    }
    const lmb_part_record record = model->sections.parts[index];
    return (lmb_part){(int)record.material, (int)record.first_index, (int)record.index_count};
}

lmb_material lmb_model_material(const lmb_model *model, int index) {
    if (!HAS(model, materials, index)) {
        return (lmb_material){0};
    }
    const lmb_material_record *record = &model->sections.materials[index];
    const lmb_pbr_record pbr =
        HAS(model, pbr, index) ? model->sections.pbr[index] : lmb_plain_pbr(record);
    return (lmb_material){.name = name_at(model, record->name),
                          .color = record->color,
                          .emission = record->emission,
                          .roughness = record->roughness,
                          .metalness = record->metalness,
                          .alpha_mode = record->alpha_mode,
                          .alpha_cutoff = record->alpha_cutoff,
                          .double_sided = record->double_sided != 0,
                          .color_texture = record->color_texture,
                          .normal_texture = record->normal_texture,
                          .emission_texture = record->emission_texture,
                          .metal_rough_texture = pbr.metal_rough_texture,
                          .occlusion_texture = pbr.occlusion_texture,
                          .roughness_factor = pbr.roughness_factor,
                          .metalness_factor = pbr.metalness_factor,
                          .normal_scale = pbr.normal_scale,
                          .occlusion_strength = pbr.occlusion_strength,
                          .unlit = pbr.is_unlit != 0};
}

lmb_texture lmb_model_texture(const lmb_model *model, int index) {
    if (!HAS(model, textures, index)) {
        return (lmb_texture){0};
    }
    const lmb_texture_record *record = &model->sections.textures[index];
    return (lmb_texture){.name = name_at(model, record->name),
                         .format = record->format,
                         .width = (int)record->width,
                         .height = (int)record->height,
                         .level_count = (int)record->level_count,
                         .wrap_u = record->wrap_u,
                         .wrap_v = record->wrap_v,
                         .pixelated = record->pixelated != 0,
                         .pixels = model->sections.pixels + record->offset,
                         .size = record->size};
}

const uint32_t *lmb_model_indices(const lmb_model *model) {
    return ARRAY_OR_NULL(model, indices);
}

const lmb_vec2 *lmb_model_uvs(const lmb_model *model) {
    return ARRAY_OR_NULL(model, uvs);
}

const lmb_vec4 *lmb_model_colors(const lmb_model *model) {
    return ARRAY_OR_NULL(model, colors);
}

const float *lmb_model_dual_quaternion_shares(const lmb_model *model) {
    return (const float *)ARRAY_OR_NULL(model, dual_quaternion_shares);
}

int lmb_model_influences(const lmb_model *model, int vertex, lmb_influence *influences,
                         int capacity) {
    if (!model || vertex < 0 || (uint32_t)vertex >= model->facts.vertex_count) {
        return 0;
    }
    const lmb_sections *sections = &model->sections;
    const uint32_t *starts = &sections->block_starts[vertex / LMB_ROW_LANES];
    const int room = influences && capacity > 0 ? capacity : 0;
    int count = 0;
    for (uint32_t i = starts[0]; i < starts[1]; i++) {
        const float weight = sections->weights[i].lanes[vertex % LMB_ROW_LANES];
        if (!(weight > 0)) {
            continue;
        }
        int at = count < room ? count : room;
        for (; at > 0 && influences[at - 1].weight < weight; at--) {
            if (at < room) {
                influences[at] = influences[at - 1];
            }
        }
        if (at < room) {
            influences[at] = (lmb_influence){(int)sections->block_binds[i], weight};
        }
        count++;
    }
    return count;
}
