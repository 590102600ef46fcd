#include "formats/gltf/output.h"

#include "base/maths.h"
#include "formats/image/image.h"

static int wrap_code(lmb_texture_wrap wrap) {
    return wrap == LMB_TEXTURE_CLAMP    ? GLTF_CLAMP_TO_EDGE
           : wrap == LMB_TEXTURE_MIRROR ? GLTF_MIRRORED_REPEAT
                                        : GLTF_REPEAT;
}

/* Gives the texture's index in the file, or -1 for a missing one, which import has warned of. */
static bool write_texture(glb_output *output, const lmb_source_texture *texture, int *index) {
    const lmb_source_image *image = &texture->image;
    const lmb_image_kind kind = lmb_image_kind_of(texture->file);
    const bool can_stay = kind == LMB_IMAGE_PNG || kind == LMB_IMAGE_JPEG;
    lmb_bytes file = texture->file;
    *index = can_stay || image->pixels ? output->counts[GLB_TEXTURES] : -1;
    if (*index < 0) {
        return true;
    }
    const int view = can_stay || lmb_encode_png(output->arena, image, &file)
                         ? lmb_glb_view(output, file, GLB_USE_IMAGE)
                         : -1;
    lmb_buffer_format(lmb_glb_add_named(output, GLB_IMAGES, texture->name),
                      ",\"mimeType\":\"image/%s\",\"bufferView\":%d}",
                      kind == LMB_IMAGE_JPEG ? "jpeg" : "png", view);
    lmb_buffer_format(lmb_glb_add(output, GLB_SAMPLERS),
                      "{\"magFilter\":%d,\"minFilter\":%d,\"wrapS\":%d,\"wrapT\":%d}",
                      texture->sampler.pixelated ? GLTF_NEAREST : GLTF_LINEAR,
                      GLTF_LINEAR_MIPMAP_LINEAR, wrap_code(texture->sampler.wrap_u),
                      wrap_code(texture->sampler.wrap_v));
    lmb_buffer_format(lmb_glb_add(output, GLB_TEXTURES), "{\"sampler\":%d,\"source\":%d}", *index,
                      *index);
    return view >= 0;
}

static void write_slot(lmb_buffer *json, const char *name, const int *texture_indices,
                       int texture) {
    if (texture >= 0 && texture_indices[texture] >= 0) {
        lmb_buffer_format(json, ",\"%s\":{\"index\":%d}", name, texture_indices[texture]);
    }
}

static float fraction(float value) {
    return lmb_clamp(value, 0, 1);
}

static void write_emission(glb_output *output, lmb_buffer *json, lmb_vec3 emission) {
    const float strength = lmb_max(lmb_max(emission.x, emission.y), lmb_max(emission.z, 1));
    const float color[] = {fraction(emission.x / strength), fraction(emission.y / strength),
                           fraction(emission.z / strength)};
    lmb_glb_numbers(json, "emissiveFactor", color, 3);
    if (strength > 1) {
        output->uses_emissive_strength = true;
        lmb_buffer_text(json, ",\"extensions\":{\"KHR_materials_emissive_strength\":"
                              "{\"emissiveStrength\":");
        lmb_buffer_float(json, strength);
        lmb_buffer_text(json, "}}");
    }
}

static void write_material(glb_output *output, const lmb_source_material *material,
                           const int *texture_indices) {
    static const char *const alpha_modes[] = {GLTF_ALPHA_MODE_NAMES};
    const float color[] = {fraction(material->color.x), fraction(material->color.y),
                           fraction(material->color.z), fraction(material->color.w)};
    lmb_buffer *json = lmb_glb_add_named(output, GLB_MATERIALS, material->name);
    lmb_buffer_text(json, ",\"pbrMetallicRoughness\":{\"metallicFactor\":");
    lmb_buffer_float(json, fraction(material->metalness));
    lmb_buffer_text(json, ",\"roughnessFactor\":");
    lmb_buffer_float(json, fraction(material->roughness));
    lmb_glb_numbers(json, "baseColorFactor", color, 4);
    write_slot(json, "baseColorTexture", texture_indices, material->color_texture);
    write_slot(json, "metallicRoughnessTexture", texture_indices, material->metal_rough_texture);
    lmb_buffer_text(json, "}");
    write_slot(json, "normalTexture", texture_indices, material->normal_texture);
    write_slot(json, "emissiveTexture", texture_indices, material->emission_texture);
    write_emission(output, json, material->emission);
    lmb_buffer_format(json, ",\"alphaMode\":\"%s\"", alpha_modes[material->alpha_mode]);
    if (material->alpha_mode == LMB_ALPHA_CUTOUT) {
        lmb_buffer_text(json, ",\"alphaCutoff\":");
        lmb_buffer_float(json, lmb_max(material->alpha_cutoff, 0));
    }
    lmb_buffer_text(json, material->double_sided ? ",\"doubleSided\":true}" : "}");
}

bool lmb_glb_write_materials(glb_output *output) {
    const lmb_source *source = output->source;
    int *texture_indices = LMB_NEW(output->arena, int, source->texture_count);
    bool ok = texture_indices != NULL;
    for (int i = 0; ok && i < source->texture_count; i++) {
        ok = write_texture(output, &source->textures[i], &texture_indices[i]);
    }
    for (int i = 0; ok && i < source->material_count; i++) {
        write_material(output, &source->materials[i], texture_indices);
    }
    return ok;
}
