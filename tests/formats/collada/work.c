/* References let a small file ask for endless work, so the reader counts its steps. */
#include "base/buffer.h"
#include "base/limits.h"
#include "fixture.h"
#include "formats/collada/clips.h"
#include "formats/collada/fixtures.h"
#include "formats/collada/meshes.h"
#include "formats/span.h"

#define MORPH(targets)                                                                             \
    "</library_controllers>",                                                                      \
        "<controller><morph source='#arm'>" NAMES("m", targets)                                    \
            FLOATS("w", 1, "0") "<targets>" INPUT("MORPH_TARGET", "m")                             \
                INPUT("MORPH_WEIGHT", "w") "</targets></morph></controller></library_controllers>"
#define IN_SCENE(nodes) "</visual_scene>", (nodes "</visual_scene>")
#define CHANNEL(target) "<channel source='#curve' target='" target "'/>"

static bool read_parts(dae_document *dae) {
    dae_scene scene;
    dae_morphs morphs = {0};
    return lmb_dae_read_nodes(dae, &scene) && lmb_dae_read_meshes(&scene, &morphs) &&
           lmb_dae_read_clips(&scene, &morphs) && lmb_dae_read_fixtures(&scene);
}

static void a_larger_file_may_do_more_work_and_all_of_it(void **state) {
    (void)state;
    reading file = {0};
    const int64_t least = open_document(&file, "<COLLADA/>")->work_left;
    dae_document *dae = open_document(&file, "<COLLADA/> ");
    assert_true(dae->work_left > least + 1);
    assert_true(lmb_dae_spend(dae, dae->root, dae->work_left));
    assert_fails(lmb_dae_spend(dae, dae->root, 1), &file.error, LMB_ERROR_LIMIT,
                 "line 1: <COLLADA> asks for more work than the limit");
    finish(&file);
}

static void a_search_counts_each_element_that_it_looks_at(void **state) {
    (void)state;
    reading file = {0};
    dae_document *dae = open_document(&file, "<COLLADA><a/><a/><b/></COLLADA>");
    dae->work_left = 0;
    assert_non_null(lmb_dae_child(dae, dae->root, "b"));
    assert_int_equal(dae->work_left, -3);
    assert_non_null(lmb_dae_descendant(dae, dae->root, "b"));
    assert_int_equal(dae->work_left, -6);
    assert_null(lmb_dae_find(dae, dae->root, lmb_text_of(FOUR(FOUR("long"))), NULL));
    assert_in_range(-dae->work_left, 6 + 1, 6 + 64);
    finish(&file);
}

/* Each try is given what the one before lacked, so it gets one check further. */
static void the_work_can_run_out_at_every_check(void **state) {
    (void)state;
    const char *text =
        ARM_WITH(MORPH("arm"), ">0 90<", ">0 0<", ALSO_ANIMATED(CURVE("a", "w", "0", 1, "1")),
                 CLIPS("<animation_clip><instance_animation url='#bend'/></animation_clip>"),
                 "<color>...</color>", "<texture texture='gone.png'/>",
                 IN_SCENE("<node><instance_light/><instance_node/></node>"));
    reading file = {0};
    for (int64_t allowed = 0;;) {
        dae_document *dae = open_document(&file, text);
        dae->work_left = allowed;
        if (read_parts(dae)) {
            break;
        }
        assert_int_equal(file.error.code, LMB_ERROR_LIMIT);
        assert_true(dae->work_left < 0);
        allowed -= dae->work_left;
    }
    assert_int_equal(file.error.code, LMB_OK);
    assert_true(file.source.clip_count == 1 && file.source.clips->track_count == 4);
    finish(&file);
}

typedef struct growth {
    const char *first, *second; /* stand many times for "@" and "$"; "%" closes as many nodes */
    int least;                  /* steps for each pair of them */
    const char *edits[7];
} growth;

static int64_t work_for(const growth *grown, int first_count, int second_count) {
    lmb_buffer text = {0};
    for (const char *at = arm_with(grown->edits); *at; at++) {
        const char *part = *at == '@'   ? grown->first
                           : *at == '$' ? grown->second
                           : *at == '%' ? "</node>"
                                        : NULL;
        for (int i = 0; part && i < (*at == '@' ? first_count : second_count); i++) {
            lmb_buffer_text(&text, part);
        }
        lmb_buffer_append(&text, at, !part);
    }
    assert_non_null(lmb_buffer_extend(&text, 1));
    reading file = {0};
    dae_document *dae = open_document(&file, (const char *)text.data);
    const int64_t before = dae->work_left;
    assert_true(read_parts(dae));
    finish(&file);
    lmb_buffer_release(&text);
    return before - dae->work_left;
}

