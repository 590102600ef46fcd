/* Where roles, props, crowds and cameras are, and when. */
#include "limber/source.h"
#include "movie/script.h"

static void check_spot(const lmb_movie *movie, double seconds, lmb_vec3 position, float degrees) {
    const lmb_spot spot = lmb_movie_spot(movie, 0, seconds);
    assert_vec3_near(spot.position, position, 1e-3);
    assert_near(lmb_wrap_radians(spot.heading_radians - degrees * LMB_PI / 180), 0, 1e-3);
}

static void actions_follow_each_other(void **state) {
    (void)state;
    const lmb_movie *movie = movie_of(
        "<role at='1 0 0' heading='90'><move to='1 0 6' seconds='3'/><turn by='-90' seconds='1'/>"
        "<play clip='wave'/><wait seconds='1'/><move forward='4' speed='2'/></role>");
    assert_near(lmb_movie_describe(movie)->seconds, 9, 1e-6);
    assert_int_equal(lmb_movie_describe(movie)->frame_count, 270);
    check_spot(movie, 0, vec3(1, 0, 0), 90);
    check_spot(movie, 1.5, vec3(1, 0, 3), 0);
    check_spot(movie, 3.5, vec3(1, 0, 6), -45);
    check_spot(movie, 6.5, vec3(1, 0, 6), -90);
    check_spot(movie, 8, vec3(-1, 0, 6), -90);
    check_spot(movie, 99, vec3(-3, 0, 6), -90);
    assert_int_equal(lmb_movie_role(movie, 0)->action_count, 5);
    assert_string_equal(lmb_movie_action(movie, 0, 0)->clip_name, "walk");
    assert_near(lmb_movie_action(movie, 0, 3)->start_seconds, 6, 1e-6);
}

static void a_time_too_short_to_divide_by_is_none(void **state) {
    (void)state;
    write_scratch_text("jump.xml", "forward 1 1e-300\nend\n");
    lmb_movie *movie = movie_of("<role route='jump.xml'><move forward='2' seconds='1e-300'/>"
                                "<play clip='walk' fade='1'/></role>");
    assert_near(lmb_movie_action(movie, 0, 2)->start_seconds, 0, 0);
    assert_vec3_near(joint_at(movie, 0, "Hips", 0.1), vec3(0, 0.9F, 3), 0.2F);
}

static void repeats_nest(void **state) {
    (void)state;
    const lmb_movie *movie = movie_of(
        "<role><repeat times='4'><repeat times='3'><move forward='1' seconds='1'/></repeat>"
        "<turn by='90' seconds='1'/></repeat></role>");
    check_spot(movie, 8, vec3(3, 0, 3), 180);
    check_spot(movie, 16, vec3(0, 0, 0), 0);
    assert_near(lmb_movie_describe(movie)->seconds, 16, 1e-9);
}

static void a_curve_is_walked_through_its_points_at_one_speed(void **state) {
    (void)state;
    const lmb_movie *movie = movie_of("<role heading='45'><move via='3 0 3' to='0 0 6' "
                                      "speed='1.5'/></role>");
    const double length = lmb_movie_describe(movie)->seconds;
    check_spot(movie, length / 2, vec3(3, 0, 3), 0);
    for (int i = 10; i < 99; i++) {
        const lmb_spot from = lmb_movie_spot(movie, 0, length * i / 100);
        const lmb_spot to = lmb_movie_spot(movie, 0, length * (i + 1) / 100);
        const lmb_vec3 step = lmb_vec3_sub(to.position, from.position);
        assert_near(lmb_vec3_length(step), 1.5 * length / 100, 1e-3);
        assert_near(atan2f(step.x, step.z), (from.heading_radians + to.heading_radians) / 2, 0.05);
    }
}

static void route_files_are_in_the_models_units_or_in_xml(void **state) {
    (void)state;
    write_scratch_text("old.xml", "forward 100 4\r\nright 0 2\r\nleft 50 1.5\r\nright 50 1\r\n"
                                  "back 25 1\r\nend");
    const lmb_movie *movie = movie_of("<role scale='0.02' route='old.xml'/>");
    check_spot(movie, 2, vec3(0, 0, 1), 0);
    check_spot(movie, 5, vec3(0, 0, 2), -90);
    check_spot(movie, 8, vec3(-0.5F, 0, 3), -90);
    check_spot(movie, 9.5, vec3(-0.5F, 0, 3), 90);
    write_scratch_text("new.xml", "<route><move to='2 0 0' seconds='2'/></route>");
    check_spot(movie_of("<role route='new.xml'/>"), 1, vec3(1, 0, 0), 90);
}

