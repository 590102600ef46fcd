/* The recipes and the joint map of release 0.2 do the same to the puppet. */
#include "puppet.h"

#include "limber/edit.h"

static lmb_model *cook(lmb_source *source) {
    lmb_model *model = lmb_source_cook(source, NULL, NULL);
    lmb_source_destroy(source);
    assert_non_null(model);
    return model;
}

static lmb_model *follow(const char *recipe) {
    lmb_error error = {0};
    lmb_source *source = lmb_source_open(STORED("puppet.gltf"), NULL, NULL);
    lmb_edit_recipe(source, recipe, &error);
    assert_string_equal(error.message, "");
    return cook(source);
}

static int follow_long_recipe(void **state) {
    *state = follow(STORED("puppet.recipe"));
    return 0;
}

static void a_recipe_leaves_the_same_clips(void **state) {
    static const struct {
        const char *name;
        float seconds;
        lmb_looping looping;
    } clips[] = {{"nod", 1, LMB_LOOPING_CYCLE},         {"slow", 1, LMB_LOOPING_ONCE},
                 {"fast", 1, LMB_LOOPING_UNMARKED},     {"quick half", 0.25F, LMB_LOOPING_UNMARKED},
                 {"start", 0.5F, LMB_LOOPING_UNMARKED}, {"other", 1, LMB_LOOPING_ONCE},
                 {"late", 0.5F, LMB_LOOPING_CYCLE}};
    assert_int_equal(lmb_model_describe(*state).clip_count, LMB_COUNT_OF(clips));
    for (int i = 0; i < LMB_COUNT_OF(clips); i++) {
        const lmb_clip *clip = lmb_model_clip(*state, i);
        assert_string_equal(lmb_clip_describe(clip).name, clips[i].name);
        assert_near(lmb_clip_describe(clip).seconds, clips[i].seconds, 1e-6);
        assert_near(lmb_clip_describe(clip).frame_rate, 20, 1e-3);
        assert_int_equal(lmb_clip_looping(clip), clips[i].looping);
    }
    int count = 0;
    const lmb_event *events = lmb_clip_events(lmb_model_find_clip(*state, "quick half"), &count);
    assert_int_equal(count, 2);
    assert_string_equal(lmb_model_event_name(*state, events[1].id), "top");
    assert_near(events[1].seconds, 0.25, 0);
}

/* The recipe doubles the puppet's size. */
static void a_recipe_gives_the_same_poses(void **state) {
    const struct {
        const char *clip, *joint;
        float seconds;
        lmb_vec3 position;
    } moments[] = {{"quick half", "LeftHand", 0.1F, raised_hand(1, 63)},
                   {"start", "LeftHand", 0.5F, raised_hand(1, 45)},
                   {"other", "RightHand", 0.5F, raised_hand(-1, 45)},
                   {"late", "Hips", 0, {0, 1, 0}},
                   {"late", "Hips", 0.5F, {0, 1, 1.5F}},
                   {"slow", "Hips", 1, {0, 1, 0}},
                   {"fast", "root", 1, {0, 0, 3}},
                   {"nod", "HeadTop_End", 1, bowed_head(0)}};
    for (int i = 0; i < LMB_COUNT_OF(moments); i++) {
        const lmb_clip *clip = lmb_model_find_clip(*state, moments[i].clip);
        assert_vec3_near(position_at(*state, clip, moments[i].seconds, moments[i].joint),
                         lmb_vec3_scale(moments[i].position, 2), NEAR);
    }
}

static void a_recipe_drops_the_same_things(void **state) {
    const lmb_model_info info = lmb_model_describe(*state);
    assert_int_equal(info.mesh_count, 1);
    assert_int_equal(lmb_model_find_joint(*state, "TasselTip"), -1);
    for (int vertex = 0; vertex < info.vertex_count; vertex++) {
        assert_int_equal(lmb_model_influences(*state, vertex, NULL, 0), 1);
    }
}

/* The hand at (x, y, z) goes to (x, z, -y) as Z becomes the up, and then to (y, z, x). */
static void a_recipe_turns_a_pack_the_same_way(void **state) {
    (void)state;
    lmb_model *pack = follow(STORED("pack.recipe"));
    assert_int_equal(lmb_model_describe(pack).mesh_count, 0);
    assert_vec3_near(position_at(pack, lmb_model_find_clip(pack, "stand"), 0, "LeftHand"),
                     vec3(1.5F, 0, 0.8F), NEAR);
    lmb_model_destroy(pack);
}

/* The clips' neutral pose has the head bowed, so a head that is upright in them leans back. */
static void a_joint_map_retargets_the_same_way(void **state) {
    (void)state;
    const char *clips = STORED("puppet.gltf");
    lmb_source *source = lmb_source_open(clips,
                                         &(lmb_import_desc){.clip_paths = &clips,
                                                            .clip_path_count = 1,
                                                            .joint_map_path = STORED("joints.map")},
                                         NULL);
    int count = 0;
    const lmb_mapping *mappings = lmb_source_mappings(source, &count, NULL);
    assert_int_equal(count, 2);
    assert_true(mappings[0].body == LMB_BODY_HUMANOID && mappings[1].use == LMB_MAPPING_RETARGETED);

    lmb_model *model = cook(source);
    const lmb_clip *stand = lmb_model_find_clip(model, "stand");
    assert_vec3_near(position_at(model, stand, 0, "LeftHand"), raised_hand(1, -30), 0.01F);
    assert_vec3_near(position_at(model, stand, 0, "HeadTop_End"), bowed_head(-30), 0.01F);
    lmb_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_recipe_leaves_the_same_clips),
        cmocka_unit_test(a_recipe_gives_the_same_poses),
        cmocka_unit_test(a_recipe_drops_the_same_things),
        cmocka_unit_test(a_recipe_turns_a_pack_the_same_way),
        cmocka_unit_test(a_joint_map_retargets_the_same_way),
    };
    return cmocka_run_group_tests(tests, follow_long_recipe, destroy_model);
}
