/* The trunk and the limbs: one surface, from tables of cross-sections. Lengths in the tables are
 * in millimetres. */
#include "source/mannequin/body.h"

#include "base/maths.h"
#include "source/mannequin/extremities.h"

enum {
    TRUNK_COLUMNS = 16, /* from the front, by way of the left */
    LEG_COLUMNS = 12,   /* from the inside, by way of the back */
    ARM_COLUMNS = 10,   /* from underneath, by way of the back */
    FLANK = TRUNK_COLUMNS / 4,
    ARMPIT_ROW = 9,
    ARMHOLE_ROWS = 3
};

typedef struct section {
    float along;       /* y, or x in an arm */
    float low, high;   /* the extent across: in x, or y in an arm */
    float back, front; /* the extent in z */
    float side_shift;  /* how much further along the sides are */
    float front_shift; /* and the middle of the front */
    lmb_cage_skin skin;
    lmb_cage_material material; /* of the row that leads here */
} section;

/* clang-format off */
static const section trunk[] = {
    { 885, -172, 172, -108,  74,  70,   0, {HIPS, HIPS, 0}, SHELL},
    { 965, -168, 168, -122,  90,  40, -10, {HIPS, HIPS, 0}, SHELL},
    {1040, -156, 156, -102,  96,  15, -35, {HIPS, SPINE, 0.1F}, SHELL},
    {1052, -152, 152,  -97,  96,  15, -35, {HIPS, SPINE, 0.15F}, SHELL},
    {1056, -140, 140,  -86,  88,  15, -35, {HIPS, SPINE, 0.2F}, TRIM},
    {1120, -128, 128,  -76,  90,   0,   0, {SPINE, SPINE1, 0.1F}, TRIM},
    {1186, -136, 136,  -86,  97, -15,  50, {SPINE, SPINE1, 0.6F}, TRIM},
    {1190, -147, 147,  -96, 106, -15,  50, {SPINE, SPINE1, 0.7F}, SHELL},
    {1270, -160, 160, -110, 116, -10,  20, {SPINE1, SPINE2, 0.3F}, SHELL},
    {1350, -172, 172, -122, 124,  10,   0, {SPINE1, SPINE2, 0.85F}, SHELL},
    {1410, -182, 182, -124, 116,   0,   0, {SPINE2, SPINE2, 0}, SHELL},
    {1460, -182, 182, -114,  90,  10,  -5, {SPINE2, SPINE2, 0}, SHELL},
    {1496, -165, 165,  -96,  58,  20, -10, {SPINE2, SPINE2, 0}, SHELL},
    {1538,  -86,  86,  -84,  52,   8, -30, {SPINE2, NECK, 0.15F}, SHELL},
    {1548,  -70,  70,  -76,  48,   6, -32, {SPINE2, NECK, 0.25F}, SHELL},
    {1548,  -57,  57,  -68,  42,   2, -28, {SPINE2, NECK, 0.5F}, TRIM},
    {1585,  -50,  50,  -58,  44,   0, -15, {NECK, HEAD, 0.2F}, TRIM},
    {1650,  -52,  52,  -58,  52,   0,   0, {NECK, HEAD, 1}, TRIM},
};

static const section leg[] = {
    {815,  8, 184, -96,  88,  25, 0, {THIGH, HIPS, 0.15F}, SHELL},
    {735, 16, 178, -80,  92,   0, 0, {THIGH, THIGH, 0}, SHELL},
    {640, 28, 163, -62,  80,   0, 0, {THIGH, THIGH, 0}, SHELL},
    {556, 38, 147, -52,  62,   0, -14, {THIGH, SHIN, 0.08F}, SHELL},
    {544, 39, 146, -51,  60,   0, -14, {THIGH, SHIN, 0.12F}, SHELL},
    {540, 45, 140, -45,  53,   0, -14, {THIGH, SHIN, 0.2F}, TRIM},
    {508, 44, 140, -45,  56,   0, 0, {THIGH, SHIN, 0.5F}, TRIM},
    {478, 47, 138, -50,  44,   0, 14, {THIGH, SHIN, 0.8F}, TRIM},
    {474, 41, 144, -57,  50,   0, 14, {THIGH, SHIN, 0.9F}, SHELL},
    {385, 33, 154, -88,  40,   0, 0, {SHIN, SHIN, 0}, SHELL},
    {300, 44, 144, -74,  30,   0, 0, {SHIN, SHIN, 0}, SHELL},
    {205, 59, 126, -54,  20,   0, 0, {SHIN, SHIN, 0}, SHELL},
    {146, 61, 123, -53,  17,   0, 0, {SHIN, SHIN, 0}, SHELL},
    {136, 61, 123, -53,  17,   0, 0, {SHIN, SHIN, 0}, SHELL},
    {132, 66, 118, -49,  12,   0, 0, {SHIN, FOOT, 0.1F}, TRIM},
    { 95, 64, 120, -50,  16,   0, 0, {SHIN, FOOT, 0.5F}, TRIM},
    { 50, 66, 118, -50,  24,   0, 0, {SHIN, FOOT, 1}, TRIM},
};

