/* What users stored with release 0.1 still means the same.
 *
 * Its folder has a baked texture, a movie and a joint map, never to be changed. The texture is of
 * ../runtime/stored/version-1.limber, which test_stored holds to exact mathematics. */
#include "support/mappings.h"
#include "support/support.h"
#include "table.h"

#include "limber/source.h"
#include "movie/movie.h"

#define STORED(name) TESTS_FOLDER "/released/0.1/" name

static void check_frame(const lmb_model *model, const lmb_bake *bake, const lmb_baked_clip *clip,
                        int frame) {
    lmb_matrix joints[64];
    lmb_matrix expected[64];
    lmb_matrix baked[64];
    const float seconds = (float)frame / clip->frame_rate;
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    assert_true(lmb_pose_sample(pose, lmb_model_clip(model, clip->index), seconds, LMB_WRAP_CLAMP));
    assert_true(lmb_pose_joint_matrices(pose, joints) &&
                lmb_skin_matrices(model, joints, expected));
    lmb_pose_destroy(pose);

    lmb_instance instance = {0};
    lmb_instance_play(&instance, clip,
                      &(lmb_instance_desc){.start_seconds = seconds, .wrap = LMB_WRAP_CLAMP});
    assert_true(lmb_instance_matrices(&instance, bake, baked));
    for (int i = 0; i < 4 * bake->bind_count; i++) {
        assert_vec3_near(lmb_matrix_column(&baked[i / 4], i % 4),
                         lmb_matrix_column(&expected[i / 4], i % 4), 1e-4F);
    }
}

static void a_baked_texture_gives_its_clips(void **state) {
    (void)state;
    lmb_model *model = lmb_model_load(TESTS_FOLDER "/runtime/stored/version-1.limber", NULL, NULL);
    const lmb_bytes text = read_whole_file(STORED("crowd.json"));
    lmb_arena arena = {0};
    lmb_json table;
    assert_true(lmb_json_parse(&arena, (lmb_text){(const char *)text.data, text.size}, &table));
    const lmb_bake bake = bake_from(table, read_whole_file(STORED("crowd.ktx2")));
    assert_int_equal(bake.bind_count, lmb_model_describe(model).bind_count);
    for (int index = 0; index < 3; index++) {
        const lmb_baked_clip clip = baked_clip_from(table, index);
        for (int frame = 0; frame < clip.frame_count; frame++) {
            check_frame(model, &bake, &clip, frame);
        }
    }
    lmb_arena_release(&arena);
    lmb_model_destroy(model);
}

static int load_movie(void **state) {
    lmb_movie_error error;
    *state = lmb_movie_load(STORED("film.xml"), NULL, &error);
    if (!*state) {
        fail_msg("%s", error.error.message);
    }
    return 0;
}

static int destroy_movie(void **state) {
    lmb_movie_destroy(*state);
    return 0;
}

static void a_movie_takes_its_roles_the_same_way(void **state) {
    static const struct {
        double seconds;
        lmb_vec3 position;
        float degrees;
    } spots[] = {{0, {1, 0, 0}, 90},      {1.5, {3, 0, 0}, 90}, {4.5, {3, 0, -3}, 180},
                 {7, {2.5F, 0, -6}, 270}, {9.5, {2, 0, -5}, 0}, {13, {2, 0, -1}, 90}};
    const lmb_movie_info *info = lmb_movie_describe(*state);
    assert_true(info->width == 640 && info->height == 360 && info->warning_count == 0);
    assert_near(info->frame_rate, 25, 0);
    assert_near(info->seconds, 13, 1e-5);
    for (int i = 0; i < LMB_COUNT_OF(spots); i++) {
        const lmb_spot spot = lmb_movie_spot(*state, 0, spots[i].seconds);
        assert_vec3_near(spot.position, spots[i].position, 1e-3F);
        assert_near(lmb_wrap_radians(spot.heading_radians - spots[i].degrees * LMB_PI / 180), 0,
                    1e-3);
    }
    assert_vec3_near(lmb_movie_spot(*state, 1, 2).position, vec3(10, 0, 2), 1e-3F);
}

static void a_movie_has_the_same_stage_and_cameras(void **state) {
    const lmb_scene scene = lmb_movie_scene(*state, 1);
    assert_int_equal(scene.figure_count, 3);
    assert_true(scene.crowd_count == 1 && scene.crowds[0].member_count == 6);
    assert_true(scene.tree_count == 12 && scene.mirror_count == 1 && scene.emitter_count == 3);
    assert_vec3_near(scene.stage.lighting.to_sun, vec3(sqrtf(0.75F), 0.5F, 0), 1e-5F);
    assert_vec3_near(scene.camera.eye, vec3(0, 2, 9), 1e-5F);
    assert_near(scene.camera.fov_radians, 40 * LMB_PI / 180, 1e-6);
    assert_vec3_near(lmb_movie_scene(*state, 3).camera.eye, vec3(5, 1, 0), 1e-4F);
    assert_vec3_near(lmb_movie_scene(*state, 9).camera.eye, vec3(2, 2, 4), 1e-4F);
}

static void check_mappings(lmb_source *source) {
    int count = 0;
    const lmb_mapping *model = lmb_source_mappings(source, &count, NULL);
    assert_int_equal(count, 2);
    const lmb_mapping *clips = model + 1;
    assert_string_equal(joint_with_role(model, "head"), "Neck");
    assert_string_equal(joint_with_role(model, "chest"), "Spine1");
    assert_null(joint_with_role(model, "left_toes"));
    assert_null(joint_with_role(clips, "left_thumb_1"));
    assert_string_equal(joint_with_role(clips, "right_hand"), "RightHandIndex1");
}

static void a_joint_map_names_the_same_joints(void **state) {
    (void)state;
    const char *steps = scratch_path("steps.glb");
    assert_true(lmb_convert("mannequin", steps, NULL, NULL));
    const lmb_import_desc desc = {
        .clip_paths = &steps, .clip_path_count = 1, .joint_map_path = STORED("joints.map")};
    lmb_error error = {0};
    lmb_source *source = lmb_source_open("mannequin", &desc, &error);
    assert_string_equal(error.message, "");
    check_mappings(source);
    lmb_source_destroy(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_baked_texture_gives_its_clips),
        cmocka_unit_test(a_movie_takes_its_roles_the_same_way),
        cmocka_unit_test(a_movie_has_the_same_stage_and_cameras),
        cmocka_unit_test(a_joint_map_names_the_same_joints),
    };
    return cmocka_run_group_tests(tests, load_movie, destroy_movie);
}