static int64_t work_by_pairs(const growth *grown) {
    return work_for(grown, 5, 5) - work_for(grown, 5, 1) - work_for(grown, 1, 5) +
           work_for(grown, 1, 1);
}

static void what_is_done_for_each_pair_of_two_things_counts_for_each_pair(void **state) {
    (void)state;
#define SKINNED "<node><instance_controller url='#skin'/></node>"
#define CLIP "<animation_clip/>"
#define STEP "<scale>1 1 1</scale>"
    static const growth cases[] = {
        {"<node><instance_node url='#elbow'/></node>",
         "x",
         1,
         {IN_SCENE("@"), "id='elbow'", "id='elbow' name='$'"}},
        {"<node><instance_node url='#far'/></node>",
         STEP,
         16,
         {IN_SCENE("@<node id='far'>$</node>")}},
        {SKINNED,
         "x",
         1,
         {IN_SCENE("@"), "id='arm'", "id='arm$'", "source='#arm'", "source='#arm$'"}},
        {SKINNED, " 0 0 1 1 2 2", 3 * 16, {IN_SCENE("@"), "</p>", "$</p>"}},
        {SKINNED, " 0 0", 2, {IN_SCENE("@"), "</v>", "$</v>"}},
        {SKINNED, " gone", 16, {IN_SCENE("@"), MORPH("arm$")}},
        {"<material><instance_effect url='#fx'/></material>",
         "x",
         1,
         {"</library_materials>", "@</library_materials>", "<color>...</color>",
          "<texture texture='i'/>", "<library_effects>",
          "<image id='i'><init_from>a$</init_from></image><library_effects>"}},
        {CHANNEL("elbow/none"), "<extra/>", 2, {ALSO_ANIMATED("@"), "</rotate>", "</rotate>$"}},
        {CHANNEL("elbow/move"), STEP, 1, {ALSO_ANIMATED("@"), "</rotate>", "</rotate>$"}},
        {"<instance_node url='#elbow'/>", "<node>", 1, {IN_SCENE("$@%")}},
        {"<instance_animation url='#bend'/>",
         CHANNEL(SPIN),
         1,
         {CLIPS("<animation_clip>@</animation_clip>"), ALSO_ANIMATED("$")}},
        {"<animation_clip><instance_animation/></animation_clip>",
         FOUR(FOUR(CHANNEL(SPIN))),
         1,
         {CLIPS("@<animation_clip><instance_animation url='#bend'/></animation_clip>"),
          ALSO_ANIMATED("$")}},
        {CLIP, STEP, 2, {CLIPS("@"), "</rotate>", "</rotate>$"}},
        {CLIP, CHANNEL(SPIN), 16, {CLIPS("@"), ALSO_ANIMATED("$")}},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_true(work_by_pairs(&cases[i]) >= 4 * 4 * cases[i].least);
    }
}

static void an_image_is_paid_for_when_it_is_first_looked_for(void **state) {
    (void)state;
#define MAP(property, name) "<" property "><texture texture='" name "'/></" property ">"
    static const growth first = {MAP("emission", "a"), "", 0, {"</phong>", "@</phong>"}};
    static const growth again = {
        MAP("emission", "a"), "", 0, {"</phong>", MAP("specular", "a") "@</phong>"}};
    assert_true(work_for(&first, 1, 0) - work_for(&first, 0, 0) > 1000);
    assert_true(work_for(&again, 1, 0) - work_for(&again, 0, 0) < 1000);
}

