#include "movie/handling.h"

#include "base/assert.h"
#include "movie/names.h"
#include "movie/prop_state.h"
#include "movie/props.h"
#include "movie/reach.h"
#include "movie/replay.h"
#include "movie/targets.h"

#include <stdlib.h>

#define SETTLING_SHARE 0.45F /* of an action, for a prop to settle into the hand or out of it */
#define SHORTFALL 0.2F       /* of an arm's length: a hand that misses by more is seen to */

enum {
    MOST_HANDLINGS = 2000 /* each is solved at load */
};

/* One action on a prop. */
typedef struct handling {
    lmb_movie *movie;
    const lmb_reading *reading;
    const lmb_action_info *action;
    int role;
    double seconds; /* at which the hand closes or opens */
    lmb_prop *prop;
    lmb_prop_phase before;
    lmb_transform place; /* of the prop, as that leaves it */
} handling;

static lmb_role *role_of(const handling *self) {
    return &self->movie->roles[self->role];
}

/* ---- Arms ---- */

static lmb_vec3 shoulder_of(const handling *self, int role, int side) {
    const int joint = lmb_shoulder_joint(&self->movie->roles[role], side);
    const lmb_matrix socket = lmb_rough_socket(self->movie, role, joint, self->seconds);
    return lmb_matrix_column(&socket, 3);
}

/* From a point, by shares of an arm's length in the role's own directions. */
static lmb_vec3 offset_from(const handling *self, lmb_vec3 point, lmb_vec3 left_up_ahead) {
    const float heading = lmb_role_spot(self->movie, self->role, self->seconds).heading_radians;
    const lmb_vec3 offset = lmb_vec3_scale(left_up_ahead, lmb_arm_metres(role_of(self)));
    return lmb_vec3_add(point, lmb_quat_rotate(lmb_quat_about_y(heading), offset));
}

/* A joint that is no hand, or an action that takes no time, does without. */
static void reach_for(const handling *self, int index, int joint, lmb_vec3 target, lmb_vec3 axis) {
    lmb_role *role = &self->movie->roles[index];
    const double start = self->action->start_seconds;
    lmb_reach reach = {start,
                       self->seconds,
                       start + self->action->seconds,
                       lmb_hand_side(role, joint),
                       target,
                       axis,
                       0};
    if (reach.side < 0 || self->action->seconds == 0) {
        return;
    }
    const float miss = lmb_plan_reach(self->movie, role, &reach);
    if (miss > SHORTFALL * lmb_arm_metres(role)) {
        lmb_warn_at(self->movie, self->reading, self->action->element->start,
                    "at %.2f s, %s is %.2f m too far away to reach \"%.80s\"", self->seconds,
                    *role->info.name ? role->info.name : "the role", (double)miss,
                    self->prop->info.name);
    }
    (void)LMB_APPEND(self->reading->arena, role->reaches, role->reach_count, reach);
}

/* The arm goes back over the shoulder, and lets go on its way forward. */
static void swing_arm(const handling *self, int side) {
    lmb_role *role = role_of(self);
    const float outwards = side == 0 ? 1 : -1;
    const lmb_vec3 shoulder = shoulder_of(self, self->role, side);
    const double start = self->action->start_seconds;
    const double length = self->action->seconds;
    const lmb_reach swing[2] = {
        {start, start + 0.35 * length, start + 0.6 * length, side,
         offset_from(self, shoulder, (lmb_vec3){0.4F * outwards, 0.5F, -0.25F}), LMB_VEC3_ZERO, 0},
        {start + 0.35 * length, start + 0.55 * length, start + length, side,
         offset_from(self, shoulder, (lmb_vec3){0.1F * outwards, 0.25F, 1}), LMB_VEC3_ZERO, 0.12F}};
    for (int i = 0; i < 2; i++) {
        (void)LMB_APPEND(self->reading->arena, role->reaches, role->reach_count, swing[i]);
    }
}

/* ---- The three actions ---- */

