#include "source/mannequin/extremities.h"

#include "base/maths.h"

/* ---- Hands ---- */

enum {
    THUMB_COLUMN = 7 /* the front edge of the palm */
};

/* The palm's loops have five vertices underneath and five on top, so that its end is four quads,
 * one for each finger. */
static lmb_cage_loop add_palm_loop(lmb_cage *cage, float reach, float half_width,
                                   float half_height) {
    /* clang-format off */
    static const lmb_vec2 outline[] = {
        {0, -0.9F}, {-0.5F, -1},    {-1, -0.75F}, {-1,  0.6F},  {-0.5F, 0.9F},
        {0,  1},    { 0.5F, 0.95F}, { 1,  0.7F},  { 1, -0.85F}, { 0.5F, -1}};
    /* clang-format on */
    lmb_cage_loop loop = {0};
    for (int i = 0; i < LMB_COUNT_OF(outline); i++) {
        const lmb_vec3 offset = {reach, outline[i].y * half_height, outline[i].x * half_width};
        lmb_cage_add_vertex(cage, &loop, lmb_vec3_add(lmb_mannequin_position(HAND), offset),
                            (lmb_cage_skin){HAND, HAND, 0});
    }
    return loop;
}

/* Grows a square tube, which smoothing rounds, from four vertices that start low at the front. */
static void model_digit(lmb_cage *cage, int digit, lmb_cage_loop loop) {
    static const lmb_vec2 square[4] = {{1, -1}, {-1, -1}, {-1, 1}, {1, 1}};
    static const float radii[DIGIT_COUNT] = {0.013F, 0.0098F, 0.0098F, 0.0095F, 0.0088F};
    static const struct {
        int link;
        float along, girth, share_of_parent;
    } stations[] = {{0, 0.5F, 0.98F, 0.1F},
                    {1, 0, 1.02F, 0.5F},
                    {1, 0.5F, 0.95F, 0},
                    {2, 0.1F, 0.93F, 0.3F},
                    {2, 1.03F, 0.78F, 0}};
    const int first = THUMB + digit * DIGIT_JOINTS;
    const lmb_vec3 up = {0, 1, 0};
    const lmb_vec3 along = lmb_vec3_normalize(
        lmb_vec3_sub(lmb_mannequin_position(first + 1), lmb_mannequin_position(first)), up);
    const lmb_vec3 across = lmb_vec3_normalize(lmb_vec3_cross(along, up), up);
    const lmb_vec3 top = lmb_vec3_cross(across, along);

    cage->chart = (lmb_cage_chart){0.51F + 0.038F * (float)digit, 0.72F, 0.032F, 0.016F};
    for (int i = digit == 0 ? 1 : 0; i < LMB_COUNT_OF(stations); i++) {
        const int joint = first + stations[i].link;
        const lmb_vec3 centre = lmb_vec3_lerp(lmb_mannequin_position(joint),
                                              lmb_mannequin_position(joint + 1), stations[i].along);
        const lmb_cage_skin skin = {joint, joint == first ? HAND : joint - 1,
                                    stations[i].share_of_parent};
        lmb_cage_loop next = {0};
        for (int k = 0; k < 4; k++) {
            const lmb_vec3 out =
                lmb_vec3_add(lmb_vec3_scale(across, square[k].x), lmb_vec3_scale(top, square[k].y));
            const lmb_vec3 offset = lmb_vec3_scale(out, radii[digit] * stations[i].girth);
            lmb_cage_add_vertex(cage, &next, lmb_vec3_add(centre, offset), skin);
        }
        lmb_cage_bridge(cage, &loop, &next, TRIM, 0);
        loop = next;
    }
    lmb_cage_cap_end(cage, &loop, TRIM);
}

