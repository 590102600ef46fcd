/* The hierarchy: its names, which of its nodes are bones, and its cameras and lights. */
#include "formats/collada/nodes.h"
#include "fixture.h"
#include "formats/span.h"

#define UNTYPED " type='JOINT'", "", " type='JOINT'", ""
#define NO_MESH "<node id='body'>...</node>", ""
#define NO_CLIP THE_ANIMATION, ""
#define FIRST(nodes) "<node id='shoulder'", (nodes "<node id='shoulder'")
#define IN_ELBOW(nodes) "</rotate>", "</rotate>" nodes
#define AIMED_AT(id)                                                                               \
    "<node><instance_camera/><extra/><extra><target>#" id "</target></extra></node>"

/* A letter for each joint: a bone, a plain node, or scenery. The arm's are the scene, the shoulder,
 * the elbow and the body. */
static void bones_are_declared_or_else_guessed(void **state) {
    (void)state;
    static const struct {
        const char *kinds, *edits[11];
    } cases[] = {
        {"nbbn", {RIGID}},
        {"nnnn", {RIGID, UNTYPED}},
        {"nnnn", {RIGID, UNTYPED, NO_CLIP}},
        {"nbbn", {UNTYPED}},
        {"nnbn", {UNTYPED, "<v>0 0 0 1", "<v>-1 0 -1 1"}},
        {"nnb", {NO_MESH, UNTYPED}},
        {"nbb", {NO_MESH, UNTYPED, NO_CLIP}},
        {"nbnn", {NO_MESH, UNTYPED, FIRST("<node type='JOINT'/>")}},
        {"nnbb", {NO_MESH, NO_CLIP, FIRST("<node/>")}},
        {"nbbbnnsn",
         {IN_ELBOW("<node/>" SHOWN(
             "arm") "<node><instance_controller/></node><node><instance_light/></node>")}},
        {"nssnnbbn",
         {FIRST("<node id='a.target'/><node name='a.Target'/><node id='b.Target' name='b'/>"
                "<node id='c.Target'><instance_geometry/></node>")}},
        {"nssbbn", {FIRST("<node id='aim'/>" AIMED_AT("aim"))}},
        {"nsbbn", {FIRST(AIMED_AT("elbow"))}},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source *source = read_unrepaired(&file, arm_with(cases[i].edits));
        char kinds[16] = "";
        for (int k = 0; k < source->joint_count; k++) {
            const lmb_source_joint *joint = &source->joints[k];
            kinds[k] = (char)(joint->is_scenery ? 's' : joint->kind == LMB_JOINT_BONE ? 'b' : 'n');
        }
        assert_string_equal(kinds, cases[i].kinds);
    }
    finish(&file);
}

static void a_name_means_the_joint_under_a_skeleton_or_else_the_nearest(void **state) {
    (void)state;
#define UNDER(id) "<skeleton>#" id "</skeleton>"
    static const char rigs[] =
        DOCUMENT("<instance_controller>@</instance_controller>",
                 "<node id='a' sid='x'><node sid='y'/></node>"          /* 1 and 2 */
                 "<node id='b' sid='x'><node sid='y' name='n'/></node>" /* 3 and 4 */
                 "<node id='c' sid='w'><node id='z'/></node>"           /* 5 and 6 */
                 "<node sid='y'/><node sid='z' name='a'/><node id='d' sid='w'/>");
    static const struct {
        const char *skeletons, *name;
        int holder, joint;
        bool is_id;
    } cases[] = {{UNDER("b"), "x", 1, 3, false},
                 {UNDER("a"), "x", 3, 1, false},
                 {UNDER("a"), "y", 4, 2, false},
                 {UNDER("c") UNDER("gone") UNDER("b"), "y", 1, 4, false},
                 {UNDER("b") UNDER("d"), "w", 1, 9, false},
                 {UNDER("c"), "y", 3, 4, false},
                 {"", "y", 5, 2, false},
                 {"", "x", 4, 3, false},
                 {"", "z", 1, 8, false},
                 {"", "z", 1, 6, true},
                 {"", "a", 8, 1, false},
                 {"", "n", 1, 4, true},
                 {"", "none", 1, -1, false}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        dae_document *dae = open_document(&file, edited(rigs, "@", cases[i].skeletons));
        dae_scene scene;
        assert_true(lmb_dae_read_nodes(dae, &scene));
        assert_int_equal(lmb_dae_find_joint(&scene, dae->root->first_child, cases[i].holder,
                                            lmb_text_of(cases[i].name), cases[i].is_id),
                         cases[i].joint);
    }
    finish(&file);
}

