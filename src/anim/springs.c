/* Each joint of a chain is a particle in the world. A damped spring draws it to where the animated
 * bone would put it, and then it is projected to its bone's length and out of the colliders, as in
 * position-based dynamics. Steps are short, and the animation is interpolated across them, so the
 * frame rate hardly matters. */
#include "limber/springs.h"

#include "anim/joints.h"
#include "anim/movement.h"
#include "anim/pose.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "model/model.h"

#include <string.h>

enum {
    MOST_STEPS = 60,
    MOST_CHAINS = 4096
};

static const float LONGEST_STEP = 1.0F / 240;
static const float HIGHEST_FREQUENCY = 30; /* that such a step keeps stable, with room to spare */
static const float MOST = 1e4F;

typedef struct chain {
    lmb_spring_chain how;
    int first, count; /* first children follow their parents, so the joints are consecutive */
} chain;

typedef struct capsule {
    lmb_vec3 from, to;
} capsule;

typedef struct collider {
    int joint;
    capsule in_joint;
    float radius;
} collider;

struct lmb_springs {
    const lmb_skeleton *skeleton;
    int chain_count, collider_count, particle_count;
    collider colliders[LMB_MAX_COLLIDERS];
    chain chains[];
};

/* The state is whether it has started, then a capsule for each collider, then these. */
typedef struct particle {
    lmb_vec3 position, velocity;
    lmb_vec3 animated; /* where the pose had it at the last call */
} particle;

/* ---- Making them. Each of these returns NULL, or what is wrong. ---- */

static bool is_within(float value, float most) {
    return value >= 0 && value <= most;
}

static const char *add_chain(lmb_springs *springs, const lmb_model *model, lmb_spring_chain how) {
    const lmb_skeleton *skeleton = &model->skeleton;
    chain added = {how, lmb_model_find_joint(model, how.joint_name), 1};
    if (added.first < 0) {
        return "names no joint of the model";
    }
    while (added.first + added.count < skeleton->joint_count &&
           skeleton->parents[added.first + added.count] == added.first + added.count - 1) {
        added.count++;
    }
    if (added.count < 2 || added.count > LMB_MAX_SPRING_JOINTS) {
        return "must have 2 to 64 joints";
    }
    if (!is_within(how.frequency, HIGHEST_FREQUENCY) || !is_within(how.damping, MOST) ||
        !is_within(how.drag, MOST) || !is_within(how.radius, MOST) ||
        !is_within(lmb_vec3_length(how.gravity), MOST)) {
        return "has a frequency over 30, or a number that is negative or over 10,000";
    }
    added.how.joint_name = NULL;
    added.how.frequency = how.frequency > 0 ? how.frequency : 2;
    added.how.damping = how.damping > 0 ? how.damping : 0.3F;
    springs->chains[springs->chain_count++] = added;
    springs->particle_count += added.count;
    return NULL;
}

static const char *add_collider(lmb_springs *springs, const lmb_model *model, lmb_collider given) {
    const int joint = lmb_model_find_joint(model, given.joint_name);
    if (joint < 0) {
        return "names no joint of the model";
    }
    if (!is_within(given.radius, MOST) ||
        !is_within(lmb_vec3_length(given.from) + lmb_vec3_length(given.to), MOST)) {
        return "has a radius that is negative, or a number over 10,000";
    }
    const lmb_matrix rest =
        lmb_ancestor_from_joint(&model->skeleton, model->skeleton.rest, -1, joint);
    lmb_matrix joint_from_model;
    lmb_matrix_invert(&rest, &joint_from_model);
    springs->colliders[springs->collider_count++] =
        (collider){joint,
                   {lmb_matrix_point(&joint_from_model, given.from),
                    lmb_matrix_point(&joint_from_model, given.to)},
                   given.radius};
    return NULL;
}

static bool fill(lmb_springs *springs, const lmb_model *model, const lmb_springs_desc *desc,
                 lmb_error *error) {
    *springs = (lmb_springs){.skeleton = &model->skeleton};
    for (int i = 0; i < desc->chain_count; i++) {
        const char *fault = add_chain(springs, model, desc->chains[i]);
        if (fault) {
            return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_springs_create: chain %d %s", i, fault);
        }
    }
    for (int i = 0; i < desc->collider_count; i++) {
        const char *fault = add_collider(springs, model, desc->colliders[i]);
        if (fault) {
            return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_springs_create: collider %d %s", i,
                            fault);
        }
    }
    return true;
}