void lmb_mannequin_model_hand(lmb_cage *cage, const lmb_cage_loop *wrist) {
    const lmb_cage_loop heel = add_palm_loop(cage, 0.018F, 0.036F, 0.021F);
    const lmb_cage_loop middle = add_palm_loop(cage, 0.054F, 0.042F, 0.018F);
    const lmb_cage_loop knuckles = add_palm_loop(cage, 0.101F, 0.044F, 0.013F);
    lmb_cage_bridge(cage, wrist, &heel, TRIM, 0);
    lmb_cage_bridge(cage, &heel, &middle, TRIM, 1U << THUMB_COLUMN);
    lmb_cage_bridge(cage, &middle, &knuckles, TRIM, 0);

    const int *near = &heel.vertices[THUMB_COLUMN];
    const int *far = &middle.vertices[THUMB_COLUMN];
    model_digit(cage, 0, (lmb_cage_loop){4, {near[1], far[1], far[0], near[0]}});
    for (int digit = 1; digit < DIGIT_COUNT; digit++) {
        const int *end = knuckles.vertices;
        const int low = THUMB_COLUMN + digit;
        const int high = THUMB_COLUMN - digit;
        model_digit(cage, digit,
                    (lmb_cage_loop){4,
                                    {end[low % knuckles.count], end[(low + 1) % knuckles.count],
                                     end[high], end[high + 1]}});
    }
}

/* ---- Shoes ---- */

/* From the heel forwards, in millimetres. The sole is flat from the heel that the clips land on to
 * past the toes' joint, and curls up at both ends. */
typedef struct shoe_section {
    float z, inner, outer, bottom, top, share_of_toes;
} shoe_section;

/* clang-format off */
static const shoe_section shoe[] = {
    {-76, 74, 110, 12,  66, 0},
    {-70, 61, 123,  0,  92, 0},
    {-48, 55, 129,  0, 104, 0},
    {-15, 55, 130,  0, 100, 0},
    { 25, 54, 133,  0, 104, 0},
    { 65, 48, 139,  0,  76, 0},
    {100, 43, 143,  0,  56, 0.15F},
    {128, 43, 142,  0,  48, 0.95F},
    {165, 47, 134,  0,  42, 1},
    {192, 58, 118,  3,  34, 1},
    {201, 72, 102,  9,  24, 1},
};
/* clang-format on */

static lmb_cage_loop add_shoe_loop(lmb_cage *cage, const shoe_section *at) {
    /* Across, and up: in millimetres for the sole, then as a share of the upper. */
    static const lmb_vec3 outline[] = {{0, 0, 0},      {0.75F, 0, 0},       {1.04F, 0, 0},
                                       {1, 13, 0},     {0.98F, 13, 0.4F},   {0.62F, 13, 0.92F},
                                       {0, 13, 1.04F}, {-0.62F, 13, 0.92F}, {-0.98F, 13, 0.4F},
                                       {-1, 13, 0},    {-1.04F, 0, 0},      {-0.75F, 0, 0}};
    lmb_cage_loop loop = {0};
    for (int i = 0; i < LMB_COUNT_OF(outline); i++) {
        const float sole = lmb_max(at->bottom + outline[i].y / 4, outline[i].y);
        const lmb_vec3 point = {lmb_lerp(at->inner, at->outer, (1 + outline[i].x) / 2),
                                lmb_lerp(sole, at->top, outline[i].z), at->z};
        lmb_cage_add_vertex(cage, &loop, lmb_vec3_scale(point, 0.001F),
                            (lmb_cage_skin){FOOT, TOES, at->share_of_toes});
    }
    return loop;
}

void lmb_mannequin_model_shoe(lmb_cage *cage) {
    const unsigned upper = 0x1F8; /* the columns above the sole */
    cage->chart = (lmb_cage_chart){0.71F, 0.84F, 0.28F, 0.15F / (float)(LMB_COUNT_OF(shoe) + 1)};
    lmb_cage_loop loop = add_shoe_loop(cage, &shoe[0]);
    lmb_cage_cap_start(cage, &loop, ACCENT);
    for (int i = 1; i < LMB_COUNT_OF(shoe); i++) {
        const lmb_cage_loop next = add_shoe_loop(cage, &shoe[i]);
        const lmb_cage_chart row = cage->chart;
        lmb_cage_bridge(cage, &loop, &next, ACCENT, upper);
        cage->chart = row;
        lmb_cage_bridge(cage, &loop, &next, TRIM, ~upper);
        loop = next;
    }
    lmb_cage_cap_end(cage, &loop, ACCENT);
}