static const section arm[] = {
    {222, 1392, 1522, -82, 52, 0, 0, {ARM, SHOULDER, 0.2F}, SHELL},
    {272, 1398, 1513, -75, 45, 0, 0, {ARM, ARM, 0}, SHELL},
    {318, 1403, 1492, -65, 34, 0, 0, {ARM, ARM, 0}, SHELL},
    {378, 1405, 1494, -65, 40, 0, 0, {ARM, ARM, 0}, SHELL},
    {440, 1412, 1488, -55, 24, 0, 0, {ARM, FOREARM, 0.08F}, SHELL},
    {450, 1412, 1488, -54, 22, 0, -6, {ARM, FOREARM, 0.12F}, SHELL},
    {453, 1418, 1482, -49, 17, 0, -6, {ARM, FOREARM, 0.2F}, TRIM},
    {475, 1417, 1483, -51, 16, 0, 0, {ARM, FOREARM, 0.5F}, TRIM},
    {497, 1417, 1483, -50, 19, 0, 6, {ARM, FOREARM, 0.8F}, TRIM},
    {500, 1412, 1488, -55, 25, 0, 6, {ARM, FOREARM, 0.9F}, SHELL},
    {555, 1409, 1492, -59, 31, 0, 0, {FOREARM, FOREARM, 0}, SHELL},
    {635, 1420, 1480, -50, 20, 0, 0, {FOREARM, FOREARM, 0}, SHELL},
    {704, 1426, 1474, -46, 16, 0, 0, {FOREARM, HAND, 0.05F}, SHELL},
    {714, 1426, 1474, -46, 16, 0, 0, {FOREARM, HAND, 0.1F}, SHELL},
    {717, 1431, 1469, -41, 11, 0, 0, {FOREARM, HAND, 0.2F}, TRIM},
    {736, 1432, 1468, -42, 12, 0, 0, {FOREARM, HAND, 0.6F}, TRIM},
};

/* A soft push on the trunk, on both sides: muscle that the sections cannot give. */
static const struct {
    lmb_vec3 centre;
    float radius;
    lmb_vec3 push;
} bulges[] = {
    {{ 85, 1360,  115}, 85, {0, -12, 14}}, /* chest */
    {{ 80, 1280,  108}, 70, {0, 22,  -7}},
    {{  0, 1370,  124}, 65, {0,  0,  -7}}, /* breastbone */
    {{ 80,  915, -112}, 95, {0, -6, -18}}, /* buttock */
    {{  0,  900, -110}, 60, {0,  0,   8}},
    {{ 90, 1400, -115}, 85, {0,  0,  -8}}, /* shoulder blade */
    {{  0, 1340, -120}, 90, {0,  0,   4}}, /* spine */
};

/* Where a limb takes over part of the trunk. */
static const struct {
    int joint;
    lmb_vec3 centre;
    float radius, share;
} pulls[] = {
    {SHOULDER, {185, 1480, -15}, 170, 1},
    {ARM,      {200, 1450, -15}, 115, 0.5F},
    {THIGH,    {115,  880,  15}, 175, 0.75F},
};
/* clang-format on */

static lmb_vec3 in_metres(lmb_vec3 millimetres) {
    return lmb_vec3_scale(millimetres, 0.001F);
}

