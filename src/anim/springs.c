/* The tail of each joint of a chain is a particle in the world. A damped spring draws it to where
 * the animated bone would put it, and then it is projected to its bone's length and out of the
 * colliders, as in position-based dynamics. Steps are short, and the animation is interpolated
 * across them, so the frame rate hardly matters. */
#include "anim/springs.h"

#include "anim/joints.h"
#include "anim/movement.h"
#include "anim/pose.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"

#include <string.h>

enum {
    MOST_STEPS = 60
};

static const float LONGEST_STEP = 1.0F / 240;

typedef struct capsule {
    lmb_vec3 from, to;
} capsule;

typedef struct particle {
    lmb_vec3 position, velocity;
    lmb_vec3 animated; /* where the pose had it at the last call */
} particle;

/* The state is whether it has started, and a capsule for each collider. Then each chain has a
 * particle for its first joint and for each tail, and the matrix of its centre if it has one. */
enum {
    CAPSULE_FLOATS = sizeof(capsule) / sizeof(float),
    PARTICLE_FLOATS = sizeof(particle) / sizeof(float),
    MATRIX_FLOATS = sizeof(lmb_matrix) / sizeof(float)
};

typedef struct chain {
    const lmb_spring_record *springs;
    int count;
} chain;

static chain chain_at(const lmb_spring_records *records, int first) {
    chain found = {records->springs + first, 1};
    while (first + found.count < records->spring_count && found.count + 1 < LMB_MAX_SPRING_JOINTS &&
           found.springs[found.count].joint == found.springs[found.count - 1].tail) {
        found.count++;
    }
    return found;
}

static int count_floats(chain own) {
    return PARTICLE_FLOATS * (own.count + 1) + (own.springs->centre >= 0 ? MATRIX_FLOATS : 0);
}

lmb_springs *lmb_springs_from_records(const lmb_skeleton *skeleton,
                                      const lmb_spring_records *records,
                                      const lmb_allocator *allocator, lmb_error *error) {
    const size_t spring_bytes = (size_t)records->spring_count * sizeof *records->springs;
    const size_t collider_bytes = (size_t)records->collider_count * sizeof *records->colliders;
    lmb_springs *springs = lmb_allocate(allocator, sizeof *springs + spring_bytes + collider_bytes);
    if (!springs) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_springs_create: out of memory");
        return NULL;
    }
    uint8_t *copies = (uint8_t *)(springs + 1);
    *springs = (lmb_springs){skeleton, *records, 1 + CAPSULE_FLOATS * records->collider_count};
    springs->records.springs = memcpy(copies, records->springs, spring_bytes);
    springs->records.colliders = memcpy(copies + spring_bytes, records->colliders, collider_bytes);
    for (int first = 0; first < records->spring_count; first += chain_at(records, first).count) {
        springs->state_floats += count_floats(chain_at(records, first));
    }
    return springs;
}

void lmb_springs_destroy(lmb_springs *springs) {
    lmb_release(springs);
}

int lmb_springs_state_floats(const lmb_springs *springs) {
    return springs ? springs->state_floats : 0;
}

/* ---- A step ---- */

typedef struct frame {
    const lmb_spring_records *records;
    lmb_pose *pose;
    lmb_matrix world_from_model;
    bool starts;
    float seconds;
    int step_count;
    capsule before[LMB_MAX_COLLIDERS], now[LMB_MAX_COLLIDERS];
} frame;

/* A collider that a chain meets, as it moves through the frame. */
typedef struct obstacle {
    capsule before, now;
    float radius;
} obstacle;

/* One chain, in one frame. */
typedef struct swing {
    chain chain;
    particle particles[LMB_MAX_SPRING_JOINTS];
    lmb_vec3 animated[LMB_MAX_SPRING_JOINTS];
    obstacle obstacles[LMB_MAX_COLLIDERS];
    int obstacle_count;
} swing;

static lmb_vec3 add_scaled(lmb_vec3 sum, lmb_vec3 more, float factor) {
    return lmb_vec3_add(sum, lmb_vec3_scale(more, factor));
}

static lmb_vec3 at_distance(lmb_vec3 point, lmb_vec3 anchor, float distance, lmb_vec3 fallback) {
    return add_scaled(anchor, lmb_vec3_normalize(lmb_vec3_sub(point, anchor), fallback), distance);
}

