/* Blend channels, their stops and their shapes. */
#include "fbx/fixture.h"
#include "formats/fbx/shape.h"

static float weight_at(const char *stops, int shape, double percent) {
    double percents[MOST_LISTED];
    fbx_shape shapes[MOST_LISTED];
    const fbx_channel channel = {.shape_count = read_list(stops, percents), .shapes = shapes};
    for (int i = 0; i < channel.shape_count; i++) {
        shapes[i] = (fbx_shape){.full_percent = percents[i]};
    }
    return lmb_fbx_shape_weight(&channel, shape, percent);
}

/* `stops` has the plain mesh's 0 among them. The first and the last stretch have no outer end. */
static double share_of_stop(const double *stops, int count, int stop, double percent) {
    int low = 0;
    while (low + 2 < count && percent > stops[low + 1]) {
        low++;
    }
    const double along = (percent - stops[low]) / (stops[low + 1] - stops[low]);
    return stop == low ? 1 - along : stop == low + 1 ? along : 0;
}

static void a_channel_blends_the_two_stops_around_it(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"100", "0,100"},
                                           {"-100", "-100,0"},
                                           {"0.5", "0,0.5"},
                                           {"30,60,100", "0,30,60,100"},
                                           {"-100,-60,-30", "-100,-60,-30,0"},
                                           {"-50,100", "-50,0,100"},
                                           {"-80,-0.5,0.5,40,90", "-80,-0.5,0,0.5,40,90"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        double stops[MOST_LISTED];
        const int count = read_list(cases[i][1], stops);
        for (int stop = 0; stop < count; stop++) {
            for (int percent = -120; stops[stop] != 0 && percent <= 120; percent += 10) {
                assert_near(weight_at(cases[i][0], stop - (stops[stop] > 0), percent),
                            share_of_stop(stops, count, stop, percent), 1e-5);
            }
        }
    }
}

static void of_two_shapes_at_one_stop_one_shows_in_full(void **state) {
    (void)state;
    static const struct {
        const char *stops;
        double percent;
        float first, second;
    } cases[] = {{"100,100", 50, 0.5F, 0},  {"100,100", 100, 0, 1},    {"100,100", 150, 0, 1},
                 {"-100,-100", -100, 0, 1}, {"-100,-100", -150, 1, 0}, {"50,50,100", 50, 0, 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_near(weight_at(cases[i].stops, 0, cases[i].percent), cases[i].first, 0);
        assert_near(weight_at(cases[i].stops, 1, cases[i].percent), cases[i].second, 0);
    }
}

/* Shapes 5 to 7 move two points by 1 to 3, and shape 8 one by 4. `links` put them into the channel.
 */
static const lmb_source_shape *load_channel(const char *body, const char *links) {
    load_fbx_once((fbx_parts){
        .objects = formatted(LIST(MESH("", TRIANGLE), CHANNEL("%s"),
                                  SHAPE(5, "0,1", "0,0,1, 0,0,1"), SHAPE(6, "0,1", "0,0,2, 0,0,2"),
                                  SHAPE(7, "0,1", "0,0,3, 0,0,3"), SHAPE(8, "0", "0,0,4")),
                             body),
        .links = formatted(LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), "%s"), links)});
    return loaded.meshes->shapes;
}

static void shapes_are_sorted_by_their_stops_and_then_as_the_file_has_them(void **state) {
    (void)state;
    static const char *const links[] = {LINK(5, 4) LINK(6, 4) LINK(7, 4),
                                        LINK(5, 4) LINK(7, 4) LINK(6, 4)};
    for (int i = 0; i < LMB_COUNT_OF(links); i++) {
        const lmb_source_shape *shapes = load_channel(ARRAY("FullWeights", "100,50,50"), links[i]);
        assert_vec3_near(
            vec3(shapes[0].positions->z, shapes[1].positions->z, shapes[2].positions->z),
            vec3(2, 3, 1), 0);
        assert_near(loaded.morphs[0].rest_weight, 0, 0);
    }
}

static void full_weights_are_a_mask_only_if_there_are_several_for_one_shape(void **state) {
    (void)state;
    assert_near(load_channel(ARRAY("FullWeights", "50"), LINK(8, 4))->positions->z, 4, 0);
    assert_near(load_channel(ARRAY("FullWeights", "50,100"), LINK(5, 4) LINK(6, 4))->positions->z,
                1, 0);
    load_channel(ARRAY("FullWeights", "1e6,100"), LINK(5, 4) LINK(6, 4));
    assert_string_equal(loaded.morphs[0].name, "smile_50");
    assert_null(load_channel("", ""));
}

