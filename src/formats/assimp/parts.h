/* A scene that Assimp has read, on its way to being a source. */
#ifndef LMB_FORMATS_ASSIMP_PARTS_H
#define LMB_FORMATS_ASSIMP_PARTS_H

#include "base/table.h"
#include "formats/assimp/assimp.h"

#include <assimp/scene.h>

typedef struct lmb_assimp_node {
    const struct aiNode *node;
    int first_morph, morph_count; /* which all of the node's meshes share */
} lmb_assimp_node;

typedef struct lmb_assimp {
    lmb_reader *reader;
    lmb_source *source;
    const struct aiScene *scene;
    lmb_assimp_node *nodes; /* node i is joint i */
    int node_count;
    lmb_table nodes_by_name;
} lmb_assimp;

typedef bool lmb_assimp_read_fn(lmb_reader *reader);

/* Has the effect of `read_scene`, which runs in another process and so can do this one no harm. */
bool lmb_assimp_read_in_child(lmb_reader *reader, lmb_assimp_read_fn *read_scene);

/* The whole scene, or NULL with the error set. Free it with aiReleaseImport(). */
const struct aiScene *lmb_assimp_load(lmb_reader *reader);

/* Fills the reader's source from a scene, by the conventions of its path's extension. */
bool lmb_assimp_convert(lmb_reader *reader, const struct aiScene *scene);

/* Its steps, in this order. Material i is the scene's material i. */
bool lmb_assimp_add_fixtures(lmb_assimp *assimp);
bool lmb_assimp_add_materials(lmb_assimp *assimp);
bool lmb_assimp_add_meshes(lmb_assimp *assimp);
bool lmb_assimp_add_clips(lmb_assimp *assimp);

/* A copy in the source's arena, or NULL. */
const char *lmb_assimp_name(const lmb_assimp *assimp, const struct aiString *name);

/* In bytes, and within its buffer whatever it claims. */
size_t lmb_assimp_name_length(const struct aiString *name);

/* The first node of that name, or -1. */
int lmb_assimp_find_node(const lmb_assimp *assimp, const struct aiString *name);

static inline lmb_vec3 lmb_assimp_vec3(struct aiVector3D v) {
    return (lmb_vec3){v.x, v.y, v.z};
}

static inline lmb_matrix lmb_assimp_matrix(const struct aiMatrix4x4 *m) {
    return (lmb_matrix){
        {{m->a1, m->a2, m->a3, m->a4}, {m->b1, m->b2, m->b3, m->b4}, {m->c1, m->c2, m->c3, m->c4}}};
}

#endif
