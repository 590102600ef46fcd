/* Every member that the reader looks at is refused, with its path, if it is of the wrong type. */
#include "gltf/builder.h"
#include "gltf/checks.h"

#include <stdio.h>
#include <string.h>

/* An object starts with its own path, in a member that glTF does not know. */
#define AT(path) "'at':'" path "'"

#define SPARSE "accessors[7].sparse"
#define PRIMITIVE "meshes[0].primitives[0]"
#define METAL "materials[0].pbrMetallicRoughness"
#define TRANSFORM METAL ".baseColorTexture.extensions.KHR_texture_transform"
#define STRENGTH "materials[0].extensions.KHR_materials_emissive_strength"
#define GLOSS "materials[1].extensions.KHR_materials_pbrSpecularGlossiness"
#define DDS "textures[0].extensions.MSFT_texture_dds"
#define MOVE "animations[0].channels[0]"

/* clang-format off */
static const char members[] =
    AT("") ","
    "'scenes':[{" AT("scenes[0]") ",'nodes':[0]}],"
    "'nodes':[{" AT("nodes[0]") ",'mesh':0,'skin':0}],"
    "'skins':[{" AT("skins[0]") ",'joints':[0]}],"
    "'meshes':[{" AT("meshes[0]") ",'primitives':[{" AT(PRIMITIVE) ",'material':0,"
        "'attributes':{" AT(PRIMITIVE ".attributes") "," TRIANGLE ",'JOINTS_0':4,'WEIGHTS_0':5},"
        "'targets':[{" AT(PRIMITIVE ".targets[0]") ",'POSITION':7}]}]}],"
    "'materials':[{" AT("materials[0]") ","
        "'extensions':{'KHR_materials_emissive_strength':{" AT(STRENGTH) "}},"
        "'pbrMetallicRoughness':{" AT(METAL) ","
            "'baseColorTexture':{" AT(METAL ".baseColorTexture") ",'index':0,"
                "'extensions':{'KHR_texture_transform':{" AT(TRANSFORM) "}}}}},"
        "{'extensions':{'KHR_materials_pbrSpecularGlossiness':{" AT(GLOSS) "}}}],"
    "'textures':[{" AT("textures[0]") ",'sampler':0,"
        "'extensions':{'MSFT_texture_dds':{" AT(DDS) ",'source':0}}}],"
    "'images':[{" AT("images[0]") ",'bufferView':0}],"
    "'samplers':[{" AT("samplers[0]") "}],"
    "'animations':[{" AT("animations[0]") ","
        "'samplers':[{" AT("animations[0].samplers[0]") ",'input':2,'output':3}],"
        "'channels':[{" AT(MOVE) ",'sampler':0,"
            "'target':{" AT(MOVE ".target") ",'node':0,'path':'translation'}}]}]";
/* clang-format on */

static const char *save_sample(void) {
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 1, 0, 0);
    ADD_BYTES(&b, "VEC4", 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    ADD_FLOATS(&b, "VEC4", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
    ADD_BYTES(&b, "SCALAR", 2);
    add_view_json(&b, AT("bufferViews[7]") ",'buffer':0,'byteLength':36");
    /* clang-format off */
    add_accessor_json(&b,
        AT("accessors[7]") ",'bufferView':7,'componentType':5126,'type':'VEC3','count':3,"
        "'sparse':{" AT(SPARSE) ",'count':1,"
            "'indices':{" AT(SPARSE ".indices") ",'bufferView':6,'componentType':5121},"
            "'values':{" AT(SPARSE ".values") ",'bufferView':3}}");
    /* clang-format on */
    return save_gltf(&b, "members.gltf", members);
}

/* Of two members with one name the first counts, so `true` is put before all the others. */
static void check_member(const char *sample, const char *object, const char *name) {
    char anchor[200];
    char member[200];
    char cause[200];
    snprintf(anchor, sizeof anchor, AT("%s"), object);
    snprintf(member, sizeof member, "'%s':true", name);
    snprintf(cause, sizeof cause, ", %s%s%s: should be ", object, *object ? "." : "", name);
    check_refused(edit_gltf(sample, anchor, member), LMB_ERROR_DAMAGED, cause);
}

static void a_member_of_the_wrong_type_is_named(void **state) {
    (void)state;
    static const struct {
        const char *object, *names[9];
    } objects[] = {
        {"", {"scene", "scenes", "nodes", "extensionsRequired"}},
        {"scenes[0]", {"nodes"}},
        {"nodes[0]",
         {"matrix", "translation", "rotation", "scale", "children", "mesh", "skin", "weights"}},
        {"skins[0]", {"joints", "inverseBindMatrices"}},
        {"meshes[0]", {"primitives", "weights"}},
        {PRIMITIVE, {"attributes", "targets", "material", "mode", "indices"}},
        {PRIMITIVE ".attributes",
         {"POSITION", "NORMAL", "TANGENT", "TEXCOORD_0", "COLOR_0", "JOINTS_0", "WEIGHTS_0"}},
        {PRIMITIVE ".targets[0]", {"POSITION", "NORMAL", "TANGENT"}},
        {"materials[0]",
         {"pbrMetallicRoughness", "normalTexture", "emissiveTexture", "emissiveFactor", "alphaMode",
          "alphaCutoff"}},
        {METAL, {"roughnessFactor", "metallicFactor", "baseColorFactor", "baseColorTexture"}},
        {METAL ".baseColorTexture", {"index", "texCoord"}},
        {TRANSFORM, {"texCoord", "offset", "scale", "rotation"}},
        {STRENGTH, {"emissiveStrength"}},
        {GLOSS, {"glossinessFactor", "diffuseFactor", "diffuseTexture"}},
        {"textures[0]", {"source", "sampler"}},
        {DDS, {"source"}},
        {"images[0]", {"uri", "bufferView"}},
        {"samplers[0]", {"wrapS", "wrapT", "magFilter"}},
        {"animations[0]", {"channels", "samplers"}},
        {"animations[0].samplers[0]", {"input", "output", "interpolation"}},
        {MOVE, {"sampler", "target"}},
        {MOVE ".target", {"node", "path"}},
        {"bufferViews[7]", {"buffer", "byteOffset", "byteLength", "byteStride"}},
        {"accessors[7]", {"type", "componentType", "count", "bufferView", "byteOffset", "sparse"}},
        {SPARSE, {"count"}},
        {SPARSE ".indices", {"bufferView", "byteOffset", "componentType"}},
        {SPARSE ".values", {"bufferView", "byteOffset"}}};
    const char *sample = save_sample();
    for (int i = 0; i < LMB_COUNT_OF(objects); i++) {
        for (const char *const *name = objects[i].names; *name; name++) {
            check_member(sample, objects[i].object, *name);
        }
    }
    check_refused(edit_gltf(sample, "'uri'", "'uri':true,'x'"), LMB_ERROR_DAMAGED,
                  "buffers[0].uri: should be a string");
}

/* The morph doubles the triangle, but for the last corner, whose change the sparse list zeroes. */
static void the_sample_itself_is_sound(void **state) {
    (void)state;
    CHECK_POSE(edit_gltf(save_sample(), AT("nodes[0]"), "'weights':[1]"), 0, 1, {3, 0, 0},
               {1, 2, 0}, {1, 0, 1});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_member_of_the_wrong_type_is_named),
        cmocka_unit_test(the_sample_itself_is_sound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
