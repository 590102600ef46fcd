/* The character window's state, with no widgets. */
#include "formats/formats.h"
#include "limber/source.h"
#include "scene/graph_controls.h"
#include "source/repair.h"
#include "support/support.h"
#include "viewer/state.h"

enum {
    STRIDE, /* the clips: 10 m along X in 2 s */
    SWELL   /* a morph from 0 to 1 in 1 s, while the figure stays */
};

static void add_line(lmb_source *source, lmb_source_clip *clip, lmb_channel channel,
                     const float *values) {
    const float *times =
        lmb_arena_copy(&source->arena, (float[]){0, clip->seconds}, 2, sizeof(float));
    const lmb_curve curve = {.channel = channel,
                             .interpolation = LMB_INTERPOLATION_LINEAR,
                             .key_count = 2,
                             .times = times,
                             .values = values};
    assert_true(lmb_source_add_track(source, clip, 0, curve));
}

static void add_clips(lmb_source *source, const float *way) {
    static const float swelling[] = {0, 1};
    lmb_source_clip *clip = lmb_source_add_clip(source, "stride");
    assert_non_null(clip);
    clip->seconds = 2;
    add_line(source, clip, LMB_CHANNEL_TRANSLATION, way);
    clip = lmb_source_add_clip(source, "swell");
    assert_non_null(clip);
    clip->seconds = 1;
    add_line(source, clip, LMB_CHANNEL_MORPH_WEIGHT, swelling);
}

/* A strip 2 m tall that faces +Z. Its foot is the base's and its top the tip's, which was bound
 * upright at 1 m but rests twisted. The base rests leaning. */
static const char *write_strip_going(const char *name, const float *way) {
    static const lmb_vec3 positions[] = {{-0.5F, 0, 0}, {0.5F, 0, 0}, {0.5F, 2, 0}, {-0.5F, 2, 0}};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    static const uint32_t starts[] = {0, 1, 2, 3, 4};
    static const lmb_influence influences[] = {{0, 1}, {0, 1}, {1, 1}, {1, 1}};
    static const lmb_bind binds[] = {{0, {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}},
                                     {1, {{{1, 0, 0, 0}, {0, 1, 0, -1}, {0, 0, 1, 0}}}}};
    lmb_source source = lmb_source_make(name, NULL, NULL);
    assert_true(lmb_source_add_joint(&source, "base") && lmb_source_add_joint(&source, "tip") &&
                lmb_source_add_morph(&source, "swell") && lmb_source_add_mesh(&source, "strip"));
    source.joints[0].rest.rotation = lmb_quat_from_axis_angle(vec3(1, 0, 0), 0.3F);
    source.joints[1].parent = 0;
    source.joints[1].rest.translation.y = 1;
    source.joints[1].rest.rotation = lmb_quat_from_axis_angle(vec3(0, 1, 0), 0.5F);
    const lmb_source_shape shape = {.count = 1, .vertices = indices, .positions = positions};
    source.meshes[0] = (lmb_source_mesh){.name = "strip",
                                         .joint = -1,
                                         .vertex_count = 4,
                                         .positions = positions,
                                         .index_count = 6,
                                         .indices = indices,
                                         .part_count = 1,
                                         .parts = &(lmb_part){-1, 0, 6},
                                         .bind_count = 2,
                                         .binds = binds,
                                         .influence_starts = starts,
                                         .influences = influences,
                                         .shape_count = 1,
                                         .shapes = &shape};
    add_clips(&source, way);
    const char *path = scratch_path(name);
    assert_true(lmb_source_repair(&source) && lmb_find_writer(path)(&source, path));
    lmb_source_release(&source);
    return path;
}

static const char *write_strip(const char *name) {
    return write_strip_going(name, (float[]){0, 0, 0, 10, 0, 0});
}

static void open_files(viewer_state *self, const char *first, const char *second) {
    char *paths[] = {g_strdup(first), g_strdup(second), NULL};
    lmb_error error;
    viewer_document *document = viewer_document_load(&(viewer_request){.paths = paths}, &error);
    assert_non_null(document);
    assert_true(viewer_state_open(self, document, &error));
    viewer_document_release(document);
    g_free(paths[0]);
    g_free(paths[1]);
}

static int open_strip(void **state) {
    viewer_state *self = *state = g_new0(viewer_state, 1);
    self->settings = VIEWER_DEFAULTS;
    open_files(self, write_strip("strip.glb"), NULL);
    return 0;
}