/* Two hands meet where both arms are as far stretched, and as low as that leaves room for. */
static void hand_over(const handling *self, int joint, int side, int giving_side) {
    const lmb_vec3 own = shoulder_of(self, self->role, side);
    const lmb_vec3 other = shoulder_of(self, self->before.role, giving_side);
    const float arm = lmb_arm_metres(role_of(self));
    const float both = arm + lmb_arm_metres(&self->movie->roles[self->before.role]);
    const float stretch = lmb_min(lmb_vec3_distance(own, other) / both, 1);
    const lmb_vec3 offset = {0, -0.2F - 0.4F * sqrtf(1 - stretch * stretch),
                             self->before.role == self->role ? 0.6F : 0};
    const lmb_vec3 meeting = offset_from(self, lmb_vec3_lerp(own, other, arm / both), offset);
    reach_for(self, self->role, joint, offset_from(self, meeting, (lmb_vec3){0, -0.06F, 0}),
              LMB_UP);
    reach_for(self, self->before.role, self->before.joint,
              offset_from(self, meeting, (lmb_vec3){0, 0.06F, 0}), LMB_UP);
}

static lmb_prop_phase take(const handling *self) {
    const lmb_role *role = role_of(self);
    const int joint =
        lmb_read_joint_attribute(self->reading, self->action->element, role, "right_hand");
    if (joint < 0) {
        return self->before;
    }
    const int side = lmb_hand_side(role, joint);
    const int giving_side =
        self->before.role < 0
            ? -1
            : lmb_hand_side(&self->movie->roles[self->before.role], self->before.joint);
    if (side >= 0 && giving_side >= 0) {
        hand_over(self, joint, side, giving_side);
    } else if (giving_side >= 0) {
        const lmb_matrix socket = lmb_rough_socket(self->movie, self->role, joint, self->seconds);
        reach_for(self, self->before.role, self->before.joint, lmb_matrix_column(&socket, 3),
                  LMB_VEC3_ZERO);
    } else {
        reach_for(self, self->role, joint, lmb_grip_of(self->prop, &self->place),
                  lmb_quat_rotate(self->place.rotation, LMB_UP));
    }
    lmb_transform hold = lmb_hold_in(role, joint);
    hold.scale = self->place.scale;
    return (lmb_prop_phase){LMB_PROP_TAKEN,
                            self->seconds,
                            self->role,
                            joint,
                            .to = lmb_grip_at(self->prop, hold, hold.translation),
                            .seconds = SETTLING_SHARE * (float)self->action->seconds};
}

/* A thing that was made to stand on its origin stands. Any other lies on its flattest side. */
static lmb_vec3 resting_angles(const handling *self) {
    const lmb_box bounds = self->prop->asset->bounds;
    const lmb_vec3 size = lmb_vec3_mul(lmb_box_size(bounds), self->place.scale);
    const float heading = lmb_role_spot(self->movie, self->role, self->seconds).heading_radians;
    if (bounds.min.y > -0.02F * lmb_box_size(bounds).y || size.y <= lmb_min(size.x, size.z)) {
        return (lmb_vec3){heading, 0, 0};
    }
    return size.z <= size.x ? (lmb_vec3){heading, -LMB_PI / 2, 0}
                            : (lmb_vec3){heading, 0, LMB_PI / 2};
}

/* With angles of its own, its origin is at the point, as in <prop>. Without, it rests on the point.
 */
static lmb_transform resting_place(const handling *self, const char *name, lmb_vec3 usual) {
    const lmb_xml_element *element = self->action->element;
    const lmb_vec3 angles = lmb_read_angles(self->reading, element, resting_angles(self));
    lmb_transform place = {LMB_VEC3_ZERO, lmb_rotation_from_angles(angles), self->place.scale};
    const lmb_matrix turned = lmb_matrix_from_transform(&place);
    place.translation =
        lmb_on_ground(self->movie, lmb_read_point(self->reading, element, name, usual));
    if (!lmb_xml_find(element, "pitch") && !lmb_xml_find(element, "roll")) {
        place.translation.y -= lmb_box_transform(&turned, self->prop->asset->bounds).min.y;
    }
    return place;
}

/* As a script would write the point: as high above the terrain as the role stands. */
static lmb_vec3 underfoot(const handling *self, lmb_vec3 point) {
    const lmb_vec3 spot = lmb_role_spot(self->movie, self->role, self->seconds).position;
    point.y = spot.y - lmb_terrain_height(&self->movie->stage.terrain, spot.x, spot.z);
    return point;
}

