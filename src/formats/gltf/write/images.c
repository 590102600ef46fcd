#include "formats/gltf/write/images.h"

#include "formats/gltf/write/prune.h"
#include "formats/image/image.h"

#include <string.h>

/* How glTF holds each kind of image that it can. */
static const struct {
    const char *media_type, *extension;
} KINDS[LMB_IMAGE_KIND_COUNT] = {[LMB_IMAGE_PNG] = {"image/png", NULL},
                                 [LMB_IMAGE_JPEG] = {"image/jpeg", NULL},
                                 [LMB_IMAGE_WEBP] = {"image/webp", "EXT_texture_webp"},
                                 [LMB_IMAGE_KTX2] = {"image/ktx2", "KHR_texture_basisu"},
                                 [LMB_IMAGE_AVIF] = {"image/avif", "EXT_texture_avif"}};

static bool embed(glb_output *output, lmb_dom *image, lmb_bytes file, const char *media_type) {
    const int view = lmb_glb_view(output, file, GLB_USE_IMAGE);
    lmb_dom_remove(image, "uri");
    lmb_dom_put_string(image, "mimeType", media_type);
    lmb_dom_put_number(image, "bufferView", view);
    return view >= 0;
}

static int wrap_code(lmb_texture_wrap wrap) {
    return wrap == LMB_TEXTURE_CLAMP    ? GLTF_CLAMP_TO_EDGE
           : wrap == LMB_TEXTURE_MIRROR ? GLTF_MIRRORED_REPEAT
                                        : GLTF_REPEAT;
}

static int write_sampler(glb_output *output, lmb_source_sampler sampler) {
    lmb_dom *json = lmb_glb_add(output, GLB_SAMPLERS, NULL);
    lmb_dom_put_number(json, "magFilter", sampler.pixelated ? GLTF_NEAREST : GLTF_LINEAR);
    lmb_dom_put_number(json, "minFilter", GLTF_LINEAR_MIPMAP_LINEAR);
    lmb_dom_put_number(json, "wrapS", wrap_code(sampler.wrap_u));
    lmb_dom_put_number(json, "wrapT", wrap_code(sampler.wrap_v));
    return lmb_glb_count(output, GLB_SAMPLERS) - 1;
}

bool lmb_glb_write_texture(glb_output *output, const lmb_source_texture *texture, int *index) {
    lmb_bytes file = texture->file;
    *index = -1;
    if (!KINDS[lmb_image_kind_of(file)].media_type && texture->image.pixels &&
        !lmb_encode_png(output->arena, &texture->image, &file)) {
        return false;
    }
    const lmb_image_kind kind = lmb_image_kind_of(file);
    if (!KINDS[kind].media_type) {
        return true;
    }
    *index = lmb_glb_count(output, GLB_TEXTURES);
    lmb_dom *json = lmb_glb_add(output, GLB_TEXTURES, NULL);
    lmb_dom_put_number(json, "sampler", write_sampler(output, texture->sampler));
    lmb_dom_put_number(
        KINDS[kind].extension ? lmb_glb_extend(output, json, KINDS[kind].extension, true) : json,
        "source", lmb_glb_count(output, GLB_IMAGES));
    return embed(output, lmb_glb_add(output, GLB_IMAGES, texture->name), file,
                 KINDS[kind].media_type);
}

/* ---- The original's images ---- */

static bool lists_dds(const glb_output *output) {
    const lmb_dom *used = lmb_dom_member(output->root, "extensionsUsed");
    bool found = false;
    for (int i = 0; i < lmb_dom_count(used); i++) {
        found |= strcmp(lmb_dom_string(used->items[i]), "MSFT_texture_dds") == 0;
    }
    return found;
}