static int close_strip(void **state) {
    viewer_state_close(*state);
    g_free(*state);
    return 0;
}

static lmb_vec3 place_of(const viewer_state *self, const char *name) {
    const int joint = lmb_model_find_joint(self->document->model, name);
    return lmb_matrix_column(&self->model_from_joint[joint], 3);
}

static float swelling(viewer_state *self) {
    return viewer_scene(self, 1).figures->morph_weights[0];
}

static void it_plays_at_the_chosen_speed_and_stops_when_paused(void **state) {
    viewer_state *self = *state;
    assert_true(viewer_is_moving(self));
    self->settings.speed = 2;
    viewer_advance(self, 0.25F);
    assert_near(place_of(self, "base").x, 2.5, 1e-3);
    viewer_advance(self, 1); /* round the loop */
    assert_near(viewer_seconds(self), 0.5, 1e-4);
    viewer_toggle_playing(self);
    viewer_advance(self, 1);
    assert_false(viewer_is_moving(self));
    assert_near(viewer_seconds(self), 0.5, 1e-4);
}

static void played_once_it_stops_at_the_end_and_starts_again(void **state) {
    viewer_state *self = *state;
    viewer_set_loops(self, false);
    viewer_advance(self, 5);
    assert_false(viewer_is_moving(self));
    assert_near(viewer_seconds(self), 2, 1e-5);
    viewer_toggle_playing(self);
    viewer_advance(self, 0.5F);
    assert_near(viewer_seconds(self), 0.5, 1e-5);
}

static void a_fade_takes_the_chosen_time(void **state) {
    viewer_state *self = *state;
    self->settings.fade_seconds = 0.8F;
    viewer_fade_to(self, SWELL);
    viewer_advance(self, 0.4F); /* half of each, and the stride has gone 2 m */
    assert_near(place_of(self, "base").x, 1, 1e-2);
    viewer_advance(self, 0.41F);
    assert_near(place_of(self, "base").x, 0, 1e-3);
}

static void steps_and_films_keep_to_the_chosen_rate(void **state) {
    viewer_state *self = *state;
    self->settings.frame_rate = 12;
    viewer_scrub(self, 0.51F);
    viewer_step(self, 1);
    assert_near(viewer_seconds(self), 7.0 / 12, 1e-5);
    viewer_scrub(self, 0);
    viewer_step(self, -1);
    assert_near(viewer_seconds(self), 2, 1e-4);
    viewer_step(self, 1);
    assert_near(viewer_seconds(self), 0, 0);
    assert_int_equal(viewer_film_frame_count(self), 24);
    self->settings.speed = 0.5F;
    viewer_set_loops(self, false);
    assert_int_equal(viewer_film_frame_count(self), 49);
}

static void a_morph_follows_the_clip_unless_it_is_held(void **state) {
    viewer_state *self = *state;
    viewer_fade_to(self, SWELL);
    viewer_scrub(self, 0.25F);
    viewer_advance(self, 0);
    assert_near(swelling(self), 0.25, 1e-3);
    viewer_hold_morph(self, 0, 0.9F);
    viewer_advance(self, 0);
    assert_near(swelling(self), 0.9, 1e-6);
    viewer_hold_morph(self, 0, NAN);
    viewer_advance(self, 0);
    assert_near(swelling(self), 0.25, 1e-3);
}

static void the_camera_follows_a_stride_or_else_frames_all_of_it(void **state) {
    viewer_state *self = *state;
    for (int follows = 1; follows >= 0; follows--) {
        viewer_set_follows(self, follows);
        viewer_scrub(self, 0);
        viewer_advance(self, 0);
        const lmb_camera first = viewer_scene(self, 1).camera;
        viewer_scrub(self, 1.7F);
        viewer_advance(self, 0);
        const lmb_camera later = viewer_scene(self, 1).camera;
        assert_vec3_near(lmb_vec3_sub(later.eye, first.eye), vec3(follows ? 8.5F : 0, 0, 0), 1e-2);
        const lmb_view view = lmb_view_of(&later, 1);
        assert_true(lmb_view_sees(&view, place_of(self, "tip"), 0));
    }
}

