/* Movies on the command line, and on a farm. */
#define _POSIX_C_SOURCE 200809L

#include "cli/program.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
        cmocka_unit_test(the_examples_load_and_fit_the_schema),
    };
    return cmocka_run_group_tests(tests, write_movie, NULL);
}