static void an_empty_route_file_gets_a_warning(void **state) {
    (void)state;
    write_scratch_text("blank.xml", "\xEF\xBB\xBF\r\n");
    const lmb_movie_info *info = lmb_movie_describe(movie_of("<role route='blank.xml'/>"));
    assert_int_equal(info->warning_count, 1);
    assert_contains(info->warnings[0], "blank.xml: is empty");
}

/* A cut between these clips would move the hand by a good part of a metre. */
static void clips_fade_and_a_frame_depends_on_its_time_alone(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role><wait seconds='0.5'/><play clip='wave' seconds='1'/>"
                                "<move forward='1' seconds='0.7'/><wait seconds='0.1'/>"
                                "<move forward='2' clip='run'/><wait/></role>");
    const lmb_vec3 first = joint_at(movie, 0, "RightHand", 1.6);
    for (int i = 0; i < 1000; i++) {
        assert_vec3_near(joint_at(movie, 0, "RightHand", (i + 1) * 0.004),
                         joint_at(movie, 0, "RightHand", i * 0.004), 0.05);
    }
    assert_vec3_near(joint_at(movie, 0, "RightHand", 1.6), first, 0);
}

static void a_model_with_encoded_textures_can_be_drawn(void **state) {
    (void)state;
    static const uint8_t red[21] = {[2] = 2, [12] = 1, [14] = 1, [16] = 24, [20] = 255};
    write_scratch("red.tga", red, sizeof red);
    write_scratch_text("red.mtl", "newmtl red\nmap_Kd red.tga\n");
    const char *path = write_scratch_text("red.obj", "mtllib red.mtl\nusemtl red\nvt 0 0\n"
                                                     "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1/1 2/1 3/1\n");
    lmb_source *source = lmb_source_open(path, NULL, NULL);
    const lmb_export_desc desc = {.textures = LMB_STORE_ENCODED};
    assert_true(lmb_source_write(source, scratch_path("red.limber"), &desc, NULL));
    lmb_source_destroy(source);

    const lmb_scene scene = lmb_movie_scene(movie_of("<prop model='red.limber'/>"), 0);
    const lmb_texture texture = lmb_model_texture(scene.figures[0].model, 0);
    assert_int_equal(texture.format, LMB_TEXTURE_RGBA8);
    assert_memory_equal(texture.pixels, "\xff\0\0\xff", 4);
}

static void a_prop_keeps_to_its_joint(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role scale='2'><prop joint='LeftHand' at='0 0.25 0'/>"
                                "<move to='3 0 1'/></role><prop at='2 0 -1'/>");
    const lmb_vec3 hand = joint_at(movie, 0, "LeftHand", 0.7);
    const lmb_scene scene = lmb_movie_scene(movie, 0.7);
    assert_int_equal(scene.figure_count, 3);
    assert_near(lmb_vec3_distance(lmb_matrix_column(&scene.figures[1].world_from_model, 3), hand),
                0.25, 1e-4);
    assert_vec3_near(lmb_matrix_column(&scene.figures[2].world_from_model, 3), vec3(2, 0, -1), 0);
}

static void a_head_turns_to_what_it_looks_at(void **state) {
    (void)state;
    lmb_movie *movie =
        movie_of("<role><look at='other'/><wait/></role><role name='other' at='30 0 30'/>");
    const lmb_figure figure = lmb_movie_scene(movie, 1).figures[0];
    const lmb_matrix *head = &figure.model_from_joint[lmb_model_find_joint(figure.model, "Head")];
    assert_vec3_near(lmb_matrix_column(head, 2), vec3(sqrtf(0.5F), 0, sqrtf(0.5F)), 0.02);
}

static void a_crowd_keeps_its_ranks_along_a_route(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<crowd count='6' columns='3' spacing='2' scatter='0'>"
                                "<move to='0 0 10' seconds='10'/></crowd>");
    const lmb_crowd crowd = lmb_movie_scene(movie, 4).crowds[0];
    assert_int_equal(crowd.member_count, 6);
    assert_vec3_near(lmb_matrix_column(&crowd.members[0].world_from_model, 3), vec3(-2, 0, 5),
                     1e-2);
    assert_vec3_near(lmb_matrix_column(&crowd.members[5].world_from_model, 3), vec3(2, 0, 3), 1e-2);
}

