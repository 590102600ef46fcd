/* A skin is a list of clusters. Each names a bone, and weighs some of the geometry's points. */
#include "base/limits.h"
#include "base/maths.h"
#include "formats/fbx/geometry.h"

typedef struct cluster {
    fbx_array points, weights;
} cluster;

typedef struct skin_reader {
    const fbx_scene *scene;
    const fbx_point_map *map;
    lmb_arena *scratch;
    lmb_source_mesh *mesh;
} skin_reader;

static const fbx_object *bone_of(const fbx_scene *scene, const fbx_object *object) {
    FBX_EACH_LINK_IN(link, scene, object, FBX_MODEL) {
        if (link->property.length == 0) {
            return link->from;
        }
    }
    return lmb_fbx_first_in(scene, object, FBX_ROOT);
}

static lmb_matrix rest_matrix(const fbx_scene *scene, int joint) {
    lmb_matrix matrix = LMB_MATRIX_IDENTITY;
    for (; joint >= 0 && lmb_fbx_spend(scene->file, &scene->file->root, 16);
         joint = scene->source->joints[joint].parent) {
        const lmb_matrix local = lmb_matrix_from_transform(&scene->source->joints[joint].rest);
        matrix = lmb_matrix_mul(&local, &matrix);
    }
    return matrix;
}

/* Transform is the inverse bind matrix. A cluster that has none was bound in the rest pose. */
static bool read_bind(const skin_reader *skin, const fbx_object *object, lmb_bind *bind) {
    const fbx_scene *scene = skin->scene;
    fbx_array numbers;
    if (!lmb_fbx_child_array(scene->file, object->record, "Transform", FBX_FLOATS, skin->scratch,
                             &numbers)) {
        return false;
    }
    if (numbers.count == 0) {
        const lmb_matrix model_from_joint = rest_matrix(scene, bind->joint);
        const lmb_matrix model_from_mesh = rest_matrix(scene, skin->mesh->joint);
        lmb_matrix joint_from_model;
        lmb_matrix_invert(&model_from_joint, &joint_from_model);
        bind->joint_from_mesh = lmb_matrix_mul(&joint_from_model, &model_from_mesh);
        return true;
    }
    if (numbers.count < 16 || !lmb_all_finite(numbers.floats, 16)) {
        return lmb_fbx_damaged(scene->file, numbers.record->name,
                               "a cluster's Transform is not 16 finite numbers");
    }
    const fbx_space *space = &scene->space;
    const float *m = numbers.floats;
    bind->joint_from_mesh = lmb_matrix_from_columns(
        lmb_vec3_scale(lmb_fbx_direction(space, m), space->is_mirrored ? -1 : 1),
        lmb_fbx_direction(space, m + 4), lmb_fbx_direction(space, m + 8),
        lmb_fbx_point(space, m + 12));
    return true;
}

/* Points that the mesh no longer has are left in by some exporters, and are passed over. */
static bool read_weights(const skin_reader *skin, const fbx_record *record, const char *name,
                         cluster *read) {
    fbx_file *file = skin->scene->file;
    if (!lmb_fbx_child_array(file, record, "Indexes", FBX_INTS, skin->scratch, &read->points) ||
        !lmb_fbx_child_array(file, record, name, FBX_FLOATS, skin->scratch, &read->weights)) {
        return false;
    }
    const int count = lmb_min_int(read->points.count, read->weights.count);
    if (!lmb_all_finite(read->weights.floats, (size_t)count)) {
        return lmb_fbx_damaged(file, read->weights.record->name, "a weight is not finite");
    }
    read->points.count = 0;
    for (int i = 0; i < count; i++) {
        if (read->points.ints[i] >= 0 && read->points.ints[i] < skin->map->point_count) {
            read->points.ints[read->points.count] = read->points.ints[i];
            read->weights.floats[read->points.count++] = read->weights.floats[i];
        }
    }
    return true;
}

/* Moves each vertex's cursor on for each of its weights, and stores them unless `influences` is
 * NULL. */
static bool deal_weights(const skin_reader *skin, const cluster *clusters, uint32_t *cursors,
                         lmb_influence *influences) {
    for (int bind = 0; bind < skin->mesh->bind_count; bind++) {
        const cluster *own = &clusters[bind];
        for (int i = 0; i < own->points.count; i++) {
            int dealt = 0;
            int vertex = skin->map->first_vertex[own->points.ints[i]];
            for (; vertex >= 0; vertex = skin->map->next_vertex[vertex], dealt++) {
                if (influences) {
                    influences[cursors[vertex]] = (lmb_influence){bind, own->weights.floats[i]};
                }
                cursors[vertex]++;
            }
            if (!lmb_fbx_spend(skin->scene->file, own->points.record, 2 * (int64_t)dealt)) {
                return false;
            }
        }
    }
    return true;
}

