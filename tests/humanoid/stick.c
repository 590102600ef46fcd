#include "humanoid/stick.h"

#include "model/roles.h"

#include <stdio.h>
#include <string.h>

typedef struct builder {
    lmb_source source;
    stick_plan plan;
    test_random random;
} builder;

/* The joint that the next one hangs from. */
typedef struct tip {
    int joint;
    lmb_matrix model_from_joint;
} tip;

typedef struct landmark {
    const char *name;
    lmb_vec3 position; /* in legs, and on the left */
} landmark;

static tip add_joint(builder *work, tip parent, const char *name, lmb_vec3 position) {
    if (work->plan.lacks && strstr(work->plan.lacks, name)) {
        return parent;
    }
    lmb_source *source = &work->source;
    lmb_source_joint *joint =
        lmb_source_add_joint(source, lmb_arena_string(&source->arena, name, strlen(name)));
    assert_non_null(joint);
    const int role = lmb_find_role(name);
    lmb_matrix parent_from_model;
    assert_true(lmb_matrix_invert(&parent.model_from_joint, &parent_from_model));
    joint->parent = parent.joint;
    joint->role = role >= 0 ? joint->name : NULL;
    joint->rest.translation =
        lmb_matrix_point(&parent_from_model, lmb_vec3_scale(position, work->plan.leg));
    joint->rest.rotation = work->plan.axes ? random_quat(&work->random) : LMB_QUAT_IDENTITY;
    if (role == LMB_ROLE_HIPS && !lmb_vec3_is_zero(work->plan.hips_scale)) {
        joint->rest.scale = work->plan.hips_scale;
    }
    const lmb_matrix local = lmb_matrix_from_transform(&joint->rest);
    const tip made = {source->joint_count - 1, lmb_matrix_mul(&parent.model_from_joint, &local)};
    joint->joint_from_standard =
        lmb_quat_inverse(lmb_transform_from_matrix(&made.model_from_joint).rotation);
    return made;
}

/* Numbered joints, evenly spaced between two points. */
static tip add_row(builder *work, tip parent, const char *stem, int count, lmb_vec3 from,
                   lmb_vec3 to) {
    for (int i = 0; i < count; i++) {
        char name[32];
        snprintf(name, sizeof name, "%s%d", stem, i);
        parent = add_joint(work, parent, name,
                           lmb_vec3_lerp(from, to, (float)(i + 1) / (float)(count + 1)));
    }
    return parent;
}

static void add_limbs(builder *work, tip top, const landmark *marks, int count) {
    for (int side = 0; side < 2; side++) {
        tip parent = top;
        for (int i = 0; i < count; i++) {
            char name[32];
            snprintf(name, sizeof name, "%s_%s", side ? "right" : "left", marks[i].name);
            parent = add_joint(work, parent, name,
                               lmb_vec3_mul(marks[i].position, vec3(side ? -1 : 1, 1, 1)));
            if (strcmp(name, "left_upper_arm") == 0) {
                parent = add_row(work, parent, "twist", work->plan.twist_count, marks[i].position,
                                 marks[i + 1].position);
            }
        }
    }
}

lmb_source make_stick(stick_plan plan) {
    static const landmark leg[] = {{"thigh", {0.1F, 1.1F, 0}},
                                   {"shin", {0.1F, 0.6F, 0}},
                                   {"foot", {0.1F, 0.1F, 0}},
                                   {"toes", {0.1F, 0.05F, 0.2F}}};
    static const landmark arm[] = {
        {"collar", {0.1F, 1.9F, 0}},       {"upper_arm", {0.2F, 1.9F, 0}},
        {"forearm", {0.5F, 1.9F, 0}},      {"hand", {0.8F, 1.9F, 0}},
        {"thumb_1", {0.85F, 1.9F, 0.05F}}, {"thumb_2", {0.9F, 1.9F, 0.1F}}};
    const lmb_vec3 low = {0, 1.2F, 0};
    const lmb_vec3 high = {0, 1.8F, 0};
    builder work = {lmb_source_make("stick", NULL, NULL), plan, {plan.axes}};
    work.source.has_declared_roles = true;
    const tip carrier = add_row(&work, (tip){-1, LMB_MATRIX_IDENTITY}, "carrier",
                                plan.carrier_count, vec3(0, 0, -0.5F), low);
    for (int i = 0; i < work.source.joint_count; i++) {
        work.source.joints[i].kind = LMB_JOINT_NODE;
    }
    const tip hips = add_joint(&work, carrier, "hips", low);
    add_limbs(&work, hips, leg, LMB_COUNT_OF(leg));
    const tip chest =
        add_joint(&work, add_row(&work, hips, "spine", plan.spine_count, low, high), "chest", high);
    add_joint(&work, chest, "head", vec3(0, 2.1F, 0));
    add_limbs(&work, chest, arm, LMB_COUNT_OF(arm));
    return work.source;
}

void add_tumble(lmb_source *stick, const char *name, uint64_t seed) {
    test_random random = {seed};
    posed_figure poses[2] = {pose_figure(stick, NULL, 0), pose_figure(stick, NULL, 0)};
    for (int i = 0; i < 2 * stick->joint_count; i++) {
        lmb_transform *local = &poses[i % 2].locals[i / 2];
        local->rotation = lmb_quat_mul(
            local->rotation, lmb_quat_slerp(LMB_QUAT_IDENTITY, random_quat(&random), 0.4F));
        local->translation.y += i / 2 == 0 ? 8 : 0;
    }
    add_posed_clip(stick, name, poses, 2);
}
