#include "source/retarget/outline.h"

#include "base/assert.h"
#include "source/evaluate.h"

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

static int count_blocks(int point_count) {
    return (point_count + LMB_OUTLINE_LANES - 1) / LMB_OUTLINE_LANES;
}

static void add_term(lmb_outline_terms *terms, int point, lmb_vec3 place, float weight) {
    const int lane = point % LMB_OUTLINE_LANES;
    terms->x[lane] += weight * place.x;
    terms->y[lane] += weight * place.y;
    terms->z[lane] += weight * place.z;
    terms->weight[lane] += weight;
}

static void measure_outline(const lmb_vec3 *points, lmb_outline *outline) {
    for (int i = 0; i < outline->point_count; i++) {
        outline->middle = lmb_vec3_lerp(outline->middle, points[i], 1 / (float)(i + 1));
    }
    for (int i = 0; i < outline->point_count; i++) {
        outline->reach = lmb_max(lmb_vec3_distance(points[i], outline->middle) + outline->radius,
                                 outline->reach);
    }
    /* Other bones can take a point a little out of the sphere. */
    outline->reach *= outline->bone_count > 1 ? 1.3F : 1;
    outline->furthest = lmb_vec3_length(outline->middle) + outline->reach;
}

static bool set_rigid_outline(lmb_arena *arena, const lmb_vec3 *points, int count, float radius,
                              int bone, lmb_outline *outlines) {
    LMB_ASSERT(count <= LMB_OUTLINE_LANES);
    lmb_outline_terms *terms = LMB_NEW(arena, lmb_outline_terms, 1);
    for (int i = 0; terms && i < LMB_OUTLINE_LANES; i++) {
        add_term(terms, i, points[lmb_min_int(i, count - 1)], 1);
    }
    outlines[bone] = (lmb_outline){terms, count, 1, {bone}, .radius = radius};
    measure_outline(points, &outlines[bone]);
    return terms != NULL;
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

typedef struct vertex {
    const lmb_source_mesh *mesh;
    int index;
} vertex;

/* A bone's support points: the vertices that reach furthest both ways along each axis. */
typedef struct supports {
    float least[AXES], most[AXES];
    vertex vertices[DIRECTIONS];
} supports;

static supports *new_supports(lmb_arena *arena) {
    supports *found = LMB_NEW(arena, supports, 1);
    for (int i = 0; found && i < AXES; i++) {
        found->least[i] = FLT_MAX;
        found->most[i] = -FLT_MAX;
    }
    return found;
}

static void offer_vertex(supports *found, const axis_set *axes, lmb_vec3 point, vertex offered) {
    float along[AXES];
    int is_outside = 0;
    for (int i = 0; i < AXES; i++) {
        along[i] = axes->x[i] * point.x + axes->y[i] * point.y + axes->z[i] * point.z;
        is_outside |= (along[i] < found->least[i]) | (along[i] > found->most[i]);
    }
    for (int i = 0; is_outside && i < AXES; i++) {
        if (along[i] < found->least[i]) {
            found->least[i] = along[i];
            found->vertices[2 * i] = offered;
        }
        if (along[i] > found->most[i]) {
            found->most[i] = along[i];
            found->vertices[2 * i + 1] = offered;
        }
    }
}

static int remove_repeats(vertex *vertices) {
    int count = 0;
    for (int i = 0; i < DIRECTIONS; i++) {
        int same = 0;
        while (same < count && (vertices[same].mesh != vertices[i].mesh ||
                                vertices[same].index != vertices[i].index)) {
            same++;
        }
        vertices[count] = vertices[i];
        count += same == count && vertices[i].mesh;
    }
    return count;
}

typedef struct outliner {
    const lmb_body *body;
    const int *bone_of;
    axis_set axes;
} outliner;

/* One of the bones that move a vertex. */
typedef struct pull {
    int bone;       /* or -1 for a joint outside the body */
    lmb_vec3 point; /* where that has the vertex, in the standard pose */
    float weight;
} pull;

static int count_pulls(vertex at) {
    const lmb_influence *influences = NULL;
    return lmb_vertex_influences(at.mesh, at.index, &influences);
}

/* The heaviest is first. The skin of a joint that the topology leaves out goes with its parent. */
static pull find_pull(const outliner *work, vertex at, int rank) {
    const lmb_topology *topology = &work->body->topology;
    const lmb_source_mesh *mesh = at.mesh;
    const lmb_influence *influences = NULL;
    lmb_vertex_influences(mesh, at.index, &influences);
    const lmb_bind bind = lmb_mesh_bind(mesh, influences[rank].bind);
    int joint = bind.joint;
    if (joint >= 0 && work->bone_of[joint] < 0 && topology->joints[joint].is_left_out) {
        joint = topology->joints[joint].parent;
    }
    if (joint < 0) {
        return (pull){.bone = -1};
    }
    const lmb_vec3 at_rest =
        lmb_matrix_point(&topology->rest[bind.joint],
                         lmb_matrix_point(&bind.joint_from_mesh, mesh->positions[at.index]));
    return (pull){work->bone_of[joint],
                  lmb_standard_offset(work->body, topology->rest_pose, joint, at_rest),
                  influences[rank].weight};
}

/* Where in an outline's list a bone is, or -1. */
static int find_slot(const lmb_outline *outline, int bone) {
    for (int slot = 0; slot < outline->bone_count; slot++) {
        if (outline->bones[slot] == bone) {
            return slot;
        }
    }
    return -1;
}

/* The bones that pull hardest get the room in the list. */
static void list_bones(const outliner *work, const vertex *vertices, int count,
                       lmb_outline *outline) {
    static const float least_weights[] = {0.25F, 0.08F, 0.02F};
    for (int round = 0; round < LMB_COUNT_OF(least_weights); round++) {
        for (int i = 0; i < count * LMB_OUTLINE_BONES && outline->bone_count < LMB_OUTLINE_BONES;
             i++) {
            const vertex at = vertices[i / LMB_OUTLINE_BONES];
            const int rank = i % LMB_OUTLINE_BONES;
            const pull one =
                rank < count_pulls(at) ? find_pull(work, at, rank) : (pull){.bone = -1};
            if (one.bone >= 0 && (i == 0 || one.weight > least_weights[round]) &&
                find_slot(outline, one.bone) < 0) {
                outline->bones[outline->bone_count++] = one.bone;
            }
        }
    }
}

/* The weight of a bone that is not listed goes to the first. */
static bool set_skinned_outline(lmb_arena *arena, const outliner *work, const vertex *vertices,
                                int count, lmb_outline *outline) {
    list_bones(work, vertices, count, outline);
    lmb_vec3 points[DIRECTIONS];
    lmb_outline_terms *terms =
        LMB_NEW(arena, lmb_outline_terms, count_blocks(count) * outline->bone_count);
    for (int i = 0; terms && i < count_blocks(count) * LMB_OUTLINE_LANES; i++) {
        const vertex at = vertices[lmb_min_int(i, count - 1)];
        points[i] = find_pull(work, at, 0).point;
        for (int rank = 0; rank < count_pulls(at); rank++) {
            const pull one = find_pull(work, at, rank);
            const int slot = find_slot(outline, one.bone);
            add_term(&terms[i / LMB_OUTLINE_LANES * outline->bone_count + lmb_max_int(slot, 0)], i,
                     slot < 0 ? points[i] : one.point, one.weight);
        }
    }
    outline->terms = terms;
    outline->point_count = terms ? count : 0;
    measure_outline(points, outline);
    return terms != NULL;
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

/* A rigid cape cannot bend out of the way, and the figure must not stand on it. */
static bool is_stiff_cape(const lmb_source *source, const lmb_source_mesh *mesh) {
    const lmb_joint_name name = lmb_read_joint_name(
        mesh->bind_count == 0 && mesh->joint >= 0 ? source->joints[mesh->joint].name : "");
    return lmb_name_has_word(&name, "cape cloak ");
}

static bool offer_mesh(lmb_arena *scratch, const outliner *work, const lmb_source_mesh *mesh,
                       supports **found) {
    for (int i = 0; i < mesh->vertex_count; i++) {
        const pull heaviest = find_pull(work, (vertex){mesh, i}, 0);
        if (heaviest.bone >= 0) {
            supports **own = &found[heaviest.bone];
            *own = *own ? *own : new_supports(scratch);
            if (!*own) {
                return false;
            }
            offer_vertex(*own, &work->axes, heaviest.point, (vertex){mesh, i});
        }
    }
    return true;
}

bool lmb_outline_skin(lmb_arena *arena, const lmb_body *body, const int *bone_of,
                      lmb_outline *outlines) {
    const lmb_source *source = body->topology.source;
    const outliner work = {body, bone_of, make_axes()};
    lmb_arena scratch = lmb_arena_like(arena);
    supports **found = lmb_arena_allocate(&scratch, (size_t)source->joint_count, sizeof(void *));
    bool ok = found != NULL;
    for (int i = 0; ok && i < source->mesh_count; i++) {
        ok = is_held(body, &source->meshes[i]) || is_stiff_cape(source, &source->meshes[i]) ||
             offer_mesh(&scratch, &work, &source->meshes[i], found);
    }
    for (int bone = 0; ok && bone < source->joint_count; bone++) {
        ok = !found[bone] ||
             set_skinned_outline(arena, &work, found[bone]->vertices,
                                 remove_repeats(found[bone]->vertices), &outlines[bone]);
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
                       const int *bone_of, lmb_outline *outlines) {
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
        outlines[bone_of[foot->toes]] = (lmb_outline){0};
    }
    const lmb_vec3 points[2] = {{0, -depth, -0.2F * ball.z}, {ball.x, -depth, ball.z}};
    return set_rigid_outline(arena, points, 2, 0, bone_of[foot->joint], outlines);
}

bool lmb_guess_outlines(lmb_arena *arena, const lmb_body *body, const int *bone_of,
                        lmb_outline *outlines) {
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
        ok = set_rigid_outline(arena, &point, 1, usual_radius(body, joints[role]) * leg,
                               bone_of[joints[role]], outlines);
    }
    for (int i = 0; ok && i < body->foot_count; i++) {
        ok = guess_sole(arena, body, &body->feet[i], bone_of, outlines);
    }
    return ok;
}

/* `rows` has, for each of its bones, the row of the matrix that gives heights. */
static float lowest_point(const lmb_outline *outline, const lmb_vec4 *rows) {
    float lowest[LMB_OUTLINE_LANES];
    for (int lane = 0; lane < LMB_OUTLINE_LANES; lane++) {
        lowest[lane] = FLT_MAX;
    }
    const lmb_outline_terms *terms = outline->terms;
    for (int block = 0; block < count_blocks(outline->point_count); block++) {
        float heights[LMB_OUTLINE_LANES] = {0};
        for (const lmb_vec4 *row = rows; row < rows + outline->bone_count; row++, terms++) {
            for (int lane = 0; lane < LMB_OUTLINE_LANES; lane++) {
                heights[lane] += (row->x * terms->x[lane] + row->y * terms->y[lane]) +
                                 (row->z * terms->z[lane] + row->w * terms->weight[lane]);
            }
        }
        for (int lane = 0; lane < LMB_OUTLINE_LANES; lane++) {
            lowest[lane] = lmb_min(heights[lane], lowest[lane]);
        }
    }
    for (int lane = 1; lane < LMB_OUTLINE_LANES; lane++) {
        lowest[0] = lmb_min(lowest[lane], lowest[0]);
    }
    return lowest[0];
}

float lmb_outline_lowest(const lmb_outline *outline, const lmb_placement *pose, float bound) {
    lmb_vec4 rows[LMB_OUTLINE_BONES];
    for (int slot = 0; slot < outline->bone_count; slot++) {
        const lmb_placement *bone = &pose[outline->bones[slot]];
        const lmb_quat q = bone->rotation;
        const lmb_vec3 up = {2 * (q.x * q.y + q.w * q.z), 1 - 2 * (q.x * q.x + q.z * q.z),
                             2 * (q.y * q.z - q.w * q.x)};
        if (slot == 0 &&
            bone->position.y + lmb_vec3_dot(outline->middle, up) - outline->reach >= bound) {
            return bound;
        }
        rows[slot] = (lmb_vec4){up.x, up.y, up.z, bone->position.y};
    }
    return outline->point_count > 0 ? lmb_min(lowest_point(outline, rows) - outline->radius, bound)
                                    : bound;
}
