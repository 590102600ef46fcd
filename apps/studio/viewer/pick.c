#include "viewer/pick.h"

#include "base/maths.h"

#include <glib.h>

#define JOINT_PIXELS 8.0F /* how near a click must be */
#define BONE_PIXELS 7.0F

enum {
    WEIGHTS_READ = 4 /* of each corner of a triangle */
};

/* ---- Bones ---- */

/* A bone belongs to the joint at its base, which turns it. */
static int nearest_part(const lmb_figure *figure, const lmb_bone_tree *bone_tree,
                        const studio_lens *lens, lmb_vec2 pixel, bool wants_bones) {
    int joint = -1;
    float nearest = wants_bones ? BONE_PIXELS : JOINT_PIXELS;
    for (int i = 0; i < bone_tree->bone_count; i++) {
        const lmb_bone tip = bone_tree->bones[i];
        const lmb_bone base = wants_bones && tip.parent >= 0 ? bone_tree->bones[tip.parent] : tip;
        lmb_vec2 from;
        lmb_vec2 to;
        if (!studio_lens_project(lens, lmb_bone_position(base, figure->model_from_joint), &from) ||
            !studio_lens_project(lens, lmb_bone_position(tip, figure->model_from_joint), &to)) {
            continue;
        }
        const float pixels = studio_nearest_on_line(pixel, from, to).pixels;
        if (pixels < nearest) {
            nearest = pixels;
            joint = base.joint;
        }
    }
    return joint;
}

/* ---- The skin ---- */

typedef struct hit {
    const uint32_t *corners; /* NULL for none */
    float shares[3];
    float distance;
} hit;

/* Möller and Trumbore's test, from either side. */
static void try_triangle(studio_ray ray, const lmb_vec3 *positions, const uint32_t *corners,
                         hit *nearest) {
    const lmb_vec3 first = positions[corners[0]];
    const lmb_vec3 to_second = lmb_vec3_sub(positions[corners[1]], first);
    const lmb_vec3 to_third = lmb_vec3_sub(positions[corners[2]], first);
    const lmb_vec3 to_origin = lmb_vec3_sub(ray.origin, first);
    const lmb_vec3 across = lmb_vec3_cross(ray.direction, to_third);
    const lmb_vec3 along = lmb_vec3_cross(to_origin, to_second);
    const float determinant = lmb_vec3_dot(to_second, across);
    if (determinant == 0) {
        return;
    }
    const float second = lmb_vec3_dot(to_origin, across) / determinant;
    const float third = lmb_vec3_dot(ray.direction, along) / determinant;
    const float distance = lmb_vec3_dot(to_third, along) / determinant;
    if (second >= 0 && third >= 0 && second + third <= 1 && distance > 0 &&
        distance < nearest->distance) {
        *nearest = (hit){corners, {1 - second - third, second, third}, distance};
    }
}

static int heaviest_joint(const lmb_model *model, const hit *spot) {
    float *weights = g_malloc0_n((gsize)lmb_model_describe(model).joint_count, sizeof *weights);
    int heaviest = -1;
    for (int corner = 0; corner < 3; corner++) {
        lmb_influence own[WEIGHTS_READ];
        const int count =
            lmb_model_influences(model, (int)spot->corners[corner], own, WEIGHTS_READ);
        for (int i = 0; i < lmb_min_int(count, WEIGHTS_READ); i++) {
            const int joint = lmb_model_bind(model, own[i].bind).joint;
            weights[joint] += spot->shares[corner] * own[i].weight;
            heaviest = heaviest < 0 || weights[joint] > weights[heaviest] ? joint : heaviest;
        }
    }
    g_free(weights);
    return heaviest;
}

static int pick_skin(const lmb_figure *figure, studio_ray ray) {
    const lmb_model *model = figure->model;
    const lmb_model_info info = lmb_model_describe(model);
    lmb_matrix *matrices = g_try_malloc_n((gsize)info.bind_count, sizeof *matrices);
    lmb_vec3 *positions = g_try_malloc_n((gsize)info.vertex_count, sizeof *positions);
    const bool is_skinned = matrices && positions &&
                            lmb_skin_matrices(model, figure->model_from_joint, matrices) &&
                            lmb_skin(model, &(lmb_skin_desc){.matrices = matrices,
                                                             .morph_weights = figure->morph_weights,
                                                             .method = figure->skinning,
                                                             .positions = &positions->x});
    const uint32_t *indices = lmb_model_indices(model);
    hit nearest = {.distance = FLT_MAX};
    for (int i = 0; is_skinned && i < info.index_count; i += 3) {
        try_triangle(ray, positions, indices + i, &nearest);
    }
    g_free(matrices);
    g_free(positions);
    return nearest.corners ? heaviest_joint(model, &nearest) : -1;
}

int viewer_pick_joint(const lmb_figure *figure, const lmb_bone_tree *bone_tree,
                      const studio_lens *lens, lmb_vec2 pixel) {
    int joint = -1;
    if (figure->show & LMB_SHOW_BONES) {
        joint = nearest_part(figure, bone_tree, lens, pixel, false);
        joint = joint < 0 ? nearest_part(figure, bone_tree, lens, pixel, true) : joint;
    }
    if (joint < 0 && figure->show & (LMB_SHOW_MESH | LMB_SHOW_WIREFRAME)) {
        joint = pick_skin(figure, studio_lens_ray(lens, pixel));
    }
    return joint;
}
