#include "diagrams.h"

#include "rig.h"

#include "base/curve.h"
#include "base/maths.h"

#include <stdio.h>

/* The middles of three panels, in pixels. */
enum {
    LEFT = 150,
    MIDDLE = 440,
    RIGHT = 730
};

static lmb_vec3 xy(float x, float y) {
    return (lmb_vec3){x, y, 0};
}

/* ---- Parts ---- */

/* The arm from the side: the top of each ring, and then the bottom of each on the way back. */
typedef struct outline {
    lmb_vec3 points[2 * RING_COUNT];
} outline;

static outline outline_of(const arm *it) {
    outline shape;
    for (int i = 0; i < RING_COUNT; i++) {
        const ring at = ring_at(i);
        const int top = arm_find_vertex(it, at.x, 1 + at.radius);
        const int bottom = arm_find_vertex(it, at.x, 1 - at.radius);
        shape.points[i] = arm_skin(it, top, LMB_SKINNING_LINEAR);
        shape.points[2 * RING_COUNT - 1 - i] = arm_skin(it, bottom, LMB_SKINNING_LINEAR);
    }
    return shape;
}

/* A band for each weight. Each runs on to the hand and the next covers it, which leaves no seams.
 */
static void fill_outline(svg *out, const outline *shape, float opacity) {
    float drawn = -1;
    for (int i = 0; i + 1 < RING_COUNT; i++) {
        const float weight = (ring_at(i).elbow_weight + ring_at(i + 1).elbow_weight) / 2;
        if (weight != drawn) {
            svg_fill(out, weight_color(weight), opacity, shape->points + i, 2 * (RING_COUNT - i));
            drawn = weight;
        }
    }
}

static void draw_skin(svg *out, const arm *it, float opacity) {
    const outline shape = outline_of(it);
    fill_outline(out, &shape, opacity);
}

static void draw_chain(svg *out, const char *style, const lmb_vec3 joints[ARM_JOINTS]) {
    svg_lines(out, style, joints, ARM_JOINTS);
    for (int i = 0; i < ARM_JOINTS; i++) {
        svg_dot(out, style, joints[i]);
    }
}

static void draw_bones(svg *out, const char *style, const arm *it) {
    const lmb_vec3 joints[] = {arm_joint(it, SHOULDER), arm_joint(it, ELBOW), arm_joint(it, HAND)};
    draw_chain(out, style, joints);
}

static void draw_axes(svg *out, const char *style, const lmb_matrix *space, float length) {
    const lmb_vec3 origin = moved_by(space, xy(0, 0));
    const float beyond = length + 10 / out->pixels_per_metre;
    svg_arrow(out, style, origin, moved_by(space, xy(length, 0)));
    svg_arrow(out, style, origin, moved_by(space, xy(0, length)));
    svg_label(out, style, moved_by(space, xy(beyond, 0)), 0, 0, "x");
    svg_label(out, style, moved_by(space, xy(0, beyond)), 0, 0, "y");
    svg_dot(out, style, origin);
}

/* Marks a point, with its coordinates beside it. */
static void draw_point(svg *out, const char *style, lmb_vec3 at, int right, int up) {
    char words[32];
    snprintf(words, sizeof words, "(%g, %g)", round((double)at.x * 100) / 100 + 0.0,
             round((double)at.y * 100) / 100 + 0.0);
    svg_dot(out, style, at);
    svg_label(out, style, at, right, up, words);
}

/* A point, and the way to it from the origin: along x, and then along y. */
static void draw_measured(svg *out, lmb_vec3 at, int right, int up) {
    svg_lines(out, "mark thin dashed", (const lmb_vec3[]){xy(0, 0), xy(at.x, 0), at}, 3);
    draw_point(out, "mark", at, right, up);
}

static void draw_arc(svg *out, lmb_vec3 centre, float radius, float from_degrees,
                     float to_degrees) {
    lmb_vec3 points[9];
    for (int i = 0; i < LMB_COUNT_OF(points); i++) {
        const float radians = lmb_lerp(from_degrees, to_degrees, (float)i / 8) * LMB_PI / 180;
        points[i] = xy(centre.x + radius * cosf(radians), centre.y + radius * sinf(radians));
    }
    svg_lines(out, "mark", points, LMB_COUNT_OF(points));
}

