/* `limber render` as a user runs it. */
#define _POSIX_C_SOURCE 200809L

#include "support/support.h"

#include <png.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* A triangle that slides one metre in a fifth of a second: six frames. */
static const char slide[] =
    "{\"asset\":{\"version\":\"2.0\"},\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"name\":\"sled\","
    "\"mesh\":0}],"
    "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0}}]}],"
    "\"animations\":[{\"name\":\"slide\",\"samplers\":[{\"input\":1,\"output\":2}],"
    "\"channels\":[{\"sampler\":0,\"target\":{\"node\":0,\"path\":\"translation\"}}]}],"
    "\"buffers\":[{\"uri\":\"slide.bin\",\"byteLength\":44}],"
    "\"bufferViews\":[{\"buffer\":0,\"byteLength\":44}],\"accessors\":["
    "{\"bufferView\":0,\"componentType\":5126,\"type\":\"VEC3\",\"count\":3},"
    "{\"bufferView\":0,\"componentType\":5126,\"type\":\"SCALAR\",\"count\":2,\"byteOffset\":36},"
    "{\"bufferView\":0,\"componentType\":5126,\"type\":\"VEC3\",\"count\":2}]}";
static const float slide_numbers[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0.2F};

/* It holds its first frame until "go" is raised, and then slides at "pace". */
#define SLIDER(root_motion)                                                                        \
    "{\"parameters\":{\"pace\":{\"default\":1}},\"triggers\":{\"go\":{}},\"root_joint\":\"sled\"," \
    "\"layers\":{\"all\":{\"states\":{\"held\":{},\"sliding\":{\"clip\":\"slide\","                \
    "\"play\":\"loop\",\"speed\":\"pace\",\"root_motion\":\"" root_motion "\"}},"                  \
    "\"transitions\":{\"from\":\"held\",\"to\":\"sliding\",\"when\":\"go\",\"fade\":0}}}}"