/* From 1 at the centre smoothly down to 0 at the radius, which are in millimetres. */
static float falloff(lmb_vec3 position, lmb_vec3 centre, float radius) {
    const float distance = lmb_vec3_distance(lmb_vec3_scale(position, 1000), centre) / radius;
    const float near = lmb_max(1 - distance * distance, 0);
    return near * near;
}

/* A point of a section, as (across, along, z) in metres. `across` and `forward` are on the unit
 * circle, and `swell` makes up for what smoothing takes off a polygon. */
static lmb_vec3 section_point(const section *at, float across, float forward, float swell) {
    const float front = lmb_max(forward, 0);
    return in_metres((lmb_vec3){lmb_lerp(at->low, at->high, (1 + across * swell) / 2),
                                at->along + at->side_shift * across * across +
                                    at->front_shift * front * front * front,
                                lmb_lerp(at->back, at->front, (1 + forward * swell) / 2)});
}

/* ---- Trunk ---- */

static void shape_trunk_vertex(lmb_cage_vertex *vertex, lmb_side side, lmb_vec3 unshaped) {
    const lmb_vec3 on_left = lmb_mannequin_mirror(unshaped, side);
    for (int i = 0; i < LMB_COUNT_OF(bulges); i++) {
        const lmb_vec3 push = lmb_mannequin_mirror(in_metres(bulges[i].push), side);
        const float share = falloff(on_left, bulges[i].centre, bulges[i].radius);
        vertex->position = lmb_vec3_add(vertex->position, lmb_vec3_scale(push, share));
    }
}

/* Hands weight to the limbs of both sides at once, so that the middle is shared evenly. */
static void pull_trunk_vertex(lmb_cage_vertex *vertex) {
    for (int i = 0; i < LMB_COUNT_OF(pulls); i++) {
        float shares[2];
        for (lmb_side side = LEFT; side <= RIGHT; side++) {
            shares[side] = pulls[i].share * falloff(lmb_mannequin_mirror(vertex->position, side),
                                                    pulls[i].centre, pulls[i].radius);
        }
        for (int joint = 0; joint < JOINT_COUNT; joint++) {
            vertex->weights[joint] *= 1 - (shares[LEFT] + shares[RIGHT]);
        }
        vertex->weights[pulls[i].joint] += shares[LEFT];
        vertex->weights[lmb_mannequin_joint(pulls[i].joint, RIGHT)] += shares[RIGHT];
    }
}

static void add_trunk_vertex(lmb_cage *cage, lmb_cage_loop *loop, lmb_vec3 position,
                             lmb_cage_skin skin) {
    lmb_cage_add_vertex(cage, loop, position, skin);
    lmb_cage_vertex *vertex = &cage->vertices[cage->vertex_count - 1];
    shape_trunk_vertex(vertex, LEFT, position);
    shape_trunk_vertex(vertex, RIGHT, position);
    pull_trunk_vertex(vertex);
}

static lmb_cage_loop add_trunk_loop(lmb_cage *cage, const section *at) {
    lmb_cage_loop loop = {0};
    for (int i = 0; i < TRUNK_COLUMNS; i++) {
        const float angle = 2 * LMB_PI * (float)i / TRUNK_COLUMNS;
        const float corner = sinf(2 * angle);
        const float boxiness = at->skin.other == HEAD ? 0 : 0.07F;
        const float swell = 1.02F + boxiness * corner * corner;
        add_trunk_vertex(cage, &loop, section_point(at, sinf(angle), cosf(angle), swell), at->skin);
    }
    return loop;
}

static void model_trunk(lmb_cage *cage, lmb_cage_loop rows[]) {
    const unsigned armholes = 3U << (FLANK - 1) | 3U << (3 * FLANK - 1);
    const int count = LMB_COUNT_OF(trunk);
    cage->chart = (lmb_cage_chart){0.31F, 0.4F, 0.38F, -0.39F / (float)count};
    rows[0] = add_trunk_loop(cage, &trunk[0]);
    for (int i = 1; i < count; i++) {
        const bool is_open = i > ARMPIT_ROW && i <= ARMPIT_ROW + ARMHOLE_ROWS;
        rows[i] = add_trunk_loop(cage, &trunk[i]);
        lmb_cage_bridge(cage, &rows[i - 1], &rows[i], trunk[i].material, is_open ? armholes : 0);
    }
    lmb_cage_cap_end(cage, &rows[count - 1], TRIM);
}

