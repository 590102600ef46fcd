/* The points by which retargeting finds a body's height above the ground. */
#include "anim/retarget_hull.h"
#include "humanoid/stick.h"
#include "model/model.h"
#include "runtime/rod.h"

enum {
    BALL_POINTS = 26,
    NO_PART = LMB_HULL_PARTS
};

static const float LEG = 2;
static const float BALL_RADIUS = 0.04F;
static const lmb_vec3 BALL_CENTRE = {0.1F, 0.2F, -0.3F};

/* To the faces, the edges and the corners of a cube. */
static lmb_vec3 direction(int index) {
    const int cell = index < BALL_POINTS / 2 ? BALL_POINTS - index : BALL_POINTS - 1 - index;
    const int steps[] = {cell / 9 - 1, cell / 3 % 3 - 1, cell % 3 - 1};
    return lmb_vec3_normalize(vec3((float)steps[0], (float)steps[1], (float)steps[2]), LMB_UP);
}

/* A rigid mesh with a vertex in each of those directions. */
static void add_ball(lmb_source *source, int joint) {
    static const lmb_part part = {-1, 0, 3 * (BALL_POINTS - 2)};
    static lmb_vec3 positions[BALL_POINTS];
    static uint32_t indices[3 * (BALL_POINTS - 2)];
    for (int i = 0; i < BALL_POINTS; i++) {
        positions[i] = lmb_vec3_add(BALL_CENTRE, lmb_vec3_scale(direction(i), BALL_RADIUS));
    }
    for (uint32_t i = 0; i < (uint32_t)part.index_count; i++) {
        indices[i] = i / 3 + i % 3;
    }
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "ball");
    assert_non_null(mesh);
    *mesh = (lmb_source_mesh){"ball",
                              joint,
                              BALL_POINTS,
                              positions,
                              .index_count = part.index_count,
                              .indices = indices,
                              .part_count = 1,
                              .parts = &part};
}

typedef struct expectation {
    const char *joint;
    int part;
    float depth; /* of its lowest point, below the joint */
} expectation;

/* Each joint in turn is put at a height of 1, with the others far above it. */
static void check_hull(const lmb_model *model, const expectation *cases, int count) {
    lmb_arena arena = {0};
    lmb_hull hull;
    assert_true(lmb_make_hull(&hull, model, &arena));
    for (int i = 0; i < count; i++) {
        lmb_matrix matrices[MAX_FIGURE_JOINTS];
        for (int joint = 0; joint < model->skeleton.joint_count; joint++) {
            const float height = joint == lmb_model_find_joint(model, cases[i].joint) ? 1 : 50;
            matrices[joint] = lmb_matrix_from_columns(LMB_X_AXIS, LMB_Y_AXIS, LMB_Z_AXIS,
                                                      vec3(0, hull.ground + height, 0));
        }
        const lmb_clearances lowest = lmb_hull_clearances(&hull, matrices);
        for (int part = 0; part < LMB_HULL_PARTS; part++) {
            const bool is_own = part == cases[i].part;
            assert_near(lowest.parts[part], is_own ? 1 - cases[i].depth : 50, is_own ? 1e-4 : 1);
        }
        assert_near(lowest.joints, cases[i].part == NO_PART ? 50 : 1, 1e-4);
    }
    for (int i = 0; model->facts.vertex_count == 0 && i < hull.count; i++) {
        assert_vec3_near(hull.points[i].position, LMB_VEC3_ZERO, 0);
    }
    lmb_arena_release(&arena);
}

static void with_no_skin_the_joints_are_as_thick_as_a_usual_adults(void **state) {
    (void)state;
    const expectation cases[] = {{"hips", LMB_HULL_BODY, 0.12F * LEG},
                                 {"head", LMB_HULL_BODY, 0.12F * LEG},
                                 {"left_thigh", LMB_HULL_BODY, 0.05F * LEG},
                                 {"right_collar", LMB_HULL_BODY, 0.05F * LEG},
                                 {"left_upper_arm", LMB_HULL_ARMS, 0.05F * LEG},
                                 {"right_hand", LMB_HULL_ARMS, 0.05F * LEG},
                                 {"left_foot", LMB_HULL_BODY, 0.2F},
                                 {"left_toes", LMB_HULL_BODY, 0.15F},
                                 {"right_foot", LMB_HULL_BODY, 0.3F},
                                 {"right_toes", LMB_HULL_BODY, 0.25F},
                                 {"left_thumb_1", NO_PART, 0},
                                 {"right_thumb_2", NO_PART, 0}};
    lmb_source source = make_stick((stick_plan){.leg = LEG});
    lmb_model *model = cook_and_release(&source);
    const lmb_foot_record *own = model->sections.feet;
    const lmb_foot_record feet[] = {{own[0].joint, own[0].toes, 0.2F, 0.15F},
                                    {own[1].joint, own[1].toes, 0.3F, 0.25F}};
    model->sections.feet = feet;
    check_hull(model, cases, LMB_COUNT_OF(cases));
    lmb_model_destroy(model);
}

