#include "source/retarget/outline.h"

enum {
    /* Between so many, a ball's outline misses its surface by 3% of the radius at most. */
    DIRECTIONS = 96,
    AXES = DIRECTIONS / 2
};

lmb_vec3 lmb_standard_offset(const lmb_body *body, const lmb_placement *pose, int joint,
                             lmb_vec3 point) {
    return lmb_quat_rotate(
        lmb_quat_inverse(body->frames[joint]),
        lmb_direction_in(&pose[joint], lmb_vec3_sub(point, pose[joint].position)));
}

static bool set_outline(lmb_arena *arena, const lmb_vec3 *points, int count, float radius,
                        lmb_outline *outline) {
    *outline = (lmb_outline){lmb_arena_copy(arena, points, (size_t)count, sizeof *points), count,
                             radius, 0};
    for (int i = 0; i < count; i++) {
        outline->reach = lmb_max(lmb_vec3_length(points[i]) + radius, outline->reach);
    }
    return outline->points != NULL;
}

/* ---- From the skin ---- */

/* Directions over half a sphere, as rows of components so that the loop over them vectorises. */
typedef struct axis_set {
    float x[AXES], y[AXES], z[AXES];
} axis_set;

/* A Fibonacci spiral spreads them evenly. The first is the vertical, which the soles need exactly.
 */
static axis_set make_axes(void) {
    const float golden_angle = 2.39996323F;
    axis_set axes;
    for (int i = 0; i < AXES; i++) {
        axes.y[i] = 1 - (float)i / (AXES - 0.5F);
        const float level = sqrtf(1 - axes.y[i] * axes.y[i]);
        axes.x[i] = level * cosf(golden_angle * (float)i);
        axes.z[i] = level * sinf(golden_angle * (float)i);
    }
    return axes;
}

/* A joint's support points: the vertices that reach furthest both ways along each axis. */
typedef struct supports {
    float least[AXES], most[AXES];
    lmb_vec3 points[DIRECTIONS];
} supports;

static supports *new_supports(lmb_arena *arena) {
    supports *found = LMB_NEW(arena, supports, 1);
    for (int i = 0; found && i < AXES; i++) {
        found->least[i] = FLT_MAX;
        found->most[i] = -FLT_MAX;
    }
    return found;
}

static void offer_point(supports *found, const axis_set *axes, lmb_vec3 point) {
    for (int i = 0; i < AXES; i++) {
        const float along = axes->x[i] * point.x + axes->y[i] * point.y + axes->z[i] * point.z;
        if (along < found->least[i]) {
            found->least[i] = along;
            found->points[2 * i] = point;
        }
        if (along > found->most[i]) {
            found->most[i] = along;
            found->points[2 * i + 1] = point;
        }
    }
}

static int remove_repeats(lmb_vec3 *points) {
    int count = 0;
    for (int i = 0; i < DIRECTIONS; i++) {
        int same = 0;
        while (same < count && lmb_vec3_distance(points[same], points[i]) > 0) {
            same++;
        }
        points[count] = points[i];
        count += same == count;
    }
    return count;
}

/* A rigid mesh in a hand that has skin of its own is something held, and no part of the body. */
static bool is_held(const lmb_body *body, const lmb_source_mesh *mesh) {
    for (int side = 0; mesh->bind_count == 0 && side <= LMB_RIGHT; side += LMB_RIGHT) {
        const int hand = body->record.roles.joints[LMB_ROLE_HAND + side];
        for (int i = hand; lmb_is_below(&body->topology, mesh->joint, hand) &&
                           i < body->topology.joints[hand].end;
             i++) {
            if (body->topology.joints[i].skin_weight > 0) {
                return true;
            }
        }
    }
    return false;
}

static bool offer_mesh(lmb_arena *scratch, const lmb_body *body, const lmb_source_mesh *mesh,
                       const axis_set *axes, supports **found) {
    const lmb_topology *topology = &body->topology;
    const lmb_bind rigid = {mesh->joint, LMB_MATRIX_IDENTITY};
    for (int i = 0; i < mesh->vertex_count; i++) {
        const lmb_bind *heaviest =
            mesh->bind_count ? &mesh->binds[mesh->influences[mesh->influence_starts[i]].bind]
                             : &rigid;
        int joint = heaviest->joint;
        joint = joint >= 0 && topology->joints[joint].is_left_out ? topology->joints[joint].parent
                                                                  : joint;
        if (joint < 0) {
            continue;
        }
        found[joint] = found[joint] ? found[joint] : new_supports(scratch);
        if (!found[joint]) {
            return false;
        }
        const lmb_vec3 at_rest =
            lmb_matrix_point(&topology->rest[heaviest->joint],
                             lmb_matrix_point(&heaviest->joint_from_mesh, mesh->positions[i]));
        offer_point(found[joint], axes,
                    lmb_standard_offset(body, topology->rest_pose, joint, at_rest));
    }
    return true;
}

