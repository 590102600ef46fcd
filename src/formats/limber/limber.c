#include "formats/limber/limber.h"

#include "base/text.h"
#include "model/model.h"

char *lmb_uncook_name(lmb_source *source, const char *name) {
    /* Any number of records can point at one long name. */
    enum {
        LONGEST = 1024
    };
    size_t length = 0;
    while (length < LONGEST && name[length]) {
        length++;
    }
    /* Half a character would make the whole name pass for Windows-1252. */
    while (length > 0 && ((uint8_t)name[length] & 0xC0) == 0x80) {
        length--;
    }
    return lmb_decode_name(&source->arena, name, length);
}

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
    return true;
}

/* The pixels stay where they are in the file, which outlives the source. */
static bool uncook_materials(const lmb_reader *reader, const lmb_model *model) {
    lmb_source *source = reader->source;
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
        material->roughness = cooked.roughness;
        material->metalness = cooked.metalness;
        material->alpha_mode = cooked.alpha_mode;
        material->alpha_cutoff = cooked.alpha_cutoff;
        material->double_sided = cooked.double_sided;
        material->color_texture = cooked.color_texture;
        material->normal_texture = cooked.normal_texture;
        material->emission_texture = cooked.emission_texture;
    }
    for (int i = 0; i < info.texture_count; i++) {
        lmb_texture cooked = lmb_model_texture(model, i);
        cooked.name = lmb_uncook_name(source, cooked.name);
        cooked.pixels = reader->bytes.data + ((const uint8_t *)cooked.pixels - model->bytes);
        lmb_source_texture *texture = lmb_source_add_texture(source, cooked.name);
        if (!texture) {
            return false;
        }
        texture->image = (lmb_source_image){cooked.format,      cooked.width,  cooked.height,
                                            cooked.level_count, cooked.pixels, cooked.size};
        texture->sampler = (lmb_source_sampler){cooked.wrap_u, cooked.wrap_v, cooked.pixelated};
    }
    return true;
}

bool lmb_read_limber(lmb_reader *reader) {
    lmb_source *source = reader->source;
    lmb_model *model = lmb_model_open_copy(reader->bytes.data, reader->bytes.size, source->path,
                                           source->arena.allocator, source->arena.error);
    if (!model) {
        return false;
    }
    source->is_unitless = model->facts.is_unitless;
    const bool was_read = uncook_skeleton(source, model) && uncook_materials(reader, model) &&
                          lmb_uncook_meshes(source, model, reader->scratch) &&
                          lmb_uncook_clips(source, model, reader->scratch);
    lmb_model_destroy(model);
    return was_read;
}
