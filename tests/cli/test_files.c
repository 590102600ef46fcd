/* Files going in and coming out: bad ones, odd names, failed writes and round trips. */
#define _POSIX_C_SOURCE 200809L

#include "cli/program.h"
#include "gltf/arm.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void assert_one_sentence(outcome result, const char *file, const char *cause) {
    assert_status(result, 1);
    assert_string_equal(result.out, "");
    assert_int_equal(count_lines(result.err), 1);
    assert_contains(result.err, file);
    assert_contains(result.err, cause);
}

static void assert_refused(const char *path, const char *cause) {
    const char *good = save_arm("good.glb", (arm_desc){0});
    assert_one_sentence(LIMBER("info", path), path, cause);
    assert_one_sentence(LIMBER("pose", path, "-o", "never.obj"), path, cause);
    assert_one_sentence(LIMBER("convert", good, path, "-o", "never.glb"), path, cause);
    assert_int_not_equal(access(scratch_path("never.obj"), F_OK), 0);
    assert_int_not_equal(access(scratch_path("never.glb"), F_OK), 0);
}

static void a_missing_or_empty_file_gets_one_sentence(void **state) {
    (void)state;
    assert_refused("nowhere.fbx", "No such file");
    assert_refused(write_scratch_text("empty.glb", ""), "is empty");
    assert_refused(write_scratch_text("empty.limber", ""), "is empty");
}

static void a_wrong_kind_of_file_gets_one_sentence(void **state) {
    (void)state;
    assert_refused(write_scratch_text("notes.txt", "Buy milk.\n"), "not a kind of model file");
    assert_int_equal(mkdir(scratch_path("folder.glb"), 0700), 0);
    assert_refused("folder.glb", "folder");
    assert_int_equal(mkfifo(scratch_path("pipe.glb"), 0600), 0);
    assert_refused("pipe.glb", "not a regular file");

    /* What a failed download leaves. */
    static const char *const names[] = {"page.glb", "page.gltf",    "page.fbx", "page.limber",
                                        "page.m3d", "page.md5mesh", "page.obj", "page.dae"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        write_scratch_text(names[i], "<!DOCTYPE html>\n<html><body>Not Found</body></html>\n");
        assert_one_sentence(LIMBER("info", names[i]), names[i], ": ");
    }
}

static void a_cut_off_file_gets_one_sentence(void **state) {
    (void)state;
    static const char *const names[] = {"cut.glb", "cut.limber", "cut.m3d"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_status(LIMBER("convert", save_arm("arm.glb", (arm_desc){0}), "-o", names[i]), 0);
        const lmb_bytes whole = read_whole_file(scratch_path(names[i]));
        assert_refused(write_scratch(names[i], whole.data, whole.size / 2), ": ");
    }
}

static int count_files(const char *folder) {
    DIR *list = opendir(folder);
    assert_non_null(list);
    int count = 0;
    for (const struct dirent *entry = readdir(list); entry; entry = readdir(list)) {
        count += strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
    }
    closedir(list);
    return count;
}

static void a_failed_write_leaves_the_old_file_whole(void **state) {
    (void)state;
    static const char *const jobs[][2] = {{"pose", "kept/old.obj"},
                                          {"convert", "kept/old.limber"},
                                          {"convert", "kept/old.glb"},
                                          {"convert", "kept/old.m3d"},
                                          {"bake", "kept/old.ktx2"}};
    const surroundings full_disk = {.largest_file = 4096};
    for (int i = 0; i < LMB_COUNT_OF(jobs); i++) {
        const char *path = write_scratch_text(jobs[i][1], "a week's work");
        const outcome result = LIMBER_IN(full_disk, jobs[i][0], "mannequin", "-o", path);
        assert_status(result, 1);
        assert_contains(result.err, "cannot write");
        assert_string_equal(read_whole_file(path).data, "a week's work");
        assert_int_equal(count_files(scratch_path("kept")), i + 1);
    }
    assert_one_sentence(LIMBER("convert", "mannequin", "-o", "no/such/folder.glb"),
                        "no/such/folder.glb", "cannot write");
}

static void a_failed_write_to_standard_output_gives_status_1(void **state) {
    (void)state;
    const surroundings full_disk = {.largest_file = 256, .out_path = scratch_path("report.json")};
    assert_one_sentence(LIMBER_IN(full_disk, "info", "mannequin", "--json"), "standard output",
                        "cannot write");
}

static void assert_has_vertex(const char *text, lmb_vec3 expected) {
    for (const char *line = strstr(text, "\nv "); line; line = strstr(line + 1, "\nv ")) {
        char *rest = NULL;
        const float x = strtof(line + 3, &rest);
        const float y = strtof(rest, &rest);
        if (lmb_vec3_distance(vec3(x, y, strtof(rest, NULL)), expected) < 1e-3F) {
            return;
        }
    }
    fail_msg("(%g, %g, %g) is not in:\n%s", (double)expected.x, (double)expected.y,
             (double)expected.z, text);
}