static void the_bind_pose_is_not_the_rest_pose(void **state) {
    viewer_state *self = *state;
    self->settings.shows_bind_pose = true;
    viewer_advance(self, 1);
    assert_false(viewer_is_moving(self));
    assert_vec3_near(place_of(self, "tip"), vec3(0, 1, 0), 1e-5);
    const int tip = lmb_model_find_joint(self->document->model, "tip");
    assert_near(lmb_quat_angle(viewer_joint_transform(self, tip).rotation, LMB_QUAT_IDENTITY), 0,
                1e-3);
    viewer_toggle_playing(self);
    viewer_advance(self, 0);
    assert_true(viewer_is_moving(self));
    assert_near(lmb_quat_angle(viewer_joint_transform(self, tip).rotation, LMB_QUAT_IDENTITY), 0.5,
                1e-3);
}

static void the_bind_pose_is_framed_unless_the_user_has_zoomed(void **state) {
    viewer_state *self = *state;
    viewer_set_follows(self, false);
    const studio_orbit of_clip = self->orbit;
    self->settings.shows_bind_pose = true;
    viewer_advance(self, 0);
    const lmb_camera camera = viewer_scene(self, 1).camera;
    const lmb_view view = lmb_view_of(&camera, 1);
    const float top = lmb_view_project(&view, vec3(0, 2, 0)).y;
    const float foot = lmb_view_project(&view, vec3(0, 0, 0)).y;
    assert_true(top < 1 && foot > -1 && top - foot > 1.4F);
    viewer_toggle_playing(self);
    viewer_advance(self, 0);
    assert_vec3_near(self->orbit.target, of_clip.target, 1e-5);

    studio_orbit_zoom(&self->orbit, -2);
    self->settings.shows_bind_pose = true;
    viewer_advance(self, 0);
    assert_vec3_near(self->orbit.target, of_clip.target, 1e-5);
}

static const char *pick_at(viewer_state *self, float x, float y) {
    const lmb_camera camera = {{0, 1, 5}, {0, 1, 0}, 0.8F};
    const studio_lens lens = studio_lens_of(&camera, (lmb_vec2){600, 600});
    lmb_vec2 pixel;
    assert_true(studio_lens_project(&lens, vec3(x, y, 0), &pixel));
    viewer_pick(self, &lens, pixel);
    return self->joint < 0 ? "nothing" : lmb_model_joint(self->document->model, self->joint).name;
}

static void a_click_picks_a_bone_or_else_the_heaviest_weight(void **state) {
    viewer_state *self = *state;
    self->settings.shows_bind_pose = true;
    viewer_advance(self, 0);
    assert_string_equal(pick_at(self, 0.3F, 0.9F), "base");
    assert_string_equal(pick_at(self, 0.3F, 1.1F), "tip");
    assert_true(viewer_scene(self, 1).figures->show & LMB_SHOW_PICKED);
    assert_string_equal(pick_at(self, 0, 0.97F), "base");
    assert_string_equal(pick_at(self, 0.6F, 1), "nothing");
    self->settings.show = LMB_SHOW_BONES;
    assert_string_equal(pick_at(self, 0, 0.97F), "tip");
    assert_string_equal(pick_at(self, 0.02F, 0.5F), "base");
    assert_string_equal(pick_at(self, 0.3F, 1.1F), "nothing");
}

static void reading_again_keeps_the_view_and_added_clips_play(void **state) {
    viewer_state *self = *state;
    viewer_fade_to(self, SWELL);
    viewer_scrub(self, 0.5F);
    viewer_hold_morph(self, 0, 0.9F);
    self->joint = 1;
    self->orbit.distance = 42;
    open_files(self, scratch_path("strip.glb"), NULL);
    assert_false(self->is_playing);
    assert_int_equal(self->clip, SWELL);
    assert_int_equal(self->joint, 1);
    assert_near(viewer_seconds(self), 0.5, 1e-6);
    assert_near(swelling(self), 0.9, 1e-6);
    assert_near(self->orbit.distance, 42, 0);

    open_files(self, scratch_path("strip.glb"), write_strip("more.glb"));
    assert_true(self->is_playing);
    assert_int_equal(self->clip, 2);
    open_files(self, scratch_path("more.glb"), NULL);
    assert_int_equal(self->clip, STRIDE);
    assert_int_equal(self->joint, -1);
}

