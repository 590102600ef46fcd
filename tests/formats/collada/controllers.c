/* Skins and morphs. */
#include "fixture.h"
#include "source/evaluate.h"

#define THE_WEIGHTS "<vcount>...</v>"
#define WEIGHTS(counts, list) THE_WEIGHTS, "<vcount>" counts "</vcount><v>" list "</v>"
#define LISTED(names, layout)                                                                      \
    THE_NAMES, "<Name_array>" names "</Name_array><technique_common><accessor " layout             \
               "/></technique_common>"
#define DECOY(sid) "</visual_scene>", "<node sid='" sid "'/></visual_scene>"

static void a_skin_is_the_same_however_its_lists_are_laid_out(void **state) {
    (void)state;
    static const char *const cases[][7] = {
        {"#names' offset='0'", "#names' offset='1'", "#weights' offset='1'", "#weights' offset='0'",
         WEIGHTS("1 2 1", "0 0 1 0 1 1 0 1")},
        {"#weights' offset='1'", "#weights'"},
        {"#weights' offset='1'", "#weights' offset='2'",
         WEIGHTS("1 2 1", "0 9 0 0 9 1 1 9 1 1 9 0")},
        {">1 0.5</float_array>",
         ">1 9 0.5 9</float_array><technique_common><accessor stride='2'/></technique_common>"},
        {LISTED("upper x lower y", "stride='2'"), DECOY("upper x")},
        {DECOY("upper lower")},
        {LISTED("a b c d e f g h lower", "count='2'"), "sid='upper'", "sid='a b c d e f g h'"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_collada(&file, arm_with(cases[i]));
        assert_arm_is_bent(&file);
        assert_string_equal(file.warnings.text, "");
    }
    finish(&file);
}

static void a_mesh_gets_only_the_binds_that_it_uses(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_mesh *mesh =
        read_unrepaired(&file, ARM_WITH(WEIGHTS("1", "1 1"), " 0 2.5 0<", " 0 2.5 3<"))->meshes;
    assert_true(mesh->bind_count == 1 && mesh->binds->joint == 2);
    assert_true(mesh->influences->bind == 0 && mesh->influences->weight == 0.5F);
    assert_int_equal(mesh->influence_starts[3], 1);

    read_collada(&file, ARM_WITH(" 0 2.5 0<", " 0 2.5 3<"));
    assert_vec3_near(posed_tip(&file, 0, 0.5F), vec3(-1.5F, 1, 3), 1e-5);

    mesh = read_unrepaired(&file, ARM_WITH(WEIGHTS("0 0 0", "")))->meshes;
    assert_true(mesh->bind_count == 0 && !mesh->binds && !mesh->influences);
    finish(&file);
}

static void a_lost_joint_gets_a_warning_only_if_it_has_weight(void **state) {
    (void)state;
    static const struct {
        int warning_count;
        const char *edits[7];
    } cases[] = {
        {1, {"upper lower", "knee lower", WEIGHTS("1 1 1", "0 0 1 0 1 0")}},
        {0, {"upper lower", "knee lower", WEIGHTS("2 1 1", "0 1 1 0 1 0 1 0"), ">1 0.5<", ">1 0<"}},
        {1,
         {LISTED("a b c", "count='2'"), "sid='upper'",
          "sid='a b c'"}}, /* no word is left for the second */
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_mesh *mesh = read_unrepaired(&file, arm_with(cases[i].edits))->meshes;
        assert_int_equal(file.warnings.count, cases[i].warning_count);
        assert_true(mesh->bind_count == 2 && mesh->binds[1].joint == 0);
    }
    finish(&file);
}

/* ---- Morphs ---- */

#define FACE(id, indices)                                                                          \
    "<triangles>" BY_POINT INPUT_AT(1, "NORMAL", id) "<p>" indices "</p></triangles>"
#define SHAPE(id, points, normals, first, second)                                                  \
    GEOMETRY(id, points, FLOATS(id "-n", 3, normals) FACE(id "-n", first) FACE(id "-n", second))
#define MORPH(id, sources)                                                                         \
    "<controller><morph source='#" id "'>" sources "<targets>" INPUT("MORPH_TARGET", id "-m")      \
        INPUT("MORPH_WEIGHT", id "-w") "</targets></morph></controller>"

/* "a" has the targets "b" and "c", and "b" has "a" and "c". Each has two lists of one triangle. */
static const char morphs[] = DOCUMENT(
    SHAPE("a", "0 0 0 1 0 0 0 1 0", "0 0 1", "0 0 1 0 2 0", "2 0 1 0 0 0") SHAPE(
        "b", "1 1 0 1 0 0 0 1 0", "0 0 1 0 1 0", "0 1 1 0 2 1",
        "2 0 1 1 0 0") SHAPE("c", "0 0 0 1 0 0 4 6 6", "1 0 0", "0 0 1 0 2 0", "0 0 1 0 0 0")
        MORPH("a", NAMES("a-m", "b c") "<source id='a-w'><float_array id='array'>0.25 "
                                       "0.5</float_array></source>")
            MORPH("b",
                  "<source id='b-m'><Name_array>a x c x</Name_array><technique_common><accessor "
                  "stride='2'/></technique_common></source>" FLOATS(
                      "b-w", 2, "0.75 9 1 9")) "<library_animations><animation>@</animation></"
                                               "library_animations>",
    SHOWN("a") SHOWN("b") SHOWN("a"));

static void assert_moved(const lmb_source_shape *shape, int index, uint32_t vertex, lmb_vec3 move,
                         lmb_vec3 tilt) {
    assert_true(index < shape->count && shape->vertices[index] == vertex);
    assert_vec3_near(shape->positions[index], move, 0);
    assert_vec3_near(shape->normals ? shape->normals[index] : vec3(0, 0, 0), tilt, 0);
}

static void a_shape_lists_the_vertices_whose_place_or_normal_changes(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_unrepaired(&file, morphs);
    const lmb_source_shape *first = source->meshes[0].shapes;
    const lmb_source_shape *second = source->meshes[1].shapes;
    const lmb_vec3 none = {0};
    assert_true(first[0].count == 2 && first[1].count == 3 && second[0].count == 2 &&
                second[1].count == 1);
    assert_moved(&first[0], 0, 0, vec3(1, 1, 0), vec3(0, 1, -1));
    assert_moved(&first[0], 1, 2, none, vec3(0, 1, -1));
    assert_moved(&first[1], 2, 2, vec3(4, 5, 6), vec3(1, 0, -1));
    assert_moved(&second[0], 0, 1, none, vec3(0, 1, -1));
    assert_moved(&second[0], 1, 2, vec3(1, 1, 0), none);
    assert_moved(&second[1], 0, 0, vec3(4, 5, 6), none); /* its corners are not the mesh's */
    assert_true(source->morph_count == 4 && source->meshes[2].shapes[1].morph == 3);
    assert_string_equal(source->morphs[3].name, "c");
    finish(&file);
}

static void a_channel_drives_the_weights_from_the_one_that_it_names(void **state) {
    (void)state;
    static const struct {
        const char *curve;
        float weights[4];
    } cases[] = {{CURVE("k", "a-w(0)", "1", 1, "2"), {2, 0.5F, 0.75F, 1}},
                 {CURVE("k", "array(1)", "1", 2, "2 3"), {0.25F, 2, 0.75F, 1}},
                 {CURVE("k", "b-w", "1", 2, "2 3"), {0.25F, 0.5F, 2, 3}}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source *source = read_unrepaired(&file, edited(morphs, "@", cases[i].curve));
        assert_true(source->morph_count == 4 && source->clip_count == 1);
        float weights[4];
        lmb_source_sample(source, source->clips, 1, NULL, weights);
        assert_memory_equal(weights, cases[i].weights, sizeof weights);
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_skin_is_the_same_however_its_lists_are_laid_out),
        cmocka_unit_test(a_mesh_gets_only_the_binds_that_it_uses),
        cmocka_unit_test(a_lost_joint_gets_a_warning_only_if_it_has_weight),
        cmocka_unit_test(a_shape_lists_the_vertices_whose_place_or_normal_changes),
        cmocka_unit_test(a_channel_drives_the_weights_from_the_one_that_it_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