static void assert_bends(const char *path, const char *clip, const char *seconds) {
    assert_status(LIMBER("pose", "--clip", clip, "--time", seconds, "-o", "a bent.OBJ", "--", path),
                  0);
    const char *text = (const char *)read_whole_file(scratch_path("a bent.OBJ")).data;
    assert_has_vertex(text, vec3(0, 0, 0));
    assert_has_vertex(text, vec3(0.5F, 1.5F, 0));
    assert_has_vertex(text, vec3(-1.5F, 1, 0));
}

static void pose_takes_a_name_or_an_index_and_clamps_the_time(void **state) {
    (void)state;
    const char *path = save_arm("arm.glb", (arm_desc){0});
    assert_bends(path, "bend", "0.5");
    assert_bends(path, "0", "7.1");
    assert_status(LIMBER("pose", path, "--output=rest.obj"), 0);
    assert_has_vertex((const char *)read_whole_file(scratch_path("rest.obj")).data,
                      vec3(0, 2.5F, 0));
}

static void files_may_have_any_name(void **state) {
    (void)state;
    static const char *const names[] = {"my models/THE ARM.GLTF", "-dash.glb", "$(arm) 100%d.glb",
                                        "\350\205\225.Glb"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        save_arm(names[i], (arm_desc){0});
        assert_bends(names[i], "bend", "0.5");
    }
}

static void a_character_survives_every_chain_of_two_formats(void **state) {
    (void)state;
    static const char *const firsts[] = {"a 1.limber", "a 1.glb", "a 1.m3d"};
    static const char *const seconds[] = {"B.LIMBER", "B.GLB", "B.M3D"};
    for (int i = 0; i < LMB_COUNT_OF(firsts); i++) {
        assert_status(LIMBER("convert", save_arm("arm.gltf", (arm_desc){0}), "-o", firsts[i]), 0);
        for (int k = 0; k < LMB_COUNT_OF(seconds); k++) {
            assert_status(LIMBER("convert", firsts[i], "-o", seconds[k]), 0);
            assert_bends(seconds[k], "bend", "0.5");
        }
    }
}

static void a_file_can_be_converted_onto_itself(void **state) {
    (void)state;
    const char *path = save_arm("self.glb", (arm_desc){0});
    assert_status(LIMBER("convert", path, save_arm("again.glb", (arm_desc){0}), "-o", path), 0);
    assert_bends(path, "again", "0.5");
}

static void the_same_input_gives_the_same_bytes(void **state) {
    (void)state;
    assert_status(LIMBER("convert", "mannequin", "-o", "one.limber"), 0);
    assert_status(LIMBER("convert", "mannequin", "-o", "two.limber"), 0);
    const lmb_bytes one = read_whole_file(scratch_path("one.limber"));
    const lmb_bytes two = read_whole_file(scratch_path("two.limber"));
    assert_int_equal(one.size, two.size);
    assert_true(memcmp(one.data, two.data, one.size) == 0);
}

static void the_joint_map_that_info_shows_can_be_given_back(void **state) {
    (void)state;
    const outcome shown = LIMBER("info", "mannequin");
    const char *map = strstr(shown.out, "# Joint map");
    assert_non_null(map);
    assert_contains(map, "\nleft_shin = LeftLeg\n");
    const outcome again = LIMBER("info", "mannequin", "--map", write_scratch_text("all.map", map));
    assert_status(again, 0);
    assert_string_equal(again.out, shown.out);

    write_scratch_text("neck.map", "[model]\nhead = Neck\n");
    const outcome changed = LIMBER("info", "mannequin", "--json", "--map", "neck.map");
    parse_json(changed.out);
    assert_contains(changed.out, "\"head\": {\"index\": 4, \"name\": \"Neck\"}");

    write_scratch_text("bad.map", "[model]\nhead = Nose\n");
    assert_one_sentence(LIMBER("info", "mannequin", "--map", "bad.map"), "bad.map", "line 2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_missing_or_empty_file_gets_one_sentence),
        cmocka_unit_test(a_wrong_kind_of_file_gets_one_sentence),
        cmocka_unit_test(a_cut_off_file_gets_one_sentence),
        cmocka_unit_test(a_failed_write_leaves_the_old_file_whole),
        cmocka_unit_test(a_failed_write_to_standard_output_gives_status_1),
        cmocka_unit_test(pose_takes_a_name_or_an_index_and_clamps_the_time),
        cmocka_unit_test(files_may_have_any_name),
        cmocka_unit_test(a_character_survives_every_chain_of_two_formats),
        cmocka_unit_test(a_file_can_be_converted_onto_itself),
        cmocka_unit_test(the_same_input_gives_the_same_bytes),
        cmocka_unit_test(the_joint_map_that_info_shows_can_be_given_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