/* `share` is of the way through the frame. */
static lmb_vec3 push_out(const swing *own, lmb_vec3 point, float radius, float share) {
    for (const obstacle *it = own->obstacles; it < own->obstacles + own->obstacle_count; it++) {
        const lmb_vec3 from = lmb_vec3_lerp(it->before.from, it->now.from, share);
        const lmb_vec3 axis = lmb_vec3_sub(lmb_vec3_lerp(it->before.to, it->now.to, share), from);
        const float along =
            lmb_vec3_dot(lmb_vec3_sub(point, from), axis) / (lmb_vec3_dot(axis, axis) + FLT_MIN);
        const lmb_vec3 nearest = add_scaled(from, axis, lmb_clamp(along, 0, 1));
        const float reach = radius + it->radius;
        if (lmb_vec3_distance(point, nearest) < reach) {
            point = at_distance(point, nearest, reach, (lmb_vec3){0, 1, 0});
        }
    }
    return point;
}

/* Semi-implicit Euler, with the damping taken implicitly so that no amount of it is unstable.
 * `goal` is where the spring pulls to, and `pace` the velocity of the animation. */
static lmb_vec3 move_freely(const lmb_spring_record *how, const particle *moved, lmb_vec3 goal,
                            lmb_vec3 pace, float seconds) {
    const float omega = 2 * LMB_PI * how->frequency;
    const float friction = 2 * how->damping * omega * seconds;
    /* The parent has taken its step, so the spring pulls on where this one is heading. */
    const lmb_vec3 stretch =
        lmb_vec3_sub(goal, add_scaled(moved->position, moved->velocity, seconds));
    const lmb_vec3 velocity =
        add_scaled(moved->velocity, add_scaled(how->gravity, stretch, omega * omega), seconds);
    return add_scaled(moved->position, add_scaled(velocity, pace, friction),
                      seconds / (1 + friction + how->drag * seconds));
}

static void step_chain(const frame *run, swing *own, int step) {
    const float seconds = run->seconds / (float)run->step_count;
    const float share = (float)(step + 1) / (float)run->step_count;
    lmb_vec3 above = lmb_vec3_lerp(own->particles[0].animated, own->animated[0], share);
    lmb_quat swung = LMB_QUAT_IDENTITY; /* the joint above, from its animated pose */
    own->particles[0].position = above;
    for (int i = 1; i <= own->chain.count; i++) {
        const lmb_spring_record *how = &own->chain.springs[i - 1];
        particle *moved = &own->particles[i];
        const lmb_vec3 parent = own->particles[i - 1].position;
        const lmb_vec3 here = lmb_vec3_lerp(moved->animated, own->animated[i], share);
        const lmb_vec3 bone = lmb_quat_rotate(swung, lmb_vec3_sub(here, above));
        const lmb_vec3 pace =
            lmb_vec3_scale(lmb_vec3_sub(own->animated[i], moved->animated), 1 / run->seconds);
        const lmb_vec3 way = lmb_vec3_normalize(bone, (lmb_vec3){0, -1, 0});
        const float length = lmb_vec3_length(bone);
        lmb_vec3 position = move_freely(how, moved, lmb_vec3_add(parent, bone), pace, seconds);
        position = at_distance(position, parent, length, way);
        position = at_distance(push_out(own, position, how->radius, share), parent, length, way);
        moved->velocity = lmb_vec3_scale(lmb_vec3_sub(position, moved->position), 1 / seconds);
        moved->position = position;
        if (how->follows_parent) {
            swung = lmb_quat_mul(lmb_shortest_arc(bone, lmb_vec3_sub(position, parent)), swung);
        }
        above = here;
    }
}

/* ---- A chain ---- */

static lmb_matrix world_from_joint(const frame *run, int joint) {
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(run->pose, joint);
    return lmb_matrix_mul(&run->world_from_model, &model_from_joint);
}

/* Takes a matrix that ends in the space of `ancestor` on down to `joint`. */
static void step_down(const frame *run, lmb_matrix *matrix, int ancestor, int joint) {
    const lmb_matrix between =
        lmb_ancestor_from_joint(run->pose->skeleton, run->pose->rows, ancestor, joint);
    *matrix = lmb_matrix_mul(matrix, &between);
}

static void find_animated(const frame *run, swing *own) {
    lmb_matrix matrix = world_from_joint(run, own->chain.springs->joint);
    own->animated[0] = lmb_matrix_column(&matrix, 3);
    for (int i = 0; i < own->chain.count; i++) {
        const lmb_spring_record *spring = &own->chain.springs[i];
        step_down(run, &matrix, spring->joint, spring->tail);
        own->animated[i + 1] = lmb_matrix_point(&matrix, spring->tail_offset);
    }
}

