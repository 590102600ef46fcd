#include "formats/limber/limber.h"

#include "formats/limber/clips.h"
#include "formats/limber/meshes.h"
#include "formats/limber/names.h"
#include "model/chunks.h"
#include "model/model.h"
#include "source/body/body.h"

static bool uncook_skeleton(lmb_source *source, const lmb_model *model) {
    const lmb_model_info info = lmb_model_describe(model);
    for (int i = 0; i < info.joint_count; i++) {
        const lmb_joint cooked = lmb_model_joint(model, i);
        lmb_source_joint *joint =
            lmb_source_add_joint(source, lmb_uncook_name(source, cooked.name));
        if (!joint) {
            return false;
        }
        joint->parent = cooked.parent;
        joint->kind = cooked.kind;
        joint->rest = cooked.rest;
    }
    for (int i = 0; i < info.morph_count; i++) {
        const lmb_morph cooked = lmb_model_morph(model, i);
        lmb_source_morph *morph =
            lmb_source_add_morph(source, lmb_uncook_name(source, cooked.name));
        if (!morph) {
            return false;
        }
        morph->rest_weight = cooked.rest_weight;
    }
    if (model->sections.counts.body > 0) {
        lmb_declare_body(source, model->sections.body, model->sections.joint_frames);
    }
    return true;
}

static bool uncook_springs(lmb_source *source, const lmb_sections *sections) {
    lmb_spring_record *springs = lmb_arena_copy(&source->arena, sections->springs,
                                                (size_t)sections->counts.springs, sizeof *springs);
    lmb_collider_record *colliders = lmb_arena_copy(
        &source->arena, sections->colliders, (size_t)sections->counts.colliders, sizeof *colliders);
    if (!springs || !colliders) {
        return false;
    }
    for (int i = 0; i < source->joint_count; i++) {
        source->joints[i].label = i + 1;
    }
    for (int i = 0; i < sections->counts.springs; i++) {
        springs[i].joint++;
        springs[i].tail++;
        springs[i].centre++;
    }
    for (int i = 0; i < sections->counts.colliders; i++) {
        colliders[i].joint++;
    }
    source->springs = (lmb_spring_records){springs, colliders, sections->counts.springs,
                                           sections->counts.colliders};
    return true;
}

bool lmb_uncook_materials(lmb_source *source, const lmb_model *model, const uint8_t *bytes) {
    const lmb_model_info info = lmb_model_describe(model);
    for (int i = 0; i < info.material_count; i++) {
        lmb_material cooked = lmb_model_material(model, i);
        cooked.name = lmb_uncook_name(source, cooked.name);
        lmb_source_material *material = lmb_source_add_material(source, cooked.name);
        if (!material) {
            return false;
        }
        material->color = cooked.color;
        material->emission = cooked.emission;
        material->roughness = cooked.roughness_factor;
        material->metalness = cooked.metalness_factor;
        material->alpha_mode = cooked.alpha_mode;
        material->alpha_cutoff = cooked.alpha_cutoff;
        material->double_sided = cooked.double_sided;
        material->color_texture = cooked.color_texture;
        material->normal_texture = cooked.normal_texture;
        material->emission_texture = cooked.emission_texture;
        material->metal_rough_texture = cooked.metal_rough_texture;
        material->occlusion_texture = cooked.occlusion_texture;
        material->normal_scale = cooked.normal_scale;
        material->occlusion_strength = cooked.occlusion_strength;
        material->is_unlit = cooked.unlit;
    }
    for (int i = 0; i < info.texture_count; i++) {
        lmb_texture cooked = lmb_model_texture(model, i);
        cooked.name = lmb_uncook_name(source, cooked.name);
        cooked.pixels = bytes + ((const uint8_t *)cooked.pixels - model->bytes);
        lmb_source_texture *texture = lmb_source_add_texture(source, cooked.name);
        if (!texture) {
            return false;
        }
        if (cooked.format == LMB_TEXTURE_ENCODED) {
            texture->file = (lmb_bytes){cooked.pixels, cooked.size};
        } else {
            texture->image = (lmb_source_image){cooked.format,      cooked.width,  cooked.height,
                                                cooked.level_count, cooked.pixels, cooked.size};
        }
        texture->sampler = (lmb_source_sampler){cooked.wrap_u, cooked.wrap_v, cooked.pixelated};
    }
    return true;
}

void lmb_warn_of_unknown_chunks(const lmb_source *source, const lmb_model *model) {
    const lmb_header *header = (const lmb_header *)model->bytes;
    for (uint32_t i = 0; header->preamble.version > 1 && i < header->chunk_count; i++) {
        if (!lmb_chunk_is_known(&header->chunks[i])) {
            lmb_source_warn(source, "feature-not-read",
                            "the chunk \"%.4s\" is left out, since only a newer limber reads it",
                            header->chunks[i].tag);
        }
    }
}

bool lmb_read_limber(lmb_reader *reader) {
    lmb_source *source = reader->source;
    lmb_model *model = lmb_model_open_copy(reader->bytes.data, reader->bytes.size, source->path,
                                           source->arena.allocator, source->arena.error);
    if (!model) {
        return false;
    }
    lmb_warn_of_unknown_chunks(source, model);
    const bool is_noted =
        model->sections.counts.graph == 0 || reader->clips_only ||
        lmb_source_omit(source, "graph-dropped",
                        "its graph was cooked for the file as it is, so it is left out; --graph "
                        "adds one again");
    source->is_unitless = model->facts.is_unitless;
    const bool was_read = is_noted && uncook_skeleton(source, model) &&
                          uncook_springs(source, &model->sections) &&
                          lmb_uncook_materials(source, model, reader->bytes.data) &&
                          lmb_uncook_meshes(source, model, reader->scratch) &&
                          lmb_uncook_clips(source, model, reader->scratch);
    lmb_model_destroy(model);
    return was_read;
}
