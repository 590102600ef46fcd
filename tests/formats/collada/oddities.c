/* What Collada allows, or exporters write, that is seldom seen: each is read, named or refused. */
#include "formats/collada/fixture.h"
#include "source/evaluate.h"

#define SAMPLED(sources, inputs) "<sampler id='curve'>", sources "<sampler id='curve'>" inputs

static void none_of_these_changes_the_arm(void **state) {
    (void)state;
    static const char *const cases[][7] = {
        {"<triangles ", "<polylist ", "</triangles>", "</polylist>"},
        {"<param name='Z'/>", "<param name='Z'/><param name='W'/>"},
        {"stride='3'", "stride='0'"},
        {"<source id='names'>", "<bind_shape_matrix/><source id='names'>"},
        {"</rotate>", "</rotate><skew>0 0 1 0 1 0 0</skew>"},
        {"#skin'>", "#sk%69n'>"},
        {"0 0 0.5 0.5 0 1<", "0 0 0.5 0.5 0 1 +INF -nan(ind)<"},
        {SPIN, "scene/lower/spin.ANGLE"},
        {"0 0.5</float_array>", "0 0.5</float_array><pre_infinity>CONSTANT</pre_infinity>"},
        {SAMPLED(NAMES("k", "BEZIER"), INPUT("INTERPOLATION", "k") INPUT("IN_TANGENT", "gone"))},
        {ALSO_ANIMATED(CURVE("a", "elbow/move.X", "", 1, ""))},
        {ALSO_ANIMATED(CURVE("a", "lamp/color", "0 1", 1, "0 1")
                           CURVE("b", "lens/xfov", "0", 1, "1")),
         "<library_visual_scenes>", "<light id='lamp'/><camera id='lens'/><library_visual_scenes>"},
        {"</library_animations>",
         "</library_animations><library_animation_clips><animation_clip start='1e99'>"
         "<instance_animation url='#bend'/><instance_animation url='#bend'/>"
         "<instance_animation url='#gone'/></animation_clip><animation_clip>"
         "<instance_animation url='#gone'/></animation_clip></library_animation_clips>"},
        {"</library_materials>", "<material id='paint'/></library_materials>"},
        {"</visual_scene>", "<node id='arm'/><node id='elbow' name='late'/></visual_scene>"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(read_collada(&file, arm_with(cases[i]))->clip_count, 1);
        assert_arm_is_bent(&file);
        assert_string_equal(file.warnings.text, "");
    }
    finish(&file);
}

static void an_address_that_makes_no_sense_drives_nothing(void **state) {
    (void)state;
    static const char *const addresses[] = {"elbow/spin(3",
                                            "elbow/spin(x)",
                                            "elbow/spin(3]",
                                            "elbow/spin(-1)",
                                            "elbow/spin(65536)",
                                            "elbow/spin(3)(0)(0)",
                                            "elbow//spin.ANGLE",
                                            "elbow/spi.ANGLE",
                                            "shoulder/spin.ANGLE",
                                            "angles",
                                            "elbow/"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(addresses); i++) {
        assert_int_equal(read_collada(&file, ARM_WITH(SPIN, addresses[i]))->clip_count, 0);
        assert_contains(file.warnings.text, "1 channel drives no transform");
    }
    read_collada(&file, ARM_WITH(SPIN, "first", ALSO_ANIMATED(CURVE("a", "second", "0", 1, "0"))));
    assert_contains(file.warnings.text, "2 channels drive no transform or morph of the scene and "
                                        "so are left out, such as \"first\"");
    finish(&file);
}

/* Half way, a Hermite curve from 0 to 90 with slopes of a and b is at 45 + (a - b) / 8. */
static void tangents_are_used_only_where_they_fit(void **state) {
    (void)state;
#define TANGENTS(kind, stride, in, out)                                                            \
    SAMPLED(NAMES("k", kind) FLOATS("i", stride, in) FLOATS("o", stride, out),                     \
            INPUT("INTERPOLATION", "k") INPUT("IN_TANGENT", "i") INPUT("OUT_TANGENT", "o"))
    static const struct {
        const char *edits[3];
        double degrees;
        int warning_count;
    } cases[] = {{{TANGENTS("CARDINAL", 1, "0 0", "80 0")}, 55, 0},
                 {{TANGENTS("HERMITE", 1, "0 NaN", "NaN 0")}, 45, 0},
                 {{TANGENTS("LINEAR", 1, "0 0", "80 0")}, 45, 0},
                 {{TANGENTS("BSPLINE", 1, "0 0", "80 0")}, 45, 1},
                 {{TANGENTS("BEZIER", 1, "0 0", "80")}, 45, 1},
                 {{TANGENTS("BEZIER", 3, "0 0 0 0 0 0", "1 1 1 1 1 1")}, 45, 1}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_collada(&file, arm_with(cases[i].edits));
        assert_vec3_near(posed_tip(&file, 0, 0.25F), tip_at(cases[i].degrees), 2e-3);
        assert_int_equal(file.warnings.count, cases[i].warning_count);
    }
    finish(&file);
}

static void a_matrix_blends_by_its_parts_where_a_clip_starts_between_its_keys(void **state) {
    (void)state;
    reading file = {0};
    read_collada(
        &file, ARM_WITH("<translate...</rotate>",
                        "<matrix sid='m'>1 0 0 0 0 1 0 1 0 0 1 0 0 0 0 1</matrix>",
                        "<source id='times'>...<channel source='#curve' target='" SPIN "'/>",
                        CURVE("a", "elbow/m", "0 1", 16,
                              "1 0 0 0 0 1 0 1 0 0 1 0 0 0 0 1  0 -3 0 0 3 0 0 1 0 0 3 2 0 0 0 1"),
                        "<library_visual_scenes>",
                        "<library_animation_clips><animation_clip start='0.25' end='1'/>"
                        "</library_animation_clips><library_visual_scenes>"));
    const float radians = LMB_PI / 8;
    assert_vec3_near(posed_tip(&file, 0, 0),
                     vec3(-2.25F * sinf(radians), 1 + 2.25F * cosf(radians), 0.5F), 1e-5);
    finish(&file);
}

/* The scale eases as the cubic 1 + 3 t^2 - 2 t^3, with keys that lie on no usual frames. */
static void a_scale_follows_its_curve(void **state) {
    (void)state;
    reading file = {0};
    read_collada(&file, ARM_WITH("</rotate>", "</rotate><scale sid='size'>1 1 1</scale>", SPIN,
                                 "elbow/size.Y", ">0 0.5<", ">0 1.007<", ">0 90<", ">1 2<",
                                 TANGENTS("HERMITE", 1, "0 0", "0 0")));
    assert_near(file.source.clips->frame_rate, 30, 0);
    for (int i = 0; i <= 10; i++) {
        const float t = (float)i / 10;
        assert_near(posed_tip(&file, 0, 1.007F * t).y, 1 + 1.5F * (1 + t * t * (3 - 2 * t)), 5e-4);
    }
    finish(&file);
}

static void vertices_with_no_weights_stay_on_the_node(void **state) {
    (void)state;
    static const char *const cases[][3] = {{"<vcount>1 2 1", "<vcount>1 2"},
                                           {"<vcount>1 2 1", "<vcount>0 0 0"},
                                           {"<vertex_weights>...</vertex_weights>", ""}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_collada(&file, arm_with(cases[i]));
        assert_vec3_near(posed_tip(&file, 0, 0.5F), tip_at(0), 1e-6);
    }
    finish(&file);
}

#define MORPH(targets, polygons)                                                                   \
    "</library_geometries>",                                                                       \
        "<geometry id='far'><mesh>" FLOATS("f", 3, "0 0 0 1 1 0 0 2.5 4")                          \
            FLOATS("fn", 3, "1 0 0 1 0 0 1 0 0") "<vertices>" INPUT("POSITION", "f")               \
                INPUT("NORMAL", "fn") "</vertices>" polygons                                       \
                                      "</mesh></geometry></library_geometries>",                   \
        "</library_controllers>",                                                                  \
        "<controller id='morph'><morph source='#arm'>" NAMES("m", targets)                         \
            FLOATS("w", 1, "0.5") "<targets>" INPUT("MORPH_TARGET", "m") INPUT(                    \
                "MORPH_WEIGHT", "w") "</targets></morph></controller></library_controllers>",      \
        "<vertices id='vertices'>",                                                                \
        FLOATS("n", 3, "0 0 1 0 0 1 0 0 1") "<vertices id='vertices'>" INPUT("NORMAL", "n")
#define TRIANGLES(corners) "<triangles>" BY_POINT "<p>" corners "</p></triangles>"

static void a_morph_has_normals_only_where_its_corners_are_the_meshs(void **state) {
    (void)state;
    static const struct {
        const char *edits[9];
        bool has_normals;
    } cases[] = {{{MORPH("far", TRIANGLES("0 1 2") TRIANGLES("2 1 0"))}, true},
                 {{MORPH("far", TRIANGLES("0 1 2") TRIANGLES("2 0 1"))}, false},
                 {{MORPH("far", TRIANGLES("0 1 2"))}, false},
                 {{MORPH("far", "")}, false}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const char *text =
            edited(arm_with(cases[i].edits), "</triangles>", "</triangles>" TRIANGLES("2 1 0"));
        const lmb_source_shape *shape = read_collada_hard(&file, text)->meshes[1].shapes;
        assert_int_equal(shape->normals != NULL, cases[i].has_normals);
        assert_int_equal(shape->count, cases[i].has_normals ? 3 : 1);
    }
    finish(&file);
}

static void a_morph_is_shared_and_may_lack_a_target_or_a_weight(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada_hard(
        &file,
        ARM_WITH(MORPH("gone far", ""), ALSO_ANIMATED(CURVE("a", "w(1)", "0 1", 2, "0 9 1 9")),
                 "</visual_scene>", "<node><instance_geometry url='#arm'/></node></visual_scene>"));
    assert_true(source->morph_count == 2 && source->mesh_count == 2);
    assert_true(source->morphs[0].rest_weight == 0.5F && source->morphs[1].rest_weight == 0);
    assert_true(source->meshes[1].shape_count == 1 && source->meshes[1].shapes->morph == 1);
    assert_contains(file.warnings.text, "morph \"gone\" has no mesh");
    float weights[2];
    lmb_source_sample(source, source->clips, 0.25F, NULL, weights);
    assert_vec3_near(vec3(weights[0], weights[1], 0), vec3(0.5F, 0.25F, 0), 1e-6);
    finish(&file);
}

static void lights_have_kinds_and_are_white_unless_they_say(void **state) {
    (void)state;
#define LIT(kind)                                                                                  \
    "<library_visual_scenes>",                                                                     \
        "<light id='lamp'><technique_common>" kind                                                 \
        "</technique_common></light><library_visual_scenes>",                                      \
        "</visual_scene>", "<node><instance_light url='#lamp'/></node></visual_scene>"
    static const struct {
        const char *edits[5];
        lmb_fixture_kind kind;
    } cases[] = {{{LIT("<point><color>0 0</color></point>")}, LMB_FIXTURE_POINT_LIGHT},
                 {{LIT("<directional/>")}, LMB_FIXTURE_SUN},
                 {{LIT("<ambient/>")}, LMB_FIXTURE_OTHER}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_fixture *light =
            read_collada(&file, arm_with(cases[i].edits))->joints->fixtures;
        assert_true(light->kind == cases[i].kind && light->intensity == 1);
        assert_vec3_near(light->color, vec3(1, 1, 1), 0);
    }
    finish(&file);
    /* NOLINTNEXTLINE(bugprone-suspicious-missing-comma): the macro joins its literals. */
    assert_refused("a.dae", ARM_WITH(LIT("<point><color>red</color></point>")), "holds \"red\"");
}

static void each_count_and_index_is_checked(void **state) {
    (void)state;
    static const char *const faults[][3] = {
        {"stride='3'", "offset='x'", "has \"x\" as its offset"},
        {"count='3'", "count='2147483647'", "which is not a count"},
        {"stride='3'", "offset='9'", "uses POSITION 0, but there are 0"},
        {"offset='1'/><p>", "offset='-1'/><p>", "which is not a count"},
        {"<v>0 0", "<v>-2 0", "uses joint -2 of 2"},
        {"<joints>", "<bind_shape_matrix>1</bind_shape_matrix><joints>", "must hold 16 finite"},
        {"offset='1'/><p>", "offset='256'/><p>", "offsets under 256"},
        {"0 0 1 1 2 2", "0 0 1 1 2 -99999999999", "uses TEXCOORD 2147483647"},
        {THE_POLYGONS, "<polylist>" BY_POINT "<vcount>4 -1</vcount><p>0 1 2</p></polylist>",
         "add up"},
        {"2.5", "0123456789012345678901234567890123456789x",
         "\"0123456789012345678901234567890123456789\","},
        {">0 1 0<", ">0 1 NaN<", "must hold 3 finite numbers"},
        {"<source id='names'>", "<bind_shape_matrix>1</bind_shape_matrix><source id='names'>",
         "hold 16"},
        {"<vcount>1 2 1", "<vcount>1 -1 1", "counts more than the 4 weights"},
        {"1 1 1 0</v>", "1 1 -2 0</v>", "uses joint -2 of 2"},
        {"1 1 1 0</v>", "1 1 1 -1</v>", "with weight -1 of 2"},
        {">0 0.5<", ">0 INF<", "has a time, number 1"},
        {SAMPLED(FLOATS("t", 1, "x"), INPUT("IN_TANGENT", "t")), "holds \"x\""},
        {SAMPLED(FLOATS("t", 1, "x"), INPUT("OUT_TANGENT", "t")), "holds \"x\""},
    };
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        assert_refused("bad.dae", ARM_WITH(faults[i][0], faults[i][1]), faults[i][2]);
    }
}