bool lmb_outline_skin(lmb_arena *arena, const lmb_body *body, lmb_outline *outlines) {
    const lmb_source *source = body->topology.source;
    const axis_set axes = make_axes();
    lmb_arena scratch = lmb_arena_like(arena);
    supports **found = lmb_arena_allocate(&scratch, (size_t)source->joint_count, sizeof(void *));
    bool ok = found != NULL;
    for (int i = 0; ok && i < source->mesh_count; i++) {
        ok = is_held(body, &source->meshes[i]) ||
             offer_mesh(&scratch, body, &source->meshes[i], &axes, found);
    }
    for (int joint = 0; ok && joint < source->joint_count; joint++) {
        ok =
            !found[joint] || set_outline(arena, found[joint]->points,
                                         remove_repeats(found[joint]->points), 0, &outlines[joint]);
    }
    lmb_arena_release(&scratch);
    return ok;
}

/* ---- With no skin ---- */

/* In leg lengths, for a person of average build. */
static float usual_radius(const lmb_body *body, int joint) {
    const int role = lmb_role_on_left(lmb_role_of(&body->record.roles, joint));
    if (role < 0) {
        return 0;
    }
    return role <= LMB_ROLE_CHEST       ? 0.11F
           : role == LMB_ROLE_HEAD      ? 0.1F
           : role == LMB_ROLE_THIGH     ? 0.06F
           : role <= LMB_ROLE_UPPER_ARM ? 0.045F
           : role <= LMB_ROLE_HAND      ? 0.025F
                                        : 0.01F;
}

/* The heel and the ball, on the ground. That is at 0 if the foot fits there, and else a little
 * below the ball joint. */
static bool guess_sole(lmb_arena *arena, const lmb_body *body, const lmb_foot_record *foot,
                       lmb_outline *outlines) {
    const float leg = body->record.leg_length;
    const bool stands_on_zero = foot->height > 0.03F * leg && foot->height < 0.2F * leg;
    float depth = stands_on_zero ? foot->height : 0.09F * leg;
    lmb_vec3 ball = {0, 0, 0.15F * leg};
    if (foot->toes >= 0) {
        ball = lmb_standard_offset(body, body->reference, foot->joint,
                                   body->reference[foot->toes].position);
        depth = stands_on_zero && fabsf(foot->toes_height - 0.02F * leg) < 0.03F * leg
                    ? depth
                    : lmb_max(-ball.y, 0) + 0.02F * leg;
        outlines[foot->toes] = (lmb_outline){0};
    }
    const lmb_vec3 points[2] = {{0, -depth, -0.2F * ball.z}, {ball.x, -depth, ball.z}};
    return set_outline(arena, points, 2, 0, &outlines[foot->joint]);
}

bool lmb_guess_outlines(lmb_arena *arena, const lmb_body *body, lmb_outline *outlines) {
    const float leg = body->record.leg_length;
    const int32_t *joints = body->record.roles.joints;
    bool ok = true;
    for (int role = 0; ok && role < LMB_ROLE_COUNT; role++) {
        const int left = lmb_role_on_left(role);
        if (joints[role] < 0) {
            continue;
        }
        /* A bone's end is the next one's start. But a knee is the thigh's, and a skull has no end.
         */
        lmb_vec3 point = {0, role == LMB_ROLE_HEAD ? 0.09F * leg : 0, 0};
        if (left == LMB_ROLE_THIGH) {
            point = lmb_standard_offset(body, body->reference, joints[role],
                                        body->reference[joints[role + 1]].position);
        }
        ok = set_outline(arena, &point, 1, usual_radius(body, joints[role]) * leg,
                         &outlines[joints[role]]);
    }
    for (int i = 0; ok && i < body->foot_count; i++) {
        ok = guess_sole(arena, body, &body->feet[i], outlines);
    }
    return ok;
}

float lmb_outline_lowest(const lmb_outline *outline, const lmb_placement *joint, float bound) {
    if (outline->point_count == 0 || joint->position.y - outline->reach >= bound) {
        return bound;
    }
    const lmb_vec3 up = lmb_direction_in(joint, (lmb_vec3){0, 1, 0});
    float lowest = FLT_MAX;
    for (int i = 0; i < outline->point_count; i++) {
        lowest = lmb_min(lmb_vec3_dot(outline->points[i], up), lowest);
    }
    return lmb_min(joint->position.y + lowest - outline->radius, bound);
}
