/* Crowds against single figures, and what culling and levels of detail save. */
#include "render/pictures.h"

#include "limber/import.h"

#include <epoxy/gl.h>

typedef struct troupe {
    subject mannequin;
    lmb_bake *bake;
    lmb_crowd_member members[2];
    lmb_crowd crowd;
    lmb_scene scene;
} troupe;

/* Two members at the origin, of whom the crowd has the first. */
static void gather(troupe *self) {
    lmb_source source = mannequin_placed(LMB_TRANSFORM_IDENTITY);
    subject_cook(&self->mannequin, &source);
    const bool wanted[64] = {true, true, true, true}; /* idle, walk, run and wave */
    const lmb_bake_desc desc = {
        .wanted_clips = wanted, .skip_measuring = true, .exact_fades = true};
    self->bake = lmb_bake_create(self->mannequin.model, &desc, NULL);
    assert_non_null(self->bake);
    for (int i = 0; i < 2; i++) {
        self->members[i] =
            (lmb_crowd_member){.world_from_model = LMB_MATRIX_IDENTITY, .tint = {1, 1, 1}};
        lmb_instance_play(&self->members[i].animation, &self->bake->clips[1 + i],
                          &(lmb_instance_desc){.start_seconds = 0.31F});
    }
    self->crowd = (lmb_crowd){self->mannequin.model, self->bake, self->members, .member_count = 1};
    self->scene = overcast_scene(NULL);
    self->scene.camera = (lmb_camera){{3, 1, 3}, {0, 0.9F, 0}, 0.5F};
    self->scene.crowds = &self->crowd;
    self->scene.crowd_count = 1;
}

static void disband(void **state, troupe *self) {
    dismiss(state, &self->mannequin);
    lmb_bake_destroy(self->bake);
}

