#include "formats/gltf/write/lengths.h"

#include "formats/gltf/primitives.h"
#include "formats/gltf/write/references.h"

#define VRM_0 "extensions/VRM/"
#define SPRINGS "extensions/VRMC_springBone/"
#define EXTENDED SPRINGS "colliders/*/extensions/VRMC_springBone_extended_collider/"

/* Numbers, or lists of them, that are in metres. A spring's stiffness and gravity are speeds. */
static const char *const LENGTHS[] = {
    "cameras/*/*/xmag",
    "cameras/*/*/ymag",
    "cameras/*/*/zfar",
    "cameras/*/*/znear",
    "extensions/KHR_lights_punctual/lights/*/range",
    "materials/*/extensions/KHR_materials_volume/attenuationDistance",
    "materials/*/extensions/KHR_materials_volume/thicknessFactor",
    VRM_0 "firstPerson/firstPersonBoneOffset",
    VRM_0 "secondaryAnimation/boneGroups/*/gravityPower",
    VRM_0 "secondaryAnimation/boneGroups/*/hitRadius",
    VRM_0 "secondaryAnimation/boneGroups/*/stiffiness",
    VRM_0 "secondaryAnimation/colliderGroups/*/colliders/*/offset",
    VRM_0 "secondaryAnimation/colliderGroups/*/colliders/*/radius",
    "extensions/VRMC_vrm/lookAt/offsetFromHeadBone",
    "extensions/VRMC_vrm_animation/lookAt/offsetFromHeadBone",
    SPRINGS "colliders/*/shape/*/offset",
    SPRINGS "colliders/*/shape/*/radius",
    SPRINGS "colliders/*/shape/*/tail",
    SPRINGS "springs/*/joints/*/gravityPower",
    SPRINGS "springs/*/joints/*/hitRadius",
    SPRINGS "springs/*/joints/*/stiffness",
    EXTENDED "shape/*/offset",
    EXTENDED "shape/*/radius",
    EXTENDED "shape/*/tail",
};

typedef struct scaler {
    glb_output *output;
    int *scaled; /* for each accessor of the original, its scaled copy from 1, or 0 */
    int width;   /* of the accessors in hand: 3, or 16 for matrices */
    bool failed;
} scaler;

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the JSON, which the parser has limited */
static bool scale_numbers(void *context, lmb_dom *value) {
    if (value->type == LMB_JSON_NUMBER) {
        lmb_dom_set_number(value, value->number *
                                      (double)((const scaler *)context)->output->source->scaled_by);
    }
    for (int i = 0; i < value->count; i++) {
        scale_numbers(context, value->items[i]);
    }
    return true;
}

/* Of a matrix, only the translation is a length. */
static int write_scaled(glb_output *output, const gltf_array *array) {
    const size_t count = (size_t)array->count * (size_t)array->width;
    const bool is_matrix = array->width == 16;
    float *values = lmb_gltf_spend(output->original, array->json, count, sizeof(float))
                        ? lmb_glb_room(output, count, sizeof(float))
                        : NULL;
    if (!values ||
        !lmb_gltf_gather(output->original, array, NULL, array->count, values, array->width)) {
        return -1;
    }
    for (size_t i = 0; i < count; i++) {
        values[i] *= !is_matrix || (i % 16 >= 12 && i % 16 < 15) ? output->source->scaled_by : 1;
    }
    return lmb_glb_accessor(output, (glb_array){values, array->count, array->width, GLTF_FLOAT,
                                                is_matrix ? GLB_USE_MATRICES : GLB_USE_VERTICES,
                                                !is_matrix && count > 0});
}

static bool scale_accessor(void *context, lmb_dom *value) {
    scaler *work = context;
    glb_output *output = work->output;
    const int index = lmb_dom_whole(value);
    if (work->failed || index < 0 || index >= output->old_counts[GLB_ACCESSORS]) {
        return true;
    }
    gltf_array array;
    if (work->scaled[index] == 0 && lmb_gltf_read_accessor(output->original, output->arena, index,
                                                           work->width, work->width, &array)) {
        work->scaled[index] = write_scaled(output, &array) + 1;
    }
    work->failed = work->scaled[index] == 0;
    lmb_dom_set_number(value, work->scaled[index] - 1);
    return true;
}

/* Draco lets some of a primitive's attributes be plain, so the rest stay compressed. */
static bool scale_draco_positions(glb_output *output, lmb_dom *primitive, lmb_json json) {
    lmb_dom *ids =
        lmb_dom_member(lmb_glb_extension(primitive, "KHR_draco_mesh_compression"), "attributes");
    gltf_primitive decoded;
    if (!lmb_dom_member(ids, "POSITION")) {
        return true;
    }
    if (!lmb_gltf_read_primitive(output->original, output->arena, json, &decoded)) {
        return false;
    }
    if (!decoded.is_compressed) { /* this build reads the plain data beside it */
        lmb_glb_remove_extension(primitive, "KHR_draco_mesh_compression");
        return true;
    }
    const int accessor = write_scaled(output, &decoded.attributes[GLTF_POSITION]);
    lmb_dom_remove(ids, "POSITION");
    lmb_dom_put_number(lmb_dom_member(primitive, "attributes"), "POSITION", accessor);
    return accessor >= 0;
}

static bool scale_draco_meshes(glb_output *output) {
    bool ok = true;
    for (int mesh = 0; ok && mesh < output->old_counts[GLB_MESHES]; mesh++) {
        const lmb_dom *primitives =
            lmb_dom_member(lmb_glb_item(output, GLB_MESHES, mesh), "primitives");
        const lmb_json saved =
            lmb_json_member(lmb_json_item(output->original->meshes, mesh), "primitives");
        for (int i = 0; ok && i < lmb_dom_count(primitives); i++) {
            ok = scale_draco_positions(output, primitives->items[i], lmb_json_item(saved, i));
        }
    }
    return ok;
}

bool lmb_glb_scale_lengths(glb_output *output) {
    if (output->source->scaled_by == 1) {
        return true;
    }
    scaler work = {output, LMB_NEW(output->arena, int, output->old_counts[GLB_ACCESSORS]), 3,
                   false};
    if (!work.scaled || !scale_draco_meshes(output)) {
        return false;
    }
    for (int i = 0; i < LMB_COUNT_OF(LENGTHS); i++) {
        lmb_glb_visit(output->root, LENGTHS[i], scale_numbers, &work);
    }
    lmb_glb_visit(output->root, "meshes/*/primitives/*/attributes/POSITION", scale_accessor, &work);
    lmb_glb_visit(output->root, "meshes/*/primitives/*/targets/*/POSITION", scale_accessor, &work);
    lmb_glb_visit(output->root, "nodes/*/extensions/EXT_mesh_gpu_instancing/attributes/TRANSLATION",
                  scale_accessor, &work);
    work.width = 16;
    lmb_glb_visit(output->root, "skins/*/inverseBindMatrices", scale_accessor, &work);
    return !work.failed;
}
