/* Movies on the command line, and on a farm. */
#define _POSIX_C_SOURCE 200809L

#include "cli/program.h"
#include "movie/wave.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define RUN(...)                                                                                   \
    run_program((surroundings){0}, (const char *const[]){"/usr/bin/env", __VA_ARGS__, NULL})

enum {
    FRAMES = 6
};

static int write_movie(void **state) {
    (void)state;
    write_scratch_text("film.xml", "<movie size='64x48' fps='3'><prop at='5 0 0'/>"
                                   "<role><move to='0 0 2' seconds='2'/></role></movie>");
    return 0;
}

static const char *frame_path(const char *prefix, int frame) {
    char name[64];
    snprintf(name, sizeof name, "%s%05d.png", prefix, frame);
    return scratch_path(name);
}

static void check_same_frames(const char *prefix, const char *other_prefix) {
    for (int frame = 0; frame < FRAMES; frame++) {
        const lmb_bytes one = read_whole_file(frame_path(prefix, frame));
        const lmb_bytes other = read_whole_file(frame_path(other_prefix, frame));
        assert_int_equal(one.size, other.size);
        assert_memory_equal(one.data, other.data, one.size);
    }
}

static void info_and_pose_take_a_movie(void **state) {
    (void)state;
    const outcome info = LIMBER("info", "film.xml", "--json");
    assert_status(info, 0);
    assert_near(json_number(parse_json(info.out), "frames"), FRAMES, 0);
    assert_status(LIMBER("pose", "film.xml", "--time", "1", "-o", "stage.obj"), 0);
    assert_contains((const char *)read_whole_file(scratch_path("stage.obj")).data, "v 5.5 1 0.5\n");
    assert_status(LIMBER("pose", "film.xml", "--clip", "walk", "-o", "stage.obj"), 2);
    assert_status(LIMBER("render", "film.xml", "--frames", "0:6", "-o", "%d.png"), 2);
    assert_status(LIMBER("render", "film.xml", "--shard", "2/2", "-o", "%d.png"), 2);
    assert_status(LIMBER("render", "film.xml", "--shard", "0/2", "-o", "part.mp4"), 2);
}

static void a_farm_makes_the_same_frames_as_one_run(void **state) {
    (void)state;
    static const char script[] = PROJECT_FOLDER "/examples/farm/parallel.sh";
    assert_status(LIMBER("render", "film.xml", "-o", "one%05d.png"), 0);
    assert_int_equal(setenv("LIMBER", LIMBER_PATH, 1), 0);
    assert_status(RUN(script, "film.xml", "my farm", "film.mp4", "4"), 0);
    check_same_frames("one", "my farm/");
    assert_true(read_whole_file(scratch_path("film.mp4")).size > 0);

    /* As a run that was killed, or a copy that was, leaves them. */
    assert_int_equal(remove(frame_path("one", 1)) | remove(frame_path("one", 2)), 0);
    write_scratch("one00005.png", read_whole_file(frame_path("one", 5)).data, 100);
    const outcome joined = LIMBER("join", "film.xml", "one%05d.png", "-o", "gaps.mp4");
    assert_status(joined, 1);
    assert_contains(joined.err, "frames 1:2 are missing");
    assert_contains(joined.err, "frame 5 is missing");
    assert_null(fopen(scratch_path("gaps.mp4"), "rb"));
    assert_status(LIMBER("render", "film.xml", "--resume", "-o", "one%05d.png"), 0);
    check_same_frames("one", "my farm/");
}

static ino_t identity_of(const char *path) {
    struct stat file;
    assert_int_equal(stat(path, &file), 0);
    return file.st_ino;
}

/* A frame is written beside the old one, so one that is rendered again is another file. */
static void check_resume_renders(const char *script, const char *frames) {
    ino_t before[3];
    for (int i = 0; i < 3; i++) {
        before[i] = identity_of(frame_path("kept", i));
    }
    write_scratch_text("edited.xml", script);
    assert_status(LIMBER("render", "edited.xml", "--resume", "-o", "kept%05d.png"), 0);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(identity_of(frame_path("kept", i)) != before[i], frames[i] == 'x');
    }
}