/* In all passes. */
static GLuint count_triangles(void **state, const lmb_scene *scene) {
    GLuint query = 0;
    GLuint count = 0;
    glGenQueries(1, &query);
    glBeginQuery(GL_PRIMITIVES_GENERATED, query);
    draw(state, scene);
    glEndQuery(GL_PRIMITIVES_GENERATED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    glDeleteQueries(1, &query);
    return count;
}

static void each_member_looks_like_a_figure_in_its_pose(void **state) {
    troupe self;
    gather(&self);
    lmb_instance *fading = &self.members[1].animation;
    lmb_instance_play(fading, &self.bake->clips[3], &(lmb_instance_desc){.fade_seconds = 1});
    self.members[1].tint = vec3(1, 0.2F, 0.2F);
    self.members[1].world_from_model.m[0][3] = 0.4F;

    /* The second has only begun to fade, so it is still in its first clip. */
    for (int i = 0; i < 2; i++) {
        self.crowd.members = &self.members[i];
        const picture baked = draw(state, &self.scene);

        lmb_pose_sample(self.mannequin.pose, lmb_model_clip(self.mannequin.model, 1 + i), 0.31F,
                        LMB_WRAP_LOOP);
        subject_update(&self.mannequin);
        self.mannequin.figure.tint = self.members[i].tint;
        self.mannequin.figure.world_from_model = self.members[i].world_from_model;
        lmb_scene single = overcast_scene(&self.mannequin.figure);
        single.camera = self.scene.camera;
        const picture posed = draw(state, &single);

        const int area = count_lit(&posed);
        assert_true(area > 1000);
        assert_near(count_lit(&baked), area, 0.06 * area);
        assert_in_range(count_different(&baked, &posed), 0, area / 2);
    }
    disband(state, &self);
}

static void pose_in_fade(subject *mannequin, const lmb_instance *animation) {
    const lmb_model *model = mannequin->model;
    lmb_pose *before = lmb_pose_create(model, NULL, NULL);
    lmb_pose_sample(mannequin->pose, lmb_model_clip(model, animation->clip),
                    animation->now.frame / animation->now.frame_rate, LMB_WRAP_CLAMP);
    lmb_pose_sample(before, lmb_model_clip(model, animation->clip_before),
                    animation->before.frame / animation->before.frame_rate, LMB_WRAP_CLAMP);
    lmb_pose_blend(mannequin->pose, before, animation->fade);
    lmb_pose_destroy(before);
    subject_update(mannequin);
}

/* The first is below the picture, but not culled, so the second's palette does not come first. */
static void a_members_fade_is_that_of_a_figure(void **state) {
    troupe self;
    gather(&self);
    for (int i = 0; i < 2; i++) {
        const lmb_instance_desc desc = {.start_seconds = 0.3F * (float)(i + 1), .fade_seconds = 1};
        lmb_instance_play(&self.members[i].animation, &self.bake->clips[3 * i], &desc);
        lmb_instance_update_many(&self.members[i].animation, 1, 0.5F);
    }
    self.members[0].world_from_model.m[1][3] = -2.2F;
    self.crowd.member_count = 2;
    self.crowd.has_full_detail = true;
    pose_in_fade(&self.mannequin, &self.members[1].animation);
    lmb_scene single = overcast_scene(&self.mannequin.figure);
    single.camera = self.scene.camera = (lmb_camera){{1, 1.5F, 2}, {0, 1.4F, 0}, 0.6F};
    for (lmb_skinning method = LMB_SKINNING_LINEAR; method <= LMB_SKINNING_DUAL_QUATERNION;
         method++) {
        self.crowd.skinning = self.mannequin.figure.skinning = method;
        const picture posed = draw(state, &single);
        const picture exact = draw(state, &self.scene);
        assert_in_range(count_different(&exact, &posed), 0, count_lit(&posed) / 100);
        self.bake->exact_fades = false;
        const picture baked = draw(state, &self.scene);
        self.bake->exact_fades = true;
        assert_true(count_different(&baked, &posed) > count_lit(&posed) / 20);
    }
    disband(state, &self);
}

static void members_out_of_sight_cost_nothing(void **state) {
    troupe self;
    gather(&self);
    const GLuint one = count_triangles(state, &self.scene);
    self.crowd.member_count = 2;
    assert_true(count_triangles(state, &self.scene) > one + 100);
    self.members[1].world_from_model.m[0][3] = 9;
    assert_int_equal(count_triangles(state, &self.scene), one);
    disband(state, &self);
}

static void distant_members_have_fewer_triangles_and_still_show(void **state) {
    troupe self;
    gather(&self);
    const GLuint near = count_triangles(state, &self.scene);
    const picture large = draw(state, &self.scene);
    self.scene.camera.eye = vec3(18, 1.5F, 18);
    const picture small = draw(state, &self.scene);
    assert_in_range(count_triangles(state, &self.scene), 20, near / 3);
    assert_in_range(count_lit(&small), count_lit(&large) / 72, count_lit(&large) / 18);
    disband(state, &self);
}

/* A tube with a right angle in it, whose elbow is at (1, 1). */
static void a_simplified_limb_keeps_its_elbow(void **state) {
    subject arm = {.model = lmb_import(ARM_PATH, NULL, NULL)};
    lmb_bake *bake = lmb_bake_create(arm.model, NULL, NULL);
    assert_non_null(bake);
    lmb_crowd_member member = {.world_from_model = LMB_MATRIX_IDENTITY, .tint = {1, 1, 1}};
    lmb_instance_play(&member.animation, lmb_bake_find_clip(bake, "bend"),
                      &(lmb_instance_desc){.start_seconds = 1, .wrap = LMB_WRAP_CLAMP});
    lmb_crowd crowd = {arm.model, bake, &member, .member_count = 1, .has_full_detail = true};
    lmb_scene scene = overcast_scene(NULL);
    scene.crowds = &crowd;
    scene.crowd_count = 1;
    const picture whole = draw(state, &scene);
    const GLuint all = count_triangles(state, &scene);

    crowd.has_full_detail = false;
    const picture simple = draw(state, &scene);
    assert_in_range(count_triangles(state, &scene), 20, all / 2);
    assert_vec3_near(color_at(&simple, vec3(0.6F, 1.4F, 0)), vec3(0, 0, 0), 0.01F);
    assert_true(lmb_vec3_length(color_at(&simple, vec3(1, 1, 0))) > 0.1F);
    assert_near(count_lit(&simple), count_lit(&whole), 0.15 * count_lit(&whole));
    dismiss(state, &arm);
    lmb_bake_destroy(bake);
}

int test_crowds(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_member_looks_like_a_figure_in_its_pose),
        cmocka_unit_test(a_members_fade_is_that_of_a_figure),
        cmocka_unit_test(members_out_of_sight_cost_nothing),
        cmocka_unit_test(a_simplified_limb_keeps_its_elbow),
        cmocka_unit_test(distant_members_have_fewer_triangles_and_still_show),
    };
    return cmocka_run_group_tests(tests, open_renderer, close_renderer);
}