static int make_files(void **state) {
    (void)state;
    write_scratch_text("slide.gltf", slide);
    write_scratch("slide.bin", slide_numbers, sizeof slide_numbers);
    write_scratch_text("looping.json", SLIDER("none"));
    write_scratch_text("travelling.json", SLIDER("travel"));
    write_scratch_text("still.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    return setenv("LIMBER", LIMBER_PROGRAM, 1) != 0 || chdir(scratch_path(".")) != 0;
}

/* Returns the status as a shell gives it. Standard error goes to the file "said". */
static int render(const char *arguments) {
    char command[512];
    snprintf(command, sizeof command,
             "PATH=$PWD/mock:$PATH exec \"$LIMBER\" render --size 64x48 %s 2>said", arguments);
    const int status = system(command);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static const char *said(void) {
    return (const char *)read_whole_file("said").data;
}

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

static bool are_equal(const char *path, const char *other_path) {
    const lmb_bytes a = read_whole_file(path);
    const lmb_bytes b = read_whole_file(other_path);
    return a.size == b.size && memcmp(a.data, b.data, a.size) == 0;
}

static void a_film_stops_one_frame_short_of_the_clips_end(void **state) {
    (void)state;
    assert_int_equal(render("slide.gltf -o f-%04d.png"), 0);
    assert_string_equal(said(), "");
    assert_true(exists("f-0005.png") && !exists("f-0006.png"));
    assert_int_equal(render("slide.gltf --time 0.1 -o middle.png"), 0);
    assert_int_equal(render("slide.gltf --time 99 -o end.png"), 0);
    assert_true(are_equal("f-0003.png", "middle.png"));
    assert_false(are_equal("f-0005.png", "end.png") || are_equal("f-0000.png", "end.png"));
}

static void a_model_that_does_not_move_still_gives_a_film(void **state) {
    (void)state;
    assert_int_equal(render("still.obj -o held-%d.png"), 0);
    assert_true(are_equal("held-0.png", "held-29.png"));
}

static void each_switch_changes_the_picture(void **state) {
    (void)state;
    const char *const commands[] = {"slide.gltf --bones -o b.png", "slide.gltf --draft -o b.png",
                                    "slide.gltf --wireframe -o b.png",
                                    "slide.gltf --angle -20,40 -o b.png",
                                    "slide.gltf --crowd 3 -o b.png"};
    assert_int_equal(render("slide.gltf -o a.png"), 0);
    for (int i = 0; i < LMB_COUNT_OF(commands); i++) {
        assert_int_equal(render(commands[i]), 0);
        assert_false(are_equal("a.png", "b.png"));
    }
}

typedef struct image {
    png_image header;
    uint8_t *grey;
} image;

static image read_image(const char *path) {
    image read = {.header.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&read.header, path));
    read.header.format = PNG_FORMAT_GRAY;
    read.grey = malloc((size_t)read.header.width * read.header.height);
    assert_true(png_image_finish_read(&read.header, NULL, read.grey, 0, NULL));
    return read;
}

/* Whether a still is somewhere in the sheet, but for its top, where the time is written. */
static bool sheet_has(const char *still_arguments) {
    assert_int_equal(render(still_arguments), 0);
    const image sheet = read_image("sheet.png");
    const image still = read_image("still.png");
    const size_t width = still.header.width;
    const size_t height = still.header.height;
    const size_t stride = sheet.header.width;
    bool found = false;
    for (size_t at = 0; !found && at + width <= stride * (sheet.header.height - height + 1); at++) {
        size_t row = 16;
        while (row < height &&
               memcmp(sheet.grey + at + row * stride, still.grey + row * width, width) == 0) {
            row++;
        }
        found = row == height;
    }
    free(sheet.grey);
    free(still.grey);
    return found;
}

static void a_sheet_holds_the_stills_of_its_clips(void **state) {
    (void)state;
    assert_int_equal(render("mannequin --sheet --moments 2 --angle left -o sheet.png"), 0);
    assert_true(sheet_has("mannequin --clip wave --time 99 --angle 90 -o still.png"));
    assert_int_equal(render("mannequin --sheet --clip run,walk --moments 1 -o sheet.png"), 0);
    assert_false(sheet_has("mannequin --clip wave -o still.png"));
    assert_int_equal(render("slide.gltf --sheet --moments 3 -o sheet.png"), 0);
    assert_true(sheet_has("slide.gltf --time 0.1 -o still.png"));
    assert_false(sheet_has("slide.gltf --time 0.05 -o still.png"));
}

static void a_graph_plays_its_inputs_at_their_times(void **state) {
    (void)state;
    write_scratch_text("go.txt", "# a remark\r\n0.1 go\r\n\r\n0.2\tpace=0 # stop\r\n0.3\r\n");
    assert_int_equal(render("slide.gltf --graph looping.json --inputs go.txt -o g-%d.png"), 0);
    assert_string_equal(said(), "");
    assert_true(exists("g-8.png") && !exists("g-9.png"));
    assert_true(are_equal("g-0.png", "g-3.png") && are_equal("g-6.png", "g-8.png"));
    assert_false(are_equal("g-3.png", "g-4.png") || are_equal("g-5.png", "g-6.png"));
    assert_int_equal(
        render("slide.gltf --graph looping.json --inputs go.txt --time 0.1667 -o still.png"), 0);
    assert_true(are_equal("g-5.png", "still.png"));
}

/* Root motion holds the pose on the spot, so only the figure's place can tell these apart. */
static void root_motion_carries_a_graphs_figure(void **state) {
    (void)state;
    write_scratch_text("go.txt", "0 go\n0.2\n");
    assert_int_equal(render("slide.gltf --graph travelling.json --inputs go.txt -o t-%d.png"), 0);
    assert_false(are_equal("t-1.png", "t-4.png"));
}

static void a_mistake_in_the_inputs_is_named_with_its_line(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"0 go\n1 pase=2", "bad.txt: line 2: the graph has no \"pase\"; did you mean \"pace\"?"},
        {"1 pace = 2", "no spaces: pace=1"},
        {"1 go=1", "takes no value"},
        {"1 pace=1,5", "needs a number"},
        {"1 pace=1e99", "needs a number"},
        {"2 go\n1 go", "line 2: a line starts with its time, here from 2"},
        {"1\xC2\xA0go\xC2\xA0pace", "give the parameter a value"},
        {"3601", "to 3600"},
        {"go", "line 1: a line starts"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        write_scratch_text("bad.txt", cases[i][0]);
        assert_int_equal(render("slide.gltf --graph looping.json --inputs bad.txt -o no.png"), 1);
        assert_contains(said(), cases[i][1]);
    }
}

