#include "source/retarget/twin.h"

static const float SAME_LENGTH = 0.004F; /* in leg lengths */

static bool both_have(const lmb_body *a, const lmb_body *b, int role) {
    return lmb_has_role(&a->record.roles, role) && lmb_has_role(&b->record.roles, role);
}

/* From one role to another, along the first one's joint's axes and in leg lengths. */
static lmb_vec3 local_span(const lmb_body *body, int from, int to) {
    const int32_t *joints = body->record.roles.joints;
    const lmb_placement *start = &body->reference[joints[from]];
    const lmb_vec3 span = lmb_vec3_sub(body->reference[joints[to]].position, start->position);
    return lmb_vec3_scale(lmb_direction_in(start, span), 1 / body->record.leg_length);
}

static bool are_as_far_apart(const lmb_body *a, const lmb_body *b, int from, int to) {
    return fabsf(lmb_vec3_length(local_span(a, from, to)) -
                 lmb_vec3_length(local_span(b, from, to))) < SAME_LENGTH;
}

bool lmb_are_twins(const lmb_body *a, const lmb_body *b) {
    if (lmb_kind_of(a) != LMB_BODY_HUMANOID || lmb_kind_of(b) != LMB_BODY_HUMANOID ||
        a->evidence == LMB_NEUTRAL_GIVEN || b->evidence == LMB_NEUTRAL_GIVEN) {
        return false;
    }
    for (int role = 1; role < LMB_ROLE_COUNT; role++) {
        const int left = lmb_role_on_left(role);
        const bool may_lack = left >= LMB_ROLE_HAND || left == LMB_ROLE_TOES;
        const int parent = lmb_role_parent(&a->record.roles, role);
        if (both_have(a, b, role)
                ? parent != lmb_role_parent(&b->record.roles, role) ||
                      (left < LMB_ROLE_FINGER && !are_as_far_apart(a, b, parent, role))
                : !may_lack && lmb_has_role(&a->record.roles, role) !=
                                   lmb_has_role(&b->record.roles, role)) {
            return false;
        }
    }
    return are_as_far_apart(a, b, LMB_ROLE_THIGH, LMB_ROLE_THIGH + LMB_RIGHT);
}

/* ---- Aligning ---- */

/* The bones that leave one joint, as each of the two sees them. */
typedef struct fan {
    int count;
    lmb_vec3 own[LMB_FINGERS], twins[LMB_FINGERS];
} fan;

/* The longest bone is first. */
static fan find_fan(const lmb_body *body, const lmb_body *twin, int role) {
    fan found = {0};
    for (int child = role + 1; child < LMB_ROLE_COUNT && found.count < LMB_FINGERS; child++) {
        if (both_have(body, twin, child) && lmb_role_parent(&body->record.roles, child) == role &&
            are_as_far_apart(body, twin, role, child) &&
            lmb_vec3_length(local_span(body, role, child)) > 2 * SAME_LENGTH) {
            const lmb_vec3 own = local_span(body, role, child);
            const int at = found.count > 0 && lmb_vec3_length(own) > lmb_vec3_length(found.own[0])
                               ? 0
                               : found.count;
            found.own[found.count] = found.own[0];
            found.twins[found.count++] = found.twins[0];
            found.own[at] = own;
            found.twins[at] = local_span(twin, role, child);
        }
    }
    return found;
}

/* The TRIAD method: the longest bone gives the swing, and the one that stands out furthest from it
 * the twist. With only one bone, the twist stays as it is in `own_from_twin`. */
static lmb_quat fit_fan(const fan *bones, lmb_quat own_from_twin) {
    if (bones->count == 0) {
        return own_from_twin;
    }
    const lmb_vec3 axis = lmb_vec3_normalize(bones->twins[0], (lmb_vec3){0, 1, 0});
    const lmb_quat swung = lmb_swing_onto(own_from_twin, axis, bones->own[0]);
    float widest = 3 * SAME_LENGTH;
    float radians = 0;
    for (int i = 1; i < bones->count; i++) {
        const lmb_vec3 side = lmb_vec3_cross(lmb_vec3_cross(axis, bones->twins[i]), axis);
        if (lmb_vec3_length(side) > widest) {
            widest = lmb_vec3_length(side);
            radians = lmb_twist_towards(swung, axis, side, bones->own[i]);
        }
    }
    return lmb_twist_by(swung, axis, radians);
}