static void a_clip_that_is_added_to_the_mannequin_plays(void **state) {
    viewer_state *self = *state;
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    source->clip_count = 1;
    assert_true(lmb_source_write(source, scratch_path("dance.limber"), NULL, NULL));
    lmb_source_destroy(source);
    open_files(self, "mannequin", NULL);
    open_files(self, "mannequin", scratch_path("dance.limber"));
    assert_string_equal(viewer_clip(self).name, "dance");
}

static void an_added_clip_does_not_move_the_floor(void **state) {
    viewer_state *self = *state;
    open_files(self, scratch_path("strip.glb"),
               write_strip_going("dive.glb", (float[]){0, -3, 0, 10, -3, 0}));
    assert_near(place_of(self, "base").y, -3, 1e-3);
    assert_near(viewer_scene(self, 1).stage.backdrop.pool.y, 0, 1e-3);
}

static void a_copy_shows_the_same_picture_and_outlives_the_window(void **state) {
    viewer_state *self = *state;
    viewer_fade_to(self, SWELL);
    viewer_advance(self, 0.1F); /* in the middle of the fade */
    const lmb_vec3 place = place_of(self, "tip");
    const lmb_vec3 eye = viewer_scene(self, 2).camera.eye;
    const float weight = swelling(self);
    viewer_state copy;
    assert_true(viewer_state_copy(&copy, self, NULL));
    viewer_state_close(self);
    assert_vec3_near(place_of(&copy, "tip"), place, 0);
    assert_vec3_near(viewer_scene(&copy, 2).camera.eye, eye, 0);
    assert_near(swelling(&copy), weight, 0);
    viewer_state_close(&copy);
}

static void a_crowd_plays_the_chosen_clip(void **state) {
    viewer_state *self = *state;
    self->document->bake = lmb_bake_create(self->document->model, NULL, NULL);
    assert_true(viewer_set_crowd(self, 7, NULL));
    viewer_fade_to(self, SWELL);
    self->settings.skinning = LMB_SKINNING_DUAL_QUATERNION;
    const lmb_scene scene = viewer_scene(self, 1);
    assert_int_equal(scene.figure_count, 0);
    assert_int_equal(scene.crowds->member_count, 7);
    assert_int_equal(scene.crowds->members[6].animation.clip, SWELL);
    assert_int_equal(scene.crowds->skinning, LMB_SKINNING_DUAL_QUATERNION);
    assert_true(viewer_set_crowd(self, 1, NULL));
    assert_int_equal(viewer_scene(self, 1).figure_count, 1);
}

/* `rest` names the first state. The strip strides at 5 m/s times "pace". */
static void open_graph(viewer_state *self, const char *rest, const char *parameters) {
    g_autofree char *text = g_strdup_printf(
        "{\"parameters\": {%s}, \"triggers\": {\"go\": {}}, \"root_joint\": \"base\","
        " \"layers\": {\"all\": {\"states\": {\"%s\": \"swell\", \"striding\": {\"clip\": "
        "\"stride\","
        " \"play\": \"loop\", \"speed\": \"pace\", \"root_motion\": \"travel\"}}, \"transitions\":"
        " {\"from\": \"*\", \"to\": \"striding\", \"when\": [\"go\", \"awake\"], \"fade\": 0}}}}",
        parameters, rest);
    g_autofree char *graph_path = g_strdup(write_scratch_text("strip.json", text));
    const viewer_request request = {.paths = self->document->request.paths,
                                    .graph_path = graph_path};
    lmb_error error;
    viewer_document *document = viewer_document_load(&request, &error);
    assert_non_null(document);
    assert_true(viewer_state_open(self, document, &error));
    viewer_document_release(document);
}

#define PACE_AND_AWAKE "\"pace\": {\"default\": 1}, \"awake\": {\"default\": 1}"

static void an_export_tells_what_it_loses(void **state) {
    viewer_state *self = *state;
    open_graph(self, "resting", PACE_AND_AWAKE);
    g_autoptr(GPtrArray) losses = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *cooked = g_strdup(scratch_path("with-graph.limber"));
    assert_true(viewer_request_convert(&self->document->request, cooked, losses, NULL));
    assert_int_equal(losses->len, 0);
    const viewer_request request = {.paths = (char *[]){cooked, NULL}};
    assert_true(viewer_request_convert(&request, scratch_path("bare.glb"), losses, NULL));
    assert_int_equal(losses->len, 1);
    assert_contains(losses->pdata[0], "its graph");
}