static lmb_prop_phase put(const handling *self) {
    const lmb_vec3 spot = lmb_role_spot(self->movie, self->role, self->seconds).position;
    const lmb_vec3 in_front = offset_from(self, spot, (lmb_vec3){0, 0, 0.8F});
    const lmb_transform place = resting_place(self, "at", underfoot(self, in_front));
    reach_for(self, self->role, self->before.joint, lmb_grip_of(self->prop, &place),
              lmb_quat_rotate(place.rotation, LMB_UP));
    return (lmb_prop_phase){LMB_PROP_PUT, self->seconds,
                            -1,           -1,
                            .to = place,  .seconds = SETTLING_SHARE * (float)self->action->seconds};
}

/* It rises by h from the higher end, and falls from there: t = sqrt(2 h / g) each way. */
static lmb_prop_phase throw_or_drop(const handling *self) {
    const lmb_xml_element *element = self->action->element;
    const bool is_thrown = lmb_xml_find(element, "to") != NULL;
    const int side = lmb_hand_side(role_of(self), self->before.joint);
    if (is_thrown && side >= 0 && self->action->seconds > 0 && !lmb_xml_find(element, "clip")) {
        swing_arm(self, side);
    }
    const lmb_matrix socket =
        lmb_exact_socket(self->movie, self->role, self->before.joint, self->seconds);
    const lmb_vec3 from = lmb_matrix_column(&socket, 3);
    const lmb_transform place = resting_place(self, "to", underfoot(self, from));
    const lmb_vec3 way = lmb_vec3_sub(place.translation, from);
    const float usual = is_thrown ? 0.15F * hypotf(way.x, way.z) : 0;
    const float rise = lmb_read_float(self->reading, element, "height", 0, 1000, usual);
    const float seconds =
        sqrtf(2 * rise / LMB_GRAVITY) + sqrtf(2 * (rise + fabsf(way.y)) / LMB_GRAVITY);
    self->movie->last_seconds = fmax(self->movie->last_seconds, self->seconds + (double)seconds);
    return (lmb_prop_phase){LMB_PROP_THROWN,
                            self->seconds,
                            -1,
                            -1,
                            .to = place,
                            .seconds = seconds,
                            .spins = lmb_read_count(self->reading, element, "spins", 1000, 0)};
}

/* ---- All of them, in order ---- */

typedef lmb_matrix socket_fn(const lmb_movie *movie, int role, int joint, double seconds);

static lmb_matrix socket_in(const lmb_movie *movie, const lmb_prop_phase *phase,
                            socket_fn *socket_of, double seconds) {
    return phase->role < 0 ? LMB_MATRIX_IDENTITY
                           : socket_of(movie, phase->role, phase->joint, seconds);
}

/* Starts a phase just where the one before leaves the prop, so that it never jumps. */
static void join(const lmb_movie *movie, const lmb_prop *prop, lmb_prop_phase *phase,
                 socket_fn *socket_of) {
    const double seconds = phase->start_seconds;
    LMB_ASSERT(phase > prop->phases && phase[-1].start_seconds <= seconds);
    const lmb_matrix giver = socket_in(movie, phase - 1, socket_of, seconds);
    const lmb_matrix world_from_model = lmb_prop_matrix(movie, prop, phase - 1, &giver, seconds);
    const lmb_matrix taker = socket_in(movie, phase, socket_of, seconds);
    lmb_matrix socket_from_world;
    lmb_matrix_invert(&taker, &socket_from_world);
    const lmb_matrix socket_from_model = lmb_matrix_mul(&socket_from_world, &world_from_model);
    phase->from = lmb_transform_from_matrix(&socket_from_model);
}

static lmb_prop *read_handled_prop(const handling *self) {
    const lmb_xml_element *element = self->action->element;
    const int prop = lmb_read_target(self->movie, self->reading, element, "prop",
                                     lmb_point_target(LMB_VEC3_ZERO))
                         .prop;
    if (prop < 0) {
        lmb_set_fault(self->reading, lmb_offset_of(element, "prop"), "\"%.80s\" is not a prop",
                      lmb_read_string(element, "prop", ""));
    }
    return prop < 0 ? NULL : &self->movie->props[prop];
}