/* ---- Diagrams ---- */

svg draw_spaces(arm *it) {
    svg out = svg_begin(400);
    svg_panel(&out, 240, "At rest", "each joint has axes of its own");
    svg_place(&out, 130, 345, 105);
    arm_play(it, "reach", 0);
    draw_skin(&out, it, 0.4F);
    draw_axes(&out, "faint", &LMB_MATRIX_IDENTITY, 0.4F);
    svg_label(&out, "faint", xy(0, 0), -54, 0, "model space");
    for (int joint = 0; joint < ARM_JOINTS; joint++) {
        draw_axes(&out, "", &it->model_from_joint[joint], 0.4F);
        svg_label(&out, "", arm_joint(it, joint), 0, -36, lmb_model_joint(it->model, joint).name);
    }

    svg_panel(&out, 660, "Posed", "a joint carries all that hangs from it");
    svg_place(&out, 600, 345, 105);
    arm_play(it, "reach", 1);
    const lmb_vec3 shoulder = arm_joint(it, SHOULDER);
    const lmb_vec3 elbow = arm_joint(it, ELBOW);
    draw_skin(&out, it, 0.4F);
    draw_axes(&out, "faint", &LMB_MATRIX_IDENTITY, 0.4F);
    svg_line(&out, "faint thin dashed", shoulder, xy(1, 1));
    svg_line(&out, "faint thin dashed", shoulder,
             moved_by(&it->model_from_joint[SHOULDER], xy(1.8F, 0)));
    svg_line(&out, "faint thin dashed", elbow, arm_joint(it, HAND));
    draw_arc(&out, shoulder, 0.7F, 0, 30);
    draw_arc(&out, elbow, 0.65F, 30, 90);
    svg_label(&out, "mark", xy(0.88F, 1.15F), 0, 0, "30°");
    svg_label(&out, "mark", xy(1.35F, 2.18F), 0, 0, "60°");
    draw_axes(&out, "", &it->model_from_joint[SHOULDER], 0.4F);
    draw_axes(&out, "", &it->model_from_joint[ELBOW], 0.4F);
    draw_point(&out, "", shoulder, -48, -6);
    draw_point(&out, "", elbow, 66, -8);
    draw_point(&out, "", arm_joint(it, HAND), 66, 4);
    return out;
}

svg draw_bind(arm *it) {
    const lmb_vec3 in_mesh = xy(1.5F, 1.2F);
    const lmb_bind bind = lmb_model_bind(it->model, ELBOW);
    svg out = svg_begin(340);
    svg_panel(&out, LEFT, "Mesh space", "as it was modelled");
    svg_place(&out, 65, 285, 85);
    arm_play(it, "reach", 0);
    outline shape = outline_of(it);
    fill_outline(&out, &shape, 0.5F);
    draw_axes(&out, "", &LMB_MATRIX_IDENTITY, 0.4F);
    svg_dot(&out, "", arm_joint(it, ELBOW));
    draw_measured(&out, in_mesh, 20, 18);

    svg_panel(&out, MIDDLE, "The elbow's space", "the same in every pose");
    svg_place(&out, MIDDLE - 20, 285, 85);
    for (int i = 0; i < LMB_COUNT_OF(shape.points); i++) {
        shape.points[i] = moved_by(&bind.joint_from_mesh, shape.points[i]);
    }
    fill_outline(&out, &shape, 0.5F);
    draw_axes(&out, "", &LMB_MATRIX_IDENTITY, 0.4F);
    draw_measured(&out, moved_by(&bind.joint_from_mesh, in_mesh), 10, 18);

    svg_panel(&out, RIGHT, "Model space", "where it is drawn");
    svg_place(&out, 715, 285, 85);
    arm_play(it, "reach", 1);
    draw_skin(&out, it, 0.5F);
    draw_axes(&out, "", &LMB_MATRIX_IDENTITY, 0.4F);
    svg_dot(&out, "", arm_joint(it, ELBOW));
    draw_measured(&out, moved_by(&it->model_from_mesh[ELBOW], in_mesh), -40, 8);

    svg_place(&out, 0, 110, 1);
    svg_arrow(&out, "good", xy(235, 0), xy(355, 0));
    svg_label(&out, "good", xy(295, 0), 0, 16, "inverse bind");
    svg_arrow(&out, "good", xy(525, 0), xy(645, 0));
    svg_label(&out, "good", xy(585, 0), 0, 16, "the elbow's matrix");
    return out;
}

