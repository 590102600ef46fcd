/* What repairing mends, and what it refuses. */
#include "source/evaluate.h"
#include "source/repair.h"
#include "support/support.h"

static const lmb_vec3 SQUARE[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
static const uint32_t TWO_TRIANGLES[] = {0, 1, 2, 0, 2, 3};
static const lmb_part ONE_PART = {-1, 0, 6};

typedef struct fixture {
    lmb_source source;
    lmb_error error;
    warning_log warnings;
} fixture;

/* Joints "a", "b", ... with these parents, and a square on none of them. */
static lmb_source_mesh *begin(fixture *test, const int *parents, int count) {
    static const char *const names[] = {"a", "b", "c", "d", "e"};
    *test = (fixture){.source = lmb_source_make("rig.x", NULL, &test->error)};
    test->source.warn = collect_warning;
    test->source.warn_context = &test->warnings;
    for (int i = 0; i < count; i++) {
        lmb_source_add_joint(&test->source, names[i])->parent = parents[i];
    }
    lmb_source_mesh *mesh = lmb_source_add_mesh(&test->source, "square");
    assert_non_null(mesh);
    mesh->vertex_count = 4;
    mesh->positions = SQUARE;
    mesh->index_count = 6;
    mesh->indices = TWO_TRIANGLES;
    mesh->part_count = 1;
    mesh->parts = &ONE_PART;
    return mesh;
}

static void expect_refusal(fixture *test, const char *cause) {
    assert_false(lmb_source_repair(&test->source));
    assert_contains(test->error.message, "rig.x: ");
    assert_contains(test->error.message, cause);
    lmb_source_release(&test->source);
}

static void joints_are_ordered_and_unused_scenery_goes(void **unused) {
    (void)unused;
    fixture test;
    lmb_source_mesh *mesh = begin(&test, (const int[]){2, 2, -1, 0, 2}, 5);
    mesh->joint = 3;
    test.source.joints[0].is_scenery = test.source.joints[1].is_scenery = true;
    lmb_source_clip *clip = lmb_source_add_clip(&test.source, "clip");
    const lmb_curve curve = {.key_count = 1, .times = &(float){0}, .values = &SQUARE->x};
    assert_true(lmb_source_add_track(&test.source, clip, 1, curve) &&
                lmb_source_add_track(&test.source, clip, 4, curve) &&
                lmb_source_add_track(&test.source, clip, 4, curve));
    assert_true(lmb_source_repair(&test.source));
    assert_int_equal(test.source.joint_count, 4);
    for (int i = 0; i < 4; i++) {
        assert_int_equal(*test.source.joints[i].name, "cade"[i]);
        assert_int_equal(test.source.joints[i].parent, ((const int[]){-1, 0, 1, 0})[i]);
    }
    assert_int_equal(mesh->joint, 2);
    assert_int_equal(clip->track_count, 1);
    assert_int_equal(clip->tracks->target, 3);
    lmb_source_release(&test.source);
}

static void weights_are_mended_once_with_a_warning(void **unused) {
    (void)unused;
    fixture test;
    lmb_source_mesh *mesh = begin(&test, (const int[]){-1, 0}, 2);
    const lmb_bind binds[] = {{0, LMB_MATRIX_IDENTITY}, {1, LMB_MATRIX_IDENTITY}};
    static const lmb_influence weights[] = {{0, 1},  {1, 2},  {1, 1}, {1, 1},
                                            {0, -1}, {99, 0}, {0, 1}};
    mesh->bind_count = 2;
    mesh->binds = binds;
    mesh->influence_starts = (const uint32_t[]){0, 3, 5, 6, 7};
    mesh->influences = weights;
    assert_true(lmb_source_repair(&test.source) && lmb_source_repair(&test.source));
    static const lmb_influence expected[] = {{1, 0.75F}, {0, 0.25F}, {1, 1}, {2, 1}, {0, 1}};
    assert_memory_equal(mesh->influences, expected, sizeof expected);
    assert_true(mesh->binds != binds && mesh->bind_count == 3);
    assert_int_equal(test.source.joints[mesh->binds[2].joint].parent, -1);
    assert_int_equal(test.warnings.count, 2);
    assert_contains(test.warnings.text, "weights of 2 of its 4 vertices");
    assert_contains(test.warnings.text, "1 of its 4 vertices have no weights");
    lmb_source_release(&test.source);
}

static void normals_and_tangents_are_made_where_missing_or_broken(void **unused) {
    (void)unused;
    for (int mirrored = 0; mirrored < 2; mirrored++) {
        fixture test;
        lmb_source_mesh *mesh = begin(&test, NULL, 0);
        const float right = mirrored ? -1 : 1;
        mesh->uvs = (const lmb_vec2[]){{0, 1}, {right, 1}, {right, 0}, {0, 0}};
        mesh->normals =
            mirrored ? (const lmb_vec3[]){{0, 0, 3}, {NAN, 0, 0}, {0, 0, 0}, {0, 0, 1}} : NULL;
        mesh->parts = &(lmb_part){0, 0, 6};
        assert_non_null(lmb_source_add_texture(&test.source, "bumps"));
        lmb_source_add_material(&test.source, "bumpy")->normal_texture = 0;
        assert_true(lmb_source_repair(&test.source));
        assert_true(mesh->normals && mesh->tangents);
        for (int i = 0; i < 4; i++) {
            const lmb_vec4 tangent = mesh->tangents[i];
            assert_vec3_near(mesh->normals[i], vec3(0, 0, 1), 1e-6F);
            assert_vec3_near(vec3(tangent.x, tangent.y, tangent.z), vec3(right, 0, 0), 1e-6F);
            assert_near(tangent.w, right, 0);
        }
        lmb_source_release(&test.source);
    }
}

static void nonsense_is_refused_by_name(void **unused) {
    (void)unused;
    fixture test;
    begin(&test, (const int[]){1, 1}, 2);
    expect_refusal(&test, "joint \"b\" is its own ancestor");
    *begin(&test, NULL, 0) = (lmb_source_mesh){.name = "empty", .joint = -1};
    expect_refusal(&test, "holds no mesh and no skeleton");
    begin(&test, NULL, 0)->vertex_count = INT32_MAX;
    expect_refusal(&test, "limit");
    begin(&test, (const int[]){-1}, 1);
    assert_true(lmb_source_add_track(
        &test.source, lmb_source_add_clip(&test.source, "back"), 0,
        (lmb_curve){.key_count = 2, .times = (const float[]){1, 0}, .values = &SQUARE->x}));
    expect_refusal(&test, "clip \"back\": key 1 of \"a\"");
}

static void empty_parts_go_and_rotations_get_unit_length(void **unused) {
    (void)unused;
    fixture test;
    lmb_source_mesh *mesh = begin(&test, (const int[]){-1}, 1);
    mesh->part_count = 3;
    mesh->parts = (const lmb_part[]){{-1, 0, 3}, {-1, 3, 0}, {-1, 3, 3}};
    test.source.joints->rest.rotation = (lmb_quat){0, 3, 0, 4};
    assert_true(lmb_source_repair(&test.source));
    assert_true(mesh->part_count == 2 && mesh->parts[1].index_count == 3);
    assert_int_equal(test.source.material_count, 1);
    assert_near(test.source.joints->rest.rotation.y, 0.6, 1e-6);
    lmb_source_release(&test.source);
}

/* So a reader can pass the result of an allocation straight on. */
static void nothing_is_added_under_a_null_name(void **unused) {
    (void)unused;
    lmb_source source = lmb_source_make("rig.x", NULL, NULL);
    assert_false(lmb_source_add_joint(&source, NULL) || lmb_source_add_morph(&source, NULL));
    assert_false(lmb_source_add_mesh(&source, NULL) || lmb_source_add_material(&source, NULL));
    assert_false(lmb_source_add_texture(&source, NULL) || lmb_source_add_clip(&source, NULL));
    assert_int_equal(source.joint_count + source.morph_count + source.mesh_count +
                         source.material_count + source.texture_count + source.clip_count,
                     0);
    lmb_source_release(&source);
}

/* A roof, whose halves meet at x = 0 and at x = -0. */
static void new_normals_are_smooth_across_a_mirrored_seam(void **unused) {
    (void)unused;
    fixture test;
    lmb_source_mesh *mesh = begin(&test, NULL, 0);
    mesh->vertex_count = 6;
    mesh->positions = (const lmb_vec3[]){{0, 1, 0},     {0, 1, 1},     {1, 0, 0},
                                         {-0.0F, 1, 1}, {-0.0F, 1, 0}, {-1, 0, 0}};
    mesh->indices = (const uint32_t[]){0, 1, 2, 3, 4, 5};
    assert_true(lmb_source_repair(&test.source));
    assert_vec3_near(mesh->normals[0], vec3(0, 1, 0), 1e-6F);
    assert_vec3_near(mesh->normals[3], vec3(0, 1, 0), 1e-6F);
    lmb_source_release(&test.source);
}

static void a_cubic_between_equal_keys_moves_by_its_tangents(void **unused) {
    (void)unused;
    lmb_curve curve = {LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_CUBIC, 2, (const float[]){0, 1},
                       (const float[]){1, 5, 1, 1, 5, 1}};
    assert_true(lmb_curve_changes(&curve) && lmb_curve_moves(&curve));
    curve.values = (const float[]){0, 5, 0, 0, 5, 0};
    assert_false(lmb_curve_changes(&curve) || lmb_curve_moves(&curve));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joints_are_ordered_and_unused_scenery_goes),
        cmocka_unit_test(weights_are_mended_once_with_a_warning),
        cmocka_unit_test(normals_and_tangents_are_made_where_missing_or_broken),
        cmocka_unit_test(nonsense_is_refused_by_name),
        cmocka_unit_test(empty_parts_go_and_rotations_get_unit_length),
        cmocka_unit_test(nothing_is_added_under_a_null_name),
        cmocka_unit_test(new_normals_are_smooth_across_a_mirrored_seam),
        cmocka_unit_test(a_cubic_between_equal_keys_moves_by_its_tangents),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
