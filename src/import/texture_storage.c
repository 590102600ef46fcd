#include "import/texture_storage.h"

#include "base/progress.h"
#include "base/table.h"
#include "cook/cook.h"
#include "formats/image/compress.h"
#include "formats/image/image.h"
#include "formats/image/maps.h"
#include "formats/limber/limber.h"
#include "model/model.h"

/* Of 255: a peak signal-to-noise ratio of 26 dB. */
static const float VISIBLE_RMS_ERROR = 12.8F;

enum {
    SMALL_PIXEL_BYTES = 64 << 10 /* are not worth a note */
};

typedef struct texture_use {
    bool is_drawn;
    int first; /* of the textures that share its image, which does the work for all */
    lmb_texel_meaning meaning; /* in the first: what they all need */
} texture_use;

typedef struct storing {
    lmb_source source; /* a view */
    texture_use *uses; /* for each texture */
} storing;

/* Release the view even if this fails. Grey maps are left only if they have not been decoded. */
static bool begin(storing *work, const lmb_source *given) {
    *work = (storing){.source = lmb_source_view(given)};
    lmb_source *source = &work->source;
    if (!lmb_source_unshare_materials(source) || !lmb_describe_packed_maps(source)) {
        return false;
    }
    work->uses = LMB_NEW(&source->arena, texture_use, source->texture_count);
    lmb_table known = {.arena = &source->arena};
    bool begun = work->uses != NULL;
    for (int i = 0; begun && i < source->texture_count; i++) {
        const void *const *pixels = &source->textures[i].image.pixels;
        work->uses[i].first = *pixels ? lmb_table_add(&known, pixels, sizeof *pixels, i) : i;
        begun = work->uses[i].first >= 0;
    }
    return begun;
}

static void use_texture(const storing *work, int texture, lmb_texel_meaning meaning) {
    if (texture >= 0) {
        lmb_texel_meaning *all = &work->uses[work->uses[texture].first].meaning;
        all->is_srgb |= meaning.is_srgb;
        all->is_normal |= meaning.is_normal;
        all->has_alpha |= meaning.has_alpha;
        work->uses[texture].is_drawn = true;
    }
}

static void use_material(const storing *work, int index) {
    const lmb_source_material *material = &work->source.materials[index];
    use_texture(work, material->color_texture,
                (lmb_texel_meaning){.is_srgb = true,
                                    .has_alpha = material->alpha_mode != LMB_ALPHA_OPAQUE});
    use_texture(work, material->emission_texture, (lmb_texel_meaning){.is_srgb = true});
    use_texture(work, material->normal_texture, (lmb_texel_meaning){.is_normal = true});
    use_texture(work, material->metal_rough_texture, (lmb_texel_meaning){0});
    use_texture(work, material->occlusion_texture, (lmb_texel_meaning){0});
}

static bool compress(lmb_source *source, lmb_source_texture *texture, lmb_texel_meaning meaning) {
    float rms_error = 0;
    meaning.is_normal = meaning.is_normal && !meaning.is_srgb;
    if (!lmb_compress_image(&source->arena, &texture->image, meaning, &rms_error)) {
        return false;
    }
    if (rms_error > VISIBLE_RMS_ERROR) {
        lmb_source_warn(source, "texture-approximated",
                        "texture \"%s\" loses much to block compression: its colours are off by "
                        "%.0f of 255; --textures encoded loses nothing",
                        texture->name, (double)rms_error);
    }
    return true;
}

static bool encode(lmb_source *source, lmb_source_texture *texture) {
    lmb_bytes file = texture->file;
    if (lmb_is_rare_image(lmb_image_kind_of(file)) &&
        !lmb_encode_png(&source->arena, &texture->image, &file)) {
        return false;
    }
    texture->image = (lmb_source_image){
        LMB_TEXTURE_ENCODED, texture->image.width, texture->image.height, 1, file.data, file.size};
    return true;
}