static void mistakes_are_named(void **state) {
    (void)state;
    const struct {
        const char *arguments;
        int status;
        const char *message;
    } cases[] = {
        {"still.obj -o no.avi", 2, ".webm"},
        {"still.obj --size 640 -o no.png", 2, "--size"},
        {"still.obj --size 0x10 -o no.png", 2, "--size"},
        {"still.obj --size 99999x10 -o no.png", 2, "8192"},
        {"still.obj --crowd 0 -o no.png", 2, "--crowd"},
        {"still.obj --crowd 99999999999 -o no.png", 2, "1000000"},
        {"still.obj --crowd 2 --bones -o no.png", 2, "--bones"},
        {"still.obj --crowd 2 -o no.png", 1, "clips"},
        {"still.obj --sheet -o no.png", 1, "there are none"},
        {"slide.gltf --sheet -o no.gif", 2, "one picture"},
        {"slide.gltf --sheet --time 1 -o no.png", 2, "--time is not for a --sheet"},
        {"slide.gltf --sheet --size 4000x100 -o no.png", 1, "8192"},
        {"slide.gltf --moments 3 -o no.png", 2, "--sheet"},
        {"slide.gltf --angle 10, -o no.png", 2, "--angle"},
        {"slide.gltf --angle 0,91 -o no.png", 2, "--angle"},
        {"slide.gltf --angle behind -o no.png", 2, "back"},
        {"slide.gltf --clip walk -o no.png", 1, "Its clips are"},
        {"slide.gltf --inputs go.txt -o no.png", 1, "has no graph"},
        {"slide.gltf --graph looping.json --inputs none.txt -o no.png", 1, "none.txt"},
        {"slide.gltf --graph looping.json --clip slide -o no.png", 2, "--clip is not for a graph"},
        {"still.obj -o nowhere/no.png", 1, "nowhere/no.png: cannot write"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(render(cases[i].arguments), cases[i].status);
        assert_contains(said(), cases[i].message);
        assert_false(exists("no.png"));
    }
}

static void a_signal_leaves_the_old_film(void **state) {
    (void)state;
    const char *mock = write_scratch_text(
        "mock/ffmpeg", "#!/bin/sh\nhead -c 99 >/dev/null\nkill $PPID\nexec sleep 600\n");
    assert_int_equal(chmod(mock, 0700), 0);
    write_scratch_text("film.mp4", "old");
    assert_int_equal(render("slide.gltf -o film.mp4"), 128 + SIGTERM);
    assert_contains(said(), "film.mp4: interrupted");
    assert_string_equal((const char *)read_whole_file("film.mp4").data, "old");
    assert_false(exists("film.mp4.0.part"));
}

/* The picture would take minutes, and the limit on processor time would end it by another
 * signal. The pause only makes it likely that the drawing has begun. */
static void a_signal_stops_a_huge_still_and_leaves_nothing(void **state) {
    (void)state;
    write_scratch_text("huge/still.png", "old");
    const int status =
        system("ulimit -t 20; (sleep 1; kill $$) & exec \"$LIMBER\" render mannequin "
               "--crowd 1000000 --clip walk --size 1000x1000 -o huge/still.png 2>said");
    assert_true(WIFSIGNALED(status));
    assert_int_equal(WTERMSIG(status), SIGTERM);
    assert_int_equal(system("test \"$(cat huge/*)\" = old -a \"$(ls -A huge)\" = still.png"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_film_stops_one_frame_short_of_the_clips_end),
        cmocka_unit_test(a_model_that_does_not_move_still_gives_a_film),
        cmocka_unit_test(each_switch_changes_the_picture),
        cmocka_unit_test(a_sheet_holds_the_stills_of_its_clips),
        cmocka_unit_test(a_graph_plays_its_inputs_at_their_times),
        cmocka_unit_test(root_motion_carries_a_graphs_figure),
        cmocka_unit_test(a_mistake_in_the_inputs_is_named_with_its_line),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(a_signal_leaves_the_old_film),
        cmocka_unit_test(a_signal_stops_a_huge_still_and_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, make_files, NULL);
}
