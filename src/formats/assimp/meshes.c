/* Most of Assimp's readers give each corner of each face a vertex of its own. Those that are alike
 * in every way, weights and morphs too, become one here. */
#include "base/limits.h"
#include "base/maths.h"
#include "formats/assimp/parts.h"
#include "formats/material.h"
#include "formats/polygon.h"
#include "source/words.h"

#include <string.h>

typedef struct mesh_builder {
    lmb_assimp *assimp;
    const struct aiMesh *from;
    lmb_source_mesh *mesh;
    lmb_arena *arena; /* the source's */
    lmb_arena scratch;
    uint32_t *starts; /* of each of Assimp's vertices in `influences` */
    lmb_influence *influences;
    uint32_t *welded;    /* each of Assimp's vertices among ours */
    uint32_t *originals; /* each of ours among Assimp's */
} mesh_builder;

/* ---- The skin ---- */

/* A bone that names no node stays where the mesh is. */
static bool add_binds(mesh_builder *builder, int holder) {
    const struct aiMesh *from = builder->from;
    lmb_bind *binds = LMB_NEW(builder->arena, lmb_bind, from->mNumBones);
    for (unsigned i = 0; binds && i < from->mNumBones; i++) {
        const int joint = lmb_assimp_find_node(builder->assimp, &from->mBones[i]->mName);
        binds[i] = joint >= 0
                       ? (lmb_bind){joint, lmb_assimp_matrix(&from->mBones[i]->mOffsetMatrix)}
                       : (lmb_bind){holder, LMB_MATRIX_IDENTITY};
        if (joint < 0 && from->mBones[i]->mNumWeights > 0) {
            lmb_source_warn(builder->assimp->source, "weights-missing",
                            "mesh \"%s\": its bone \"%.100s\" is not in the file, so part of it "
                            "will not follow the skeleton",
                            builder->mesh->name, from->mBones[i]->mName.data);
        }
    }
    builder->mesh->bind_count = (int)from->mNumBones;
    builder->mesh->binds = from->mNumBones > 0 ? binds : NULL;
    return binds != NULL;
}

static bool counts(const struct aiMesh *from, struct aiVertexWeight weight) {
    return weight.mVertexId < from->mNumVertices && weight.mWeight != 0;
}

/* From weights by bone to weights by vertex. */
static bool gather_influences(mesh_builder *builder) {
    const struct aiMesh *from = builder->from;
    uint32_t *starts = LMB_NEW(&builder->scratch, uint32_t, from->mNumVertices + 2);
    if (!starts) {
        return false;
    }
    for (unsigned bone = 0; bone < from->mNumBones; bone++) {
        for (unsigned i = 0; i < from->mBones[bone]->mNumWeights; i++) {
            const struct aiVertexWeight weight = from->mBones[bone]->mWeights[i];
            if (counts(from, weight)) {
                starts[weight.mVertexId + 2]++;
            }
        }
    }
    for (unsigned i = 0; i < from->mNumVertices; i++) {
        starts[i + 2] += starts[i + 1];
    }
    builder->starts = starts;
    builder->influences = LMB_NEW(&builder->scratch, lmb_influence, starts[from->mNumVertices + 1]);
    for (unsigned bone = 0; builder->influences && bone < from->mNumBones; bone++) {
        for (unsigned i = 0; i < from->mBones[bone]->mNumWeights; i++) {
            const struct aiVertexWeight weight = from->mBones[bone]->mWeights[i];
            if (counts(from, weight)) {
                builder->influences[starts[weight.mVertexId + 1]++] =
                    (lmb_influence){(int)bone, weight.mWeight};
            }
        }
    }
    return builder->influences != NULL;
}

static size_t influence_count(const mesh_builder *builder, uint32_t original) {
    return builder->starts[original + 1] - builder->starts[original];
}