static void handle(handling *self) {
    lmb_prop *prop = self->prop = read_handled_prop(self);
    if (!prop) {
        return;
    }
    const lmb_action_kind kind = self->action->kind;
    self->before = prop->phases[prop->phase_count - 1];
    if (kind != LMB_ACTION_TAKE && self->before.role != self->role) {
        lmb_set_fault(self->reading, lmb_offset_of(self->action->element, "prop"),
                      "at %.2f s, this role does not hold \"%.80s\"; <take> it first",
                      self->seconds, prop->info.name);
        return;
    }
    const lmb_matrix world_from_model = lmb_rough_prop_matrix(self->movie, prop, self->seconds);
    self->place = lmb_transform_from_matrix(&world_from_model);
    const lmb_prop_phase phase = kind == LMB_ACTION_TAKE  ? take(self)
                                 : kind == LMB_ACTION_PUT ? put(self)
                                                          : throw_or_drop(self);
    if (lmb_reading_ok(self->reading) &&
        LMB_APPEND(self->reading->arena, prop->phases, prop->phase_count, phase)) {
        join(self->movie, prop, &prop->phases[prop->phase_count - 1], lmb_rough_socket);
    }
}

/* A role's own actions lie in one array, in their order. */
static int compare_handlings(const void *one, const void *other) {
    const handling *a = one;
    const handling *b = other;
    if (a->seconds != b->seconds) {
        return a->seconds < b->seconds ? -1 : 1;
    }
    return a->role != b->role ? a->role - b->role
                              : (a->action > b->action) - (a->action < b->action);
}

static handling *list_handlings(lmb_movie *movie, const lmb_reading *reading, int *count) {
    handling *list = NULL;
    for (int role = 0; role < movie->info.role_count; role++) {
        for (int i = 0; i < movie->roles[role].info.action_count; i++) {
            const lmb_action_info *action = &movie->roles[role].actions[i].info;
            const handling one = {movie, reading, action, role,
                                  .seconds = action->start_seconds + action->seconds / 2};
            if (action->kind < LMB_ACTION_TAKE) {
                continue;
            }
            if (*count == MOST_HANDLINGS) {
                lmb_set_fault(reading, action->element->start,
                              "a movie is limited to %d takes, puts and throws", MOST_HANDLINGS);
            }
            if (!lmb_reading_ok(reading) || !LMB_APPEND(reading->arena, list, *count, one)) {
                return NULL;
            }
        }
    }
    if (list) {
        qsort(list, (size_t)*count, sizeof *list, compare_handlings);
    }
    return list;
}

static void close_hands(const lmb_movie *movie, const lmb_reading *reading, const lmb_prop *prop) {
    for (int i = 1; i < prop->phase_count; i++) {
        const lmb_prop_phase *phase = &prop->phases[i];
        lmb_role *role = phase->role >= 0 ? &movie->roles[phase->role] : NULL;
        const lmb_grasp grasp = {phase->start_seconds,
                                 i + 1 < prop->phase_count ? phase[1].start_seconds : HUGE_VAL,
                                 role ? lmb_hand_side(role, phase->joint) : -1};
        if (role && grasp.side >= 0) {
            (void)LMB_APPEND(reading->arena, role->grasps, role->grasp_count, grasp);
        }
    }
}

/* Where a hand really is depends on every reach, so the phases are joined again at the end. */
bool lmb_read_handling(lmb_movie *movie, const lmb_reading *reading) {
    int count = 0;
    handling *list = list_handlings(movie, reading, &count);
    for (int i = 0; list && i < count && lmb_reading_ok(reading); i++) {
        handle(&list[i]);
    }
    for (int i = 0; i < movie->info.prop_count && lmb_reading_ok(reading); i++) {
        close_hands(movie, reading, &movie->props[i]);
    }
    lmb_forget_replays(movie);
    for (int i = 0; i < movie->info.prop_count && lmb_reading_ok(reading); i++) {
        for (int k = 1; k < movie->props[i].phase_count; k++) {
            join(movie, &movie->props[i], &movie->props[i].phases[k], lmb_exact_socket);
        }
    }
    lmb_forget_replays(movie);
    return lmb_reading_ok(reading);
}
