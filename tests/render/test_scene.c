/* Cameras, skeletons and crowds, with no OpenGL. */
#include "render/subjects.h"

#include "limber/import.h"
#include "scene/bone_tree.h"
#include "scene/crowd_bake.h"
#include "scene/crowd_preview.h"
#include "scene/portrait.h"

#include <string.h>

#define ASPECT (16.0F / 9)

static void framing_touches_two_opposite_sides(void **state) {
    (void)state;
    test_random random = {5};
    for (int round = 0; round < 50; round++) {
        const lmb_camera camera = {
            random_vec3(&random, -1, 1), {0, 0, 0}, random_float(&random, 0.3F, 1.4F)};
        lmb_view view = lmb_view_of(&camera, random_float(&random, 0.3F, 3));
        lmb_framing framing = lmb_framing_begin(&view, 0.8F);
        lmb_vec3 points[20];
        for (int i = 0; i < LMB_COUNT_OF(points); i++) {
            points[i] = random_vec3(&random, 2, 5);
            lmb_framing_add(&framing, points[i]);
        }
        view.eye = lmb_framing_eye(&framing);
        lmb_box seen = LMB_BOX_EMPTY;
        for (int i = 0; i < LMB_COUNT_OF(points); i++) {
            seen = lmb_box_with_point(seen, lmb_view_project(&view, points[i]));
            assert_true(lmb_view_sees(&view, points[i], 0));
        }
        assert_near(lmb_max(seen.max.x - seen.min.x, seen.max.y - seen.min.y), 1.6, 1e-3);
        assert_false(
            lmb_view_sees(&view, lmb_vec3_add(view.eye, lmb_vec3_scale(view.right, 4)), 1));
    }
}

typedef struct stroll {
    const lmb_clip *walk;
    float speed; /* along +Z */
    float lift;
} stroll;

static void pose_strolling(void *context, float seconds, lmb_pose *pose) {
    const stroll *self = context;
    lmb_pose_sample(pose, self->walk, seconds, LMB_WRAP_LOOP);
    lmb_transform stand = lmb_pose_joint(pose, 0);
    stand.translation.z += self->speed * seconds;
    stand.translation.y += self->lift;
    lmb_pose_set_joint(pose, 0, &stand);
}

/* Checks that the figure is in the picture and large throughout, and returns the first and last
 * cameras. */
static void film_mannequin(lmb_transform place, float speed, bool has_names, lmb_camera ends[2]) {
    lmb_source source = mannequin_placed(place);
    for (int joint = 0; !has_names && joint < source.joint_count; joint++) {
        source.joints[joint].name = "bone";
    }
    subject mannequin;
    subject_cook(&mannequin, &source);
    stroll motion = {lmb_model_find_clip(mannequin.model, "walk"), speed, 0};
    const lmb_portrait_desc desc = {mannequin.model, 3, pose_strolling, &motion, .aspect = ASPECT};
    lmb_portrait *portrait = lmb_portrait_create(&desc, NULL);
    assert_non_null(portrait);
    for (int step = 0; step <= 13; step++) {
        const lmb_scene scene = lmb_portrait_scene(portrait, 3 * (float)step / 13);
        const lmb_view view = lmb_view_of(&scene.camera, ASPECT);
        lmb_vec3 *vertices = figure_vertices(scene.figures);
        lmb_box seen = LMB_BOX_EMPTY;
        for (int v = 0; v < lmb_model_describe(mannequin.model).vertex_count; v++) {
            seen = lmb_box_with_point(seen, lmb_view_project(&view, vertices[v]));
        }
        lmb_release(vertices);
        assert_true(seen.min.x > -1 && seen.min.y > -1 && seen.max.x < 1 && seen.max.y < 1 &&
                    seen.min.z > 0);
        assert_true(seen.max.y - seen.min.y > 1.2F);
        assert_near(scene.stage.backdrop.pool.y, place.translation.y, 0.03F * place.scale.y);
        ends[step > 0] = scene.camera;
    }
    lmb_portrait_destroy(portrait);
    subject_release(&mannequin);
}

static void a_motion_is_framed_at_any_scale_and_place(void **state) {
    (void)state;
    const lmb_transform places[] = {
        LMB_TRANSFORM_IDENTITY,
        {{0, 0, 0}, LMB_QUAT_IDENTITY, {40, 40, 40}},
        {{0, 0, 0}, LMB_QUAT_IDENTITY, {0.001F, 0.001F, 0.001F}},
        {{9000, -700, 4000}, LMB_QUAT_IDENTITY, {1, 1, 1}},
    };
    for (int i = 0; i < LMB_COUNT_OF(places); i++) {
        lmb_camera ends[2];
        film_mannequin(places[i], 0, true, ends);
        assert_memory_equal(&ends[0], &ends[1], sizeof ends[0]);
    }
}

