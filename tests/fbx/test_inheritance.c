/* The three ways to inherit scale, in any mixture. These takes have one frame a second. */
#include "fbx/fixture.h"

enum {
    NODE_COUNT = 5,
    MOMENT_COUNT = 4 /* at rest, and at 0, 1 and 2 seconds */
};

/* InheritType. */
enum {
    ALONG_OWN_AXES,
    AS_MATRIX,
    IGNORED
};

/* It turns about Z. Its scale and its X can change during the one second from `start`. */
typedef struct test_node {
    int parent, type, degrees, start;
    lmb_vec3 scales[MOMENT_COUNT];
    float xs[MOMENT_COUNT];
    bool has_scale_keys, has_x_keys;
} test_node;

static lmb_vec3 random_scale(test_random *random, int kind) {
    const float size = kind == 0 ? 1 : (float)(3 + random_int(random, 4)) / 4;
    return kind < 2 ? vec3(size, size, size) : vec3(size, size + 0.25F, size - 0.125F);
}

static test_node random_node(test_random *random, int index) {
    test_node node = {.parent = index < 2 ? index - 1 : index - 1 - random_int(random, 4) / 3};
    node.type = index > 0 ? random_int(random, 3) : AS_MATRIX;
    node.degrees = random_int(random, 360);
    node.has_scale_keys = random_int(random, 3) == 0;
    node.has_x_keys = random_int(random, 3) == 0;
    node.start = random_int(random, 2);
    for (int i = 0; i < MOMENT_COUNT; i++) {
        const bool is_key = i == 1 || i == 2 + node.start;
        node.scales[i] = i == 0 || (is_key && node.has_scale_keys)
                             ? random_scale(random, random_int(random, 5) / 2)
                             : node.scales[i - 1];
        node.xs[i] =
            i == 0 || (is_key && node.has_x_keys) ? (float)random_int(random, 4) : node.xs[i - 1];
    }
    return node;
}

/* Curve node `id` drives model `id` / 100. */
static void add_curve(lmb_buffer *objects, lmb_buffer *links, int id, const char *property,
                      char axis, int start, float from, float to) {
    lmb_buffer_format(objects,
                      "AnimationCurveNode: %d, \"\"\nAnimationCurve: -%d, \"\" {\n"
                      "KeyTime: %s\nKeyValueFloat: %g,%g }\n",
                      id, id, start == 0 ? "0," ONE_SECOND : ONE_SECOND "," TWO_SECONDS,
                      (double)from, (double)to);
    lmb_buffer_format(
        links, "C: \"OO\", %d, 91\nC: \"OP\", %d, %d, \"%s\"\nC: \"OP\", -%d, %d, \"d|%c\"\n", id,
        id, id / 100, property, id, id, axis);
}

static void load_nodes(const test_node *nodes) {
    lmb_buffer objects = {0};
    lmb_buffer links = {0};
    lmb_buffer_text(&objects, TAKE CURVE(95, LINE("0", "0")));
    lmb_buffer_text(&links, TAKE_LINKS DRIVE(95, 91, 1, "Visibility", "X"));
    for (int i = 0; i < NODE_COUNT; i++) {
        const test_node *node = &nodes[i];
        const lmb_vec3 *s = node->scales;
        const int id = i + 1;
        lmb_buffer_format(&objects,
                          "Model: %d, \"Model::%d\", \"LimbNode\" {" PROPERTIES(LIST(
                              P("InheritType", "%d"), P("Lcl Translation", "%g,1,2"),
                              P("Lcl Rotation", "0,0,%d"), P("Lcl Scaling", "%g,%g,%g"))) "}\n",
                          id, i, node->type, (double)node->xs[0], node->degrees, (double)s->x,
                          (double)s->y, (double)s->z);
        lmb_buffer_format(&links, "C: \"OO\", %d, %d\n", id, node->parent + 1);
        if (node->has_scale_keys) {
            add_curve(&objects, &links, 100 * id, "Lcl Scaling", 'X', node->start, s[1].x, s[3].x);
            add_curve(&objects, &links, 100 * id + 1, "Lcl Scaling", 'Y', node->start, s[1].y,
                      s[3].y);
            add_curve(&objects, &links, 100 * id + 2, "Lcl Scaling", 'Z', node->start, s[1].z,
                      s[3].z);
        }
        if (node->has_x_keys) {
            add_curve(&objects, &links, 100 * id + 3, "Lcl Translation", 'X', node->start,
                      node->xs[1], node->xs[3]);
        }
    }
    lmb_buffer_extend(&objects, 1);
    lmb_buffer_extend(&links, 1);
    load_fbx_once((fbx_parts){FRAME_RATE("1"), (char *)objects.data, (char *)links.data, NULL});
    lmb_buffer_release(&objects);
    lmb_buffer_release(&links);
}

