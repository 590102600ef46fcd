#include "figure.h"

#include "base/maths.h"
#include "formats/formats.h"
#include "source/mannequin/mannequin.h"
#include "source/repair.h"

#include <string.h>

/* ---- Proportions ---- */

/* Where each joint rested in model space, where it rests now, and the scale of what it carries. */
typedef struct reshaping {
    lmb_vec3 from[JOINT_COUNT], to[JOINT_COUNT], scales[JOINT_COUNT];
} reshaping;

static lmb_vec3 find_scale(const figure *it, int joint, lmb_vec3 inherited) {
    for (int i = 0; i < MAX_PROPORTIONS && it->proportions[i].scale.x > 0; i++) {
        const int named = it->proportions[i].joint;
        if (joint == named || joint == lmb_mannequin_joint(named, RIGHT)) {
            return it->proportions[i].scale;
        }
    }
    return inherited;
}

/* The mannequin's joints rest with no rotation, so places in model space are sums of offsets. */
static void reshape_skeleton(lmb_source *source, const figure *it, reshaping *shape) {
    lmb_source_joint *joints = source->joints;
    shape->from[HIPS] = shape->to[HIPS] = joints[HIPS].rest.translation;
    shape->scales[HIPS] = find_scale(it, HIPS, (lmb_vec3){1, 1, 1});
    for (int joint = HIPS + 1; joint < JOINT_COUNT; joint++) {
        const int parent = joints[joint].parent;
        lmb_vec3 *offset = &joints[joint].rest.translation;
        shape->from[joint] = lmb_vec3_add(shape->from[parent], *offset);
        *offset = lmb_vec3_mul(*offset, shape->scales[parent]);
        shape->to[joint] = lmb_vec3_add(shape->to[parent], *offset);
        shape->scales[joint] = find_scale(it, joint, shape->scales[parent]);
    }
    const float sole_height = shape->to[FOOT].y - shape->from[FOOT].y * shape->scales[FOOT].y;
    for (int joint = 0; joint < JOINT_COUNT; joint++) {
        shape->to[joint].y -= sole_height;
    }
    joints[HIPS].rest.translation = shape->to[HIPS];
}

static lmb_matrix scale_and_move(lmb_vec3 scale, lmb_vec3 translation) {
    return lmb_matrix_from_transform(&(lmb_transform){translation, LMB_QUAT_IDENTITY, scale});
}

/* Skins the mesh linearly into the new proportions, and binds it there. */
static bool reshape_skin(lmb_source *source, const reshaping *shape) {
    lmb_source_mesh *mesh = &source->meshes[0];
    lmb_vec3 *positions = LMB_NEW(&source->arena, lmb_vec3, mesh->vertex_count);
    lmb_vec3 *normals = LMB_NEW(&source->arena, lmb_vec3, mesh->vertex_count);
    lmb_bind *binds = LMB_NEW(&source->arena, lmb_bind, JOINT_COUNT);
    if (!positions || !normals || !binds) {
        return false;
    }
    lmb_matrix matrices[JOINT_COUNT];
    for (int joint = 0; joint < JOINT_COUNT; joint++) {
        const lmb_vec3 scale = shape->scales[joint];
        const lmb_vec3 to = shape->to[joint];
        matrices[joint] =
            scale_and_move(scale, lmb_vec3_sub(to, lmb_vec3_mul(shape->from[joint], scale)));
        binds[joint] =
            (lmb_bind){joint, scale_and_move((lmb_vec3){1, 1, 1}, lmb_vec3_scale(to, -1))};
    }
    for (int v = 0; v < mesh->vertex_count; v++) {
        for (uint32_t i = mesh->influence_starts[v]; i < mesh->influence_starts[v + 1]; i++) {
            const lmb_matrix *matrix = &matrices[mesh->influences[i].bind];
            const float weight = mesh->influences[i].weight;
            const lmb_vec3 position = lmb_matrix_point(matrix, mesh->positions[v]);
            const lmb_vec3 normal = lmb_matrix_normal(matrix, mesh->normals[v]);
            positions[v] = lmb_vec3_add(positions[v], lmb_vec3_scale(position, weight));
            normals[v] = lmb_vec3_add(normals[v], lmb_vec3_scale(normal, weight));
        }
    }
    mesh->positions = positions;
    mesh->normals = normals;
    mesh->binds = binds;
    return true;
}

