#define _POSIX_C_SOURCE 200809L

#include "support/support.h"

#include "base/error.h"
#include "output/output.h"

#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct job {
    lmb_output_desc desc;
    int failing_frame; /* 0 for none */
    int patience;      /* calls of `proceed` before it cancels; 0 for never */
    lmb_error error;
} job;

static uint8_t red_of(int frame) {
    return (uint8_t)(40 + 30 * frame);
}

/* Each frame has a colour of its own, and a fourth byte of zero that must not count as alpha. */
static bool draw(void *context, int frame, uint8_t *rgba, lmb_error *error) {
    const job *self = context;
    for (int i = 0; i < self->desc.width * self->desc.height; i++) {
        memcpy(rgba + 4 * i, (uint8_t[]){red_of(frame), 120, 200, 0}, 4);
    }
    return frame == 0 || frame != self->failing_frame ||
           lmb_fail(error, LMB_ERROR_MEMORY, "the drawing failed");
}

static bool proceed(void *context, float done) {
    job *self = context;
    assert_true(done >= 0 && done <= 1);
    return --self->patience != 0;
}

static bool run(job *self, const char *path, int width, int height) {
    self->desc = (lmb_output_desc){path, width,   height,         30, self->desc.first_frame, 6,
                                   draw, proceed, .context = self};
    return lmb_output_write(&self->desc, &self->error);
}

static void assert_png_shows(const char *path, int frame) {
    png_image image = {.version = PNG_IMAGE_VERSION};
    uint8_t pixels[5 * 3 * 4];
    assert_true(png_image_begin_read_from_file(&image, path));
    assert_true(image.width == 5 && image.height == 3);
    image.format = PNG_FORMAT_RGBA;
    assert_true(png_image_finish_read(&image, NULL, pixels, 0, NULL));
    assert_memory_equal(pixels + sizeof pixels - 4, ((uint8_t[]){red_of(frame), 120, 200, 255}), 4);
}

static void the_name_decides_the_kind(void **state) {
    (void)state;
    assert_int_equal(lmb_output_kind_of("a.PNG"), LMB_OUTPUT_STILL);
    assert_int_equal(lmb_output_kind_of("100%s%n.png"), LMB_OUTPUT_STILL);
    assert_int_equal(lmb_output_kind_of("50%done/a.png"), LMB_OUTPUT_STILL);
    assert_int_equal(lmb_output_kind_of("a%d.png"), LMB_OUTPUT_FRAMES);
    assert_int_equal(lmb_output_kind_of("a%04d.mp4"), LMB_OUTPUT_MP4);
    assert_int_equal(lmb_output_kind_of("a.avi"), LMB_OUTPUT_UNKNOWN);

    char path[LMB_MAX_PATH];
    assert_true(lmb_output_frame_path("%d/%s%n-%03d-%d.png", 7, path));
    assert_string_equal(path, "%d/%s%n-007-%d.png");
}

static void stills_and_frames_hold_their_pixels(void **state) {
    (void)state;
    job self = {.desc.first_frame = 1};
    assert_true(run(&self, scratch_path("still.png"), 5, 3));
    assert_png_shows(scratch_path("still.png"), 1);

    assert_true(run(&self, scratch_path("f-%04d.png"), 5, 3));
    assert_png_shows(scratch_path("f-0001.png"), 1);
    assert_png_shows(scratch_path("f-0006.png"), 6);
    assert_int_not_equal(access(scratch_path("f-0000.png"), F_OK), 0);
    assert_int_not_equal(access(scratch_path("f-0007.png"), F_OK), 0);
}

static void assert_film_decodes(const char *name, int width, int height) {
    assert_int_equal(rename(name, "film"), 0);
    assert_int_equal(system("ffmpeg -v error -y -i film -f rawvideo -pix_fmt rgb24 raw"), 0);
    const lmb_bytes raw = read_whole_file("raw");
    const size_t frame_size = 3 * (size_t)width * (size_t)height;
    assert_int_equal(raw.size, 6 * frame_size);
    for (int frame = 0; frame < 6; frame++) {
        const uint8_t *last_pixel = raw.data + (size_t)(frame + 1) * frame_size - 3;
        /* A GIF's palette is from a sample of the frames, and may lack this one's red. */
        assert_near(last_pixel[0], red_of(frame), strstr(name, ".gif") ? 30 : 5);
        assert_near(last_pixel[1], 120, 5);
        assert_near(last_pixel[2], 200, 5);
    }
}