/* ---- Limbs ---- */

static void take_from_trunk(const lmb_cage *cage, lmb_cage_loop *loop, const lmb_cage_loop *row,
                            int column) {
    const int mirrored = cage->side == LEFT ? column : (TRUNK_COLUMNS - column) % TRUNK_COLUMNS;
    loop->vertices[loop->count++] = row->vertices[mirrored];
}

/* Grows a tube from a loop, and returns its last one. */
static lmb_cage_loop grow_limb(lmb_cage *cage, lmb_cage_loop loop, const section *sections,
                               int count) {
    const float step = 2 * LMB_PI / (float)loop.count;
    for (const section *at = sections; at < sections + count; at++) {
        lmb_cage_loop next = {0};
        for (int i = 0; i < loop.count; i++) {
            const float angle = step * (float)i;
            const lmb_vec3 point =
                section_point(at, -cosf(angle), -sinf(angle), 1 / cosf(step / 2));
            const lmb_vec3 turned = {point.y, point.x, point.z};
            lmb_cage_add_vertex(cage, &next, sections == arm ? turned : point, at->skin);
        }
        lmb_cage_bridge(cage, &loop, &next, at->material, 0);
        loop = next;
    }
    return loop;
}

static void model_arm(lmb_cage *cage, const lmb_cage_loop *armpit) {
    lmb_cage_loop hole = {0};
    take_from_trunk(cage, &hole, armpit, FLANK);
    for (int row = 0; row <= ARMHOLE_ROWS; row++) {
        take_from_trunk(cage, &hole, &armpit[row], FLANK + 1);
    }
    take_from_trunk(cage, &hole, &armpit[ARMHOLE_ROWS], FLANK);
    for (int row = ARMHOLE_ROWS; row >= 0; row--) {
        take_from_trunk(cage, &hole, &armpit[row], FLANK - 1);
    }
    cage->chart = (lmb_cage_chart){0.71F, 0.01F, 0.28F, 0.39F / (float)(LMB_COUNT_OF(arm) + 3)};
    const lmb_cage_loop wrist = grow_limb(cage, hole, arm, LMB_COUNT_OF(arm));
    lmb_mannequin_model_hand(cage, &wrist);
}

/* A leg starts from half of the trunk's lowest loop, closed by three vertices under the trunk. */
static void model_leg(lmb_cage *cage, const lmb_cage_loop *pelvis, const lmb_cage_loop *crotch) {
    lmb_cage_loop hole = {2, {crotch->vertices[1], crotch->vertices[2]}};
    for (int column = 2 * FLANK; column >= 0; column--) {
        take_from_trunk(cage, &hole, pelvis, column);
    }
    hole.vertices[hole.count++] = crotch->vertices[0];
    cage->chart = (lmb_cage_chart){0.71F, 0.42F, 0.28F, 0.4F / (float)(LMB_COUNT_OF(leg) + 1)};
    const lmb_cage_loop ankle = grow_limb(cage, hole, leg, LMB_COUNT_OF(leg));
    lmb_cage_cap_end(cage, &ankle, TRIM);
}

bool lmb_mannequin_model_body(lmb_arena *arena, lmb_cage *cage) {
    static const lmb_vec3 under_trunk[] = {{0, 848, 45}, {0, 836, -8}, {0, 850, -62}};
    if (!lmb_cage_begin(arena, cage)) {
        return false;
    }
    lmb_cage_loop rows[LMB_COUNT_OF(trunk)];
    lmb_cage_loop crotch = {0};
    model_trunk(cage, rows);
    for (int i = 0; i < LMB_COUNT_OF(under_trunk); i++) {
        add_trunk_vertex(cage, &crotch, in_metres(under_trunk[i]), trunk[0].skin);
    }
    lmb_mannequin_model_head(cage);
    for (lmb_side side = LEFT; side <= RIGHT; side++) {
        cage->side = side;
        model_arm(cage, &rows[ARMPIT_ROW]);
        model_leg(cage, &rows[0], &crotch);
        lmb_mannequin_model_shoe(cage);
    }
    return true;
}
