/* The mixed sound, sample by sample. */
#include "movie/script.h"

#include "limber/edit.h"
#include "movie/assets.h"
#include "movie/grammar.h"
#include "movie/wave.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HALF 0.5 /* the level of the recordings here */

static float left_at(const lmb_movie *movie, double seconds) {
    float pair[2];
    lmb_movie_mix(movie, llround(seconds * LMB_SOUND_RATE), 1, pair);
    return pair[0];
}

static int write_sounds(void **state) {
    (void)state;
    write_wave("second.wav", 22050, 22050);
    write_wave("click.wav", LMB_SOUND_RATE, 480);
    return 0;
}

/* Three minutes are 34.6 MB once decoded, which is just over what a cache may spare. */
static void a_cache_is_stale_once_most_of_it_is_of_no_use(void **state) {
    (void)state;
    static const char *const sounds[] = {"step", "long.wav", "thud", "long.wav"};
    write_wave("long.wav", LMB_SOUND_RATE, 180 * LMB_SOUND_RATE);
    lmb_model_cache *cache = lmb_model_cache_create();
    for (int i = 0; i < LMB_COUNT_OF(sounds); i++) {
        const char *text = format_script("<movie><sound file='%s'/></movie>", sounds[i]);
        const lmb_movie_desc desc = {{(const uint8_t *)text, strlen(text)}, .cache = cache};
        lmb_movie_error error;
        lmb_movie *movie = lmb_movie_load(scratch_path("film.xml"), &desc, &error);
        assert_non_null(movie);
        assert_int_equal(lmb_model_cache_is_stale(cache), i == 2);
        lmb_movie_destroy(movie);
    }
    lmb_model_cache_destroy(cache);
}

static void sounds_start_fade_loop_and_add_up(void **state) {
    (void)state;
    static const double expected[][2] = {{0.99, 0},  {1.5, 0.5}, {2.01, 0},  {3.5, 0.25}, {5.5, 1},
                                         {7.5, 0.5}, {8.01, 0},  {9.2, 1.5}, {9.4, 1}};
    const lmb_movie *movie =
        movie_of("<role><wait/><sound file='second.wav' volume='0.5'/><wait seconds='9'/></role>"
                 "<sound file='second.wav' start='3' end='8' loop='true' fade='2 1'/>"
                 "<sound file='second.wav' start='9' from='0.7' volume='0.5'/>"
                 "<sound file='second.wav' start='9'/>");
    assert_true(lmb_movie_describe(movie)->has_sound);
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        assert_near(left_at(movie, expected[i][0]), HALF * expected[i][1], 2e-3);
    }
    assert_near(lmb_movie_sound_peak(movie, 0, 1.2, 1.4), HALF / 2, 2e-3);
}

/* Returns how many times a sound sets in before that. */
static int find_onsets(const lmb_movie *movie, double end, double *onsets, int most) {
    int count = 0;
    for (int i = 0; i < end * 1000 && count < most; i++) {
        if (left_at(movie, i / 1000.0) > 0 && left_at(movie, (i - 1) / 1000.0) == 0) {
            onsets[count++] = i / 1000.0;
        }
    }
    return count;
}

/* A heel that lands stops dead, so its speed after a footfall is a small share of that before. */
static void a_sound_comes_at_each_footfall(void **state) {
    (void)state;
    double onsets[32];
    lmb_movie *movie = movie_of("<role><sound file='click.wav' on='footfall'/><wait/>"
                                "<move forward='6' seconds='4'/><wait seconds='5'/></role>");
    const int count = find_onsets(movie, 10, onsets, LMB_COUNT_OF(onsets));
    const lmb_action_info *move = lmb_movie_action(movie, 0, 1);
    assert_near(count, 2 * move->seconds * move->clip_rate / move->clip_to, 1);
    for (int i = 1; i + 1 < count; i++) {
        const double at = onsets[i];
        const bool is_left =
            joint_at(movie, 0, "LeftFoot", at).z > joint_at(movie, 0, "RightFoot", at).z;
        const char *foot = is_left ? "LeftFoot" : "RightFoot";
        const float landed = joint_at(movie, 0, foot, at).z;
        assert_true(landed - joint_at(movie, 0, foot, at - 0.15).z > 0.1F);
        assert_near(joint_at(movie, 0, foot, at + 0.15).z, landed, 0.03);
    }
}