static bool make_influences(const skin_reader *skin, const cluster *clusters) {
    lmb_source_mesh *mesh = skin->mesh;
    lmb_arena *arena = &skin->scene->source->arena;
    uint32_t *starts = LMB_NEW(arena, uint32_t, mesh->vertex_count + 1);
    if (!starts || !deal_weights(skin, clusters, starts + 1, NULL)) {
        return false;
    }
    /* Each vertex's cursor is stored one place on, and ends as the start of the next vertex. */
    uint64_t total = 0;
    for (int i = 1; i <= mesh->vertex_count; i++) {
        const uint32_t count = starts[i];
        starts[i] = (uint32_t)total;
        total += count;
    }
    if (total > LMB_MAX_INDICES) {
        return lmb_source_fail(skin->scene->source, LMB_ERROR_LIMIT,
                               "mesh \"%s\" has more than the limit of %d weights", mesh->name,
                               LMB_MAX_INDICES);
    }
    lmb_influence *influences = LMB_NEW(arena, lmb_influence, total);
    mesh->influence_starts = starts;
    mesh->influences = influences;
    return influences && deal_weights(skin, clusters, starts + 1, influences);
}

static bool read_dual_quaternion_shares(const skin_reader *skin, const fbx_record *record) {
    const lmb_text type = lmb_fbx_child_string(skin->scene->file, record, "SkinningType");
    const bool is_whole = lmb_fbx_is(type, "DualQuaternion");
    if (!is_whole && !lmb_fbx_is(type, "Blend")) {
        return true;
    }
    cluster painted = {0};
    float *by_point = LMB_NEW(skin->scratch, float, skin->map->point_count);
    float *shares = LMB_NEW(&skin->scene->source->arena, float, skin->mesh->vertex_count);
    if (!by_point || !shares ||
        (!is_whole && !read_weights(skin, record, "BlendWeights", &painted))) {
        return false;
    }
    for (int i = 0; i < painted.points.count; i++) {
        by_point[painted.points.ints[i]] = lmb_clamp(painted.weights.floats[i], 0, 1);
    }
    for (int i = 0; i < skin->mesh->vertex_count; i++) {
        shares[i] = is_whole ? 1 : by_point[skin->map->point_of_vertex[i]];
        if (shares[i] > 0) {
            skin->mesh->dual_quaternion_shares = shares;
        }
    }
    return true;
}

static bool read_clusters(const skin_reader *skin, const fbx_object *deformer) {
    const fbx_scene *scene = skin->scene;
    int most = 0;
    FBX_EACH_LINK_IN(link, scene, deformer, FBX_CLUSTER) {
        most++;
    }
    cluster *clusters = LMB_NEW(skin->scratch, cluster, most);
    lmb_bind *binds = LMB_NEW(&scene->source->arena, lmb_bind, most);
    if (!clusters || !binds || !lmb_fbx_spend(scene->file, deformer->record, 64 * (int64_t)most)) {
        return false;
    }
    int count = 0;
    FBX_EACH_LINK_IN(link, scene, deformer, FBX_CLUSTER) {
        const fbx_object *bone = bone_of(scene, link->from);
        if (!read_weights(skin, link->from->record, "Weights", &clusters[count])) {
            return false;
        }
        if (bone && clusters[count].points.count > 0) {
            binds[count].joint = bone->index;
            if (!read_bind(skin, link->from, &binds[count++])) {
                return false;
            }
        }
    }
    skin->mesh->bind_count = count;
    skin->mesh->binds = count > 0 ? binds : NULL;
    return count == 0 ||
           (make_influences(skin, clusters) && read_dual_quaternion_shares(skin, deformer->record));
}

bool lmb_fbx_read_skin(const fbx_scene *scene, const fbx_object *geometry, const fbx_point_map *map,
                       lmb_arena *scratch, lmb_source_mesh *mesh) {
    const skin_reader skin = {scene, map, scratch, mesh};
    FBX_EACH_LINK_IN(link, scene, geometry, FBX_SKIN) {
        if (mesh->bind_count > 0 && lmb_fbx_first_in(scene, link->from, FBX_CLUSTER)) {
            lmb_source_warn(scene->source, "feature-not-read",
                            "mesh \"%s\" has several skins, and only the first is read",
                            mesh->name);
            break;
        }
        if (mesh->bind_count == 0 && !read_clusters(&skin, link->from)) {
            return false;
        }
    }
    return true;
}