static void a_shape_has_normals_only_if_it_changes_some(void **state) {
    (void)state;
    for (int z = 0; z < 2; z++) {
        load_fbx_once((fbx_parts){
            .objects = formatted(
                LIST(MESH("", TRIANGLE), CHANNEL(""),
                     OBJECT("Geometry", 5, "", "Shape",
                            LIST(ARRAY("Indexes", "0,1"), ARRAY("Vertices", "0,0,1, 0,0,1"),
                                 ARRAY("Normals", "0,0,0, 0,0,%d")))),
                z),
            .links = LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), LINK(5, 4))});
        const lmb_vec3 *normals = loaded.meshes->shapes->normals;
        assert_true(z == 0 ? !normals : normals && normals[0].z == 0 && normals[1].z == 1);
    }
}

static void each_channel_and_each_joint_follows_its_own_curve(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        FRAME_RATE("1"),
        LIST(MESH("", TRIANGLE), CHANNEL(""), SHAPE(5, "0", "0,0,1"), SHAPE(7, "0", "0,1,0"),
             OBJECT("Deformer", 6, "frown", "BlendShapeChannel", ""), TAKE,
             CURVE(11, LINE("0", "25")), CURVE(12, LINE("0", "50")), CURVE(13, LINE("0", "7"))),
        LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), LINK(5, 4), LINK(6, 3), LINK(7, 6), TAKE_LINKS,
             DRIVE(11, 91, 4, "DeformPercent", "DeformPercent"),
             DRIVE(12, 91, 6, "DeformPercent", "DeformPercent"),
             DRIVE(13, 91, 1, "Lcl Translation", "Y")),
        NULL});
    assert_vec3_near(corner_at(0, 0, 0), vec3(0, 7.5F, 0.25F), 0);
}

static void in_version_6_a_geometry_can_hold_several_shapes(void **state) {
    (void)state;
#define OLD_SHAPE(name, move) "Shape: \"" name "\" { Indexes: 0\n Vertices: " move " }\n"
    load_fbx(
        (fbx_parts){.objects = MESH("", LIST(TRIANGLE, PROPERTIES(P("a", "25") P("b", "50")),
                                             OLD_SHAPE("a", "1,0,0"), OLD_SHAPE("b", "0,1,0"))),
                    .links = MESH_LINKS});
    assert_vec3_near(corner_at(0, 0, REST), vec3(0.25F, 0.5F, 0), 0);
}

static void each_shape_moves_its_own_points_once(void **state) {
    (void)state;
    load_fbx_once((fbx_parts){
        .objects = LIST(MESH("", TRIANGLE), CHANNEL(""), SHAPE(5, "0,0", "0,0,1, 0,0,9"),
                        SHAPE(6, "1,1", "0,0,2, 0,0,9"), SHAPE(7, "2,2", "0,0,3, 0,0,9")),
        .links = LIST(MESH_LINKS, LINK(3, 2), LINK(4, 3), LINK(5, 4), LINK(6, 4), LINK(7, 4))});
    assert_int_equal(loaded.meshes->shape_count, 3);
    for (int i = 0; i < 3; i++) {
        const lmb_source_shape *shape = &loaded.meshes->shapes[i];
        assert_true(shape->count == 1 && shape->vertices[0] == loaded.meshes->indices[i]);
        assert_near(shape->positions->z, i + 1, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_channel_blends_the_two_stops_around_it),
        cmocka_unit_test(of_two_shapes_at_one_stop_one_shows_in_full),
        cmocka_unit_test(shapes_are_sorted_by_their_stops_and_then_as_the_file_has_them),
        cmocka_unit_test(full_weights_are_a_mask_only_if_there_are_several_for_one_shape),
        cmocka_unit_test(a_shape_has_normals_only_if_it_changes_some),
        cmocka_unit_test(each_channel_and_each_joint_follows_its_own_curve),
        cmocka_unit_test(in_version_6_a_geometry_can_hold_several_shapes),
        cmocka_unit_test(each_shape_moves_its_own_points_once),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}