/* The nearest node above whose scale stretches this one's own axes, or -1. */
static int lender_of(const test_node *nodes, int index) {
    while (nodes[index].type == IGNORED) {
        index = nodes[index].parent;
    }
    return nodes[index].type == AS_MATRIX ? -1 : nodes[index].parent;
}

static lmb_vec3 stretch(const test_node *nodes, int index, int moment, lmb_vec3 point) {
    for (; index >= 0; index = lender_of(nodes, index)) {
        point = lmb_vec3_mul(point, nodes[index].scales[moment]);
    }
    return point;
}

/* A parent always stretches where its child is. Only a matrix also stretches what the child holds.
 */
static lmb_vec3 expected_point(const test_node *nodes, int index, int moment, lmb_vec3 point) {
    point = stretch(nodes, index, moment, point);
    for (; index >= 0; index = nodes[index].parent) {
        const test_node *node = &nodes[index];
        point = lmb_quat_rotate(
            lmb_quat_from_axis_angle(vec3(0, 0, 1), (float)node->degrees * LMB_PI / 180), point);
        point = lmb_vec3_add(node->type == AS_MATRIX ? stretch(nodes, node->parent, moment, point)
                                                     : point,
                             stretch(nodes, node->parent, moment, vec3(node->xs[moment], 1, 2)));
    }
    return point;
}

static bool needs_helper(const test_node *nodes, int index) {
    bool is_uneven = false;
    for (int moment = 0; nodes[index].type != AS_MATRIX && moment < MOMENT_COUNT; moment++) {
        const lmb_vec3 whole = stretch(nodes, nodes[index].parent, moment, vec3(1, 1, 1));
        is_uneven |= whole.x != whole.y;
    }
    return is_uneven;
}

static void any_tree_is_posed_as_its_nodes_say_with_only_the_helpers_it_needs(void **state) {
    (void)state;
    test_random random = {1};
    for (int round = 0; round < 100; round++) {
        test_node nodes[NODE_COUNT];
        int joint_count = NODE_COUNT;
        for (int i = 0; i < NODE_COUNT; i++) {
            nodes[i] = random_node(&random, i);
            joint_count += needs_helper(nodes, i);
        }
        load_nodes(nodes);
        assert_int_equal(loaded.joint_count, joint_count);
        assert_string_equal(load_warnings.text, "");
        for (int i = 0; i < NODE_COUNT; i++) {
            for (int moment = 0; moment < MOMENT_COUNT; moment++) {
                const float seconds = moment == 0 ? REST : (float)(moment - 1);
                assert_vec3_near(point_of(formatted("%d", i), vec3(1, 2, 3), seconds),
                                 expected_point(nodes, i, moment, vec3(1, 2, 3)), 1e-3);
            }
        }
    }
}

/* Bone "b" is a child of "a", and the curve drives one number of "a". */
static void load_child(const char *scale, int type, const char *property, char axis,
                       const char *keys) {
    load_fbx_once((fbx_parts){
        FRAME_RATE("1"),
        formatted(LIST(BONE(1, "a", P("Lcl Scaling", "%s")), BONE(2, "b", P("InheritType", "%d")),
                       TAKE, CURVE(5, "%s")),
                  scale, type, keys),
        formatted(LINK(2, 1) TAKE_LINKS DRIVE(5, 91, 1, "%s", "%c"), property, axis), NULL});
}

