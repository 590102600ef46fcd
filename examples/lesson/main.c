/* The worked examples of docs/how-it-works.md, a function for each. Change them and see. */
#include "arm.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* To two places, so that a tiny negative number does not print as -0.00. */
static double tidy(float value) {
    return round((double)value * 100) / 100 + 0.0;
}

/* Everything but the twist happens in the plane z = 0. */
static void print_point(const char *label, lmb_vec3 point) {
    printf("%-36s (%.2f, %.2f)\n", label, tidy(point.x), tidy(point.y));
}

static long degrees_about_z(lmb_quat rotation) {
    return lroundf(2 * atanf(rotation.z / rotation.w) * 57.29578F);
}

static long joint_degrees(const arm *it, int joint) {
    return degrees_about_z(lmb_pose_joint(it->pose, joint).rotation);
}

static float distance(lmb_vec3 a, lmb_vec3 b) {
    return hypotf(hypotf(a.x - b.x, a.y - b.y), a.z - b.z);
}

static void spaces(arm *it) {
    arm_play(it, "reach", 1);
    puts("joint     from its parent  turned  in model space");
    for (int joint = 0; joint < ARM_JOINTS; joint++) {
        const lmb_vec3 local = lmb_pose_joint(it->pose, joint).translation;
        const lmb_vec3 place = arm_joint(it, joint);
        printf("%-9s (%.2f, %.2f)     %3ld°    (%.2f, %.2f)\n",
               lmb_model_joint(it->model, joint).name, tidy(local.x), tidy(local.y),
               joint_degrees(it, joint), tidy(place.x), tidy(place.y));
    }
}

static void inverse_bind(arm *it) {
    arm_play(it, "reach", 1);
    const lmb_bind bind = lmb_model_bind(it->model, ELBOW);
    const lmb_vec3 in_mesh = {1.5F, 1.2F, 0};
    const lmb_vec3 in_joint = moved_by(&bind.joint_from_mesh, in_mesh);
    print_point("the vertex, as modelled", in_mesh);
    print_point("times the inverse bind", in_joint);
    print_point("times the elbow's matrix", moved_by(&it->model_from_joint[ELBOW], in_joint));
    print_point("both at once: the skinning matrix",
                moved_by(&it->model_from_mesh[ELBOW], in_mesh));
}

static void keys(arm *it) {
    puts("time  the elbow's quaternion    angle  forearm");
    for (int step = 0; step <= 3; step++) {
        const float seconds = (float)step / 3;
        arm_play(it, "bend", seconds);
        const lmb_quat turn = lmb_pose_joint(it->pose, ELBOW).rotation;
        printf("%.2f  (%.2f, %.2f, %.2f, %.2f)  %3ld°   %.2f m\n", tidy(seconds), tidy(turn.x),
               tidy(turn.y), tidy(turn.z), tidy(turn.w), degrees_about_z(turn),
               tidy(distance(arm_joint(it, ELBOW), arm_joint(it, HAND))));
    }
}

static void print_blend(arm *it, const char *label, float weight, const char *joint) {
    arm_blend(it, "reach", "lower", weight, joint);
    const lmb_vec3 hand = arm_joint(it, HAND);
    printf("%-26s %4ld°    %3ld°   (%.2f, %.2f)\n", label, joint_degrees(it, SHOULDER),
           joint_degrees(it, ELBOW), tidy(hand.x), tidy(hand.y));
}

static void blending(arm *it) {
    puts("pose                      shoulder  elbow  hand");
    print_blend(it, "reach", 0, NULL);
    print_blend(it, "lower", 1, NULL);
    print_blend(it, "half of each", 0.5F, NULL);
    print_blend(it, "reach, with lower's elbow", 1, "elbow");
}

