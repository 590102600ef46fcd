#include "creature.h"

#include "cook/cook.h"
#include "limber/import.h"
#include "source/repair.h"

enum {
    KEYS = 61
};

static const lmb_vec3 X = {1, 0, 0};
static const lmb_vec3 Y = {0, 1, 0};

static lmb_quat group_rotation(void) {
    return lmb_quat_from_axis_angle(X, -LMB_PI / 2);
}

static lmb_vec3 in_group(lmb_vec3 point) {
    return lmb_vec3_scale(lmb_quat_rotate(lmb_quat_inverse(group_rotation()), point), 100);
}

static void add_joint(lmb_source *source, const char *name, int parent, lmb_vec3 centimetres) {
    lmb_source_joint *joint = lmb_source_add_joint(source, name);
    assert_non_null(joint);
    joint->parent = parent;
    joint->rest.translation = centimetres;
}

static void add_joints(lmb_source *source, int extra_joints) {
    add_joint(source, "Group", -1, vec3(0, 0, 0));
    add_joint(source, "Hips", GROUP, in_group(Y));
    add_joint(source, "Thigh", HIPS, vec3(10, 0, 0));
    add_joint(source, "Shin_unscale", THIGH, vec3(0, -50, 0));
    add_joint(source, "Shin", SHIN_HELPER, vec3(0, 0, 0));
    add_joint(source, "Foot", SHIN, vec3(0, -40, 0));
    for (int i = TAIL; i <= TAIL_TIP; i++) {
        add_joint(source, i == TAIL ? "Tail" : "Link", i == TAIL ? HIPS : i - 1, vec3(0, 0, -10));
    }
    for (int i = 0; i < extra_joints; i++) {
        add_joint(source, "Extra", HIPS, vec3(0, 1, 0));
    }
    source->joints[GROUP].kind = LMB_JOINT_NODE;
    source->joints[GROUP].rest.rotation = group_rotation();
    source->joints[GROUP].rest.scale = vec3(0.01F, 0.01F, 0.01F);
    source->joints[HIPS].rest.rotation = lmb_quat_inverse(group_rotation());
    source->joints[SHIN_HELPER].kind = LMB_JOINT_HELPER;
}

/* Adds a track to the last clip, and returns its values to be filled in. */
static void *add_track(lmb_source *source, int target, lmb_channel channel) {
    lmb_source_clip *clip = &source->clips[source->clip_count - 1];
    float *times = LMB_NEW(&source->arena, float, KEYS);
    float *values = LMB_NEW(&source->arena, float, 4 * KEYS);
    assert_true(times && values);
    for (int i = 0; i < KEYS; i++) {
        times[i] = clip->seconds * (float)i / (KEYS - 1);
    }
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, KEYS, times, values};
    assert_true(lmb_source_add_track(source, clip, target, curve));
    return values;
}

static void add_clip(lmb_source *source, const char *name, float seconds) {
    lmb_source_clip *clip = lmb_source_add_clip(source, name);
    assert_non_null(clip);
    clip->seconds = seconds;
}

static void add_clips(lmb_source *source) {
    add_clip(source, "line", 1);
    lmb_vec3 *line = add_track(source, HIPS, LMB_CHANNEL_TRANSLATION);
    float *smile = add_track(source, 0, LMB_CHANNEL_MORPH_WEIGHT);
    add_clip(source, "arc", 2);
    lmb_vec3 *arc = add_track(source, HIPS, LMB_CHANNEL_TRANSLATION);
    lmb_quat *heading = add_track(source, HIPS, LMB_CHANNEL_ROTATION);
    add_clip(source, "wag", 0.5F);
    lmb_quat *wag = add_track(source, TAIL, LMB_CHANNEL_ROTATION);
    add_clip(source, "carry", 2);
    lmb_vec3 *carry = add_track(source, GROUP, LMB_CHANNEL_TRANSLATION);
    lmb_quat *steered = add_track(source, GROUP, LMB_CHANNEL_ROTATION);
    for (int i = 0; i < KEYS; i++) {
        const float t = (float)i / (KEYS - 1);
        const float angle = t * LMB_PI / 2;
        line[i] = in_group(vec3(0, 1, LINE_METRES * t));
        smile[i] = t;
        arc[i] = in_group(vec3(ARC_RADIUS * (1 - cosf(angle)), 1, ARC_RADIUS * sinf(angle)));
        heading[i] =
            lmb_quat_mul(lmb_quat_inverse(group_rotation()), lmb_quat_from_axis_angle(Y, angle));
        carry[i] = vec3(ARC_RADIUS * (1 - cosf(angle)), 0, ARC_RADIUS * sinf(angle));
        steered[i] = lmb_quat_mul(lmb_quat_from_axis_angle(Y, angle), group_rotation());
        wag[i] = lmb_quat_from_axis_angle(Y, t);
    }
    add_clip(source, "pause", 0.75F);
    add_clip(source, "still", 0);
    add_clip(source, "wag,still", 0);
}