/* One number with four keys, in each kind of interpolation. */
static void draw_curves(svg *out) {
    static const float times[] = {0, 0.7F, 1.4F, 2.1F};
    static const float values[] = {0, 0.45F, 0.1F, 0.3F};
    static const float with_tangents[] = {0, 0, 0, 0, 0.45F, 0, 0, 0.1F, 0, 0, 0.3F, 0};
    static const char *const names[] = {[LMB_INTERPOLATION_LINEAR] = "linear",
                                        [LMB_INTERPOLATION_STEP] = "step",
                                        [LMB_INTERPOLATION_CUBIC] = "cubic"};
    for (int kind = 0; kind < LMB_COUNT_OF(names); kind++) {
        const lmb_curve curve = {LMB_CHANNEL_MORPH_WEIGHT, (lmb_interpolation)kind, 4, times,
                                 kind == LMB_INTERPOLATION_CUBIC ? with_tangents : values};
        lmb_vec3 points[121];
        for (int i = 0; i < LMB_COUNT_OF(points); i++) {
            const float seconds = times[3] * (float)i / 120;
            float value[4];
            lmb_curve_evaluate(&curve, seconds + 1e-4F, value);
            points[i] = xy(seconds, value[0]);
        }
        svg_place(out, 85, 105 + 66 * (float)kind, 85);
        svg_lines(out, "blue", points, LMB_COUNT_OF(points));
        svg_label(out, "", xy(0, 0.2F), -38, 0, names[kind]);
        for (int key = 0; key < curve.key_count; key++) {
            svg_dot(out, "mark", xy(times[key], values[key]));
        }
    }
}

svg draw_keys(arm *it) {
    svg out = svg_begin(300);
    svg_panel(&out, LEFT, "Between keys", "one number, against time");
    draw_curves(&out);
    svg_panel(&out, MIDDLE, "Mixing matrices", "the forearm shrinks");
    svg_panel(&out, RIGHT, "Mixing quaternions", "it turns, at an even speed");
    arm_play(it, "bend", 0);
    const lmb_vec3 first = arm_joint(it, HAND);
    arm_play(it, "bend", 1);
    const lmb_vec3 last = arm_joint(it, HAND);
    const lmb_vec3 elbow = arm_joint(it, ELBOW);
    for (int panel = 0; panel < 2; panel++) {
        svg_place(&out, (float)(panel ? RIGHT : MIDDLE) - 235, 395, 155);
        for (int step = 0; step <= 6; step++) {
            const float share = (float)step / 6;
            arm_play(it, "bend", share);
            const lmb_vec3 hand = panel ? arm_joint(it, HAND) : lmb_vec3_lerp(first, last, share);
            const char *style = step % 6 == 0 ? "bone mark" : panel ? "good" : "wrong";
            svg_line(&out, style, elbow, hand);
            svg_dot(&out, style, hand);
        }
        svg_dot(&out, "", elbow);
        svg_label(&out, "", elbow, -30, 0, "elbow");
        svg_label(&out, "mark", first, 24, 0, "key");
        svg_label(&out, "mark", last, 0, 18, "key");
    }
    return out;
}

