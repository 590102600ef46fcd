#include "base/limits.h"
#include "base/maths.h"
#include "base/number.h"
#include "base/path.h"
#include "formats/assimp/parts.h"
#include "formats/material.h"
#include "formats/span.h"

#include <assimp/material.h>
#include <string.h>

typedef struct material_reader {
    lmb_assimp *assimp;
    lmb_table texture_paths[LMB_TEXTURE_MIRROR + 1][LMB_TEXTURE_MIRROR + 1]; /* by their wrapping */
    const struct aiMaterial *from;
} material_reader;

/* A material names an embedded image as "*" and its index, or by the name that it had as a file. */
static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *path) {
    int64_t index = -1;
    if (path[0] == '*' && lmb_parse_integer(path + 1, path + strlen(path), &index)) {
        return index >= 0 && index < scene->mNumTextures ? scene->mTextures[index] : NULL;
    }
    for (unsigned i = 0; i < scene->mNumTextures; i++) {
        if (strcmp(lmb_path_name(scene->mTextures[i]->mFilename.data), lmb_path_name(path)) == 0) {
            return scene->mTextures[i];
        }
    }
    return NULL;
}

static bool copy_embedded(lmb_arena *arena, const struct aiTexture *from, lmb_source_texture *to) {
    if (from->mHeight == 0) { /* a whole file, whose size stands for the width */
        to->file = (lmb_bytes){lmb_arena_copy(arena, from->pcData, from->mWidth, 1), from->mWidth};
        return to->file.data != NULL;
    }
    const size_t count = (size_t)from->mWidth * from->mHeight;
    uint8_t *pixels = LMB_NEW(arena, uint8_t, 4 * count);
    for (size_t i = 0; pixels && i < count; i++) {
        const struct aiTexel texel = from->pcData[i];
        memcpy(pixels + 4 * i, (uint8_t[]){texel.r, texel.g, texel.b, texel.a}, 4);
    }
    to->image.width = (int)from->mWidth;
    to->image.height = (int)from->mHeight;
    to->image.level_count = 1;
    to->image.pixels = pixels;
    to->image.size = 4 * count;
    return pixels != NULL;
}

static bool is_usable(const struct aiTexture *texture) {
    return texture && texture->pcData && texture->mWidth > 0 &&
           (texture->mHeight == 0 ||
            (texture->mWidth <= LMB_MAX_TEXTURE_SIDE && texture->mHeight <= LMB_MAX_TEXTURE_SIDE));
}

static bool use_texture(const material_reader *reader, lmb_table *known, const char *path,
                        int *index) {
    lmb_source *source = reader->assimp->source;
    const struct aiTexture *embedded = find_embedded(reader->assimp->scene, path);
    if (!is_usable(embedded)) {
        return lmb_use_texture_file(reader->assimp->reader, known, lmb_text_of(path), index);
    }
    *index = lmb_table_add(known, path, strlen(path), source->texture_count);
    if (*index < source->texture_count) {
        return *index >= 0;
    }
    lmb_source_texture *texture = lmb_source_add_texture(source, lmb_path_name(path));
    return texture && copy_embedded(&source->arena, embedded, texture);
}

static lmb_texture_wrap wrap_of(enum aiTextureMapMode mode) {
    return mode == aiTextureMapMode_Clamp || mode == aiTextureMapMode_Decal ? LMB_TEXTURE_CLAMP
           : mode == aiTextureMapMode_Mirror                                ? LMB_TEXTURE_MIRROR
                                                                            : LMB_TEXTURE_REPEAT;
}