/* ---- Blocks ---- */

enum {
    RINGS = 17,
    AROUND = 32,
    VERTEX_COUNT = RINGS * AROUND,
    INDEX_COUNT = (RINGS - 1) * AROUND * 6
};

typedef struct block_mesh {
    lmb_vec3 positions[VERTEX_COUNT], normals[VERTEX_COUNT];
    uint32_t indices[INDEX_COUNT];
    lmb_part part;
} block_mesh;

static lmb_vec3 signed_power(lmb_vec3 v, float exponent) {
    return (lmb_vec3){copysignf(powf(fabsf(v.x), exponent), v.x),
                      copysignf(powf(fabsf(v.y), exponent), v.y),
                      copysignf(powf(fabsf(v.z), exponent), v.z)};
}

/* A superellipsoid: the points of a sphere to the power e, whose normals are those to 2 - e. */
static void model_block(block_mesh *mesh, const block *it, lmb_side side) {
    const lmb_matrix place = scale_and_move(it->radii, lmb_mannequin_mirror(it->centre, side));
    for (int v = 0; v < VERTEX_COUNT; v++) {
        const int ring = v / AROUND;
        const float polar = LMB_PI * (float)ring / (RINGS - 1);
        const float azimuth = 2 * LMB_PI * (float)(v % AROUND) / AROUND;
        const lmb_vec3 point = {sinf(polar) * cosf(azimuth), cosf(polar),
                                sinf(polar) * sinf(azimuth)};
        mesh->positions[v] = lmb_matrix_point(&place, signed_power(point, it->roundness));
        mesh->normals[v] = lmb_matrix_normal(&place, signed_power(point, 2 - it->roundness));
    }
    for (uint32_t a = 0; a < VERTEX_COUNT - AROUND; a++) {
        const uint32_t b = a - a % AROUND + (a + 1) % AROUND;
        const uint32_t corners[] = {a, b, b + AROUND, a, b + AROUND, a + AROUND};
        memcpy(&mesh->indices[6 * a], corners, sizeof corners);
    }
    mesh->part = (lmb_part){(int)it->material, 0, INDEX_COUNT};
}

static bool add_block(lmb_source *source, const block *it, lmb_side side) {
    block_mesh *data = LMB_NEW(&source->arena, block_mesh, 1);
    lmb_source_mesh *mesh = data ? lmb_source_add_mesh(source, "block") : NULL;
    if (!mesh) {
        return false;
    }
    model_block(data, it, side);
    mesh->joint = lmb_mannequin_joint(it->joint, side);
    mesh->vertex_count = VERTEX_COUNT;
    mesh->positions = data->positions;
    mesh->normals = data->normals;
    mesh->index_count = INDEX_COUNT;
    mesh->indices = data->indices;
    mesh->part_count = 1;
    mesh->parts = &data->part;
    return true;
}

static bool add_blocks(lmb_source *source, const block blocks[MAX_BLOCKS]) {
    for (int i = 0; i < MAX_BLOCKS && blocks[i].roundness > 0; i++) {
        const bool is_on_left = blocks[i].joint >= SHOULDER || blocks[i].centre.x > 0;
        if (!add_block(source, &blocks[i], LEFT) ||
            (is_on_left && !add_block(source, &blocks[i], RIGHT))) {
            return false;
        }
    }
    return true;
}

/* ---- The whole ---- */

static bool make_figure(lmb_source *source, const figure *it) {
    if (!lmb_make_mannequin(source)) {
        return false;
    }
    source->clip_count = 0;
    source->mesh_count = it->has_skin ? 1 : 0;
    for (int i = 0; i < MATERIAL_COUNT; i++) {
        const lmb_vec3 color = it->colors[i];
        source->materials[i].color = (lmb_vec4){color.x, color.y, color.z, 1};
    }
    reshaping shape;
    reshape_skeleton(source, it, &shape);
    return (!it->has_skin || reshape_skin(source, &shape)) && add_blocks(source, it->blocks) &&
           lmb_source_repair(source);
}

bool write_figure(const figure *it, const char *path, lmb_error *error) {
    lmb_source source = lmb_source_make(path, NULL, error);
    const bool written = make_figure(&source, it) && lmb_find_writer(".glb")(&source, path);
    lmb_source_release(&source);
    return written;
}