static void skinning(arm *it) {
    arm_play(it, "bend", 1);
    const lmb_vec3 in_mesh = {1, 0.8F, 0};
    const int vertex = arm_find_vertex(it, in_mesh.x, in_mesh.y);
    print_point("the shoulder would put it at", moved_by(&it->model_from_mesh[SHOULDER], in_mesh));
    print_point("the elbow would put it at", moved_by(&it->model_from_mesh[ELBOW], in_mesh));
    print_point("half of each", arm_skin(it, vertex, LMB_SKINNING_LINEAR));
}

static void twist(arm *it) {
    const int vertex = arm_find_vertex(it, 1, 0.8F);
    const int angles[] = {0, 90, 120, 170};
    puts("twist  radius, linear  radius, dual quaternions");
    for (int i = 0; i < 4; i++) {
        arm_play(it, "twist", (float)angles[i] / 100); /* it turns by 100 degrees a second */
        const lmb_vec3 elbow = arm_joint(it, ELBOW);
        printf("%3d°   %.2f m          %.2f m\n", angles[i],
               tidy(distance(arm_skin(it, vertex, LMB_SKINNING_LINEAR), elbow)),
               tidy(distance(arm_skin(it, vertex, LMB_SKINNING_DUAL_QUATERNION), elbow)));
    }
}

static void morphs(arm *it) {
    const int vertex = arm_find_vertex(it, 0.5F, 1.2F);
    const int biceps = lmb_model_find_morph(it->model, "biceps");
    print_point("weight 0", arm_skin(it, vertex, LMB_SKINNING_LINEAR));
    lmb_pose_set_morph_weight(it->pose, biceps, 0.5F);
    print_point("weight 0.5", arm_skin(it, vertex, LMB_SKINNING_LINEAR));
    lmb_pose_set_morph_weight(it->pose, biceps, 1);
    print_point("weight 1", arm_skin(it, vertex, LMB_SKINNING_LINEAR));
    arm_play(it, "flex", 1);
    print_point("weight 1, then skinned", arm_skin(it, vertex, LMB_SKINNING_LINEAR));
}

static void baking(arm *it) {
    lmb_bake *bake = lmb_bake_create(it->model, &(lmb_bake_desc){.frame_rate = 4}, NULL);
    if (!bake) {
        return;
    }
    lmb_instance instance = {0};
    lmb_instance_play(&instance, lmb_bake_find_clip(bake, "bend"), NULL);
    lmb_instance_update_many(&instance, 1, 0.6F);
    printf("after 0.6 s the instance is at row %.1f\n", tidy(instance.now.frame));

    const lmb_vec3 hand = {2, 1, 0};
    lmb_matrix model_from_mesh[ARM_BINDS];
    lmb_instance_matrices(&instance, bake, model_from_mesh); /* as the shader does */
    print_point("the hand, from the texture", moved_by(&model_from_mesh[ELBOW], hand));
    arm_play(it, "bend", 0.6F);
    print_point("the hand, from the clip", arm_joint(it, HAND));
    lmb_bake_destroy(bake);
}

static const struct lesson {
    const char *name;
    void (*run)(arm *it);
} lessons[] = {{"spaces", spaces},     {"bind", inverse_bind}, {"keys", keys},
               {"blending", blending}, {"skinning", skinning}, {"twist", twist},
               {"morphs", morphs},     {"baking", baking}};

int main(int argc, char **argv) {
    const size_t count = sizeof lessons / sizeof *lessons;
    for (size_t i = 0; i < count && argc == 2; i++) {
        if (strcmp(argv[1], lessons[i].name) == 0) {
            arm it;
            if (!arm_open(&it, ARM_PATH)) {
                return 1;
            }
            lessons[i].run(&it);
            arm_close(&it);
            return 0;
        }
    }
    fputs("Usage: example-lesson PART\nThe parts are:", stderr);
    for (size_t i = 0; i < count; i++) {
        fprintf(stderr, " %s", lessons[i].name);
    }
    fputs("\n", stderr);
    return 2;
}
