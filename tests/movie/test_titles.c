/* Fades and titles, as pixels. */
#define _POSIX_C_SOURCE 200809L

#include "movie/script.h"

#include <stdio.h>
#include <string.h>

enum {
    WIDTH = 320,
    HEIGHT = 180
};

static uint8_t picture[HEIGHT][WIDTH][4];

static bool lay_over(lmb_movie *movie, double seconds, int value) {
    memset(picture, value, sizeof picture);
    return lmb_movie_overlay(movie, seconds, &picture[0][0][0], WIDTH, HEIGHT);
}

/* The box, in pixels, of what is red. */
static lmb_box red_box(lmb_movie *movie, double seconds) {
    lmb_box box = LMB_BOX_EMPTY;
    lay_over(movie, seconds, 0);
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            if (picture[y][x][0] > 128 && picture[y][x][1] < 128) {
                box = lmb_box_with_point(box, vec3((float)x, (float)y, 0));
            }
        }
    }
    return box;
}

static lmb_box box_of_title(const char *attributes) {
    return red_box(movie_of(format_script("<title color='#ff4040' %s/>", attributes)), 1);
}

static void a_fade_holds_until_the_next(void **state) {
    (void)state;
    static const double expected[][2] = {{0, 0},     {1.5, 25},  {3.5, 100},
                                         {4.5, 150}, {5.9, 200}, {6.75, 125}};
    lmb_movie *movie =
        movie_of("<fade from='#000000' start='1' seconds='2'/><fade to='#c8c8c8' start='4'/>"
                 "<fade from='#c8c8c8' start='6'/>");
    assert_near(lmb_movie_describe(movie)->seconds, 7, 0);
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        assert_int_equal(lay_over(movie, expected[i][0], 100), expected[i][1] != 100);
        assert_near(picture[7][9][1], expected[i][1], 1);
    }
}

static void a_title_has_its_time_place_and_size(void **state) {
    (void)state;
    lmb_movie *movie = movie_of(
        "<title text='H' start='1' seconds='2' size='40' color='#ff4040' font='DejaVu Sans'/>");
    assert_false(lay_over(movie, 0.99, 0) || lay_over(movie, 3, 0));
    const lmb_box box = red_box(movie, 2);
    assert_vec3_near(lmb_box_center(box), vec3(WIDTH / 2.0F, HEIGHT / 2.0F, 0), 3);
    assert_near(lmb_box_size(box).y, 0.4 * HEIGHT * 1493 / 2048,
                1.5); /* the font's height of capitals */
    lay_over(movie, 1.25, 0);
    const uint8_t *stem = picture[HEIGHT / 2][(int)box.min.x + 2];
    assert_near(stem[0], 128, 1);
    assert_true(box_of_title("text='H' place='top'").max.y < HEIGHT / 4.0F);
    assert_true(box_of_title("text='H' place='bottom'").min.y > HEIGHT * 3 / 4.0F);
}

static void text_is_shaped_and_wrapped_and_is_never_markup(void **state) {
    (void)state;
    /* Three of the Arabic letter seen join up, and are then far narrower than three alone. */
    const float one = lmb_box_size(box_of_title("text='&#x633;' size='25'")).x;
    assert_true(lmb_box_size(box_of_title("text='&#x633;&#x633;&#x633;' size='25'")).x <
                2.8F * one);
    const lmb_box word = box_of_title("text='HH'");
    const lmb_box wrapped = box_of_title("text='HH HH HH HH HH HH HH HH HH HH HH HH'");
    assert_true(wrapped.min.x > 0 && wrapped.max.x < WIDTH - 1);
    assert_true(lmb_box_size(wrapped).y > 2 * lmb_box_size(word).y);
    assert_true(lmb_box_size(box_of_title("text='&lt;b>HH&lt;/b>'")).x > 3 * lmb_box_size(word).x);
}

static void titles_that_start_together_stand_one_below_the_other(void **state) {
    (void)state;
    const lmb_box first =
        red_box(movie_of("<title text='H' color='#ff4040'/><title text='H'/>"), 1);
    const lmb_box second =
        red_box(movie_of("<title text='H'/><title text='H' color='#ff4040'/>"), 1);
    assert_true(first.max.y < HEIGHT / 2.0F && second.min.y > HEIGHT / 2.0F);
}

static void a_subtitle_makes_way_for_the_next(void **state) {
    (void)state;
    const lmb_movie *movie = movie_of("<subtitle text='One'/><subtitle text='Two' start='1'/>");
    assert_near(lmb_movie_mark(movie, 0)->seconds, 1, 0);
    assert_near(lmb_movie_mark(movie, 1)->seconds, 1.7, 1e-9);
}

static void a_font_can_be_a_file(void **state) {
    (void)state;
    FILE *match = popen("fc-match -f %{file} 'DejaVu Sans Mono'", "r"); /* NOLINT(cert-env33-c) */
    char path[512] = "";
    assert_non_null(match);
    assert_non_null(fgets(path, sizeof path, match));
    pclose(match);
    const lmb_bytes font = read_whole_file(path);
    write_scratch("mine.ttf", font.data, font.size);
    const float advance = 0.1F * HEIGHT * 1233 / 2048; /* of each of its letters */
    const float one = lmb_box_size(box_of_title("text='l' font='mine.ttf'")).x;
    assert_near(lmb_box_size(box_of_title("text='lllll' font='mine.ttf'")).x - one, 4 * advance, 2);
    const uint64_t stamp = lmb_movie_stamp(movie_of("<title text='a' font='mine.ttf'/>"), 1);
    write_scratch("mine.ttf", font.data, font.size + 1);
    assert_true(lmb_movie_stamp(movie_of("<title text='a' font='mine.ttf'/>"), 1) != stamp);
    write_scratch("cut.ttf", font.data, font.size / 2);
    check_refused("<title text='a' font='cut.ttf'/>", "cut.ttf: is damaged");
}

static void a_font_or_a_letter_that_is_missing_is_named(void **state) {
    (void)state;
    write_scratch_text("bad.ttf", "These are words.\n");
    check_refused("<title text='a' font='DejaVu Snas Bold'/>", "did you mean \"DejaVu Sans\"?");
    check_refused("<title text='a' font='absent.ttf'/>", "absent.ttf: cannot open");
    check_refused("<title text='a' font='bad.ttf'/>", "bad.ttf: is damaged");
    check_refused("<title text='a&#x10FFF0;'/>", "(U+10FFF0)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fade_holds_until_the_next),
        cmocka_unit_test(a_title_has_its_time_place_and_size),
        cmocka_unit_test(text_is_shaped_and_wrapped_and_is_never_markup),
        cmocka_unit_test(titles_that_start_together_stand_one_below_the_other),
        cmocka_unit_test(a_subtitle_makes_way_for_the_next),
        cmocka_unit_test(a_font_can_be_a_file),
        cmocka_unit_test(a_font_or_a_letter_that_is_missing_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