static void the_camera_follows_a_traveller(void **state) {
    (void)state;
    lmb_camera ends[2];
    film_mannequin(LMB_TRANSFORM_IDENTITY, 10, true, ends);
    assert_vec3_near(lmb_vec3_sub(ends[1].eye, ends[0].eye), vec3(0, 0, 30), 0.1);
}

static void the_camera_is_in_front_by_names_or_by_feet(void **state) {
    (void)state;
    for (int quarter = 0; quarter < 10; quarter++) {
        lmb_transform place = LMB_TRANSFORM_IDENTITY;
        place.rotation = lmb_quat_from_axis_angle(vec3(0, 1, 0), (float)quarter * LMB_PI / 2);
        lmb_camera ends[2];
        place.scale.x = quarter < 8 ? 1 : -1; /* swaps what the names mean */
        film_mannequin(place, 0, quarter / 4 != 1, ends);
        const float facing = lmb_vec3_dot(lmb_quat_rotate(place.rotation, vec3(0, 0, 1)),
                                          lmb_vec3_normalize(ends[0].eye, vec3(0, 0, 0)));
        assert_true(facing > 0.6F && facing < 0.95F);
    }
}

/* The first scene of a mannequin that rests at `place`. Its figure has gone. */
static lmb_scene stage_mannequin(lmb_transform place, float lift, lmb_viewpoint viewpoint) {
    lmb_source source = mannequin_placed(place);
    subject mannequin;
    subject_cook(&mannequin, &source);
    stroll motion = {lmb_model_find_clip(mannequin.model, "walk"), 0, lift};
    const lmb_portrait_desc desc = {
        mannequin.model, 1, pose_strolling, &motion, .aspect = ASPECT, .viewpoint = viewpoint};
    lmb_portrait *portrait = lmb_portrait_create(&desc, NULL);
    assert_non_null(portrait);
    const lmb_scene scene = lmb_portrait_scene(portrait, 0);
    lmb_portrait_destroy(portrait);
    subject_release(&mannequin);
    return scene;
}

static void the_floor_stays_when_a_clip_sinks_or_floats(void **state) {
    (void)state;
    const float cases[][3] = {
        /* the feet at rest, the clip's lift, and the floor */
        {0, -0.6F, 0},  {0, -4, 0},       {0, 1.5F, 0},     {-3, -0.6F, -3},
        {-3, 0.6F, -3}, {-0.9F, 0.9F, 0}, {-0.9F, 0.7F, 0},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_transform place = LMB_TRANSFORM_IDENTITY;
        place.translation.y = cases[i][0];
        const lmb_scene scene = stage_mannequin(place, cases[i][1], (lmb_viewpoint){0});
        const lmb_view view = lmb_view_of(&scene.camera, ASPECT);
        assert_near(scene.stage.backdrop.pool.y, cases[i][2], 0.01);
        assert_true(scene.stage.backdrop.sinking_depth > 0);
        assert_true(lmb_view_project(&view, scene.stage.backdrop.pool).y > -1);
    }
}

static void an_angle_is_measured_from_the_figures_front(void **state) {
    (void)state;
    lmb_transform place = LMB_TRANSFORM_IDENTITY; /* facing +X, so its left is -Z */
    place.rotation = lmb_quat_from_axis_angle(vec3(0, 1, 0), LMB_PI / 2);
    const lmb_scene scene =
        stage_mannequin(place, 0, (lmb_viewpoint){true, LMB_PI / 2, LMB_PI / 6});
    assert_vec3_near(lmb_view_of(&scene.camera, 1).forward, vec3(0, -0.5F, sqrtf(0.75F)), 0.02);
}

static void bones_join_through_helpers(void **state) {
    (void)state;
    const lmb_joint_kind kinds[] = {LMB_JOINT_NODE, LMB_JOINT_BONE, LMB_JOINT_HELPER,
                                    LMB_JOINT_HELPER, LMB_JOINT_BONE};
    lmb_source source = lmb_source_make("chain", NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(kinds); i++) {
        lmb_source_joint *joint = lmb_source_add_joint(&source, "joint");
        assert_non_null(joint);
        joint->parent = i - 1;
        joint->kind = kinds[i];
    }
    subject chain;
    subject_cook(&chain, &source);
    lmb_arena arena = {0};
    lmb_bone_tree skeleton;
    assert_true(lmb_bone_tree_find(&skeleton, chain.model, &arena));
    assert_int_equal(skeleton.bone_count, 2);
    assert_memory_equal(skeleton.bones, ((lmb_bone[]){{1, -1}, {4, 0}}), 2 * sizeof(lmb_bone));

    /* All its joints are at one point, which leaves nothing to frame. */
    const lmb_portrait_desc desc = {chain.model, 0, pose_strolling, &(stroll){0}, .aspect = 1};
    lmb_portrait *portrait = lmb_portrait_create(&desc, NULL);
    const lmb_scene scene = lmb_portrait_scene(portrait, 0);
    const lmb_view view = lmb_view_of(&scene.camera, 1);
    assert_near(lmb_view_project(&view, vec3(0, 0, 0)).x, 0, 1e-4);
    assert_int_equal(scene.figures[0].show, LMB_SHOW_BONES);
    lmb_portrait_destroy(portrait);
    lmb_arena_release(&arena);
    subject_release(&chain);
}