lmb_springs *lmb_springs_create(const lmb_model *model, const lmb_springs_desc *desc,
                                lmb_error *error) {
    if (!model || !desc || !desc->chains || desc->chain_count < 1 ||
        desc->chain_count > MOST_CHAINS || desc->collider_count < 0 ||
        desc->collider_count > LMB_MAX_COLLIDERS ||
        (desc->collider_count > 0 && !desc->colliders)) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT,
                      "lmb_springs_create: it takes a model, 1 to %d chains and up to %d colliders",
                      MOST_CHAINS, LMB_MAX_COLLIDERS);
        return NULL;
    }
    lmb_springs *springs =
        lmb_allocate(&desc->allocator, sizeof *springs + (size_t)desc->chain_count * sizeof(chain));
    if (!springs) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_springs_create: out of memory");
        return NULL;
    }
    if (!fill(springs, model, desc, error)) {
        lmb_release(springs);
        return NULL;
    }
    return springs;
}

void lmb_springs_destroy(lmb_springs *springs) {
    lmb_release(springs);
}

int lmb_springs_state_floats(const lmb_springs *springs) {
    return springs ? 1 + 6 * springs->collider_count + 9 * springs->particle_count : 0;
}

/* ---- Running them ---- */

typedef struct frame {
    const lmb_springs *springs;
    lmb_pose *pose;
    lmb_matrix world_from_model;
    bool starts;
    float seconds;
    int step_count;
    capsule before[LMB_MAX_COLLIDERS], now[LMB_MAX_COLLIDERS];
} frame;

static lmb_vec3 add_scaled(lmb_vec3 sum, lmb_vec3 more, float factor) {
    return lmb_vec3_add(sum, lmb_vec3_scale(more, factor));
}

static lmb_vec3 at_distance(lmb_vec3 point, lmb_vec3 anchor, float distance, lmb_vec3 fallback) {
    return add_scaled(anchor, lmb_vec3_normalize(lmb_vec3_sub(point, anchor), fallback), distance);
}

/* `share` is of the way through the frame. */
static lmb_vec3 push_out(const frame *run, lmb_vec3 point, float radius, float share) {
    for (int i = 0; i < run->springs->collider_count; i++) {
        const lmb_vec3 from = lmb_vec3_lerp(run->before[i].from, run->now[i].from, share);
        const lmb_vec3 axis =
            lmb_vec3_sub(lmb_vec3_lerp(run->before[i].to, run->now[i].to, share), from);
        const float along =
            lmb_vec3_dot(lmb_vec3_sub(point, from), axis) / (lmb_vec3_dot(axis, axis) + FLT_MIN);
        const lmb_vec3 nearest = add_scaled(from, axis, lmb_clamp(along, 0, 1));
        const float reach = radius + run->springs->colliders[i].radius;
        if (lmb_vec3_distance(point, nearest) < reach) {
            point = at_distance(point, nearest, reach, (lmb_vec3){0, 1, 0});
        }
    }
    return point;
}

/* Semi-implicit Euler, with the damping taken implicitly so that no amount of it is unstable. */
static void step_chain(const frame *run, const chain *own, const lmb_vec3 *animated, int step,
                       particle *particles) {
    const lmb_spring_chain *how = &own->how;
    const float seconds = run->seconds / (float)run->step_count;
    const float share = (float)(step + 1) / (float)run->step_count;
    const float omega = 2 * LMB_PI * how->frequency;
    const float friction = 2 * how->damping * omega * seconds;
    lmb_vec3 above = lmb_vec3_lerp(particles[0].animated, animated[0], share);
    particles[0].position = above;
    for (int i = 1; i < own->count; i++) {
        particle *moved = &particles[i];
        const lmb_vec3 parent = particles[i - 1].position;
        const lmb_vec3 here = lmb_vec3_lerp(moved->animated, animated[i], share);
        const lmb_vec3 bone = lmb_vec3_sub(here, above);
        const lmb_vec3 pace =
            lmb_vec3_scale(lmb_vec3_sub(animated[i], moved->animated), 1 / run->seconds);
        /* The parent has taken its step, so the spring pulls on where this one is heading. */
        const lmb_vec3 stretch = lmb_vec3_sub(
            lmb_vec3_add(parent, bone), add_scaled(moved->position, moved->velocity, seconds));
        lmb_vec3 velocity =
            add_scaled(moved->velocity, add_scaled(how->gravity, stretch, omega * omega), seconds);
        velocity = lmb_vec3_scale(add_scaled(velocity, pace, friction),
                                  1 / (1 + friction + how->drag * seconds));
        const lmb_vec3 way = lmb_vec3_normalize(bone, (lmb_vec3){0, -1, 0});
        lmb_vec3 position = at_distance(add_scaled(moved->position, velocity, seconds), parent,
                                        lmb_vec3_length(bone), way);
        position = at_distance(push_out(run, position, how->radius, share), parent,
                               lmb_vec3_length(bone), way);
        moved->velocity = lmb_vec3_scale(lmb_vec3_sub(position, moved->position), 1 / seconds);
        moved->position = position;
        above = here;
    }
}