svg draw_blending(arm *it) {
    svg out = svg_begin(380);
    svg_panel(&out, LEFT, "Half of each pose", "each joint turns halfway");
    svg_panel(&out, MIDDLE, "Half of each position", "too late: the bones shrink");
    svg_panel(&out, RIGHT, "With a mask", "reach's shoulder, lower's elbow");
    for (int panel = 0; panel < 3; panel++) {
        lmb_vec3 halfway[ARM_JOINTS] = {0};
        svg_place(&out, (float)(LEFT + (MIDDLE - LEFT) * panel) - 85, 265, 80);
        if (panel != 1) {
            arm_blend(it, "reach", "lower", panel ? 1 : 0.5F, panel ? "elbow" : NULL);
            draw_skin(&out, it, 0.5F);
        }
        for (int end = 0; end < 2; end++) {
            const char *clip = end ? "lower" : "reach";
            arm_play(it, clip, 1);
            draw_bones(&out, "faint", it);
            svg_label(&out, "faint", arm_joint(it, HAND), 32, 0, clip);
            for (int joint = 0; joint < ARM_JOINTS; joint++) {
                halfway[joint] =
                    lmb_vec3_lerp(halfway[joint], arm_joint(it, joint), end ? 0.5F : 1);
            }
        }
        arm_blend(it, "reach", "lower", panel ? 1 : 0.5F, panel ? "elbow" : NULL);
        if (panel == 1) {
            draw_chain(&out, "bone wrong", halfway);
        } else {
            draw_bones(&out, "bone", it);
        }
    }
    return out;
}

static void draw_weights(svg *out) {
    lmb_vec3 shares[ARM_BINDS][RING_COUNT];
    for (int i = 0; i < RING_COUNT; i++) {
        const ring at = ring_at(i);
        shares[SHOULDER][i] = xy(at.x, 1.45F + 0.55F * (1 - at.elbow_weight));
        shares[ELBOW][i] = xy(at.x, 1.45F + 0.55F * at.elbow_weight);
    }
    svg_lines(out, "blue", shares[SHOULDER], RING_COUNT);
    svg_lines(out, "orange", shares[ELBOW], RING_COUNT);
    svg_label(out, "blue", shares[SHOULDER][0], 62, 14, "shoulder's weight");
    svg_label(out, "orange", shares[ELBOW][RING_COUNT - 1], -52, 14, "elbow's weight");
    svg_label(out, "faint", shares[SHOULDER][0], -12, 0, "1");
    svg_label(out, "faint", shares[ELBOW][0], -12, 0, "0");
}

svg draw_skinning(arm *it) {
    const lmb_vec3 in_mesh = xy(1, 0.8F);
    svg out = svg_begin(380);
    svg_panel(&out, 220, "Weights", "near the elbow, both joints have a share");
    svg_place(&out, 85, 400, 140);
    arm_play(it, "bend", 0);
    draw_skin(&out, it, 0.6F);
    draw_bones(&out, "", it);
    draw_weights(&out);
    svg_line(&out, "mark thin dashed", in_mesh, xy(1, 1.725F));
    draw_point(&out, "mark", in_mesh, 0, -18);

    svg_panel(&out, 660, "Bent by 90°", "the average cuts the corner");
    svg_place(&out, 500, 400, 155);
    arm_play(it, "bend", 1);
    draw_skin(&out, it, 0.6F);
    draw_bones(&out, "", it);
    const lmb_vec3 by_shoulder = moved_by(&it->model_from_mesh[SHOULDER], in_mesh);
    const lmb_vec3 by_elbow = moved_by(&it->model_from_mesh[ELBOW], in_mesh);
    svg_line(&out, "thin", by_shoulder, by_elbow);
    svg_dot(&out, "blue", by_shoulder);
    svg_label(&out, "blue", by_shoulder, -10, -22, "the shoulder's answer");
    svg_dot(&out, "orange", by_elbow);
    svg_label(&out, "orange", by_elbow, 80, 6, "the elbow's answer");
    const int vertex = arm_find_vertex(it, in_mesh.x, in_mesh.y);
    draw_point(&out, "mark", arm_skin(it, vertex, LMB_SKINNING_LINEAR), 46, -8);
    return out;
}