static bool fits_fan(const fan *bones, lmb_quat own_from_twin) {
    for (int i = 0; i < bones->count; i++) {
        const float gap =
            lmb_vec3_distance(lmb_quat_rotate(own_from_twin, bones->twins[i]), bones->own[i]);
        if (!(gap < 0.01F * lmb_vec3_length(bones->own[i]))) {
            return false;
        }
    }
    return true;
}

/* Of the 24 rotations that only exchange axes and fit the bones, the nearest. */
static bool find_exchange(const fan *bones, lmb_quat rotation, lmb_quat *exchange) {
    static const lmb_vec3 axes[6] = {{1, 0, 0},  {-1, 0, 0}, {0, 1, 0},
                                     {0, -1, 0}, {0, 0, 1},  {0, 0, -1}};
    float nearest = -1;
    for (int i = 0; i < 36; i++) {
        const lmb_quat one = lmb_rotation_from_axes(axes[i / 6], axes[i % 6]);
        const float nearness = fabsf(lmb_quat_dot(one, rotation));
        if (i / 12 != i % 6 / 2 && nearness > nearest && fits_fan(bones, one)) {
            nearest = nearness;
            *exchange = one;
        }
    }
    return nearest >= 0;
}

/* Most programs keep each joint's axes, or only exchange them. If all the bones bear that out, it
 * also settles what they cannot show: the twist of a limb, and how the head sits. */
static void try_exchanges(const lmb_body *body, const lmb_body *twin, lmb_quat *own_from_twin) {
    lmb_quat exchanges[LMB_ROLE_COUNT];
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        exchanges[role] = own_from_twin[role];
        if (!both_have(body, twin, role)) {
            continue;
        }
        const fan bones = find_fan(body, twin, role);
        const lmb_quat parents =
            exchanges[lmb_max_int(lmb_role_parent(&body->record.roles, role), 0)];
        const bool is_like_parent = role > 0 && fits_fan(&bones, parents) &&
                                    lmb_quat_angle(parents, own_from_twin[role]) < lmb_radians(110);
        exchanges[role] = parents;
        if (!is_like_parent && !find_exchange(&bones, own_from_twin[role], &exchanges[role])) {
            return;
        }
    }
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        own_from_twin[role] = exchanges[role];
    }
}

/* A fingertip has no bone to go by. In a neutral pose it lies on its parent as the twin's does. */
static lmb_quat lie_as_twin(const lmb_body *body, const lmb_body *twin, int role,
                            const lmb_quat *own_from_twin) {
    const int parent = lmb_role_parent(&body->record.roles, role);
    const int32_t *own = body->record.roles.joints;
    const int32_t *twins = twin->record.roles.joints;
    const lmb_quat own_from_parent =
        lmb_quat_mul(lmb_quat_inverse(body->reference[own[role]].rotation),
                     body->reference[own[parent]].rotation);
    const lmb_quat parent_from_twin =
        lmb_quat_mul(lmb_quat_inverse(twin->reference[twins[parent]].rotation),
                     twin->reference[twins[role]].rotation);
    return lmb_quat_mul(own_from_parent, lmb_quat_mul(own_from_twin[parent], parent_from_twin));
}

void lmb_align_with_twin(lmb_body *body, const lmb_body *twin) {
    const int32_t *own = body->record.roles.joints;
    const int32_t *twins = twin->record.roles.joints;
    const bool are_neutral =
        body->evidence == LMB_NEUTRAL_POSE && twin->evidence == LMB_NEUTRAL_POSE;
    lmb_quat own_from_twin[LMB_ROLE_COUNT]; /* between the axes of the two joints */
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        own_from_twin[role] = LMB_QUAT_IDENTITY;
        if (both_have(body, twin, role)) {
            const fan bones = find_fan(body, twin, role);
            const bool is_tip = bones.count == 0 && lmb_role_on_left(role) >= LMB_ROLE_FINGER;
            own_from_twin[role] =
                is_tip && are_neutral
                    ? lie_as_twin(body, twin, role, own_from_twin)
                    : fit_fan(&bones, lmb_quat_mul(body->frames[own[role]],
                                                   lmb_quat_inverse(twin->frames[twins[role]])));
        }
    }
    try_exchanges(body, twin, own_from_twin);
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (both_have(body, twin, role)) {
            body->frames[own[role]] =
                lmb_quat_normalize(lmb_quat_mul(own_from_twin[role], twin->frames[twins[role]]));
        }
    }
    lmb_inherit_frames(body);
}