/* ---- Head ---- */

enum {
    HEAD_COLUMNS = 20
};

/* Moulds a point of the unit sphere into a skull with a jaw. */
static lmb_vec3 skull_point(lmb_vec3 on_sphere) {
    const float low = lmb_max(-on_sphere.y, 0);
    const float front = (1 + on_sphere.z) / 2;
    const float corner = on_sphere.y * on_sphere.z;
    const float squareness = 1 + 0.28F * corner * corner;
    const lmb_vec3 p = lmb_vec3_scale(on_sphere, squareness);
    return (lmb_vec3){0.085F * p.x * (1 - 0.1F * low * low) * (1.05F - 0.1F * front),
                      1.6937F + 0.11F * p.y - 0.06F * low * (front - 0.35F),
                      0.006F + 0.104F * p.z + 0.022F * low * low};
}

/* The loops run round the line of sight, from the back of the head to the middle of the face, so
 * that one of them is the visor's rim. Each is an oval of angles away from that line. */
typedef struct head_section {
    float sideways, upwards; /* in degrees */
    float boxiness;          /* 0 for an ellipse */
    float depth;             /* 1 on the skull */
    lmb_cage_material material;
} head_section;

/* clang-format off */
static const head_section head[] = {
    {168, 168, 0,    1,      SHELL},
    {146, 144, 0,    1,      SHELL},
    {124, 117, 0,    1,      SHELL},
    {104,  89, 0,    1,      SHELL},
    { 92,  61, 0.1F, 1,      SHELL},
    { 82,  34, 0.3F, 1,      SHELL},
    { 76,  15, 0.6F, 1,      SHELL},
    { 74,  13, 0.6F, 0.975F, TRIM},
    { 71,  10, 0.6F, 0.988F, TRIM},
    { 46,   7, 0.4F, 1,      ACCENT},
    { 14,   3, 0,    1.002F, ACCENT},
};
/* clang-format on */

static lmb_cage_loop add_head_loop(lmb_cage *cage, const head_section *at) {
    lmb_cage_loop loop = {0};
    for (int i = 0; i < HEAD_COLUMNS; i++) {
        const float angle = 2 * LMB_PI * (float)i / HEAD_COLUMNS;
        const float x = at->sideways * sinf(angle);
        const float y = -cosf(angle) * at->upwards * (1 + at->boxiness * sinf(angle) * sinf(angle));
        const float degrees = sqrtf(x * x + y * y);
        const float away = degrees * LMB_PI / 180;
        const lmb_vec3 on_sphere = {sinf(away) * x / degrees, sinf(away) * y / degrees, cosf(away)};
        lmb_cage_add_vertex(cage, &loop, skull_point(lmb_vec3_scale(on_sphere, at->depth)),
                            (lmb_cage_skin){HEAD, HEAD, 0});
    }
    return loop;
}

void lmb_mannequin_model_head(lmb_cage *cage) {
    cage->chart = (lmb_cage_chart){0.31F, 0.42F, 0.38F, 0.28F / (float)(LMB_COUNT_OF(head) + 1)};
    lmb_cage_loop loop = add_head_loop(cage, &head[0]);
    lmb_cage_cap_start(cage, &loop, SHELL);
    for (int i = 1; i < LMB_COUNT_OF(head); i++) {
        const lmb_cage_loop next = add_head_loop(cage, &head[i]);
        lmb_cage_bridge(cage, &loop, &next, head[i].material, 0);
        loop = next;
    }
    lmb_cage_cap_end(cage, &loop, ACCENT);
}