static void a_name_counts_by_its_length(void **state) {
    (void)state;
    static const growth cases[] = {
        {"x", "", 1, {"id='paint'", "id='paint' name='@'"}},
        {"x", "", 1, {"id='bend'", "id='bend' name='@'", ALSO_ANIMATED(CHANNEL("elbow/move.X"))}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_true(work_for(&cases[i], 101, 0) - work_for(&cases[i], 1, 0) >=
                    100 * cases[i].least);
    }
}

static void a_node_costs_the_same_wherever_it_stands_in_the_file(void **state) {
    (void)state;
    static const growth padded = {"<node/>", " ", 0, {IN_SCENE("$@")}};
    assert_int_equal(work_by_pairs(&padded), 0);
}

/* The list only claims to be so long, so the reader is stopped where it would make room for it. */
static void a_list_may_have_a_third_as_many_corners_as_a_mesh_has_indices(void **state) {
    (void)state;
    reading file = {0};
    for (int over = 0; over <= 1; over++) {
        dae_document *dae = open_document(&file, arm_dae);
        const dae_element *triangles = lmb_dae_descendant(dae, dae->root, "triangles");
        dae_array list;
        assert_true(lmb_dae_array(dae, triangles->last_child, DAE_INTS, &list));
        dae->arrays->count = 2 * (LMB_MAX_INDICES / 3 + over);
        dae->work_left = INT64_MAX;
        counting_allocator counter = {.failing_call = 1};
        const lmb_allocator full = allocator_from(&counter);
        lmb_arena arena = {.allocator = &full, .error = &file.error, .subject = "arm.dae"};
        dae_corners corners;
        assert_fails(lmb_dae_read_corners(dae, triangles, -1, &arena, &corners), &file.error,
                     over ? LMB_ERROR_LIMIT : LMB_ERROR_MEMORY,
                     over ? "more than the limit of 44739242 corners" : "out of memory");
        lmb_arena_release(&arena);
    }
    finish(&file);
}

static void
a_points_weights_count_for_each_of_its_vertices_as_work_and_against_a_limit(void **state) {
    (void)state;
    reading file = {0};
    dae_document *dae = open_document(&file, "<COLLADA/>");
    const dae_corners corners = {.element = dae->root, .stride = 1, .indices = (const int[]){0}};
    const dae_surface surface = {&(lmb_source_mesh){.vertex_count = 3}, &corners,
                                 (const int[]){0, 0, 0}, 0};
    const dae_skin skin = {
        .bind_count = 1000, .point_count = 1, .starts = (uint32_t[]){0, LMB_MAX_INDICES / 3 + 1}};
    dae->work_left = LMB_MAX_INDICES;
    assert_fails(lmb_dae_apply_skin(dae, &skin, &surface, dae->scratch), &file.error,
                 LMB_ERROR_LIMIT, "more work than the limit");
    dae->work_left = INT64_MAX;
    assert_fails(lmb_dae_apply_skin(dae, &skin, &surface, dae->scratch), &file.error,
                 LMB_ERROR_LIMIT, "more than the limit of 134217728 weights");
    finish(&file);
}

static void a_skin_counts_its_joints_and_a_morph_its_vertices_for_each_mesh(void **state) {
    (void)state;
    reading file = {0};
    dae_document *dae = open_document(&file, "<COLLADA/>");
    const dae_corners corners = {.element = dae->root, .stride = 1, .indices = (const int[]){0}};
    lmb_source_mesh mesh = {.vertex_count = 1};
    const dae_surface surface = {&mesh, &corners, (const int[]){0}, 0};
    const dae_skin skin = {.bind_count = 1000, .point_count = 1, .starts = (uint32_t[]){0, 1}};
    dae->work_left = 999;
    assert_fails(lmb_dae_apply_skin(dae, &skin, &surface, dae->scratch), &file.error,
                 LMB_ERROR_LIMIT, "more work than the limit");
    const dae_morph morph = {.element = dae->root, .target_count = 1, .targets = &dae->root};
    mesh.vertex_count = 1000;
    dae->work_left = 999;
    assert_fails(lmb_dae_apply_morph(dae, &morph, &surface), &file.error, LMB_ERROR_LIMIT,
                 "more work than the limit");
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_larger_file_may_do_more_work_and_all_of_it),
        cmocka_unit_test(a_search_counts_each_element_that_it_looks_at),
        cmocka_unit_test(the_work_can_run_out_at_every_check),
        cmocka_unit_test(what_is_done_for_each_pair_of_two_things_counts_for_each_pair),
        cmocka_unit_test(an_image_is_paid_for_when_it_is_first_looked_for),
        cmocka_unit_test(a_name_counts_by_its_length),
        cmocka_unit_test(a_node_costs_the_same_wherever_it_stands_in_the_file),
        cmocka_unit_test(a_list_may_have_a_third_as_many_corners_as_a_mesh_has_indices),
        cmocka_unit_test(
            a_points_weights_count_for_each_of_its_vertices_as_work_and_against_a_limit),
        cmocka_unit_test(a_skin_counts_its_joints_and_a_morph_its_vertices_for_each_mesh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
