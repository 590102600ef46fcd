/* Checking a folder of art, waiving warnings, and edits as options. */
#define _POSIX_C_SOURCE 200809L

#include "cli/program.h"

#include <string.h>
#include <unistd.h>

static const char TRIANGLE[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

/* Two models that are well, two with a warning, and files that are none. */
static int make_art(void **state) {
    (void)state;
    write_scratch_text("art/b.obj", TRIANGLE);
    write_scratch_text("art/props/A.OBJ", TRIANGLE);
    write_scratch_text("art/props/li\x1b[31mne.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nl 1 2\n");
    write_scratch_text("art/notes.xml", "<notes/>");
    write_scratch_text("art/.cache/broken.glb", "rubbish");
    assert_int_equal(symlink("..", scratch_path("art/props/up")), 0);
    assert_status(LIMBER("convert", "mannequin", "--cut", "run=run:0:0.3", "--clips", "run",
                         "--no-meshes", "-o", "art/a.limber"),
                  0);
    return 0;
}

static void a_folder_gives_one_report_in_order(void **state) {
    (void)state;
    const outcome lenient = LIMBER("info", "art/");
    assert_status(lenient, 0);
    assert_string_equal(lenient.err, "");
    assert_printable(lenient.out);
    assert_contains(lenient.out, "warning  art/a.limber: clip \"run\" looks like a loop");
    assert_contains(lenient.out, "[loop-seam]\nok       art/b.obj\nok       art/props/A.OBJ\n"
                                 "warning  art/props/li?[31mne.obj: 1 point,");
    assert_contains(lenient.out, "4 models: 2 ok, 2 with warnings, 0 that cannot be read\n"
                                 "1 other file passed over\n");
    const outcome strict = LIMBER("info", "art/", "--strict");
    assert_status(strict, 1);
    assert_string_equal(strict.out, lenient.out);
}

static void warnings_are_waived_by_code_or_by_text_too(void **state) {
    (void)state;
    assert_status(LIMBER("info", "art", "--strict", "--waive", "loop-seam"), 1);
    assert_status(LIMBER("info", "art", "--strict", "--waive", "loop-seam,geometry-dropped=b.obj"),
                  1);
    const outcome waived = LIMBER("info", "art", "--strict", "--waive", "loop-seam",
                                  "--waive=geometry-dropped=1 point, line");
    assert_status(waived, 0);
    assert_contains(waived.out, "4 ok, 0 with warnings, 0 that cannot be read\n2 warnings waived");
    const outcome single =
        LIMBER("info", "art/a.limber", "--strict", "--json", "--waive", "loop-seam");
    assert_status(single, 0);
    assert_string_equal(single.err, "");
    assert_near(json_number(parse_json(single.out), "waived"), 1, 0);
    const outcome slip = LIMBER("info", "art", "--waive", "loop-seem");
    assert_status(slip, 2);
    assert_contains(slip.err, "did you mean loop-seam?");
}

static void a_bad_file_fails_the_folder_and_the_rest_are_still_checked(void **state) {
    (void)state;
    write_scratch_text("more/cut.glb", "glTF");
    const outcome result = LIMBER("info", "more", "art", "--json");
    assert_status(result, 1);
    const lmb_json report = parse_json(result.out);
    assert_near(json_number(report, "error_count"), 1, 0);
    assert_near(json_number(report, "warning_count"), 2, 0);
    assert_contains(result.out, "\"status\": \"error\",\n      \"error\": \"more/cut.glb: ");
    assert_contains(result.out, "\"warning_codes\": [\"geometry-dropped\"]");
}

static void every_failure_gives_json(void **state) {
    (void)state;
    write_scratch_text("empty/notes.txt", "");
    write_scratch_text("cut\".glb", "glTF");
    write_scratch_text("cut.xml", "<movie");
    const outcome slip = LIMBER("info", "--jsno", "absent.glb", "--json");
    assert_status(slip, 2);
    assert_true(lmb_json_exists(lmb_json_member(parse_json(slip.out), "error")));
    static const char *const paths[] = {"absent.glb", "cut\".glb", "cut.xml", "empty"};
    for (int i = 0; i < LMB_COUNT_OF(paths); i++) {
        const outcome result = LIMBER("info", paths[i], "--json");
        assert_status(result, 1);
        const lmb_json report = parse_json(result.out);
        assert_string_equal(json_string(lmb_json_member(report, "file")), paths[i]);
        assert_contains(json_string(lmb_json_member(report, "error")), paths[i]);
    }
}

static void a_one_shot_clip_is_no_broken_loop(void **state) {
    (void)state;
    static const struct {
        const char *rename, *option, *value;
        int status;
    } cases[] = {
        {"run=run", "--resample", "30", 1},         {"run=run", "--once", "*", 0},
        {"run=run", "--close-loop", "*", 0},        {"run=RunAttack", "--resample", "30", 0},
        {"run=attack_loop", "--resample", "30", 1}, {"run=RunAttack", "--loop", "*", 1},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_status(LIMBER("info", "art/a.limber", "--strict", "--rename", cases[i].rename,
                             cases[i].option, cases[i].value),
                      cases[i].status);
    }
}

static void edits_apply_in_the_order_of_the_help(void **state) {
    (void)state;
    const outcome result =
        LIMBER("info", "mannequin", "--clips", "c", "--rename", "b=c", "--mirror", "b=a", "--cut",
               "a=wave:0.5:1", "--clips=idle", "--once", "c");
    assert_status(result, 0);
    assert_contains(result.out, "clips 2\n");
    assert_contains(result.out, "   1  c                                  0.500 s");
    assert_contains(result.out, " mm  plays once\n");
}

static void a_bad_edit_writes_nothing(void **state) {
    (void)state;
    const char *out = write_scratch_text("old.glb", "old");
    assert_status(LIMBER("convert", "mannequin", "--in-place", "wlak", "-o", out), 1);
    assert_status(LIMBER("convert", "mannequin", "--cut", "a=walk:0:9", "-o", out), 1);
    assert_status(LIMBER("convert", "mannequin", "--recipe", "absent", "-o", out), 1);
    assert_status(LIMBER("convert", "mannequin", "--cut", "walk", "-o", out), 2);
    assert_status(LIMBER("info", "art", "--scale", "2"), 2);
    assert_string_equal((const char *)read_whole_file(out).data, "old");
}

/* A run-length TGA of 2 by 2 that ends after its header. Only decoding it shows that. */
static void info_decodes_no_image(void **state) {
    (void)state;
    static const char header[18] = {[2] = 10, [12] = 2, [14] = 2, [16] = 24};
    write_scratch("cut/a.tga", header, sizeof header);
    write_scratch_text("cut/a.mtl", "newmtl a\nmap_Kd a.tga\nmap_Pr a.tga\n");
    write_scratch_text("cut/a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\n"
                                    "f 1/1 2/1 3/1\n");
    assert_status(LIMBER("info", "cut/a.obj", "--strict"), 0);
    assert_status(LIMBER("info", "cut", "--strict"), 0);
    assert_contains(LIMBER("convert", "cut/a.obj", "-o", "cut.limber").err, "\"a.tga\"");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_folder_gives_one_report_in_order),
        cmocka_unit_test(warnings_are_waived_by_code_or_by_text_too),
        cmocka_unit_test(a_bad_file_fails_the_folder_and_the_rest_are_still_checked),
        cmocka_unit_test(every_failure_gives_json),
        cmocka_unit_test(a_one_shot_clip_is_no_broken_loop),
        cmocka_unit_test(edits_apply_in_the_order_of_the_help),
        cmocka_unit_test(a_bad_edit_writes_nothing),
        cmocka_unit_test(info_decodes_no_image),
    };
    return cmocka_run_group_tests(tests, make_art, NULL);
}