/* The names are those of ITU-T H.273 for sRGB in the usual matrix and range of video. */
static void assert_film_is_tagged(void) {
    assert_int_equal(system("ffprobe -v error -of csv=p=0 -show_entries "
                            "stream=color_range,color_space,color_transfer,color_primaries "
                            "film >tags"),
                     0);
    assert_contains((const char *)read_whole_file("tags").data, "tv,bt709,iec61966-2-1,bt709");
}

static void films_take_odd_names_and_sizes(void **state) {
    (void)state;
    assert_int_equal(chdir(scratch_path(".")), 0);
    const char *const names[] = {"-y a:b $(x) 'é' %d.mp4", "concat:a|b.webm", "pipe:1;%04d.gif"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        job self = {0};
        if (!run(&self, names[i], 33, 17)) {
            fail_msg("%s", self.error.message);
        }
        const int padding = strstr(names[i], ".gif") ? 0 : 1;
        assert_film_decodes(names[i], 33 + padding, 17 + padding);
        if (!strstr(names[i], ".gif")) {
            assert_film_is_tagged();
        }
    }
}

static void assert_fails_harmlessly(job *self, const char *name, const char *cause) {
    const char *path = write_scratch_text(name, "old");
    assert_false(run(self, path, 640, 480));
    assert_contains(self->error.message, cause);
    assert_string_equal((const char *)read_whole_file(path).data, "old");
    char draft[LMB_MAX_PATH];
    snprintf(draft, sizeof draft, "%s.0.part", path);
    assert_int_not_equal(access(draft, F_OK), 0);
}

static int save_path(void **state) {
    const char *path = getenv("PATH");
    *state = strdup(path ? path : "");
    return 0;
}

static int restore_path(void **state) {
    setenv("PATH", *state, 1);
    free(*state);
    return 0;
}

/* The script finds the film's name in $film. */
static void mock_ffmpeg(const char *usual_path, const char *script) {
    char text[8192];
    snprintf(text, sizeof text,
             "#!/bin/sh\nPATH='%s'\nfor film; do :; done\nfilm=${film#file:}\n%s\n", usual_path,
             script);
    assert_int_equal(chmod(write_scratch_text("mock/ffmpeg", text), 0700), 0);
    setenv("PATH", scratch_path("mock"), 1);
}

static void a_missing_ffmpeg_is_named(void **state) {
    (void)state;
    setenv("PATH", scratch_path("nothing"), 1);
    assert_fails_harmlessly(&(job){0}, "missing.mp4", "missing.mp4: films need ffmpeg");
}

static void a_failing_ffmpeg_leaves_the_old_film(void **state) {
    const char *const cases[][2] = {
        {"echo half >\"$film\"; echo 'No space left on device' >&2; exit 1", "No space left"},
        {"cat >/dev/null; echo half >\"$film\"; exit 3", "status 3"},
        {"head -c 100 >\"$film\"; kill -9 $$", "ffmpeg died"},
        {"echo half >\"$film\"", "before the film was finished"},
        {"cat >/dev/null", "before the film was finished"},
        {"yes chatter | head -c 300000 >&2; exit 1", "ffmpeg failed: chatter"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        mock_ffmpeg(*state, cases[i][0]);
        assert_fails_harmlessly(&(job){0}, "failing.webm", cases[i][1]);
    }
}

static void cancelling_ends_even_a_stuck_ffmpeg(void **state) {
    mock_ffmpeg(*state, "echo half >\"$film\"; exec sleep 600");
    assert_fails_harmlessly(&(job){.patience = 6}, "stuck.gif", "interrupted");
}

static void a_failed_drawing_leaves_the_old_film(void **state) {
    mock_ffmpeg(*state, "exec cat >\"$film\"");
    assert_fails_harmlessly(&(job){.failing_frame = 4}, "undrawn.mp4", "the drawing failed");
}

static void a_failed_write_leaves_the_old_file(void **state) {
    (void)state;
    const char *const names[] = {"full.png", "full.mp4", "full.gif"};
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){500, usual.rlim_max}), 0);
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_fails_harmlessly(&(job){0}, names[i], names[i]);
    }
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_name_decides_the_kind),
        cmocka_unit_test(stills_and_frames_hold_their_pixels),
        cmocka_unit_test(films_take_odd_names_and_sizes),
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
        cmocka_unit_test_setup_teardown(a_missing_ffmpeg_is_named, save_path, restore_path),
        cmocka_unit_test_setup_teardown(a_failing_ffmpeg_leaves_the_old_film, save_path,
                                        restore_path),
        cmocka_unit_test_setup_teardown(cancelling_ends_even_a_stuck_ffmpeg, save_path,
                                        restore_path),
        cmocka_unit_test_setup_teardown(a_failed_drawing_leaves_the_old_film, save_path,
                                        restore_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