lmb_model *make_creature(int extra_joints) {
    lmb_source source = lmb_source_make("creature", NULL, NULL);
    add_joints(&source, extra_joints);
    assert_true(lmb_source_add_morph(&source, "smile") && lmb_source_add_morph(&source, "blink"));
    add_clips(&source);
    assert_true(lmb_source_repair(&source));
    lmb_model *model = lmb_cook(&source, 1e-5F);
    assert_non_null(model);
    lmb_source_release(&source);
    return model;
}

int make_cast(void **state) {
    static cast all;
    all.creature = make_creature(0);
    all.mannequin = lmb_import("mannequin", NULL, NULL);
    all.line = lmb_model_find_clip(all.creature, "line");
    all.arc = lmb_model_find_clip(all.creature, "arc");
    all.wag = lmb_model_find_clip(all.creature, "wag");
    all.carry = lmb_model_find_clip(all.creature, "carry");
    all.still = lmb_model_find_clip(all.creature, "still");
    all.idle = lmb_model_find_clip(all.mannequin, "idle");
    all.walk = lmb_model_find_clip(all.mannequin, "walk");
    all.run = lmb_model_find_clip(all.mannequin, "run");
    all.wave = lmb_model_find_clip(all.mannequin, "wave");
    *state = &all;
    return all.still && all.wave ? 0 : -1;
}

int destroy_cast(void **state) {
    const cast *all = *state;
    lmb_model_destroy(all->creature);
    lmb_model_destroy(all->mannequin);
    return 0;
}

lmb_pose *sampled(const lmb_model *model, const lmb_clip *clip, float seconds) {
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    assert_true(lmb_pose_sample(pose, clip, seconds, LMB_WRAP_CLAMP));
    return pose;
}

lmb_pose *random_pose(const lmb_model *model, test_random *random) {
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    const lmb_model_info info = lmb_model_describe(model);
    for (int i = 0; i < info.joint_count; i++) {
        lmb_transform joint = {.translation = random_vec3(random, -1, 1)};
        joint.rotation = random_quat(random);
        joint.scale = random_vec3(random, 0, 2);
        assert_true(lmb_pose_set_joint(pose, i, &joint));
    }
    for (int i = 0; i < info.morph_count; i++) {
        assert_true(lmb_pose_set_morph_weight(pose, i, random_float(random, 0, 1)));
    }
    return pose;
}

lmb_vec3 joint_position(const lmb_pose *pose, int joint) {
    const lmb_matrix matrix = lmb_pose_joint_matrix(pose, joint);
    return lmb_matrix_column(&matrix, 3);
}

/* Keeps what is not a number. */
static float worse(float a, float b) {
    return isnan(a) || a > b ? a : b;
}

float pose_distance(const lmb_model *model, const lmb_pose *a, const lmb_pose *b) {
    const lmb_model_info info = lmb_model_describe(model);
    float most = 0;
    for (int i = 0; i < info.joint_count; i++) {
        const lmb_transform one = lmb_pose_joint(a, i);
        const lmb_transform other = lmb_pose_joint(b, i);
        most = worse(most, lmb_vec3_distance(one.translation, other.translation));
        most = worse(most, lmb_quat_angle(one.rotation, other.rotation));
        most = worse(most, lmb_vec3_distance(one.scale, other.scale));
    }
    for (int i = 0; i < info.morph_count; i++) {
        most = worse(most, fabsf(lmb_pose_morph_weights(a)[i] - lmb_pose_morph_weights(b)[i]));
    }
    return most;
}

void check_movement(lmb_movement actual, lmb_movement expected, double reach, const char *file,
                    int line) {
    check_vec3_near(actual.translation, expected.translation, reach, file, line);
    check_near((double)remainderf(actual.turn_radians - expected.turn_radians, 2 * LMB_PI), 0,
               reach, file, line);
}

void log_event(void *log, const lmb_event *event) {
    event_log *seen = log;
    if (seen->count < LMB_COUNT_OF(seen->ids) - 1) {
        seen->ids[seen->count] = (char)('0' + event->id);
    }
    seen->count++;
}