static void an_index_in_brackets_counts_from_0(void **state) {
    (void)state;
    static const char *const addresses[] = {"elbow/move(0)", "elbow/move(1)", "elbow/move(2)",
                                            "elbow/move(2)(0)"};
    static const lmb_vec3 places[] = {{5, 1, 0}, {0, 5, 0}, {0, 1, 5}, {0, 1, 5}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(addresses); i++) {
        read_collada(&file,
                     ARM_WITH(THE_ANIMATION,
                              "<animation>" CURVE("a", "here", "0 1", 1, "0 5") "</animation>",
                              "here", addresses[i]));
        assert_vec3_near(posed_joint(&file, 0, 1, "elbow"), places[i], 1e-6);
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(none_of_these_changes_the_arm),
        cmocka_unit_test(an_address_that_makes_no_sense_drives_nothing),
        cmocka_unit_test(tangents_are_used_only_where_they_fit),
        cmocka_unit_test(a_matrix_blends_by_its_parts_where_a_clip_starts_between_its_keys),
        cmocka_unit_test(a_scale_follows_its_curve),
        cmocka_unit_test(vertices_with_no_weights_stay_on_the_node),
        cmocka_unit_test(a_morph_has_normals_only_where_its_corners_are_the_meshs),
        cmocka_unit_test(a_morph_is_shared_and_may_lack_a_target_or_a_weight),
        cmocka_unit_test(lights_have_kinds_and_are_white_unless_they_say),
        cmocka_unit_test(each_count_and_index_is_checked),
        cmocka_unit_test(an_index_in_brackets_counts_from_0),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