static bool fill_skin(const mesh_builder *builder) {
    lmb_source_mesh *mesh = builder->mesh;
    if (mesh->bind_count == 0) {
        return true;
    }
    uint32_t *starts = LMB_NEW(builder->arena, uint32_t, mesh->vertex_count + 1);
    for (int i = 0; starts && i < mesh->vertex_count; i++) {
        starts[i + 1] = starts[i] + (uint32_t)influence_count(builder, builder->originals[i]);
    }
    lmb_influence *influences =
        starts ? LMB_NEW(builder->arena, lmb_influence, starts[mesh->vertex_count]) : NULL;
    for (int i = 0; influences && i < mesh->vertex_count; i++) {
        memcpy(influences + starts[i], builder->influences + builder->starts[builder->originals[i]],
               sizeof *influences * (starts[i + 1] - starts[i]));
    }
    mesh->influence_starts = starts;
    mesh->influences = influences;
    return influences != NULL;
}

/* ---- Vertices ---- */

static bool fits(const struct aiMesh *from, const struct aiAnimMesh *target) {
    return target && target->mVertices && target->mNumVertices == from->mNumVertices;
}

/* All that a vertex is, as a key. Its coordinates, colours and morphs go in as a hash, to keep it
 * short. */
typedef struct vertex_key {
    uint64_t hash;
    struct aiVector3D position, normal;
    lmb_influence influences[];
} vertex_key;

static vertex_key *make_key(mesh_builder *builder, uint32_t vertex, size_t *size) {
    const struct aiMesh *from = builder->from;
    const size_t influence_bytes = sizeof(lmb_influence) * influence_count(builder, vertex);
    *size = sizeof(vertex_key) + influence_bytes;
    vertex_key *key = lmb_arena_allocate(&builder->scratch, 1, *size);
    if (!key) {
        return NULL;
    }
    key->position = from->mVertices[vertex];
    key->normal = from->mNormals ? from->mNormals[vertex] : key->normal;
    for (int i = 0; i < AI_MAX_NUMBER_OF_TEXTURECOORDS && from->mTextureCoords[i]; i++) {
        key->hash = lmb_hash(&from->mTextureCoords[i][vertex], sizeof(lmb_vec2), key->hash);
    }
    for (int i = 0; i < AI_MAX_NUMBER_OF_COLOR_SETS && from->mColors[i]; i++) {
        key->hash = lmb_hash(&from->mColors[i][vertex], sizeof(struct aiColor4D), key->hash);
    }
    for (unsigned i = 0; i < from->mNumAnimMeshes; i++) {
        if (fits(from, from->mAnimMeshes[i])) {
            key->hash = lmb_hash(&from->mAnimMeshes[i]->mVertices[vertex],
                                 sizeof(struct aiVector3D), key->hash);
        }
    }
    memcpy(key->influences, builder->influences + builder->starts[vertex], influence_bytes);
    return key;
}

static bool weld(mesh_builder *builder) {
    const unsigned count = builder->from->mNumVertices;
    lmb_table known = {.arena = &builder->scratch};
    builder->welded = LMB_NEW(&builder->scratch, uint32_t, count);
    builder->originals = LMB_NEW(&builder->scratch, uint32_t, count);
    if (!builder->welded || !builder->originals) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        size_t size = 0;
        const vertex_key *key = make_key(builder, i, &size);
        const int vertex = key ? lmb_table_add(&known, key, size, (int)known.count) : -1;
        if (vertex < 0) {
            return false;
        }
        builder->welded[i] = (uint32_t)vertex;
        builder->originals[vertex] = i;
    }
    builder->mesh->vertex_count = (int)known.count;
    return true;
}

/* Assimp marks a normal that it does not know as not a number. */
static lmb_vec3 normal_of(struct aiVector3D normal) {
    return lmb_vec3_normalize(lmb_assimp_vec3(normal), (lmb_vec3){0});
}