svg draw_morphs(arm *it) {
    const int vertex = arm_find_vertex(it, 0.5F, 1.2F);
    svg out = svg_begin(290);
    svg_panel(&out, LEFT, "The offsets", "one for each vertex that moves");
    svg_place(&out, LEFT - 105, 300, 105);
    arm_play(it, "flex", 0);
    const outline plain = outline_of(it);
    fill_outline(&out, &plain, 0.6F);
    lmb_pose_set_morph_weight(it->pose, 0, 1);
    const outline flexed = outline_of(it);
    for (int i = 0; i < RING_COUNT; i++) {
        if (lmb_vec3_distance(plain.points[i], flexed.points[i]) > 0.05F) {
            svg_arrow(&out, "mark", plain.points[i], flexed.points[i]);
        }
    }
    svg_panel(&out, MIDDLE, "First morph", "add weight × offset, in mesh space");
    svg_place(&out, MIDDLE - 105, 300, 105);
    draw_skin(&out, it, 0.6F);
    draw_point(&out, "mark", arm_skin(it, vertex, LMB_SKINNING_LINEAR), 0, 18);

    svg_panel(&out, RIGHT, "Then skin", "so the bulge goes with the arm");
    svg_place(&out, RIGHT - 40, 330, 105);
    arm_play(it, "flex", 1);
    draw_skin(&out, it, 0.6F);
    draw_point(&out, "mark", arm_skin(it, vertex, LMB_SKINNING_LINEAR), -36, 18);
    return out;
}

/* Cells are 130 pixels by 40, from the top left of the panel. */
static void draw_texel(svg *out, int column, int row, const float *rgba) {
    const float x = 130 * (float)column;
    const float y = -40 * (float)row;
    const lmb_vec3 corners[] = {xy(x, y), xy(x + 127, y), xy(x + 127, y - 37), xy(x, y - 37)};
    char words[64];
    int length = 0;
    for (int i = 0; i < 4; i++) {
        length += snprintf(words + length, sizeof words - (size_t)length, "%s%g", i ? ", " : "",
                           round((double)rgba[i] * 100) / 100 + 0.0);
    }
    svg_fill(out, weight_color(column < 2 ? 0.0F : 1.0F), 0.35F, corners, 4);
    svg_label(out, "small", corners[0], 64, -18, words);
}

static void draw_instance(svg *out, arm *it, const lmb_bake *bake, float seconds) {
    lmb_instance instance = {0};
    lmb_instance_play(&instance, &bake->clips[0], &(lmb_instance_desc){.start_seconds = seconds});
    const float y = 108 + 40 * instance.now.frame;
    char words[32];
    snprintf(words, sizeof words, "row %.1f", (double)instance.now.frame);
    svg_place(out, 0, y, 1);
    svg_arrow(out, "mark", xy(650, 0), xy(596, 0));
    svg_label(out, "mark", xy(684, 0), 0, 0, words);
    lmb_instance_matrices(&instance, bake, it->model_from_mesh);
    svg_place(out, 750, y + 42, 36);
    draw_skin(out, it, 0.8F);
}

svg draw_baking(arm *it) {
    svg out = svg_begin(340);
    lmb_bake *bake = lmb_bake_create(it->model, &(lmb_bake_desc){.frame_rate = 4}, NULL);
    if (!bake) {
        out.text.failed = true;
        return out;
    }
    svg_panel(&out, 328, "The texture of the clip “bend”",
              "two texels hold a skinning matrix, as a dual quaternion");
    svg_panel(&out, 740, "Three instances", "each knows only its row");
    svg_place(&out, 70, 90, 1);
    svg_label(&out, "blue", xy(128, 16), 0, 0, "shoulder");
    svg_label(&out, "orange", xy(388, 16), 0, 0, "elbow");
    svg_label(&out, "faint", xy(-28, 16), 0, 0, "row");
    for (int row = 0; row < bake->clips[0].frame_count; row++) {
        const char number[] = {(char)('0' + row), 0};
        svg_label(&out, "faint", xy(-28, -40 * (float)row - 18), 0, 0, number);
        for (int column = 0; column < bake->width; column++) {
            const float *texels = bake->texels;
            draw_texel(&out, column, row, texels + 4 * (row * bake->width + column));
        }
    }
    arm_play(it, "bend", 0);
    draw_instance(&out, it, bake, 0.1F);
    draw_instance(&out, it, bake, 0.6F);
    draw_instance(&out, it, bake, 0.975F);
    lmb_bake_destroy(bake);
    return out;
}
