/* The scripts of release 0.2 tell the same story. */
#include "puppet.h"

#include "movie/movie.h"

#include <string.h>

/* The scene's figures. */
enum {
    PUPPET,
    PORTER,
    BOX,
    LIFT
};

typedef struct expected_mark {
    lmb_mark_kind kind;
    double start_seconds, seconds; /* a length below 0 is not checked */
} expected_mark;

static lmb_movie *load(const char *path) {
    lmb_movie_error error = {0};
    lmb_movie *movie = lmb_movie_load(path, NULL, &error);
    assert_string_equal(error.error.message, "");
    assert_int_equal(lmb_movie_describe(movie)->warning_count, 0);
    return movie;
}

static int load_film(void **state) {
    *state = load(STORED("film.xml"));
    return 0;
}

static int destroy_film(void **state) {
    lmb_movie_destroy(*state);
    return 0;
}

static void check_marks(const lmb_movie *movie, const expected_mark *expected, int count) {
    for (int i = 0; i < count; i++) {
        int found = 0;
        for (int k = 0; k < lmb_movie_describe(movie)->mark_count; k++) {
            const lmb_mark_info *mark = lmb_movie_mark(movie, k);
            found += mark->kind == expected[i].kind &&
                     fabs(mark->start_seconds - expected[i].start_seconds) < 1e-5 &&
                     (expected[i].seconds < 0 || fabs(mark->seconds - expected[i].seconds) < 1e-5);
        }
        if (found != 1) {
            fail_msg("mark %d of the list is there %d times", i, found);
        }
    }
}

static lmb_figure figure_at(lmb_movie *movie, double seconds, int figure) {
    return lmb_movie_scene(movie, seconds).figures[figure];
}

/* In the world. With no joint, it is the figure's origin. */
static lmb_vec3 place_at(lmb_movie *movie, double seconds, int index, const char *joint) {
    const lmb_figure figure = figure_at(movie, seconds, index);
    return lmb_matrix_point(
        &figure.world_from_model,
        joint ? lmb_matrix_column(
                    &figure.model_from_joint[lmb_model_find_joint(figure.model, joint)], 3)
              : vec3(0, 0, 0));
}

static void things_happen_at_the_same_times(void **state) {
    static const expected_mark marks[] = {
        {LMB_MARK_CUE, 1.5, 0},   {LMB_MARK_CUE, 2.5, 0},   {LMB_MARK_CUE, 9, 0},
        {LMB_MARK_FADE, 0, 1},    {LMB_MARK_FADE, 9.5, 1},  {LMB_MARK_SOUND, 1.5, 0.5},
        {LMB_MARK_GESTURE, 0, 1}, {LMB_MARK_MORPH, 0.5, 1}, {LMB_MARK_LOOK, 2, -1},
        {LMB_MARK_HIDE, 1, -1},   {LMB_MARK_HIDE, 4, -1}};
    check_marks(*state, marks, LMB_COUNT_OF(marks));
    assert_near(lmb_movie_describe(*state)->seconds, 10.5, 1e-5);
}

static void the_puppet_acts_the_same(void **state) {
    const lmb_vec3 at = {-5, 0, 0};
    assert_vec3_near(place_at(*state, 0.5, PUPPET, "HeadTop_End"),
                     lmb_vec3_add(at, bowed_head(22.5F)), NEAR);
    assert_vec3_near(place_at(*state, 2.25, PUPPET, "LeftHand"),
                     lmb_vec3_add(at, raised_hand(1, 45)), NEAR);
    assert_vec3_near(place_at(*state, 8, PUPPET, "LeftHand"),
                     lmb_vec3_add(at, raised_hand(1, 67.5F)), NEAR);

    /* The spring's pull of (2 pi)^2 times the tail's length balances gravity. */
    const float droop = atan2f(9.8F, 4 * LMB_PI * LMB_PI * 0.4F);
    assert_vec3_near(place_at(*state, 8, PUPPET, "TailTip"),
                     vec3(-5, 1 - 0.4F * sinf(droop), -0.1F - 0.4F * cosf(droop)), 0.01F);

    const int wink = lmb_model_find_morph(lmb_movie_role(*state, PUPPET)->model, "wink_R");
    assert_near(figure_at(*state, 1, PUPPET).morph_weights[wink], 0.25, NEAR);
    assert_near(figure_at(*state, 8, PUPPET).morph_weights[wink], 0.5, NEAR);
}

static bool is_badge_hidden(lmb_movie *movie, double seconds) {
    const lmb_figure puppet = figure_at(movie, seconds, PUPPET);
    const int badge = strcmp(lmb_model_mesh(puppet.model, 0).name, "badge") == 0 ? 0 : 1;
    return puppet.hidden_meshes && puppet.hidden_meshes[badge];
}