static bool fill_vertices(const mesh_builder *builder) {
    const struct aiMesh *from = builder->from;
    lmb_source_mesh *mesh = builder->mesh;
    const int count = mesh->vertex_count;
    lmb_vec3 *positions = LMB_NEW(builder->arena, lmb_vec3, count);
    lmb_vec3 *normals = LMB_NEW(builder->arena, lmb_vec3, from->mNormals ? count : 0);
    if (!positions || !normals) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const uint32_t original = builder->originals[i];
        positions[i] = lmb_assimp_vec3(from->mVertices[original]);
        if (from->mNormals) {
            normals[i] = normal_of(from->mNormals[original]);
        }
    }
    mesh->positions = positions;
    mesh->normals = from->mNormals ? normals : NULL;
    return true;
}

static const lmb_vec2 *copy_uvs(const mesh_builder *builder, const struct aiVector3D *from) {
    lmb_vec2 *uvs = LMB_NEW(builder->arena, lmb_vec2, builder->mesh->vertex_count);
    for (int i = 0; uvs && i < builder->mesh->vertex_count; i++) {
        const struct aiVector3D uv = from[builder->originals[i]];
        uvs[i] = (lmb_vec2){uv.x, 1 - uv.y};
    }
    return uvs;
}

static const lmb_vec4 *copy_colors(const mesh_builder *builder, const struct aiColor4D *from) {
    lmb_vec4 *colors = LMB_NEW(builder->arena, lmb_vec4, builder->mesh->vertex_count);
    for (int i = 0; colors && i < builder->mesh->vertex_count; i++) {
        const struct aiColor4D color = from[builder->originals[i]];
        colors[i] = lmb_linear_color((lmb_vec3){color.r, color.g, color.b}, color.a);
    }
    return colors;
}

static bool fill_sets(const mesh_builder *builder) {
    const struct aiMesh *from = builder->from;
    lmb_source_mesh *mesh = builder->mesh;
    lmb_source_vertex_set *sets =
        LMB_NEW(builder->arena, lmb_source_vertex_set,
                AI_MAX_NUMBER_OF_TEXTURECOORDS + AI_MAX_NUMBER_OF_COLOR_SETS);
    bool ok = sets != NULL;
    for (int i = 0; ok && i < AI_MAX_NUMBER_OF_TEXTURECOORDS && from->mTextureCoords[i]; i++) {
        const lmb_vec2 **uvs = i == 0 ? &mesh->uvs : &sets[mesh->vertex_set_count++].uvs;
        *uvs = copy_uvs(builder, from->mTextureCoords[i]);
        ok = *uvs != NULL;
    }
    for (int i = 0; ok && i < AI_MAX_NUMBER_OF_COLOR_SETS && from->mColors[i]; i++) {
        const lmb_vec4 **colors = i == 0 ? &mesh->colors : &sets[mesh->vertex_set_count++].colors;
        *colors = copy_colors(builder, from->mColors[i]);
        ok = *colors != NULL;
    }
    mesh->vertex_sets = sets;
    return ok;
}

/* ---- Triangles and morphs ---- */

static bool cut_face(mesh_builder *builder, lmb_triangulator *triangulator,
                     const struct aiFace *face, uint32_t *indices) {
    for (unsigned i = 0; i < face->mNumIndices; i++) {
        if (face->mIndices[i] >= builder->from->mNumVertices) {
            return lmb_source_fail(builder->assimp->source, LMB_ERROR_DAMAGED,
                                   "mesh \"%s\": a face uses vertex %u, but there are %u",
                                   builder->mesh->name, face->mIndices[i],
                                   builder->from->mNumVertices);
        }
    }
    if (!lmb_triangulate(triangulator, (const lmb_vec3 *)builder->from->mVertices, face->mIndices,
                         (int)face->mNumIndices, indices)) {
        return false;
    }
    for (unsigned i = 0; i < 3 * (face->mNumIndices - 2); i++) {
        indices[i] = builder->welded[face->mIndices[indices[i]]];
    }
    return true;
}