static void resuming_renders_just_the_frames_that_have_changed(void **state) {
    (void)state;
#define STAGE "<movie size='32x24' fps='1' seconds='3'><prop model='thing.obj'/>"
#define FADE "<fade to='#000000' start='1'/></movie>"
    write_scratch_text("thing.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    write_scratch_text("edited.xml", STAGE "</movie>");
    assert_status(LIMBER("render", "edited.xml", "-o", "kept%05d.png"), 0);
    check_resume_renders(STAGE "<!-- a note --><sound file='step'/></movie>", "---");
    write_scratch_text("edited.xml", STAGE FADE);
    const outcome joined = LIMBER("join", "edited.xml", "kept%05d.png", "-o", "stale.mp4");
    assert_contains(joined.err, "frame 2 is not what the movie now shows");
    check_resume_renders(STAGE FADE, "--x");
    write_scratch_text("thing.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nf 1 2 3\n");
    check_resume_renders(STAGE FADE, "xxx");
    check_resume_renders(STAGE "<sun color='#ff0000'/>" FADE, "xxx");
}

/* The time at which the film's sound first gets loud. */
static double onset_in(const char *film) {
    assert_status(RUN("ffmpeg", "-v", "error", "-y", "-i", film, "-ac", "1", "-ar", "8000", "-f",
                      "s8", "raw"),
                  0);
    const lmb_bytes raw = read_whole_file(scratch_path("raw"));
    size_t at = 0;
    while (at < raw.size && abs((int8_t)raw.data[at]) < 32) {
        at++;
    }
    assert_true(at < raw.size);
    return (double)at / 8000;
}

/* The last frames of ten minutes, at a rate that no whole number of samples fits. */
static void sound_keeps_to_the_picture_after_joining_too(void **state) {
    (void)state;
    write_wave("-i a;b $(c)'d.wav", 44100, 4410);
    write_scratch_text("long.xml", "<movie size='16x16' fps='29.97' seconds='600'>"
                                   "<sound file=\"-i a;b $(c)'d.wav\" start='599.8'/></movie>");
    const double expected = 599.8 - 17970 / 29.97;
    assert_status(LIMBER("render", "long.xml", "--frames", "17970:17981", "-o", "end.webm"), 0);
    assert_near(onset_in("end.webm"), expected, 0.005);
    assert_status(LIMBER("render", "long.xml", "--frames", "17970:17981", "-o", "end%d.png"), 0);
    assert_status(
        LIMBER("join", "long.xml", "end%d.png", "--frames", "17970:17981", "-o", "end.mp4"), 0);
    assert_near(onset_in("end.mp4"), expected, 0.005);
    assert_contains(
        LIMBER("join", "long.xml", "end%d.png", "--frames", "17970:17971", "-o", "end.gif").err,
        "a GIF holds no sound");
}

static void check_confined(outcome result, const char *name) {
    assert_status(result, 1);
    assert_contains(result.err, name);
    assert_contains(result.err, "outside");
}

static void nothing_is_read_from_outside_the_folder(void **state) {
    (void)state;
    static const char *const scripts[] = {"<movie><sound file='../outer'/></movie>",
                                          "<movie><prop model='../outer.obj'/></movie>"};
    write_wave("outer", 8000, 800);
    write_scratch_text("outer.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    for (int i = 0; i < LMB_COUNT_OF(scripts); i++) {
        write_scratch_text("in/film.xml", scripts[i]);
        check_confined(LIMBER("render", "in/film.xml", "--only-from", "in", "-o", "out.png"),
                       "outer");
    }
    write_scratch_text("in/film.xml", "<movie size='16x16' fps='1' seconds='2'/>");
    assert_status(LIMBER("render", "in/film.xml", "--only-from", "in", "-o", "outer%d.png"), 0);
    check_confined(
        LIMBER("join", "in/film.xml", "outer%d.png", "--only-from", "in", "-o", "out.mp4"),
        "outer0.png");
    assert_int_equal(rename(scratch_path("outer0.png"), scratch_path("in/0.png")), 0);
    assert_int_equal(symlink("../outer1.png", scratch_path("in/1.png")), 0);
    check_confined(LIMBER("join", "in/film.xml", "in/%d.png", "--only-from", "in", "-o", "out.mp4"),
                   "1.png");
    assert_int_equal(rename(scratch_path("outer1.png"), scratch_path("in/1.png")), 0);
    assert_status(LIMBER("join", "in/film.xml", "in/%d.png", "--only-from", "in", "-o", "out.mp4"),
                  0);
}

static void what_is_hidden_is_not_posed(void **state) {
    (void)state;
    write_scratch_text(
        "two.obj",
        "o a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\no b\nv 0 0 7\nv 1 0 7\nv 0 1 7\nf 4 5 6\n");
    write_scratch_text(
        "hidden.xml",
        "<movie><prop><hide/></prop><prop model='two.obj'><hide mesh='a'/></prop></movie>");
    assert_status(LIMBER("pose", "hidden.xml", "-o", "hidden.obj"), 0);
    const char *text = (const char *)read_whole_file(scratch_path("hidden.obj")).data;
    assert_contains(text, "v 1 0 7\n");
    assert_contains(text, "f 1//1 2//2 3//3\n");
    assert_null(strstr(text, "v 1 0 0\n"));
    assert_null(strstr(text, "o box"));
}

static void the_examples_load_and_fit_the_schema(void **state) {
    (void)state;
    static const char schema[] = PROJECT_FOLDER "/docs/movie.xsd";
    glob_t found;
    assert_int_equal(glob(PROJECT_FOLDER "/examples/movies/*.xml", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        assert_status(LIMBER("info", "--strict", found.gl_pathv[i]), 0);
        assert_status(RUN("xmllint", "--noout", "--schema", schema, found.gl_pathv[i]), 0);
    }
    globfree(&found);
    write_scratch_text("wrong.xml", "<movie><role at='1 2'/></movie>");
    assert_status(RUN("xmllint", "--noout", "--schema", schema, "wrong.xml"), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(info_and_pose_take_a_movie),
        cmocka_unit_test(a_farm_makes_the_same_frames_as_one_run),
        cmocka_unit_test(resuming_renders_just_the_frames_that_have_changed),
        cmocka_unit_test(sound_keeps_to_the_picture_after_joining_too),
        cmocka_unit_test(nothing_is_read_from_outside_the_folder),
        cmocka_unit_test(what_is_hidden_is_not_posed),
        cmocka_unit_test(the_examples_load_and_fit_the_schema),
    };
    return cmocka_run_group_tests(tests, write_movie, NULL);
}