static void the_unit_is_a_metre_unless_the_file_gives_a_length(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source =
        read_unrepaired(&file, DOCUMENT("", "<translate>1 2 3</translate><node/><node/>"));
    assert_vec3_near(source->joints->rest.scale, vec3(1, 1, 1), 0);
    assert_vec3_near(source->joints->rest.translation, vec3(0, 0, 0), 0);
    finish(&file);
    assert_refused("a.dae", ARM_WITH("meter='1'", "meter='inch'"), "is \"inch\" metres");
    assert_refused("a.dae", ARM_WITH(">0 1 0<", ">0<"), "must hold 3 finite numbers");
}

static void one_warning_names_the_first_sheared_node(void **state) {
    (void)state;
#define SKEWED(id) "<node id='" id "'><skew>45 0 1 0 1 0 0</skew></node>"
    reading file = {0};
    read_unrepaired(&file, DOCUMENT("", SKEWED("a.Target") SKEWED("b") SKEWED("c")));
    assert_int_equal(file.warnings.count, 1);
    assert_contains(file.warnings.text, "shear of nodes such as \"b\"");

    /* The cosines between X and Y are 0.008 and 0.012. */
    read_unrepaired(
        &file,
        DOCUMENT("", "<node><matrix>1 0.008 0 0 0 1 0 0 0 0 1 0 0 0 0 1</matrix></node>"
                     "<node id='d'><matrix>1 0.012 0 0 0 1 0 0 0 0 1 0 0 0 0 1</matrix></node>"));
    assert_contains(file.warnings.text, "shear of nodes such as \"d\"");
    finish(&file);
}

/* In a file whose unit is half a metre. */
static const lmb_source_fixture *read_fixture(reading *file, const char *instance,
                                              const char *content) {
    static const char text[] =
        DOCUMENT("<asset><unit meter='0.5'/></asset>"
                 "<camera id='a'><technique_common>@</technique_common></camera><light "
                 "id='a'><technique_common>@</technique_common></light>",
                 "<node><$ url='#a'/></node><node/><node/>");
    return read_unrepaired(file,
                           edited(edited(edited(text, "@", content), "@", content), "$", instance))
        ->joints[1]
        .fixtures;
}

static void a_lens_gives_one_or_two_of_its_width_its_height_and_their_ratio(void **state) {
    (void)state;
#define HAS(name, value) "<" #name ">" #value "</" #name ">"
#define PERSPECTIVE(list) "<perspective>" list "</perspective>"
#define FLAT(list) "<orthographic>" list "</orthographic>"
    static const struct {
        const char *lens;
        double aspect, height; /* in degrees, or in metres */
    } cases[] = {{PERSPECTIVE(HAS(yfov, 60)), 1, 60},
                 {PERSPECTIVE(HAS(xfov, 30)), 1, 30},
                 {PERSPECTIVE(HAS(yfov, 60) HAS(aspect_ratio, 2)), 2, 60},
                 {PERSPECTIVE(HAS(xfov, 90) HAS(yfov, 60)), 1.7320508, 60},
                 {FLAT(HAS(xmag, 0.5) HAS(ymag, 0.25)), 2, 0.25},
                 {FLAT(HAS(xmag, 6) HAS(aspect_ratio, 2)), 2, 3},
                 {FLAT(HAS(ymag, 3) HAS(aspect_ratio, 2)), 2, 3}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_fixture *camera = read_fixture(&file, "instance_camera", cases[i].lens);
        assert_near(camera->aspect, cases[i].aspect, 1e-6);
        assert_near(camera->kind == LMB_FIXTURE_CAMERA ? camera->outer_radians * 180 / LMB_PI
                                                       : camera->height_metres,
                    cases[i].height, 1e-4);
        assert_true(camera->near_metres < 1e-3F && camera->far_metres < 1e-3F);
    }
    assert_near(read_fixture(&file, "instance_camera", FLAT(HAS(znear, 3)))->near_metres, 1.5, 0);
    assert_vec3_near(
        read_fixture(&file, "instance_light", "<point><color>0.25 0.5 0.75</color></point>")->color,
        vec3(0.25F, 0.5F, 0.75F), 0);
    finish(&file);
}

static void a_joint_is_named_by_its_id_or_else_its_sid_and_only_known_steps_place_it(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_unrepaired(
        &file,
        DOCUMENT("", "<node id='a' sid='b'><note>1 2 3</note></node><node sid='c' name='d'/>"));
    assert_string_equal(source->joints[1].name, "a");
    assert_string_equal(source->joints[2].name, "c");
    assert_vec3_near(source->joints[1].rest.translation, vec3(0, 0, 0), 0);
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bones_are_declared_or_else_guessed),
        cmocka_unit_test(a_name_means_the_joint_under_a_skeleton_or_else_the_nearest),
        cmocka_unit_test(the_unit_is_a_metre_unless_the_file_gives_a_length),
        cmocka_unit_test(one_warning_names_the_first_sheared_node),
        cmocka_unit_test(a_lens_gives_one_or_two_of_its_width_its_height_and_their_ratio),
        cmocka_unit_test(a_joint_is_named_by_its_id_or_else_its_sid_and_only_known_steps_place_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
