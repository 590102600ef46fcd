#include "puppet.h"

#include "base/maths.h"
#include "harness.h"
#include "limber/edit.h"
#include "source/repair.h"

#include <math.h>

enum {
    HIPS,
    SPINE,
    NECK = 4,
    HEAD,
    LEFT_THIGH = 10,
    RIGHT_THIGH = 18,
    JOINT_COUNT = 22,
    FRAME_COUNT = 9
};

static const struct {
    const char *name;
    int parent;
    lmb_vec3 offset;
} BONES[JOINT_COUNT] = {{"Hips", -1, {0, 1, 0}},
                        {"Spine", HIPS, {0, 0.1F, 0}},
                        {"Spine1", 1, {0, 0.1F, 0}},
                        {"Spine2", 2, {0, 0.1F, 0}},
                        {"Neck", 3, {0, 0.2F, 0}},
                        {"Head", NECK, {0, 0.1F, 0}},
                        {"LeftShoulder", 3, {0.05F, 0.15F, 0}},
                        {"LeftArm", 6, {0.15F, 0, 0}},
                        {"LeftForeArm", 7, {0.3F, 0, 0}},
                        {"LeftHand", 8, {0.25F, 0, 0}},
                        {"LeftUpLeg", HIPS, {0.1F, -0.05F, 0}},
                        {"LeftLeg", LEFT_THIGH, {0, -0.45F, 0.01F}},
                        {"LeftFoot", 11, {0, -0.42F, -0.01F}},
                        {"LeftToeBase", 12, {0, -0.06F, 0.13F}},
                        {"RightShoulder", 3, {-0.05F, 0.15F, 0}},
                        {"RightArm", 14, {-0.15F, 0, 0}},
                        {"RightForeArm", 15, {-0.3F, 0, 0}},
                        {"RightHand", 16, {-0.25F, 0, 0}},
                        {"RightUpLeg", HIPS, {-0.1F, -0.05F, 0}},
                        {"RightLeg", RIGHT_THIGH, {0, -0.45F, 0.01F}},
                        {"RightFoot", 19, {0, -0.42F, -0.01F}},
                        {"RightToeBase", 20, {0, -0.06F, 0.13F}}};

/* The hips pass over the left foot, while the right leg swings. */
static lmb_source *open_walking_skeleton(const lmb_import_desc *desc) {
    lmb_joint joints[JOINT_COUNT];
    lmb_quat rotations[FRAME_COUNT][JOINT_COUNT];
    lmb_vec3 translations[FRAME_COUNT][JOINT_COUNT];
    for (int frame = 0; frame < FRAME_COUNT; frame++) {
        for (int i = 0; i < JOINT_COUNT; i++) {
            joints[i] = (lmb_joint){.name = BONES[i].name,
                                    .parent = BONES[i].parent,
                                    .rest.translation = BONES[i].offset};
            rotations[frame][i] = LMB_QUAT_IDENTITY;
            translations[frame][i] = BONES[i].offset;
        }
        const float radians = 0.05F * (float)frame - 0.2F;
        rotations[frame][LEFT_THIGH] = (lmb_quat){sinf(radians / 2), 0, 0, cosf(radians / 2)};
        rotations[frame][RIGHT_THIGH] = (lmb_quat){-sinf(radians), 0, 0, cosf(radians)};
        translations[frame][HIPS] =
            (lmb_vec3){0, 0.13F + 0.87F * cosf(radians), 0.87F * sinf(radians)};
    }
    const lmb_frames_desc frames = {"walk", joints,       JOINT_COUNT,    FRAME_COUNT,
                                    15,     rotations[0], translations[0]};
    return lmb_source_open_frames(&frames, desc, NULL);
}

