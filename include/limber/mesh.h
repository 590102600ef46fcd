/* What a renderer needs from a model: triangles, materials and textures.
 *
 * All meshes share one list of vertices and one of indices. Positions, normals and tangents come
 * from lmb_skin(). An index out of range gives a struct of zeros. */
#ifndef LIMBER_MESH_H
#define LIMBER_MESH_H

#include "limber/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A named range of the vertices and of the parts. */
typedef struct lmb_mesh {
    const char *name;
    int first_vertex, vertex_count;
    int first_part, part_count;
} lmb_mesh;

/* The triangles of a mesh that share a material: one draw call. */
typedef struct lmb_part {
    int material; /* always valid */
    int first_index, index_count;
} lmb_part;

typedef enum lmb_alpha_mode {
    LMB_ALPHA_OPAQUE,
    LMB_ALPHA_CUTOUT, /* drawn where alpha reaches alpha_cutoff */
    LMB_ALPHA_BLEND
} lmb_alpha_mode;

/* Colours are in linear light, and multiply their textures. */
typedef struct lmb_material {
    const char *name;
    lmb_vec4 color;
    lmb_vec3 emission;
    float roughness, metalness; /* 0 to 1, for the whole surface */
    lmb_alpha_mode alpha_mode;
    float alpha_cutoff; /* 0 to 1 */
    bool double_sided;
    int color_texture;    /* sRGB; -1 for none, like those below */
    int normal_texture;   /* tangent space, with green up the image */
    int emission_texture; /* sRGB */

    /* The rest of glTF's metal-roughness model. If your renderer reads the map, multiply it by the
     * two factors. If it does not, use `roughness` and `metalness`, which stand in for both. */
    int metal_rough_texture;                  /* linear: roughness in green, metalness in blue */
    int occlusion_texture;                    /* linear, in red */
    float roughness_factor, metalness_factor; /* 0 to 1; they multiply the map, if there is one */
    float normal_scale;                       /* multiplies the normal map's x and y */
    float occlusion_strength;                 /* from 0, which ignores the map, to 1 */
    bool unlit;                               /* shown in its colour, whatever the light */
} lmb_material;

/* BC1 to BC3 are also called DXT1, DXT3 and DXT5. They come from DDS files, and from `--textures
 * bc`. */
typedef enum lmb_texture_format {
    LMB_TEXTURE_RGBA8,
    LMB_TEXTURE_BC1,
    LMB_TEXTURE_BC2,
    LMB_TEXTURE_BC3,
    LMB_TEXTURE_ENCODED /* a whole PNG, JPEG or WebP file; only from `--textures encoded` */
} lmb_texture_format;

typedef enum lmb_texture_wrap {
    LMB_TEXTURE_REPEAT,
    LMB_TEXTURE_CLAMP,
    LMB_TEXTURE_MIRROR
} lmb_texture_wrap;

/* Ready to upload, unless it is encoded. The first row is the top of the image, where v is 0. */
typedef struct lmb_texture {
    const char *name;
    lmb_texture_format format;
    int width, height; /* in texels */
    int level_count;   /* mip levels, largest first, with no padding between them */
    lmb_texture_wrap wrap_u, wrap_v;
    bool pixelated; /* magnify without smoothing */
    const void *pixels;
    size_t size; /* in bytes, of all levels */
} lmb_texture;

LMB_API lmb_mesh lmb_model_mesh(const lmb_model *model, int index);
LMB_API lmb_part lmb_model_part(const lmb_model *model, int index);
LMB_API lmb_material lmb_model_material(const lmb_model *model, int index);
LMB_API lmb_texture lmb_model_texture(const lmb_model *model, int index);

/* Indices into the whole vertex list. Triangles are anticlockwise from outside in the rest pose. */
LMB_API const uint32_t *lmb_model_indices(const lmb_model *model);

/* Texture coordinates, one for each vertex, or NULL if no mesh has any. */
LMB_API const lmb_vec2 *lmb_model_uvs(const lmb_model *model);

/* Colours in linear light, one for each vertex, or NULL if no mesh has any. */
LMB_API const lmb_vec4 *lmb_model_colors(const lmb_model *model);

/* For each vertex, from 0 for linear to 1 for dual-quaternion skinning. NULL if all are linear. */
LMB_API const float *lmb_model_dual_quaternion_shares(const lmb_model *model);

/* How much one skinning matrix moves a vertex. */
typedef struct lmb_influence {
    int bind;
    float weight;
} lmb_influence;

/* Returns how many binds move a vertex, and writes the heaviest `capacity` of them, heaviest
 * first. Every vertex has at least one, and all its weights add up to 1. */
LMB_API int lmb_model_influences(const lmb_model *model, int vertex, lmb_influence *influences,
                                 int capacity);

#ifdef __cplusplus
}
#endif
#endif