static size_t count_indices(const struct aiMesh *from) {
    size_t count = 0;
    for (unsigned i = 0; from->mFaces && from->mVertices && i < from->mNumFaces; i++) {
        const size_t corners = from->mFaces[i].mNumIndices;
        count += corners >= 3 ? 3 * (corners - 2) : 0;
    }
    return count;
}

static bool fill_triangles(mesh_builder *builder) {
    const struct aiMesh *from = builder->from;
    lmb_source_mesh *mesh = builder->mesh;
    lmb_triangulator triangulator = {.arena = &builder->scratch};
    uint32_t *indices = LMB_NEW(builder->arena, uint32_t, count_indices(from));
    lmb_part *part = LMB_NEW(builder->arena, lmb_part, 1);
    if (!indices || !part) {
        return false;
    }
    for (const struct aiFace *face = from->mFaces; face < from->mFaces + from->mNumFaces; face++) {
        if (face->mNumIndices >= 3) {
            if (!cut_face(builder, &triangulator, face, indices + mesh->index_count)) {
                return false;
            }
            mesh->index_count += 3 * ((int)face->mNumIndices - 2);
        }
    }
    const bool has_material = from->mMaterialIndex < builder->assimp->scene->mNumMaterials;
    *part = (lmb_part){has_material ? (int)from->mMaterialIndex : -1, 0, mesh->index_count};
    mesh->indices = indices;
    mesh->parts = part;
    mesh->part_count = 1;
    return true;
}

/* A target is the whole mesh again, unless its method is relative. */
static bool fill_shape(const mesh_builder *builder, const struct aiAnimMesh *target,
                       lmb_source_shape *shape) {
    const lmb_source_mesh *mesh = builder->mesh;
    const float base = builder->from->mMethod == aiMorphingMethod_MORPH_RELATIVE ? 0 : -1;
    const bool has_normals = mesh->normals && target->mNormals && base != 0;
    uint32_t *vertices = LMB_NEW(builder->arena, uint32_t, mesh->vertex_count);
    lmb_vec3 *positions = LMB_NEW(builder->arena, lmb_vec3, mesh->vertex_count);
    lmb_vec3 *normals = LMB_NEW(builder->arena, lmb_vec3, has_normals ? mesh->vertex_count : 0);
    if (!vertices || !positions || !normals) {
        return false;
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        const uint32_t original = builder->originals[i];
        const lmb_vec3 move = lmb_vec3_add(lmb_assimp_vec3(target->mVertices[original]),
                                           lmb_vec3_scale(mesh->positions[i], base));
        const lmb_vec3 normal_delta =
            has_normals ? lmb_vec3_sub(normal_of(target->mNormals[original]), mesh->normals[i])
                        : (lmb_vec3){0};
        if (lmb_vec3_dot(move, move) + lmb_vec3_dot(normal_delta, normal_delta) > 0) {
            if (has_normals) {
                normals[shape->count] = normal_delta;
            }
            positions[shape->count] = move;
            vertices[shape->count++] = (uint32_t)i;
        }
    }
    shape->vertices = vertices;
    shape->positions = positions;
    shape->normals = has_normals ? normals : NULL;
    return true;
}

/* Their morphs count from 0, until a node holds the mesh. */
static bool fill_shapes(const mesh_builder *builder) {
    const struct aiMesh *from = builder->from;
    lmb_source_shape *shapes = LMB_NEW(builder->arena, lmb_source_shape, from->mNumAnimMeshes);
    builder->mesh->shapes = shapes;
    for (unsigned i = 0; shapes && i < from->mNumAnimMeshes; i++) {
        if (fits(from, from->mAnimMeshes[i])) {
            lmb_source_shape *shape = &shapes[builder->mesh->shape_count++];
            shape->morph = (int)i;
            if (!fill_shape(builder, from->mAnimMeshes[i], shape)) {
                return false;
            }
        }
    }
    return shapes != NULL;
}

/* ---- Meshes on nodes ---- */