static void add_material(lmb_source *source) {
    static const uint8_t pixels[4 * 4 * 4] = {128, 128, 255, 255};
    lmb_source_add_texture(source, "bumps")->image =
        (lmb_source_image){LMB_TEXTURE_RGBA8, 4, 4, 1, pixels, sizeof pixels};
    lmb_source_material *material = lmb_source_add_material(source, "paper");
    material->normal_texture = material->occlusion_texture = 0;
}

static void add_card(lmb_source *source) {
    static const lmb_vec3 positions[] = {{0.1F, 1, 0}, {-0.1F, 1, 0}, {0, 1.7F, 0}};
    static const lmb_vec2 uvs[] = {{0, 0}, {1, 0}, {0, 1}};
    static const lmb_vec4 colors[] = {{1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}};
    static const uint32_t corners[] = {0, 1, 2};
    static const lmb_part part = {.index_count = 3};
    static const lmb_bind binds[] = {{HIPS, {{{1, 0, 0, 0}, {0, 1, 0, -1}, {0, 0, 1, 0}}}},
                                     {LEFT_THIGH, {{{1, 0, 0, 0}, {0, 1, 0, -1}, {0, 0, 1, 0}}}}};
    static const uint32_t starts[] = {0, 2, 3, 4};
    static const lmb_influence influences[] = {{0, 0.7F}, {1, 0.3F}, {0, 1}, {0, 1}};
    static const float shares[] = {1, 0.5F, 0};
    static const lmb_vec3 nudge = {0, 0, 0.01F};
    static const lmb_source_shape shapes[] = {{0, 1, &corners[0], &nudge, &nudge, &nudge},
                                              {1, 1, &corners[1], &nudge, NULL, NULL}};
    lmb_source_add_morph(source, "blink_left");
    lmb_source_add_morph(source, "blink_right");
    *lmb_source_add_mesh(source, "card") =
        (lmb_source_mesh){.name = "card",
                          .joint = -1,
                          .vertex_count = LMB_COUNT_OF(positions),
                          .positions = positions,
                          .uvs = uvs,
                          .colors = colors,
                          .index_count = LMB_COUNT_OF(corners),
                          .indices = corners,
                          .part_count = 1,
                          .parts = &part,
                          .bind_count = LMB_COUNT_OF(binds),
                          .binds = binds,
                          .influence_starts = starts,
                          .influences = influences,
                          .dual_quaternion_shares = shares,
                          .shape_count = LMB_COUNT_OF(shapes),
                          .shapes = shapes};
}

/* Steps are kept as keys, and the rest goes into frames, so a cooked clip has both. */
static void add_blinks(lmb_source *source) {
    static const float times[] = {0, 0.21F, 0.33F};
    static const float weights[] = {0, 1, 0};
    lmb_curve curve = {LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_STEP, 3, times, weights};
    lmb_source_add_track(source, &source->clips[0], 0, curve);
    curve.interpolation = LMB_INTERPOLATION_LINEAR;
    curve.key_count = 1;
    curve.values = &weights[1];
    lmb_source_add_track(source, &source->clips[0], 1, curve);
}

static void add_spring(lmb_source *source) {
    static const lmb_spring_record spring = {
        .joint = 1, .tail = 2, .centre = -1, .frequency = 2, .damping = 0.3F, .colliders = {1}};
    static const lmb_collider_record collider = {.joint = 3, .to = {0, 0.3F, 0}, .radius = 0.1F};
    source->joints[NECK].label = spring.joint;
    source->joints[HEAD].label = spring.tail;
    source->joints[SPINE].label = collider.joint;
    source->springs = (lmb_spring_records){&spring, &collider, 1, 1};
}

lmb_source *open_puppet(const lmb_import_desc *desc) {
    lmb_source *source = open_walking_skeleton(desc);
    require(source != NULL, "the puppet has a skeleton");
    add_material(source);
    add_card(source);
    add_blinks(source);
    add_spring(source);
    require(lmb_source_repair(source) && lmb_edit_event(source, "step_left", "walk", 0.1F, NULL),
            "there is a puppet");
    return source;
}
