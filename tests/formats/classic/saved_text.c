/* Each text format as people save it, as it gets damaged, and with too little memory. */
#define _POSIX_C_SOURCE 200809L

#include "base/buffer.h"
#include "formats/m3d/m3d.h"
#include "samples.h"

#include <locale.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

extern char **environ;

typedef struct sample {
    const char *name, *text;
    const char *companion_name, *companion_text;
} sample;

static const sample samples[] = {
    {"my arm.M3D", arm_m3d, "unused", ""},
    {"my arm.MD5MESH", arm_md5mesh, "my arm.md5anim", arm_md5anim},
    {"my arm.OBJ", arm_obj, "arm.mtl", arm_mtl},
#ifdef READS_COLLADA
    {"my arm.DAE", arm_dae, "unused", ""},
#endif
};

typedef struct style {
    const char *mark, *space, *line_end;
    int unit_bytes; /* negative for big-endian */
} style;

/* `text` is Latin-1. */
static const char *save_in_style(const char *name, const char *text, style how) {
    lmb_buffer out = {0};
    lmb_buffer_text(&out, how.mark);
    for (; *text; text++) {
        const char same[] = {*text, '\0'};
        const char *spelling = *text == '\n' ? how.line_end : *text == ' ' ? how.space : same;
        for (; *spelling && (*spelling != '\n' || text[1]); spelling++) { /* none at the end */
            uint8_t *unit = lmb_buffer_extend(&out, (size_t)abs(how.unit_bytes));
            unit[how.unit_bytes < 0 ? -how.unit_bytes - 1 : 0] = (uint8_t)*spelling;
        }
    }
    const char *path = write_scratch(name, out.size ? (const void *)out.data : "", out.size);
    lmb_buffer_release(&out);
    return path;
}

static void check_samples(style how) {
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(samples); i++) {
        save_in_style(samples[i].companion_name, samples[i].companion_text, how);
        const lmb_source *source =
            read_model(&file, save_in_style(samples[i].name, samples[i].text, how));
        assert_arm_is_bent(&file);
        if (samples[i].text != arm_md5mesh) {
            assert_near(source->materials[0].color.y, 0.21404, 1e-5);
        }
    }
    finish(&file);
}

static const style plain = {"", " ", "\n", 1};

static void reads_every_encoding_and_line_end(void **state) {
    (void)state;
    static const style styles[] = {{"", " ", "\r\n", 1},           {"", " ", "\r", 1},
                                   {"\xEF\xBB\xBF", " ", "\n", 1}, {"\xFF\xFE", " ", "\r\n", 2},
                                   {"\xFE\xFF", " ", "\n", -2},    {"", " ", "\n", 2},
                                   {"", "\t", " \n\n\t", 1},       {"", "  ", "\n", 1}};
    for (int i = 0; i < LMB_COUNT_OF(styles); i++) {
        check_samples(styles[i]);
    }
}

static void names_come_out_as_utf8(void **state) {
    (void)state;
    static const char *const spellings[][2] = {{"B\xE9nd", "B\xC3\xA9nd"},
                                               {"\xE6\x9B\xB2 \xD1\x8F", "\xE6\x9B\xB2 \xD1\x8F"}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(spellings); i++) {
        const char *saved = spellings[i][0];
        read_model(&file, write_scratch_text("a.m3d", edited(arm_m3d, "Bend", saved)));
        assert_string_equal(file.source.clips[0].name, spellings[i][1]);
        read_model(&file, write_scratch_text("a.md5mesh", edited(arm_md5mesh, "elbow", saved)));
        assert_string_equal(file.source.joints[1].name, spellings[i][1]);
        read_model(&file, write_scratch_text("a.obj", edited(arm_obj, "Bend", saved)));
        assert_string_equal(file.source.meshes[0].name, spellings[i][1]);
    }
    finish(&file);
}

