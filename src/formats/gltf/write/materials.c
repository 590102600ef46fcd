#include "formats/gltf/write/materials.h"

#include "base/maths.h"
#include "formats/gltf/write/images.h"
#include "formats/image/image.h"

enum {
    UNWRITTEN = -2
};

typedef struct material_writer {
    glb_output *output;
    int *textures; /* for each of the source's: the file's, -1 if it is missing, or UNWRITTEN */
    bool failed;
} material_writer;

/* Gives the object that names the texture, or NULL if there is none. */
static lmb_dom *write_slot(material_writer *writer, lmb_dom *object, const char *name,
                           int texture) {
    if (texture >= 0 && writer->textures[texture] == UNWRITTEN && !writer->failed) {
        writer->failed = !lmb_glb_write_texture(
            writer->output, &writer->output->source->textures[texture], &writer->textures[texture]);
    }
    lmb_dom *info =
        texture >= 0 && writer->textures[texture] >= 0 ? lmb_dom_object(object, name) : NULL;
    lmb_dom_put_number(info, "index", info ? writer->textures[texture] : 0);
    return info;
}

static float fraction(float value) {
    return lmb_clamp(value, 0, 1);
}

static void write_surface(material_writer *writer, lmb_dom *json,
                          const lmb_source_material *material) {
    const float color[] = {fraction(material->color.x), fraction(material->color.y),
                           fraction(material->color.z), fraction(material->color.w)};
    lmb_dom *pbr = lmb_dom_object(json, "pbrMetallicRoughness");
    lmb_dom_put_number(pbr, "metallicFactor", (double)fraction(material->metalness));
    lmb_dom_put_number(pbr, "roughnessFactor", (double)fraction(material->roughness));
    lmb_dom_put_floats(pbr, "baseColorFactor", color, 4);
    write_slot(writer, pbr, "baseColorTexture", material->color_texture);
    write_slot(writer, pbr, "metallicRoughnessTexture", material->metal_rough_texture);
    lmb_dom *normals = write_slot(writer, json, "normalTexture", material->normal_texture);
    lmb_dom *occlusion = write_slot(writer, json, "occlusionTexture", material->occlusion_texture);
    if (material->normal_scale != 1) {
        lmb_dom_put_number(normals, "scale", (double)material->normal_scale);
    }
    if (material->occlusion_strength != 1) {
        lmb_dom_put_number(occlusion, "strength", (double)fraction(material->occlusion_strength));
    }
}

static void write_emission(material_writer *writer, lmb_dom *json,
                           const lmb_source_material *material) {
    const bool lacks_map =
        !write_slot(writer, json, "emissiveTexture", material->emission_texture) &&
        material->emission_texture >= 0;
    const lmb_vec3 emission = lacks_map ? (lmb_vec3){0, 0, 0} : material->emission;
    const float strength = lmb_max(lmb_max(emission.x, emission.y), lmb_max(emission.z, 1));
    const float color[] = {fraction(emission.x / strength), fraction(emission.y / strength),
                           fraction(emission.z / strength)};
    lmb_dom_put_floats(json, "emissiveFactor", color, 3);
    if (strength > 1) {
        lmb_dom_put_number(
            lmb_glb_extend(writer->output, json, "KHR_materials_emissive_strength", false),
            "emissiveStrength", (double)strength);
    }
}

static void write_material(material_writer *writer, const lmb_source_material *material) {
    static const char *const alpha_modes[] = {GLTF_ALPHA_MODE_NAMES};
    glb_output *output = writer->output;
    lmb_dom *json = lmb_glb_add(output, GLB_MATERIALS, material->name);
    write_surface(writer, json, material);
    write_emission(writer, json, material);
    lmb_dom_put_string(json, "alphaMode", alpha_modes[material->alpha_mode]);
    if (material->alpha_mode == LMB_ALPHA_CUTOUT) {
        lmb_dom_put_number(json, "alphaCutoff", (double)lmb_max(material->alpha_cutoff, 0));
    }
    if (material->double_sided) {
        lmb_dom_put_boolean(json, "doubleSided", true);
    }
    lmb_dom *specular = lmb_dom_make(&output->pool, LMB_JSON_OBJECT);
    if (material->is_unlit) {
        lmb_glb_extend(output, json, "KHR_materials_unlit", false);
    } else if (write_slot(writer, specular, "specularColorTexture", material->specular_texture)) {
        lmb_glb_extend(output, json, "KHR_materials_specular", false);
        lmb_dom_put(lmb_dom_member(json, "extensions"), "KHR_materials_specular", specular);
    }
}

/* A mesh with no origin has its texture transform baked in, so it cannot use the original's. */
static bool choose_materials(const glb_output *output, bool *is_needed) {
    const lmb_source *source = output->source;
    bool any = false;
    for (int i = 0; !output->original && i < source->material_count; i++) {
        any = is_needed[i] = true;
    }
    for (int index = 0; index < source->mesh_count; index++) {
        const lmb_source_mesh *mesh = &source->meshes[index];
        for (int i = 0; !mesh->origin && i < mesh->part_count; i++) {
            any = is_needed[mesh->parts[i].material] = true;
        }
    }
    return any;
}

const int *lmb_glb_write_materials(glb_output *output) {
    lmb_source *source = output->source;
    int *indices = LMB_NEW(output->arena, int, source->material_count);
    bool *is_needed = LMB_NEW(output->arena, bool, source->material_count);
    if (!indices || !is_needed || !choose_materials(output, is_needed)) {
        return is_needed ? indices : NULL;
    }
    if (!lmb_source_unshare_materials(source) || !lmb_source_decode_rare_textures(source)) {
        return NULL;
    }
    material_writer writer = {output, LMB_NEW(output->arena, int, source->texture_count), false};
    for (int i = 0; writer.textures && i < source->texture_count; i++) {
        writer.textures[i] = UNWRITTEN;
    }
    for (int i = 0; writer.textures && i < source->material_count; i++) {
        indices[i] = lmb_glb_count(output, GLB_MATERIALS);
        if (is_needed[i]) {
            write_material(&writer, &source->materials[i]);
        }
    }
    return writer.textures && !writer.failed ? indices : NULL;
}