static void skin_counts_unless_it_is_held_or_hangs_from_the_trunk(void **state) {
    (void)state;
    static const struct {
        const char *name, *parent; /* with no parent, it is the stick's own */
        lmb_joint_kind kind;
        int part;
    } joints[] = {{"hips", .part = LMB_HULL_BODY},
                  {"left_collar", .part = LMB_HULL_BODY},
                  {"right_upper_arm", .part = LMB_HULL_ARMS},
                  {"left_thumb_2", .part = LMB_HULL_ARMS},
                  {"belt", "hips", LMB_JOINT_NODE, LMB_HULL_BODY},
                  {"buckle", "belt", LMB_JOINT_NODE, LMB_HULL_BODY},
                  {"tail", "hips", LMB_JOINT_BONE, NO_PART},
                  {"tuft", "tail", LMB_JOINT_NODE, NO_PART},
                  {"cape", "chest", LMB_JOINT_BONE, NO_PART},
                  {"hat", "head", LMB_JOINT_BONE, LMB_HULL_BODY},
                  {"sleeve", "right_forearm", LMB_JOINT_BONE, LMB_HULL_ARMS},
                  {"cuff", "sleeve", LMB_JOINT_BONE, LMB_HULL_ARMS},
                  {"sword", "right_hand", LMB_JOINT_NODE, NO_PART},
                  {"carrier0", .part = NO_PART}};
    for (int carrier_count = 0; carrier_count < 2; carrier_count++) {
        lmb_source source = make_stick((stick_plan){LEG, .carrier_count = carrier_count});
        expectation cases[LMB_COUNT_OF(joints)];
        const int count = LMB_COUNT_OF(joints) - 1 + carrier_count;
        for (int i = 0; i < count; i++) {
            if (joints[i].parent) {
                const int added =
                    add_bone(&source, joints[i].name, joints[i].parent, vec3(0, 0, -0.1F));
                source.joints[added].kind = joints[i].kind;
            }
            add_ball(&source, joint_named(&source, joints[i].name));
            cases[i] = (expectation){joints[i].name, joints[i].part, BALL_RADIUS - BALL_CENTRE.y};
        }
        lmb_model *model = cook_and_release(&source);
        check_hull(model, cases, count);
        lmb_model_destroy(model);
    }
}

static void the_furthest_vertex_is_kept_in_each_of_26_directions(void **state) {
    (void)state;
    lmb_source source = make_stick((stick_plan){.leg = LEG});
    add_ball(&source, joint_named(&source, "hips"));
    lmb_model *model = cook_and_release(&source);
    lmb_arena arena = {0};
    lmb_hull hull;
    assert_true(lmb_make_hull(&hull, model, &arena));
    for (int i = 0; i < BALL_POINTS; i++) {
        hull.up = direction(i);
        assert_near(lmb_hull_clearances(&hull, &LMB_MATRIX_IDENTITY).parts[LMB_HULL_BODY],
                    lmb_vec3_dot(BALL_CENTRE, hull.up) - BALL_RADIUS - hull.ground, 1e-5);
    }
    for (int i = 0; i < hull.count; i++) {
        assert_near(lmb_vec3_distance(hull.points[i].position, BALL_CENTRE), BALL_RADIUS, 1e-5);
    }
    lmb_arena_release(&arena);
    lmb_model_destroy(model);
}

/* In legs. */
static void a_figure_that_is_far_from_the_ground_stands_just_under_its_ankles(void **state) {
    (void)state;
    static const float cases[][2] = {{0, 0}, {0.49F, 0}, {0.5F, 0.4F}, {-0.01F, -0.11F}};
    lmb_source source = make_stick((stick_plan){.leg = LEG});
    lmb_model *model = cook_and_release(&source);
    lmb_foot_record feet[] = {model->sections.feet[0], model->sections.feet[1]};
    model->sections.feet = feet;
    lmb_arena arena = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        feet[0].height = cases[i][0] * lmb_model_body(model).leg_length;
        lmb_hull hull;
        assert_true(lmb_make_hull(&hull, model, &arena));
        assert_near(hull.ground, cases[i][1] * LEG, 1e-5);
    }
    lmb_arena_release(&arena);
    lmb_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_no_skin_the_joints_are_as_thick_as_a_usual_adults),
        cmocka_unit_test(skin_counts_unless_it_is_held_or_hangs_from_the_trunk),
        cmocka_unit_test(the_furthest_vertex_is_kept_in_each_of_26_directions),
        cmocka_unit_test(a_figure_that_is_far_from_the_ground_stands_just_under_its_ankles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