/* Points each joint's tail at its particle. */
static void pose_chain(const frame *run, const swing *own) {
    const lmb_skeleton *skeleton = run->pose->skeleton;
    int parent = skeleton->parents[own->chain.springs->joint];
    lmb_matrix world_from_parent = world_from_joint(run, parent);
    for (int i = 0; i < own->chain.count; i++) {
        const lmb_spring_record *spring = &own->chain.springs[i];
        step_down(run, &world_from_parent, parent, skeleton->parents[spring->joint]);
        parent = skeleton->parents[spring->joint];
        lmb_matrix parent_from_world;
        if (lmb_matrix_invert(&world_from_parent, &parent_from_world) &&
            !lmb_is_helper(skeleton, spring->joint)) {
            lmb_transform local = lmb_read_joint(run->pose->rows, spring->joint);
            const lmb_matrix parent_from_tail =
                lmb_ancestor_from_joint(skeleton, run->pose->rows, parent, spring->tail);
            const lmb_vec3 tail = lmb_matrix_point(&parent_from_tail, spring->tail_offset);
            const lmb_vec3 wanted =
                lmb_matrix_point(&parent_from_world, own->particles[i + 1].position);
            const lmb_quat arc = lmb_shortest_arc(lmb_vec3_sub(tail, local.translation),
                                                  lmb_vec3_sub(wanted, local.translation));
            local.rotation = lmb_quat_mul(arc, local.rotation);
            lmb_pose_set_joint(run->pose, spring->joint, &local);
        }
    }
}

static void find_obstacles(const frame *run, swing *own) {
    const uint32_t *bits = own->chain.springs->colliders;
    own->obstacle_count = 0;
    for (int i = 0; i < run->records->collider_count; i++) {
        if (bits[i / 32] >> i % 32 & 1) {
            own->obstacles[own->obstacle_count++] =
                (obstacle){run->before[i], run->now[i], run->records->colliders[i].radius};
        }
    }
}

/* All that is remembered goes along with the centre, so that its motion is not felt. */
static void carry_with_centre(const frame *run, swing *own, float *state, bool starts) {
    const lmb_matrix now = world_from_joint(run, own->chain.springs->centre);
    lmb_matrix before;
    lmb_matrix undone;
    memcpy(&before, state, sizeof before);
    memcpy(state, &now, sizeof now);
    if (starts || !lmb_matrix_invert(&before, &undone)) {
        return;
    }
    const lmb_matrix carry = lmb_matrix_mul(&now, &undone);
    for (particle *it = own->particles; it <= own->particles + own->chain.count; it++) {
        *it = (particle){lmb_matrix_point(&carry, it->position),
                         lmb_matrix_direction(&carry, it->velocity),
                         lmb_matrix_point(&carry, it->animated)};
    }
    for (obstacle *it = own->obstacles; it < own->obstacles + own->obstacle_count; it++) {
        it->before = (capsule){lmb_matrix_point(&carry, it->before.from),
                               lmb_matrix_point(&carry, it->before.to)};
    }
}

static void run_chain(const frame *run, chain given, float *state) {
    swing own;
    own.chain = given;
    const int particle_floats = PARTICLE_FLOATS * (given.count + 1);
    const bool starts = run->starts || !lmb_all_finite(state, (size_t)count_floats(given));
    memcpy(own.particles, state, (size_t)particle_floats * sizeof *state);
    find_animated(run, &own);
    find_obstacles(run, &own);
    if (given.springs->centre >= 0) {
        carry_with_centre(run, &own, state + particle_floats, starts);
    }
    for (int i = 0; starts && i <= given.count; i++) {
        own.particles[i] = (particle){own.animated[i], {0, 0, 0}, own.animated[i]};
    }
    for (int step = 0; step < run->step_count; step++) {
        step_chain(run, &own, step);
    }
    for (int i = 0; run->step_count > 0 && i <= given.count; i++) {
        own.particles[i].animated = own.animated[i];
    }
    pose_chain(run, &own);
    memcpy(state, own.particles, (size_t)particle_floats * sizeof *state);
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
    const lmb_spring_records *records = &springs->records;
    frame run = {records,
                 pose,
                 lmb_matrix_from_movement(place),
                 starts,
                 seconds,
                 .step_count = starts || seconds <= 1e-6F ? 0 : lmb_max_int((int)steps, 1)};
    const size_t collider_bytes = (size_t)records->collider_count * sizeof(capsule);
    for (int i = 0; i < records->collider_count; i++) {
        const lmb_collider_record *own = &records->colliders[i];
        const lmb_matrix matrix = world_from_joint(&run, own->joint);
        run.now[i] =
            (capsule){lmb_matrix_point(&matrix, own->from), lmb_matrix_point(&matrix, own->to)};
    }
    memcpy(run.before, state + 1, collider_bytes);
    memcpy(state + 1, run.now, collider_bytes);
    state[0] = 1;
    state += 1 + CAPSULE_FLOATS * records->collider_count;
    for (int first = 0; first < records->spring_count;) {
        const chain own = chain_at(records, first);
        run_chain(&run, own, state);
        state += count_floats(own);
        first += own.count;
    }
    return true;
}