static bool build_mesh(lmb_assimp *assimp, const struct aiMesh *from, int holder,
                       lmb_source_mesh *mesh) {
    if (from->mNumVertices > LMB_MAX_VERTICES || count_indices(from) > LMB_MAX_INDICES) {
        return lmb_source_fail(assimp->source, LMB_ERROR_LIMIT,
                               "has a mesh with more vertices or triangles than the limit");
    }
    mesh_builder builder = {.assimp = assimp,
                            .from = from,
                            .mesh = mesh,
                            .arena = &assimp->source->arena,
                            .scratch = lmb_arena_like(assimp->reader->scratch)};
    const struct aiNode *node = assimp->nodes[holder].node;
    mesh->name = lmb_assimp_name(assimp, from->mName.length > 0 ? &from->mName : &node->mName);
    const bool built = mesh->name && add_binds(&builder, holder) && gather_influences(&builder) &&
                       weld(&builder) && fill_vertices(&builder) && fill_sets(&builder) &&
                       fill_skin(&builder) && fill_triangles(&builder) && fill_shapes(&builder);
    lmb_arena_release(&builder.scratch);
    return built;
}

static bool add_morphs(lmb_assimp *assimp, lmb_assimp_node *node, const struct aiMesh *from) {
    for (; node->morph_count < (int)from->mNumAnimMeshes; node->morph_count++) {
        const struct aiAnimMesh *target = from->mAnimMeshes[node->morph_count];
        lmb_source_morph *morph = lmb_source_add_morph(
            assimp->source, target ? lmb_assimp_name(assimp, &target->mName) : "");
        if (!morph) {
            return false;
        }
        morph->rest_weight = target ? target->mWeight : 0;
    }
    return true;
}

static bool add_instance(lmb_assimp *assimp, int holder, const lmb_source_mesh *built) {
    lmb_source *source = assimp->source;
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, built->name);
    lmb_source_shape *shapes =
        lmb_arena_copy(&source->arena, built->shapes, (size_t)built->shape_count, sizeof *shapes);
    if (!mesh || !shapes) {
        return false;
    }
    *mesh = *built;
    mesh->joint = holder;
    mesh->shapes = shapes;
    for (int i = 0; i < mesh->shape_count; i++) {
        shapes[i].morph += assimp->nodes[holder].first_morph;
    }
    return true;
}

static void warn_of_losses(const lmb_assimp *assimp) {
    size_t count = 0;
    for (unsigned i = 0; i < assimp->scene->mNumMeshes; i++) {
        const struct aiMesh *from = assimp->scene->mMeshes[i];
        for (unsigned k = 0; from && from->mFaces && k < from->mNumFaces; k++) {
            count += from->mFaces[k].mNumIndices < 3;
        }
    }
    if (count > 0) {
        lmb_source_warn(assimp->source, "geometry-dropped", "%zu %s left out", count,
                        lmb_plural((int64_t)count, "point or line is", "points or lines are"));
    }
}

bool lmb_assimp_add_meshes(lmb_assimp *assimp) {
    const struct aiScene *scene = assimp->scene;
    warn_of_losses(assimp);
    lmb_source_mesh *built = LMB_NEW(assimp->reader->scratch, lmb_source_mesh, scene->mNumMeshes);
    for (int holder = 0; built && holder < assimp->node_count; holder++) {
        lmb_assimp_node *node = &assimp->nodes[holder];
        node->first_morph = assimp->source->morph_count;
        for (unsigned i = 0; i < node->node->mNumMeshes; i++) {
            const unsigned index = node->node->mMeshes[i];
            const struct aiMesh *from = index < scene->mNumMeshes ? scene->mMeshes[index] : NULL;
            if (!from || (!built[index].name && count_indices(from) == 0)) {
                continue;
            }
            if ((!built[index].name && !build_mesh(assimp, from, holder, &built[index])) ||
                !add_morphs(assimp, node, from) || !add_instance(assimp, holder, &built[index])) {
                return false;
            }
        }
    }
    return built != NULL;
}