/* The search for a missing PNG may have found a TGA of that name, which becomes a PNG again. */
static bool embed_original(glb_output *output, lmb_dom *json, const gltf_image *image) {
    const lmb_image_kind kind = lmb_image_kind_of(image->file);
    if (KINDS[kind].media_type) {
        return embed(output, json, image->file, KINDS[kind].media_type);
    }
    if (kind == LMB_IMAGE_DDS && lists_dds(output)) {
        return embed(output, json, image->file, "image/vnd-ms.dds");
    }
    lmb_image_job job = {.file = image->file,
                         .arena = output->arena,
                         .most_bytes = lmb_most_pixel_bytes(image->file.size)};
    lmb_bytes png;
    if (!lmb_decode_image(&job)) {
        return false;
    }
    if (!job.fault) {
        return lmb_encode_png(output->arena, &job.image, &png) &&
               embed(output, json, png, "image/png");
    }
    const char *stated = lmb_dom_string(lmb_dom_member(json, "mimeType"));
    lmb_source_warn(output->source, "texture-unreadable",
                    "image \"%s\" %s, and is written as it is", image->name, job.fault);
    return embed(output, json, image->file, *stated ? stated : "application/octet-stream");
}

typedef uint8_t texel[4];

static void set_stand_in(const glb_output *output, const lmb_dom *info, const texel color,
                         texel *stand_ins) {
    const lmb_dom *texture =
        lmb_glb_item(output, GLB_TEXTURES, lmb_dom_whole(lmb_dom_member(info, "index")));
    const int image = lmb_dom_whole(lmb_dom_member(texture, "source"));
    if (lmb_glb_item(output, GLB_IMAGES, image)) {
        memcpy(stand_ins[image], color, sizeof(texel));
    }
}

/* For each image, the colour that does nothing where it is used, or NULL. */
static texel *choose_stand_ins(const glb_output *output) {
    const size_t count = (size_t)lmb_glb_count(output, GLB_IMAGES);
    texel *stand_ins = LMB_NEW(output->arena, texel, count);
    if (!stand_ins) {
        return NULL;
    }
    memset(stand_ins, UINT8_MAX, count * sizeof(texel));
    for (int i = 0; i < lmb_glb_count(output, GLB_MATERIALS); i++) {
        const lmb_dom *material = lmb_glb_item(output, GLB_MATERIALS, i);
        set_stand_in(output, lmb_dom_member(material, "emissiveTexture"), (texel){0, 0, 0, 255},
                     stand_ins);
        set_stand_in(output, lmb_dom_member(material, "normalTexture"), (texel){128, 128, 255, 255},
                     stand_ins);
    }
    return stand_ins;
}

/* Many loaders refuse a file whose image they cannot open, so one texel keeps its place and name.
 */
static bool embed_stand_in(glb_output *output, lmb_dom *json, const gltf_image *image,
                           const texel color) {
    const lmb_source_image plain = {LMB_TEXTURE_RGBA8, 1, 1, 1, color, sizeof(texel)};
    const char *name = image->name ? image->name : "";
    lmb_bytes png;
    if (!image->is_needed) {
        lmb_source_warn(output->source, "texture-missing",
                        "texture \"%s\" was not found, so a plain colour is used", name);
    }
    if (!lmb_dom_member(json, "name")) {
        lmb_glb_rename(json, name);
    }
    return lmb_encode_png(output->arena, &plain, &png) && embed(output, json, png, "image/png");
}

bool lmb_glb_embed_images(glb_output *output) {
    texel *stand_ins = choose_stand_ins(output);
    bool ok = stand_ins != NULL;
    for (int i = 0; ok && i < output->old_counts[GLB_IMAGES]; i++) {
        const int index = lmb_glb_new_index(output, GLB_IMAGES, i);
        lmb_dom *json = lmb_glb_item(output, GLB_IMAGES, index);
        const gltf_image *image = &output->original->loaded_images[i];
        if (lmb_dom_member(json, "uri")) {
            ok = image->file.size > 0 ? embed_original(output, json, image)
                                      : embed_stand_in(output, json, image, stand_ins[index]);
        }
    }
    return ok;
}