static int crowd_size(lmb_movie *movie, double seconds) {
    const lmb_scene scene = lmb_movie_scene(movie, seconds);
    return scene.crowd_count > 0 ? scene.crowds[0].member_count : 0;
}

static void things_show_and_hide_the_same(void **state) {
    assert_true(!is_badge_hidden(*state, 0.5) && is_badge_hidden(*state, 1.5) &&
                !is_badge_hidden(*state, 2.5));
    assert_true(crowd_size(*state, 1.5) == 0 && crowd_size(*state, 2.5) == 2);
    assert_true(figure_at(*state, 3.5, LIFT).show != 0 && figure_at(*state, 4.5, LIFT).show == 0);
}

static void props_go_to_the_same_places(void **state) {
    assert_vec3_near(place_at(*state, 2, LIFT, NULL), vec3(5, 1, 0), NEAR);
    const lmb_figure lift = figure_at(*state, 3, LIFT);
    assert_vec3_near(lmb_matrix_column(&lift.world_from_model, 2), vec3(3, 0, 0), NEAR);

    assert_vec3_near(place_at(*state, 3.25, BOX, NULL), vec3(0, 0, 0.4F), NEAR);
    assert_vec3_near(place_at(*state, 4, BOX, NULL), place_at(*state, 4, PORTER, "LeftHand"),
                     0.15F);
    assert_vec3_near(place_at(*state, 5, BOX, NULL), vec3(-0.1F, 0, 0.35F), NEAR);
    assert_vec3_near(place_at(*state, 6, BOX, NULL), place_at(*state, 6, PORTER, "RightHand"),
                     0.15F);
    assert_vec3_near(place_at(*state, 10, BOX, NULL), vec3(0, 0, 4), NEAR);
}

static void it_has_the_same_look(void **state) {
    const lmb_scene scene = lmb_movie_scene(*state, 1);
    assert_near(scene.look.exposure_stops, 1, 0);
    assert_near(scene.look.bloom, 0.25, 0);
    assert_near(scene.look.contact_shadows, 0.5, 0);
    assert_near(scene.look.aperture_metres, 0.025, 1e-6);
    assert_near(scene.look.focus_metres, 4, NEAR);
    assert_true(scene.light_count == 1 && !scene.lights[0].casts_shadows);

    uint8_t pixel[4] = {0};
    assert_false(lmb_movie_overlay(*state, 5, pixel, 1, 1));
    assert_true(lmb_movie_overlay(*state, 10.5, pixel, 1, 1));
    assert_memory_equal(pixel, "\xff\0\0\xff", 4);
}

static bool is_heard(const lmb_movie *movie, double seconds) {
    float stereo[2 * 256];
    lmb_movie_mix(movie, (int64_t)(seconds * LMB_SOUND_RATE), 256, stereo);
    bool heard = false;
    for (int i = 0; i < LMB_COUNT_OF(stereo); i++) {
        heard |= stereo[i] != 0;
    }
    return heard;
}

static void it_sounds_at_the_same_times(void **state) {
    assert_true(!is_heard(*state, 1.49) && is_heard(*state, 1.51));
    assert_true(is_heard(*state, 1.99) && !is_heard(*state, 2.01));
    assert_true(!is_heard(*state, 2.24) && is_heard(*state, 2.26)); /* on the event in "lift" */
}

static void titles_show_in_the_same_places(void **state) {
    (void)state;
    if (!HAS_TITLES) {
        skip();
    }
    static const expected_mark marks[] = {{LMB_MARK_TITLE, 1.5, 2}, {LMB_MARK_SUBTITLE, 4, 2}};
    static uint8_t rgba[180][320][4];
    lmb_movie *movie = load(STORED("titles.xml"));
    check_marks(movie, marks, LMB_COUNT_OF(marks));
    assert_true(lmb_movie_overlay(movie, 2, rgba[0][0], 320, 180) &&
                lmb_movie_overlay(movie, 5, rgba[0][0], 320, 180));
    int red[3] = {0}; /* in each third of the picture, from the top */
    int white[3] = {0};
    for (int i = 0; i < 180 * 320; i++) {
        const uint8_t *pixel = rgba[i / 320][i % 320];
        red[i / 320 / 60] += pixel[0] > 128 && pixel[1] < 32;
        white[i / 320 / 60] += pixel[1] > 128;
    }
    assert_true(red[0] > 0 && red[1] + red[2] == 0 && white[0] + white[1] == 0 && white[2] > 0);
    lmb_movie_destroy(movie);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(things_happen_at_the_same_times),
        cmocka_unit_test(the_puppet_acts_the_same),
        cmocka_unit_test(things_show_and_hide_the_same),
        cmocka_unit_test(props_go_to_the_same_places),
        cmocka_unit_test(it_has_the_same_look),
        cmocka_unit_test(it_sounds_at_the_same_times),
        cmocka_unit_test(titles_show_in_the_same_places),
    };
    return cmocka_run_group_tests(tests, load_film, destroy_film);
}