/* From the system, or else built from its locale sources. */
static bool use_german_numbers(void) {
    if (setlocale(LC_NUMERIC, "de_DE.UTF-8")) {
        return true;
    }
    char *target = strdup(scratch_path("locales/comma"));
    char *arguments[] = {(char[]){"localedef"}, (char[]){"-ide_DE"}, (char[]){"-fISO-8859-1"},
                         target, NULL};
    pid_t child = 0;
    if (posix_spawnp(&child, arguments[0], NULL, NULL, arguments, environ) == 0) {
        waitpid(child, NULL, 0);
    }
    free(target);
    setenv("LOCPATH", scratch_path("locales"), 1);
    return setlocale(LC_NUMERIC, "comma") != NULL;
}

static void a_host_with_a_decimal_comma_changes_nothing(void **state) {
    (void)state;
    reading file = {0};
    const char *path = write_scratch_text("host.m3d", arm_m3d);
    assert_true(lmb_write_m3d(read_model(&file, path), scratch_path("point/out.m3d")));
    finish(&file);
    if (!use_german_numbers()) {
        skip();
    }
    assert_string_equal(localeconv()->decimal_point, ",");
    check_samples(plain);
    assert_true(lmb_write_m3d(read_model(&file, path), scratch_path("comma/out.m3d")));
    assert_string_equal((const char *)read_whole_file(scratch_path("comma/out.m3d")).data,
                        (const char *)read_whole_file(scratch_path("point/out.m3d")).data);
    finish(&file);
    setlocale(LC_NUMERIC, "C");
}

static bool find_no_file(void *context, const char *path, lmb_file *file) {
    (void)context;
    (void)path;
    (void)file;
    return false;
}

/* Returns whether it was refused. */
static bool read_damaged(reading *file, const char *name, const char *bytes, size_t size) {
    const bool was_read = try_bytes(file, name, bytes, size);
    if (!was_read) {
        assert_contains(file->error.message, name);
    }
    assert_true(file->memory.peak_bytes < (size_t)1 << 20);
    return !was_read;
}

static void cut_off_or_changed_files_do_no_harm(void **state) {
    (void)state;
    static const sample alone[] = {{.name = "cut.m3d", arm_m3d},
                                   {.name = "cut.md5mesh", arm_md5mesh},
                                   {.name = "other.md5anim", arm_md5anim},
                                   {.name = "cut.obj", arm_obj}};
    static const char letters[] = "0123456789-. \n\"(){}/*#e";
    test_random random = {7};
    reading file = {.desc = {.read_file = find_no_file}};
    for (int i = 0; i < LMB_COUNT_OF(alone); i++) {
        const size_t size = strlen(alone[i].text);
        for (size_t cut = 0; cut + 1 < size; cut++) {
            const bool refused = read_damaged(&file, alone[i].name, alone[i].text, cut);
            assert_true(refused || alone[i].text == arm_obj); /* which has no counts */
        }
        for (int round = 0; round < 500; round++) {
            char changed[2048];
            memcpy(changed, alone[i].text, size);
            changed[random_int(&random, (int)size)] = letters[random_int(&random, sizeof letters)];
            read_damaged(&file, alone[i].name, changed, size);
        }
    }
    finish(&file);
}

static void every_allocation_can_fail(void **state) {
    (void)state;
    write_scratch("skin.tga", RED_TGA, sizeof RED_TGA - 1);
    for (int i = 0; i < LMB_COUNT_OF(samples); i++) {
        write_scratch_text(samples[i].companion_name, samples[i].companion_text);
        const char *path = write_scratch_text(samples[i].name, samples[i].text);
        const char *output = scratch_path("written.m3d");
        bool succeeded = false;
        for (long call = 1; !succeeded; call++) {
            reading file = {.memory = {.failing_call = call}};
            succeeded = try_reading(&file, path) && lmb_write_m3d(&file.source, output);
            assert_int_equal(file.error.code, succeeded ? LMB_OK : LMB_ERROR_MEMORY);
            assert_true(!succeeded || file.memory.calls < call);
            finish(&file);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_encoding_and_line_end),
        cmocka_unit_test(names_come_out_as_utf8),
        cmocka_unit_test(a_host_with_a_decimal_comma_changes_nothing),
        cmocka_unit_test(cut_off_or_changed_files_do_no_harm),
        cmocka_unit_test(every_allocation_can_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