/* Leaves a texture that is already chosen. */
static bool read_map(material_reader *reader, enum aiTextureType type, int *index) {
    struct aiString written = {0};
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (*index >= 0 ||
        aiGetMaterialTexture(reader->from, type, 0, &written, NULL, NULL, NULL, NULL, modes,
                             NULL) != aiReturn_SUCCESS ||
        written.data[0] == '\0' || written.data[0] == '$') { /* "$" starts Assimp's stand-ins */
        return true;
    }
    const char *path = lmb_assimp_name(reader->assimp, &written);
    const lmb_texture_wrap wrap_u = wrap_of(modes[0]);
    const lmb_texture_wrap wrap_v = wrap_of(modes[1]);
    lmb_table *known = &reader->texture_paths[wrap_u][wrap_v];
    known->arena = reader->assimp->reader->scratch;
    if (!path || !use_texture(reader, known, path, index)) {
        return false;
    }
    reader->assimp->source->textures[*index].sampler =
        (lmb_source_sampler){.wrap_u = wrap_u, .wrap_v = wrap_v};
    return true;
}

static float number_or(const struct aiMaterial *from, const char *key, unsigned type,
                       unsigned index, float fallback) {
    float value = fallback;
    aiGetMaterialFloatArray(from, key, type, index, &value, NULL);
    return value;
}

/* Leaves `linear` if the material has none. */
static void read_color(const struct aiMaterial *from, const char *key, unsigned type,
                       unsigned index, lmb_vec4 *linear) {
    struct aiColor4D color = {0};
    if (aiGetMaterialColor(from, key, type, index, &color) == aiReturn_SUCCESS) {
        *linear = lmb_linear_color((lmb_vec3){color.r, color.g, color.b}, 1);
    }
}

static void read_values(const material_reader *reader, lmb_source_material *material) {
    const struct aiMaterial *from = reader->from;
    lmb_use_map_as_color(reader->assimp->source, material);
    if (material->color_texture < 0) {
        read_color(from, AI_MATKEY_COLOR_DIFFUSE, &material->color);
    }
    lmb_vec4 glow = {0};
    read_color(from, AI_MATKEY_COLOR_EMISSIVE, &glow);
    material->emission =
        material->emission_texture >= 0 ? (lmb_vec3){1, 1, 1} : (lmb_vec3){glow.x, glow.y, glow.z};
    const float shininess = number_or(from, AI_MATKEY_SHININESS, 0);
    material->roughness =
        shininess > 0 ? lmb_roughness_from_shininess(shininess) : material->roughness;
    material->double_sided = number_or(from, AI_MATKEY_TWOSIDED, 0) != 0;
    lmb_set_opacity(material, number_or(from, AI_MATKEY_OPACITY, 1),
                    aiGetMaterialTextureCount(from, aiTextureType_OPACITY) > 0);
}

bool lmb_assimp_add_materials(lmb_assimp *assimp) {
    material_reader reader = {.assimp = assimp};
    for (unsigned i = 0; i < assimp->scene->mNumMaterials; i++) {
        reader.from = assimp->scene->mMaterials[i];
        struct aiString name = {0};
        aiGetMaterialString(reader.from, AI_MATKEY_NAME, &name);
        lmb_source_material *material =
            lmb_source_add_material(assimp->source, lmb_assimp_name(assimp, &name));
        if (!material || !read_map(&reader, aiTextureType_BASE_COLOR, &material->color_texture) ||
            !read_map(&reader, aiTextureType_DIFFUSE, &material->color_texture) ||
            !read_map(&reader, aiTextureType_NORMALS, &material->normal_texture) ||
            !read_map(&reader, aiTextureType_EMISSIVE, &material->emission_texture) ||
            !read_map(&reader, aiTextureType_SPECULAR, &material->specular_texture) ||
            !read_map(&reader, aiTextureType_OPACITY, &material->opacity_texture) ||
            !read_map(&reader, aiTextureType_DIFFUSE_ROUGHNESS, &material->roughness_texture) ||
            !read_map(&reader, aiTextureType_METALNESS, &material->metalness_texture) ||
            !read_map(&reader, aiTextureType_AMBIENT_OCCLUSION, &material->occlusion_texture)) {
            return false;
        }
        read_values(&reader, material);
    }
    return true;
}