static lmb_matrix world_from_joint(const frame *run, int joint) {
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(run->pose, joint);
    return lmb_matrix_mul(&run->world_from_model, &model_from_joint);
}

static void step_down(lmb_matrix *world_from_parent, const lmb_transform *local) {
    const lmb_matrix parent_from_joint = lmb_matrix_from_transform(local);
    *world_from_parent = lmb_matrix_mul(world_from_parent, &parent_from_joint);
}

/* Points each joint at the next one's particle. */
static void pose_chain(const frame *run, const chain *own, const particle *particles,
                       lmb_matrix world_from_parent) {
    for (int i = 0; i + 1 < own->count; i++) {
        lmb_transform local = lmb_read_joint(run->pose->rows, own->first + i);
        const lmb_vec3 child = lmb_read_joint(run->pose->rows, own->first + i + 1).translation;
        lmb_matrix parent_from_world;
        if (lmb_matrix_invert(&world_from_parent, &parent_from_world) &&
            !lmb_is_helper(run->pose->skeleton, own->first + i)) {
            const lmb_vec3 bone = lmb_quat_rotate(local.rotation, lmb_vec3_mul(child, local.scale));
            const lmb_vec3 wanted = lmb_vec3_sub(
                lmb_matrix_point(&parent_from_world, particles[i + 1].position), local.translation);
            local.rotation = lmb_quat_mul(lmb_shortest_arc(bone, wanted), local.rotation);
            lmb_pose_set_joint(run->pose, own->first + i, &local);
        }
        step_down(&world_from_parent, &local);
    }
}

static void run_chain(const frame *run, const chain *own, float *state) {
    particle particles[LMB_MAX_SPRING_JOINTS];
    lmb_vec3 animated[LMB_MAX_SPRING_JOINTS];
    const size_t size = (size_t)own->count * sizeof *particles;
    memcpy(particles, state, size);
    const bool starts = run->starts || !lmb_all_finite(state, size / sizeof *state);
    const lmb_matrix world_from_parent =
        world_from_joint(run, run->pose->skeleton->parents[own->first]);
    lmb_matrix matrix = world_from_parent;
    for (int i = 0; i < own->count; i++) {
        const lmb_transform local = lmb_read_joint(run->pose->rows, own->first + i);
        step_down(&matrix, &local);
        animated[i] = lmb_matrix_column(&matrix, 3);
        particles[i] = starts ? (particle){animated[i], {0, 0, 0}, animated[i]} : particles[i];
    }
    for (int step = 0; step < run->step_count; step++) {
        step_chain(run, own, animated, step, particles);
    }
    for (int i = 0; i < own->count && run->step_count > 0; i++) {
        particles[i].animated = animated[i];
    }
    pose_chain(run, own, particles, world_from_parent);
    memcpy(state, particles, size);
}

bool lmb_springs_apply(const lmb_springs *springs, lmb_pose *pose, lmb_movement place, float *state,
                       float seconds) {
    if (!springs || !pose || !state || !lmb_skeletons_match(springs->skeleton, pose->skeleton) ||
        !lmb_movement_is_finite(place) || !isfinite(seconds)) {
        return false;
    }
    /* Over a long stall the chains would settle, so they start again at rest. */
    const float steps = seconds > 1e-6F ? ceilf(seconds / LONGEST_STEP - 0.01F) : 0;
    const bool starts = state[0] == 0 || steps > MOST_STEPS;
    frame run = {springs,
                 pose,
                 lmb_matrix_from_movement(place),
                 starts,
                 seconds,
                 .step_count = starts || seconds <= 1e-6F ? 0 : lmb_max_int((int)steps, 1)};
    const size_t collider_bytes = (size_t)springs->collider_count * sizeof(capsule);
    for (int i = 0; i < springs->collider_count; i++) {
        const collider *own = &springs->colliders[i];
        const lmb_matrix matrix = world_from_joint(&run, own->joint);
        run.now[i] = (capsule){lmb_matrix_point(&matrix, own->in_joint.from),
                               lmb_matrix_point(&matrix, own->in_joint.to)};
    }
    memcpy(run.before, state + 1, collider_bytes);
    memcpy(state + 1, run.now, collider_bytes);
    state[0] = 1;
    state += 1 + 6 * springs->collider_count;
    for (int i = 0; i < springs->chain_count; i++) {
        run_chain(&run, &springs->chains[i], state);
        state += 9 * springs->chains[i].count;
    }
    return true;
}