/* A factor of 5 is 82 steps of 2 percent. A jump, or a way through 0, is not divided. */
static void an_undone_scale_has_just_enough_keys_to_be_right_between_frames(void **state) {
    (void)state;
    static const struct {
        const char *values, *flags;
        int most_keys;
        bool is_smooth;
    } cases[] = {{"1,5", LINEAR, 83, true},   {"5,1", LINEAR, 83, true},
                 {"-1,-5", LINEAR, 83, true}, {"0.25,0.5", LINEAR, 37, true},
                 {"1,5", HOLD, 3, true},      {"-1,5", LINEAR, 2, false}};
    for (int i = 0; i < 3 * LMB_COUNT_OF(cases); i++) {
        load_child("1,1,1", IGNORED, "Lcl Scaling", "XYZ"[i % 3],
                   keys_at("0,1", cases[i / 3].values, cases[i / 3].flags, "0,0,0,0"));
        assert_int_equal(loaded.clips->track_count, 2);
        assert_in_range(loaded.clips->tracks[1].curve.key_count, 2, cases[i / 3].most_keys);
        for (int step = 0; step <= 17; step += cases[i / 3].is_smooth ? 1 : 17) {
            assert_vec3_near(point_of("b", vec3(1, 1, 1), (float)step / 17), vec3(1, 1, 1), 2e-4);
        }
    }
}

static void a_scale_that_stays_at_rest_gets_no_track(void **state) {
    (void)state;
    load_child("2,3,4", IGNORED, "Lcl Translation", 'X', LINE("0," ONE_SECOND, "0,1"));
    assert_int_equal(loaded.clips->track_count, 1);
}

static void a_scale_of_zero_can_be_ignored_and_else_stays_zero(void **state) {
    (void)state;
    load_child("0,0,0", IGNORED, "Lcl Translation", 'X', LINE("0", "0"));
    assert_vec3_near(point_of("b", vec3(1, 2, 3), REST), vec3(1, 2, 3), 1e-5);
    load_child("0,0,0", ALONG_OWN_AXES, "Lcl Translation", 'X', LINE("0", "0"));
    assert_vec3_near(point_of("b", vec3(1, 2, 3), REST), vec3(0, 0, 0), 0);
}

static void an_exporters_noise_is_no_scale(void **state) {
    (void)state;
    static const struct {
        const char *scale;
        int joint_count;
    } cases[] = {{"1,0.99999,1.00001", 2}, {"1000,1000.01,1000", 2}, {"1,1,1.00005", 3}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_child(cases[i].scale, IGNORED, "Lcl Translation", 'X', LINE("0", "0"));
        assert_int_equal(loaded.joint_count, cases[i].joint_count);
    }
    load_child("1.00001,1.00001,1.00001", IGNORED, "Lcl Translation", 'X', LINE("0", "0"));
    assert_vec3_near(loaded.joints[1].rest.scale, vec3(1, 1, 1), 0);
}

/* "a", "b" and "c" are a chain. The pair beside it always has a scale to undo. */
static void a_scale_is_kept_from_zero_only_if_it_is_undone_and_only_just(void **state) {
    (void)state;
    static const struct {
        const char *scale;
        int second, third;
        float kept;
    } cases[] = {{"0", IGNORED, IGNORED, 1e-4F},
                 {"-0.00005", IGNORED, IGNORED, -1e-4F},
                 {"0.00015", IGNORED, IGNORED, 1.5e-4F},
                 {"0", ALONG_OWN_AXES, IGNORED, 1e-4F},
                 {"0", ALONG_OWN_AXES, AS_MATRIX, 0}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const char *scale = cases[i].scale;
        load_fbx_once((fbx_parts){
            .objects = formatted(
                LIST(BONE(1, "a", P("Lcl Scaling", "%s,%s,%s")),
                     BONE(2, "b", P("InheritType", "%d")), BONE(3, "c", P("InheritType", "%d")),
                     BONE(4, "d", P("Lcl Scaling", "2,2,2")), BONE(5, "e", P("InheritType", "2"))),
                scale, scale, scale, cases[i].second, cases[i].third),
            .links = LIST(LINK(2, 1), LINK(3, 2), LINK(5, 4))});
        assert_near(point_of("a", vec3(1, 0, 0), REST).x, cases[i].kept, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_tree_is_posed_as_its_nodes_say_with_only_the_helpers_it_needs),
        cmocka_unit_test(an_undone_scale_has_just_enough_keys_to_be_right_between_frames),
        cmocka_unit_test(a_scale_that_stays_at_rest_gets_no_track),
        cmocka_unit_test(a_scale_of_zero_can_be_ignored_and_else_stays_zero),
        cmocka_unit_test(an_exporters_noise_is_no_scale),
        cmocka_unit_test(a_scale_is_kept_from_zero_only_if_it_is_undone_and_only_just),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