/* Blocks from a DDS file are small already, and stay as they are. */
static bool store_image(storing *work, int index, lmb_texture_storage storage) {
    lmb_source_texture *texture = &work->source.textures[index];
    if (!texture->image.pixels || texture->image.format != LMB_TEXTURE_RGBA8) {
        return true;
    }
    if (storage != LMB_STORE_BC && storage != LMB_STORE_ENCODED) {
        return true;
    }
    return lmb_begin_item(&work->source.arena, "compressing", texture->name, index,
                          work->source.texture_count) &&
           (storage == LMB_STORE_BC ? compress(&work->source, texture, work->uses[index].meaning)
                                    : encode(&work->source, texture));
}

static bool store_images(storing *work, lmb_texture_storage storage) {
    lmb_source_texture *textures = work->source.textures;
    for (int i = 0; i < work->source.texture_count; i++) {
        const int first = work->uses[i].first;
        if (work->uses[i].is_drawn) {
            if (!store_image(work, first, storage)) {
                return false;
            }
            textures[i].image = textures[first].image;
        }
    }
    /* The cook leaves out a texture with no pixels. */
    for (int i = 0; i < work->source.texture_count; i++) {
        if (!work->uses[i].is_drawn || storage == LMB_STORE_NONE) {
            textures[i].image = (lmb_source_image){0};
        }
    }
    return true;
}

lmb_model *lmb_cook_with_textures(const lmb_source *source, float tolerance,
                                  lmb_texture_storage storage) {
    storing work;
    const bool begun = begin(&work, source);
    for (int mesh = 0; begun && mesh < source->mesh_count; mesh++) {
        for (int part = 0; part < source->meshes[mesh].part_count; part++) {
            use_material(&work, source->meshes[mesh].parts[part].material);
        }
    }
    lmb_model *model =
        begun && store_images(&work, storage) ? lmb_cook(&work.source, tolerance) : NULL;
    lmb_source_release(&work.source);
    return model;
}

bool lmb_has_texture_storage(const lmb_model *model, lmb_texture_storage storage) {
    bool has = true;
    for (int i = 0; storage != LMB_STORE_DEFAULT && i < model->sections.counts.textures; i++) {
        const lmb_texture_format format = lmb_model_texture(model, i).format;
        has &= format == LMB_TEXTURE_RGBA8     ? storage == LMB_STORE_RAW
               : format == LMB_TEXTURE_ENCODED ? storage == LMB_STORE_ENCODED
                                               : storage != LMB_STORE_NONE;
    }
    return has;
}

static lmb_model *recook(const lmb_model *model, const lmb_source *materials,
                         lmb_texture_storage storage) {
    storing work;
    const bool begun = begin(&work, materials);
    for (int part = 0; begun && part < model->sections.counts.parts; part++) {
        use_material(&work, lmb_model_part(model, part).material);
    }
    lmb_model *changed =
        begun && store_images(&work, storage) ? lmb_recook_materials(model, &work.source) : NULL;
    lmb_source_release(&work.source);
    return changed;
}

lmb_model *lmb_change_texture_storage(const lmb_model *model, lmb_texture_storage storage,
                                      const lmb_source *like) {
    lmb_source materials = lmb_source_like(like, like->path);
    lmb_warn_of_unknown_chunks(&materials, model);
    lmb_model *changed = lmb_uncook_materials(&materials, model, model->bytes) &&
                                 lmb_source_decode_textures(&materials)
                             ? recook(model, &materials, storage)
                             : NULL;
    lmb_source_release(&materials);
    return changed;
}

void lmb_note_large_textures(const lmb_source *source, const lmb_model *model) {
    const size_t pixels = (size_t)model->sections.counts.pixels;
    const bool is_raw = !lmb_has_texture_storage(model, LMB_STORE_ENCODED) &&
                        lmb_has_texture_storage(model, LMB_STORE_RAW);
    if (is_raw && pixels > SMALL_PIXEL_BYTES && 2 * pixels > model->size) {
        lmb_source_warn(source, "textures-large",
                        "raw textures are %.1f of the %.1f MB written; --textures bc, encoded or "
                        "none makes it smaller",
                        (double)pixels / 1e6, (double)model->size / 1e6);
    }
}