/* Where a member's skinning puts a point of the belly, and one of the left hand. */
static void locate(const lmb_crowd *crowd, int index, int hand, lmb_vec3 points[2]) {
    lmb_matrix matrices[128];
    const lmb_crowd_member *member = &crowd->members[index];
    assert_true(lmb_instance_matrices(&member->animation, crowd->bake, matrices));
    points[0] =
        lmb_matrix_point(&member->world_from_model, lmb_matrix_point(&matrices[0], vec3(0, 1, 0)));
    points[1] = lmb_matrix_point(&member->world_from_model,
                                 lmb_matrix_point(&matrices[hand], vec3(0.7F, 1.45F, 0)));
}

static void check_preview(lmb_crowd_preview *preview, int count, int hand) {
    const int steps = 600;
    int fading = 0;
    unsigned clips = 0;
    lmb_vec3 before[8][2];
    for (int step = 0; step <= steps; step++) {
        const lmb_scene scene = lmb_crowd_preview_scene(
            preview, lmb_crowd_preview_seconds(preview) * (float)(step % steps) / (float)steps);
        const lmb_view view = lmb_view_of(&scene.camera, ASPECT);
        assert_int_equal(scene.crowds[0].member_count, count);
        for (int i = 0; i < (step == 0 ? count : lmb_min_int(count, 8)); i++) {
            lmb_vec3 now[2];
            locate(scene.crowds, i, hand, now);
            assert_true(lmb_view_sees(&view, now[0], 0));
            assert_true(step == 0 || lmb_vec3_distance(now[1], before[i][1]) < 0.1F);
            if (i < 8) {
                memcpy(before[i], now, sizeof now);
            }
            fading += scene.crowds[0].members[i].animation.fade > 0;
            clips |= 1U << scene.crowds[0].members[i].animation.clip;
        }
    }
    assert_true(fading > 0 && (clips & (clips - 1)) != 0);
}

static void a_preview_is_in_view_and_changes_clip_with_no_jump(void **state) {
    (void)state;
    lmb_source source = mannequin_placed(LMB_TRANSFORM_IDENTITY);
    subject mannequin;
    subject_cook(&mannequin, &source);
    int hand = 0;
    while (lmb_model_bind(mannequin.model, hand).joint !=
           lmb_model_find_joint(mannequin.model, "LeftHand")) {
        assert_true(++hand < 128);
    }
    lmb_bake *bake = lmb_bake_for_crowd(mannequin.model, NULL, 100, (lmb_bake_desc){0}, NULL);
    lmb_crowd_preview_desc desc = {mannequin.model, bake, .aspect = ASPECT};
    for (desc.count = 1; desc.count <= 900; desc.count *= 30) {
        lmb_crowd_preview *preview = lmb_crowd_preview_create(&desc, NULL);
        assert_non_null(preview);
        check_preview(preview, desc.count, hand);
        lmb_crowd_preview_destroy(preview);
    }
    lmb_error error;
    desc.count = LMB_MAX_CROWD + 1;
    assert_null(lmb_crowd_preview_create(&desc, &error));
    assert_int_equal(error.code, LMB_ERROR_LIMIT);
    lmb_bake_destroy(bake);
    subject_release(&mannequin);
}

static void a_crowd_of_one_clip_bakes_no_other(void **state) {
    (void)state;
    lmb_model *model = lmb_import(LMB_MANNEQUIN, NULL, NULL);
    lmb_bake *bake = lmb_bake_for_crowd(model, lmb_model_find_clip(model, "wave"), 100,
                                        (lmb_bake_desc){0}, NULL);
    assert_non_null(bake);
    assert_true(bake->clip_count > 1);
    for (int i = 0; i < bake->clip_count; i++) {
        assert_int_equal(bake->clips[i].frame_count > 0, strcmp(bake->clips[i].name, "wave") == 0);
    }
    assert_near(bake->max_error, 0, 0);
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_crowd_of_one_clip_bakes_no_other),
        cmocka_unit_test(framing_touches_two_opposite_sides),
        cmocka_unit_test(a_motion_is_framed_at_any_scale_and_place),
        cmocka_unit_test(the_camera_follows_a_traveller),
        cmocka_unit_test(the_camera_is_in_front_by_names_or_by_feet),
        cmocka_unit_test(the_floor_stays_when_a_clip_sinks_or_floats),
        cmocka_unit_test(an_angle_is_measured_from_the_figures_front),
        cmocka_unit_test(bones_join_through_helpers),
        cmocka_unit_test(a_preview_is_in_view_and_changes_clip_with_no_jump),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
