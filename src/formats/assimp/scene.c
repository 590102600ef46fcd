/* The hierarchy, and the order of the rest. */
#include "base/maths.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/assimp/parts.h"
#include "formats/bones.h"

#include <assimp/cimport.h>
#include <string.h>

/* How Assimp hands a format over. Other formats come out Y up, and state no unit. */
typedef struct convention {
    const char *extension;
    bool is_z_up;
    bool is_in_metres;
    bool loses_motion; /* some or all versions of Assimp read only the mesh */
} convention;

static const convention conventions[] = {
    {".3mf", .is_z_up = true},
    {".amf", .is_z_up = true},
    {".blend", .is_z_up = true, .is_in_metres = true, .loses_motion = true},
    {".cob", .is_z_up = true},
    {".csm", .is_z_up = true},
    {".ifc", .is_in_metres = true},
    {".md2", .loses_motion = true},
    {".md3", .loses_motion = true},
    {".ogex", .is_z_up = true},
    {".smd", .is_z_up = true},
    {".vta", .is_z_up = true},
    {".x3d", .is_in_metres = true},
};

static bool add_node(lmb_assimp *assimp, const struct aiNode *node, int parent) {
    const int index = assimp->node_count;
    assimp->nodes =
        lmb_arena_grow(assimp->reader->scratch, assimp->nodes, index, sizeof *assimp->nodes);
    lmb_source_joint *joint =
        lmb_source_add_joint(assimp->source, lmb_assimp_name(assimp, &node->mName));
    if (!assimp->nodes || !joint) {
        return false;
    }
    assimp->nodes[assimp->node_count++] = (lmb_assimp_node){.node = node};
    const lmb_matrix local = lmb_assimp_matrix(&node->mTransformation);
    joint->parent = parent;
    joint->kind = LMB_JOINT_NODE;
    joint->rest = lmb_transform_from_matrix(&local);
    return lmb_table_add(&assimp->nodes_by_name, node->mName.data,
                         lmb_assimp_name_length(&node->mName), index) >= 0;
}

/* The list is its own queue. */
static bool add_nodes(lmb_assimp *assimp) {
    const struct aiScene *scene = assimp->scene;
    if (scene->mRootNode && !add_node(assimp, scene->mRootNode, -1)) {
        return false;
    }
    for (int i = 0; i < assimp->node_count; i++) {
        const struct aiNode *node = assimp->nodes[i].node;
        for (unsigned k = 0; k < node->mNumChildren; k++) {
            if (node->mChildren[k] && !add_node(assimp, node->mChildren[k], i)) {
                return false;
            }
        }
    }
    return true;
}

/* Assimp has only nodes. Bones are those that a skin names, and the empty ones below them. In a
 * file with no mesh they are those that move, or else all. */
static void mark_bones(lmb_assimp *assimp) {
    lmb_source *source = assimp->source;
    for (int i = 0; i < source->mesh_count; i++) {
        for (int k = 0; k < source->meshes[i].bind_count; k++) {
            source->joints[source->meshes[i].binds[k].joint].kind = LMB_JOINT_BONE;
        }
    }
    if (source->mesh_count == 0) {
        lmb_mark_moving_bones(source);
    }
    const bool is_bare = source->mesh_count == 0 && source->clip_count == 0;
    for (int i = 1; i < assimp->node_count; i++) {
        lmb_source_joint *joint = &source->joints[i];
        if ((is_bare || source->joints[joint->parent].kind == LMB_JOINT_BONE) &&
            !joint->is_scenery && assimp->nodes[i].node->mNumMeshes == 0) {
            joint->kind = LMB_JOINT_BONE;
        }
    }
}

/* Above the roots, since they may be animated. */
static bool stand_upright(lmb_source *source) {
    const int index = source->joint_count;
    lmb_source_joint *top = lmb_source_add_joint(source, "Y up");
    if (!top) {
        return false;
    }
    top->kind = LMB_JOINT_HELPER;
    top->rest.rotation = lmb_quat_from_axis_angle((lmb_vec3){1, 0, 0}, -LMB_PI / 2);
    for (int i = 0; i < index; i++) {
        source->joints[i].parent = source->joints[i].parent < 0 ? index : source->joints[i].parent;
    }
    return true;
}

static bool convert(lmb_assimp *assimp) {
    lmb_source *source = assimp->source;
    if (!add_nodes(assimp) || !lmb_assimp_add_fixtures(assimp) ||
        !lmb_assimp_add_materials(assimp) || !lmb_assimp_add_meshes(assimp) ||
        !lmb_assimp_add_clips(assimp)) {
        return false;
    }
    mark_bones(assimp);
    if (!lmb_require_faces_or_skeleton(source)) {
        return false;
    }
    convention own = {0};
    for (int i = 0; i < LMB_COUNT_OF(conventions); i++) {
        own = lmb_path_has_extension(source->path, conventions[i].extension) ? conventions[i] : own;
    }
    if (own.loses_motion && source->clip_count == 0) {
        lmb_source_warn(source, "feature-not-read",
                        "Assimp reads no skeleton or clips from a %s file; if it has any, export "
                        "it as glTF or FBX",
                        own.extension);
    }
    source->is_unitless = !own.is_in_metres;
    return !own.is_z_up || stand_upright(source);
}

bool lmb_assimp_convert(lmb_reader *reader, const struct aiScene *scene) {
    lmb_assimp assimp = {.reader = reader,
                         .source = reader->source,
                         .scene = scene,
                         .nodes_by_name = {.arena = reader->scratch}};
    return convert(&assimp);
}

static bool read_scene(lmb_reader *reader) {
    const struct aiScene *scene = lmb_assimp_load(reader);
    const bool read = scene && lmb_assimp_convert(reader, scene);
    aiReleaseImport(scene);
    return read;
}

bool lmb_read_assimp(lmb_reader *reader) {
#ifdef LMB_ASSIMP_IN_CHILD
    if (!reader->desc->never_fork) {
        return lmb_assimp_read_in_child(reader, read_scene);
    }
#endif
    return read_scene(reader);
}