static void a_sound_comes_at_each_event_of_a_clip(void **state) {
    (void)state;
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    assert_true(lmb_edit_event(source, "hello", "wave", 0.5F, NULL));
    assert_true(lmb_source_write(source, scratch_path("marked.limber"), NULL, NULL));
    lmb_source_destroy(source);
    double onsets[8] = {0};
    const lmb_movie *movie =
        movie_of("<role model='marked.limber'><sound file='click.wav' on='hello'/><wait/>"
                 "<play clip='wave' times='2' rate='2'/><gesture clip='wave' from='0.25'/></role>");
    assert_int_equal(find_onsets(movie, 9, onsets, LMB_COUNT_OF(onsets)), 3);
    for (int i = 0; i < 3; i++) {
        assert_near(onsets[i], 1.25 + i, 1e-9);
    }
    check_refused("<role model='marked.limber'><sound file='step' on='helo'/></role>",
                  "did you mean \"hello\"?");
    check_refused("<sound file='step' on='footfall'/>", "goes inside its <role>");
}

static void the_built_in_sounds_are_heard_and_do_not_clip(void **state) {
    (void)state;
    static float stereo[2 * LMB_SOUND_RATE];
    for (const char *const *name = lmb_built_in_sounds; *name; name++) {
        lmb_movie_mix(movie_of(format_script("<sound file='%s'/>", *name)), 0, LMB_SOUND_RATE,
                      stereo);
        float peak = 0;
        for (int i = 0; i < LMB_COUNT_OF(stereo); i++) {
            peak = lmb_max(peak, fabsf(stereo[i]));
        }
        assert_true(peak > 0.05F && peak < 0.9F);
    }
}

static void common_formats_are_read_unless_they_are_cut_short(void **state) {
    (void)state;
    static const char *const names[] = {"tone.mp3", "tone.ogg", "tone.m4a"};
    const char *command =
        format_script("cd '%s' && ffmpeg -v error -i second.wav tone.mp3 tone.ogg tone.m4a "
                      "-f wav - >piped.wav",
                      scratch_path("."));
    assert_int_equal(system(command), 0); /* NOLINT(cert-env33-c) */
    assert_near(lmb_movie_mark(movie_of("<sound file='piped.wav'/>"), 0)->seconds, 1, 1e-3);
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        char script[64];
        snprintf(script, sizeof script, "<sound file='%s'/>", names[i]);
        assert_near(lmb_movie_mark(movie_of(script), 0)->seconds, 1, 0.05);
        const lmb_bytes whole = read_whole_file(scratch_path(names[i]));
        write_scratch(names[i], whole.data, whole.size * 2 / 3);
        check_refused(script, names[i]);
    }
}

static void a_sound_that_cannot_be_read_is_named(void **state) {
    (void)state;
    const lmb_bytes whole = read_whole_file(scratch_path("second.wav"));
    write_scratch("cut.wav", whole.data, whole.size / 2);
    write_scratch_text("words.mp3", "These are words.\n");
    write_scratch_text("list.wav", "ffconcat version 1.0\nfile second.wav\n");
    write_wave("empty.wav", 8000, 0);
    check_refused("<sound file='absent.wav'/>", "absent.wav: ");
    check_refused("<sound file='cut.wav'/>", "cut.wav: is cut short");
    check_refused("<sound file='words.mp3'/>", "words.mp3: is damaged, or is not a sound file");
    check_refused("<sound file='list.wav'/>", "list.wav: is damaged, or is not a sound file");
    check_refused("<sound file='empty.wav'/>", "empty.wav: ");
    check_refused("<sound file='musci'/>", "did you mean \"music\"?");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cache_is_stale_once_most_of_it_is_of_no_use),
        cmocka_unit_test(sounds_start_fade_loop_and_add_up),
        cmocka_unit_test(a_sound_comes_at_each_footfall),
        cmocka_unit_test(a_sound_comes_at_each_event_of_a_clip),
        cmocka_unit_test(the_built_in_sounds_are_heard_and_do_not_clip),
        cmocka_unit_test(common_formats_are_read_unless_they_are_cut_short),
        cmocka_unit_test(a_sound_that_cannot_be_read_is_named),
    };
    return cmocka_run_group_tests(tests, write_sounds, NULL);
}
