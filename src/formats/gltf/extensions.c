#include "formats/gltf/extensions.h"

#include <string.h>

typedef enum support {
    UNKNOWN,
    CARRIED,  /* written back rightly, but a file that requires it is refused */
    ACCEPTED, /* the same, and the character is posed rightly without it */
    READ
} support;

#ifdef LMB_HAVE_DRACO
#define DRACO_SUPPORT READ
#else
#define DRACO_SUPPORT CARRIED
#endif

/* references.c has the indices that these hold. */
static const struct {
    const char *name;
    support support;
} EXTENSIONS[] = {
    {"CESIUM_primitive_outline", ACCEPTED},
    {"EXT_lights_ies", ACCEPTED},
    {"EXT_lights_image_based", ACCEPTED},
    {"EXT_mesh_gpu_instancing", ACCEPTED},
    {"EXT_meshopt_compression", READ},
    {"EXT_texture_astc", ACCEPTED},
    {"EXT_texture_avif", READ},
    {"EXT_texture_webp", READ},
    {"KHR_animation_pointer", READ},
    {"KHR_draco_mesh_compression", DRACO_SUPPORT},
    {"KHR_gaussian_splatting", CARRIED},
    {"KHR_lights_punctual", ACCEPTED},
    {"KHR_materials_anisotropy", ACCEPTED},
    {"KHR_materials_clearcoat", ACCEPTED},
    {"KHR_materials_diffuse_transmission", ACCEPTED},
    {"KHR_materials_dispersion", ACCEPTED},
    {"KHR_materials_emissive_strength", READ},
    {"KHR_materials_ior", ACCEPTED},
    {"KHR_materials_iridescence", ACCEPTED},
    {"KHR_materials_pbrSpecularGlossiness", ACCEPTED},
    {"KHR_materials_sheen", ACCEPTED},
    {"KHR_materials_specular", ACCEPTED},
    {"KHR_materials_transmission", ACCEPTED},
    {"KHR_materials_unlit", READ},
    {"KHR_materials_variants", ACCEPTED},
    {"KHR_materials_volume", ACCEPTED},
    {"KHR_mesh_quantization", READ},
    {"KHR_meshopt_compression", READ},
    {"KHR_node_hoverability", ACCEPTED},
    {"KHR_node_selectability", ACCEPTED},
    {"KHR_node_visibility", ACCEPTED},
    {"KHR_texture_basisu", READ},
    {"KHR_texture_transform", READ},
    {"KHR_xmp", ACCEPTED},
    {"KHR_xmp_json_ld", ACCEPTED},
    {"MSFT_lod", ACCEPTED},
    {"MSFT_texture_dds", READ},
    {"VRM", ACCEPTED},
    {"VRMC_materials_hdr_emissiveMultiplier", ACCEPTED},
    {"VRMC_materials_mtoon", ACCEPTED},
    {"VRMC_node_constraint", ACCEPTED},
    {"VRMC_springBone", ACCEPTED},
    {"VRMC_springBone_extended_collider", ACCEPTED},
    {"VRMC_vrm", ACCEPTED},
    {"VRMC_vrm_animation", ACCEPTED},
};

static support support_of(const char *name) {
    for (int i = 0; i < LMB_COUNT_OF(EXTENSIONS); i++) {
        if (strcmp(name, EXTENSIONS[i].name) == 0) {
            return EXTENSIONS[i].support;
        }
    }
    return UNKNOWN;
}

bool lmb_gltf_knows_extension(const char *name) {
    return support_of(name) != UNKNOWN;
}

bool lmb_gltf_reads_extension(const char *name) {
    return support_of(name) == READ;
}

bool lmb_gltf_check_extensions(const gltf_document *gltf) {
    lmb_json required;
    if (!lmb_gltf_member(gltf, gltf->root, "extensionsRequired", LMB_JSON_ARRAY, &required)) {
        return false;
    }
    for (int i = 0; i < lmb_json_count(required); i++) {
        const char *name = lmb_json_string(gltf->scratch, lmb_json_item(required, i));
        if (!name) {
            return false;
        }
        if (support_of(name) < ACCEPTED) {
            const bool is_left_out = strcmp(name, "KHR_draco_mesh_compression") == 0;
            return lmb_source_fail(gltf->source, LMB_ERROR_UNSUPPORTED,
                                   "needs the extension %s, which limber %s", name,
                                   is_left_out ? "was built without" : "does not read");
        }
    }
    const lmb_json used = lmb_json_member(gltf->root, "extensionsUsed");
    for (int i = 0; i < lmb_json_count(used); i++) {
        if (lmb_json_equals(lmb_json_item(used, i), "EXT_mesh_gpu_instancing")) {
            return lmb_source_omit(gltf->source, "feature-not-read",
                                   "EXT_mesh_gpu_instancing is not read, so each mesh that uses it "
                                   "is shown once");
        }
    }
    return true;
}