static void a_graph_carries_the_figure_and_the_camera_follows(void **state) {
    viewer_state *self = *state;
    open_graph(self, "resting", PACE_AND_AWAKE);
    assert_true(self->plays_graph && viewer_is_moving(self));
    const float camera_x = viewer_scene(self, 1).camera.target.x;
    viewer_toggle_playing(self);
    lmb_player_trigger(self->graph_run->player, 0);
    viewer_advance(self, 1); /* paused, so the trigger keeps */
    viewer_toggle_playing(self);
    viewer_advance(self, 3); /* past the end of the clip */
    assert_near(place_of(self, "base").x, 15, 1e-2);
    assert_near(viewer_scene(self, 1).camera.target.x - camera_x, 15, 1e-2);
    viewer_fade_to(self, SWELL);
    viewer_advance(self, 1);
    assert_near(place_of(self, "base").x, 0, 1e-3);
    viewer_play_graph(self);
    viewer_step(self, 3);
    viewer_advance(self, 0);
    assert_near(place_of(self, "base").x, 15 + 5 * 3 / viewer_frame_rate(self), 1e-2);
    viewer_rewind(self);
    viewer_advance(self, 0);
    assert_near(place_of(self, "base").x, 0, 1e-3);
    assert_int_equal(lmb_player_layer(self->graph_run->player, 0).state, 0);
}

static void an_edited_graph_keeps_its_state_its_place_and_what_was_set(void **state) {
    viewer_state *self = *state;
    open_graph(self, "resting", "\"spare\": {}, " PACE_AND_AWAKE);
    viewer_graph_run_set(self->graph_run, 1, 2);
    lmb_player_trigger(self->graph_run->player, 0);
    viewer_advance(self, 0.5F);
    open_graph(self, "renamed", PACE_AND_AWAKE ", \"spare\": {\"default\": 7}");
    assert_near(place_of(self, "base").x, 5, 1e-2);
    viewer_advance(self, 0.25F);
    assert_near(place_of(self, "base").x, 7.5, 1e-2);
    assert_near(self->graph_run->parameters[0], 2, 0);
    assert_near(lmb_player_parameter(self->graph_run->player, 2), 7, 0);
}

static void a_parameters_control_suits_its_use(void **state) {
    viewer_state *self = *state;
    open_graph(self, "resting", PACE_AND_AWAKE ", \"spare\": {\"default\": -32}");
    const lmb_graph_control pace = lmb_graph_control_of(self->document->graph, 0);
    const lmb_graph_control spare = lmb_graph_control_of(self->document->graph, 2);
    assert_true(!pace.is_switch && pace.least == 0 && pace.most == 2 && pace.initial == 1);
    assert_true(lmb_graph_control_of(self->document->graph, 1).is_switch);
    assert_true(!spare.is_switch && spare.least == -35 && spare.most == 35);
}

#define STRIP_TEST(name) cmocka_unit_test_setup_teardown(name, open_strip, close_strip)

int main(void) {
    const struct CMUnitTest tests[] = {
        STRIP_TEST(it_plays_at_the_chosen_speed_and_stops_when_paused),
        STRIP_TEST(played_once_it_stops_at_the_end_and_starts_again),
        STRIP_TEST(a_fade_takes_the_chosen_time),
        STRIP_TEST(steps_and_films_keep_to_the_chosen_rate),
        STRIP_TEST(a_morph_follows_the_clip_unless_it_is_held),
        STRIP_TEST(the_camera_follows_a_stride_or_else_frames_all_of_it),
        STRIP_TEST(the_bind_pose_is_not_the_rest_pose),
        STRIP_TEST(the_bind_pose_is_framed_unless_the_user_has_zoomed),
        STRIP_TEST(a_click_picks_a_bone_or_else_the_heaviest_weight),
        STRIP_TEST(reading_again_keeps_the_view_and_added_clips_play),
        STRIP_TEST(a_clip_that_is_added_to_the_mannequin_plays),
        STRIP_TEST(an_added_clip_does_not_move_the_floor),
        STRIP_TEST(a_copy_shows_the_same_picture_and_outlives_the_window),
        STRIP_TEST(a_crowd_plays_the_chosen_clip),
        STRIP_TEST(an_export_tells_what_it_loses),
        STRIP_TEST(a_graph_carries_the_figure_and_the_camera_follows),
        STRIP_TEST(an_edited_graph_keeps_its_state_its_place_and_what_was_set),
        STRIP_TEST(a_parameters_control_suits_its_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
