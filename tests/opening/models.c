#include "models.h"

#include "limber/mesh.h"

#include <stdio.h>

const float TRIANGLE[9] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
const uint8_t RED_TGA[21] = {[2] = 2, [12] = 1, [14] = 1, [16] = 24, [20] = 255};

static const char *joined(const char *before, const char *name, const char *after) {
    static char text[2048];
    snprintf(text, sizeof text, "%s%s%s", before, name, after);
    return text;
}

const char *gltf_with_buffer(const char *uri) {
    return joined(
        "{\"asset\": {\"version\": \"2.0\"}, \"buffers\": [{\"byteLength\": 36, \"uri\": \"", uri,
        "\"}], \"bufferViews\": [{\"buffer\": 0, \"byteLength\": 36}],"
        "\"accessors\": [{\"bufferView\": 0, \"componentType\": 5126, \"count\": 3,"
        "\"type\": \"VEC3\"}], \"nodes\": [{\"mesh\": 0}], \"scenes\": [{\"nodes\": [0]}],"
        "\"meshes\": [{\"primitives\": [{\"attributes\": {\"POSITION\": 0}}]}]}");
}

const char *obj_with_library(const char *library) {
    return joined("mtllib ", library,
                  "\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl skin\nf 1/1 2/1 3/1\n");
}

const char *mtl_with_texture(const char *texture) {
    return joined("newmtl skin\nmap_Kd ", texture, "\n");
}

const char *ac3d_with_texture(const char *texture) {
    return joined(
        "AC3Db\nMATERIAL \"skin\" rgb 1 1 1 amb 0 0 0 emis 0 0 0 spec 0 0 0 shi 1 trans 0\n"
        "OBJECT world\nkids 1\nOBJECT poly\ntexture \"",
        texture,
        "\"\nnumvert 3\n0 0 0\n1 0 0\n0 1 0\nnumsurf 1\nSURF 0x0\nmat 0\nrefs 3\n"
        "0 0 0\n1 1 0\n2 0 1\nkids 0\n");
}

bool try_import(outcome *result, const char *path) {
    *result = (outcome){.desc = result->desc};
    result->desc.warn_with_code = collect_coded_warning;
    result->desc.context = &result->warnings;
    lmb_model *model = lmb_import(path, &result->desc, &result->error);
    for (int i = 0; model && i < lmb_model_describe(model).texture_count; i++) {
        result->texture_count += lmb_model_texture(model, i).pixels != NULL;
    }
    const bool is_imported = model != NULL;
    lmb_model_destroy(model);
    return is_imported;
}