static void cameras_stand_follow_orbit_go_through_keys_and_cut(void **state) {
    (void)state;
    lmb_movie *movie = movie_of(
        "<role name='a'><move forward='20' seconds='20'/></role><camera at='1 2 3' look='0 1 0'/>"
        "<camera start='2' follow='a' angle='90' pitch='0' distance='5'/>"
        "<camera start='6' orbit='0 1 0' angle='0' pitch='0' distance='4' speed='90'/>"
        "<camera start='10'><key at='0 1 0'/><key time='2' at='4 1 0'/></camera>");
    assert_vec3_near(lmb_movie_scene(movie, 1.99).camera.eye, vec3(1, 2, 3), 1e-5);
    const lmb_camera following = lmb_movie_scene(movie, 2).camera;
    assert_vec3_near(following.eye, vec3(5, following.target.y, 2), 1e-3);
    assert_vec3_near(lmb_movie_scene(movie, 7).camera.eye, vec3(4, 1, 0), 1e-3);
    assert_vec3_near(lmb_movie_scene(movie, 11).camera.eye, vec3(2, 1, 0), 1e-3);
    assert_vec3_near(lmb_movie_scene(movie, 15).camera.eye, vec3(4, 1, 0), 1e-3);
}

static void the_default_camera_sees_everything(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role><move via='-5 0 4' to='6 0 -3' seconds='10'/></role>");
    for (int second = 0; second <= 10; second++) {
        const lmb_camera camera = lmb_movie_scene(movie, second).camera;
        const lmb_view view = lmb_view_of(&camera, 16.0F / 9);
        const lmb_vec3 seen = lmb_view_project(&view, joint_at(movie, 0, "Head", second));
        assert_true(fabsf(seen.x) < 1 && fabsf(seen.y) < 1 && seen.z > 0);
    }
}

static void a_torch_burns_at_its_joint_and_trails_behind(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<role><fire joint='LeftHand'/><move forward='9'/></role>"
                                "<light at='1 2 3'/><trees count='7'/><mirror/><fog/><sky/>");
    const lmb_scene scene = lmb_movie_scene(movie, 3);
    const lmb_emitter fire = scene.emitters[0];
    assert_int_equal(scene.light_count, 2);
    assert_vec3_near(scene.lights[0].position, vec3(1, 2, 3), 0);
    assert_int_equal(scene.tree_count, 7);
    assert_int_equal(scene.mirror_count, 1);
    assert_true(scene.stage.fog.distance > 0 && scene.stage.terrain.size.x > 0);
    assert_vec3_near(fire.position, joint_at(movie, 0, "LeftHand", 3), 1e-5);
    assert_vec3_near(lmb_vec3_add(fire.position, fire.trail[LMB_TRAIL_POINTS - 1]),
                     joint_at(movie, 0, "LeftHand", 3 - (double)fire.life_seconds), 1e-4);
}

static void a_crowd_bakes_only_the_clip_that_it_plays_and_measures_nothing(void **state) {
    (void)state;
    lmb_movie *movie = movie_of("<crowd count='2'><play clip='wave' seconds='1'/></crowd>");
    const lmb_bake *bake = lmb_movie_scene(movie, 0.5).crowds[0].bake;
    assert_true(lmb_bake_find_clip(bake, "wave")->frame_count > 0);
    int baked = 0;
    for (int i = 0; i < bake->clip_count; i++) {
        baked += bake->clips[i].frame_count > 0;
    }
    assert_in_range(baked, 1, 2); /* it may idle before and after */
    assert_near(bake->max_error, 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(actions_follow_each_other),
        cmocka_unit_test(a_time_too_short_to_divide_by_is_none),
        cmocka_unit_test(repeats_nest),
        cmocka_unit_test(a_curve_is_walked_through_its_points_at_one_speed),
        cmocka_unit_test(route_files_are_in_the_models_units_or_in_xml),
        cmocka_unit_test(an_empty_route_file_gets_a_warning),
        cmocka_unit_test(clips_fade_and_a_frame_depends_on_its_time_alone),
        cmocka_unit_test(a_model_with_encoded_textures_can_be_drawn),
        cmocka_unit_test(a_prop_keeps_to_its_joint),
        cmocka_unit_test(a_torch_burns_at_its_joint_and_trails_behind),
        cmocka_unit_test(a_head_turns_to_what_it_looks_at),
        cmocka_unit_test(a_crowd_keeps_its_ranks_along_a_route),
        cmocka_unit_test(cameras_stand_follow_orbit_go_through_keys_and_cut),
        cmocka_unit_test(the_default_camera_sees_everything),
        cmocka_unit_test(a_crowd_bakes_only_the_clip_that_it_plays_and_measures_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
