/* Help, mistakes on the command line, warnings, and what info reports. */
#include "cli/program.h"
#include "gltf/arm.h"

#include <stdio.h>
#include <string.h>

static void help_goes_to_standard_output_with_examples(void **state) {
    (void)state;
    const outcome all = LIMBER("--help");
    assert_status(all, 0);
    assert_string_equal(all.err, "");
    assert_contains(all.out, "Examples:");
    int commands = 0;
    const char *end = strstr(all.out, "  limber COMMAND");
    for (const char *line = strstr(all.out, "\n  limber "); line + 1 < end; commands++) {
        char name[32];
        char example[64];
        assert_int_equal(sscanf(line, " limber %31s", name), 1);
        snprintf(example, sizeof example, "Examples:\n  limber %s ", name);
        const outcome one = LIMBER(name, "--help");
        assert_status(one, 0);
        assert_contains(one.out, example);
        line = strstr(line + 1, "\n  limber ");
    }
    assert_true(commands >= 4);
    assert_contains(LIMBER("--version").out, "limber " LMB_VERSION);
}

static void bad_usage_gives_status_2_and_says_what_was_meant(void **state) {
    (void)state;
    static const struct {
        const char *words[8];
        const char *says;
    } cases[] = {
        {{NULL}, "a command is needed"},
        {{"inof", "mannequin"}, "did you mean info?"},
        {{"info"}, "needs a file"},
        {{"info", "mannequin", "--jsno"}, "did you mean --json?"},
        {{"info", "mannequin", "--json=yes"}, "takes no value"},
        {{"info", "mannequin", "--tolerance", "0"}, "--tolerance must be"},
        {{"info", "mannequin", "--tolerance", "nan"}, "needs a number"},
        {{"pose", "mannequin"}, "needs -o"},
        {{"pose", "mannequin", "-o"}, "needs a value"},
        {{"pose", "mannequin", "-o", "a.fbx"}, ".obj"},
        {{"pose", "mannequin", "-o", "a.obj", "--time", "1,5"}, "decimal point"},
        {{"pose", "mannequin", "-o", "a.obj", "--time", "1e999"}, "--time must be"},
        {{"pose", "mannequin", "-o", "a.obj", "--skinning", "soft"}, "dual-quaternion"},
        {{"convert", "mannequin", "-o", "a.fbx"}, ".limber, .glb and .m3d"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const char *const *w = cases[i].words;
        const outcome result = LIMBER(w[0], w[1], w[2], w[3], w[4], w[5], w[6]);
        assert_status(result, 2);
        assert_string_equal(result.out, "");
        assert_contains(result.err, cases[i].says);
        assert_contains(result.err, "--help");
    }
}

static void a_mistyped_clip_lists_the_clips(void **state) {
    (void)state;
    const outcome result = LIMBER("pose", "mannequin", "--clip", "wlak", "-o", "typo.obj");
    assert_status(result, 1);
    assert_contains(result.err, "did you mean \"walk\"?");
    assert_contains(result.err, "0  idle\n   1  walk\n   2  run\n   3  wave\n");
    assert_null(fopen(scratch_path("typo.obj"), "r"));
    assert_status(LIMBER("pose", "mannequin", "--clip", "17", "-o", "typo.obj"), 1);
}

static void json_describes_the_character(void **state) {
    (void)state;
    const outcome result = LIMBER("info", save_arm("arm.glb", (arm_desc){0}), "--json", "--strict",
                                  "--tolerance", "0.5");
    assert_status(result, 0);
    assert_string_equal(result.err, "");
    const lmb_json info = parse_json(result.out);
    assert_near(json_number(info, "joints"), lmb_json_count(lmb_json_member(info, "joint_tree")),
                0);
    assert_near(json_number(info, "vertices"), 3, 0);
    assert_near(json_number(info, "triangles"), 1, 0);
    assert_int_equal(lmb_json_member(info, "warnings").type, LMB_JSON_ARRAY);
    assert_int_equal(lmb_json_count(lmb_json_member(info, "clips")), 1);
    const lmb_json clip = lmb_json_item(lmb_json_member(info, "clips"), 0);
    assert_string_equal(json_string(lmb_json_member(clip, "name")), "bend");
    assert_near(json_number(clip, "seconds"), 0.5, 0);
    assert_true(json_number(clip, "bytes") > 0);
    assert_near(json_number(clip, "max_error"), 0, 0.0005);
}

static void a_clip_file_names_its_one_clip(void **state) {
    (void)state;
    const outcome result = LIMBER("info", save_arm("arm.glb", (arm_desc){0}),
                                  save_arm("clips/big wave.glb", (arm_desc){0}), "--json");
    const lmb_json clips = lmb_json_member(parse_json(result.out), "clips");
    assert_int_equal(lmb_json_count(clips), 2);
    assert_string_equal(json_string(lmb_json_member(lmb_json_item(clips, 1), "name")), "big wave");
}

static void strict_turns_a_warning_into_status_1(void **state) {
    (void)state;
    const char *path = save_arm("bare.gltf", (arm_desc){.texture = "lost.png"});
    const outcome lenient = LIMBER("info", path);
    assert_status(lenient, 0);
    assert_contains(lenient.err, "warning: ");
    assert_contains(lenient.err, "lost.png");

    const outcome strict = LIMBER("info", path, "--strict", "--json");
    assert_status(strict, 1);
    const lmb_json warnings = lmb_json_member(parse_json(strict.out), "warnings");
    assert_int_equal(lmb_json_count(warnings), 1);
    assert_contains(json_string(lmb_json_item(warnings, 0)), "lost.png");
    assert_status(LIMBER("info", "mannequin", "--strict"), 0);
}

/* One triangle that faces +Z, with a clip whose keys at -1 and 1 s mirror it. */
static void a_mirrored_pose_still_faces_out_and_early_keys_are_warned_of(void **state) {
    (void)state;
    static const float data[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, -1, 1, 1, 1, 1, -1, 1, 1};
    write_scratch("flip.bin", data, sizeof data);
    const char *path = write_scratch_text(
        "flip.gltf",
        "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"mesh\":0}],"
        "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0}}]}],"
        "\"buffers\":[{\"uri\":\"flip.bin\",\"byteLength\":68}],"
        "\"bufferViews\":[{\"buffer\":0,\"byteLength\":68}],\"accessors\":["
        "{\"bufferView\":0,\"componentType\":5126,\"count\":3,\"type\":\"VEC3\"},"
        "{\"bufferView\":0,\"byteOffset\":36,\"componentType\":5126,\"count\":2,\"type\":"
        "\"SCALAR\"},"
        "{\"bufferView\":0,\"byteOffset\":44,\"componentType\":5126,\"count\":2,\"type\":\"VEC3\"}]"
        ","
        "\"animations\":[{\"samplers\":[{\"input\":1,\"output\":2}],"
        "\"channels\":[{\"sampler\":0,\"target\":{\"node\":0,\"path\":\"scale\"}}]}]}");
    const char *out = scratch_path("flip.obj");
    const outcome posed = LIMBER("pose", path, "--clip", "0", "--time", "1", "-o", out);
    assert_status(posed, 0);
    assert_contains(posed.err, "keys before time 0");
    assert_contains((const char *)read_whole_file(out).data, "f 1//1 3//3 2//2");
}

static void a_loop_whose_ends_do_not_meet_is_warned_of(void **state) {
    (void)state;
    const outcome loop = LIMBER("info", save_arm("loop.glb", (arm_desc){.clip = "FastWalk"}));
    assert_status(loop, 0);
    assert_contains(loop.err, "its ends do not meet: \"elbow\" ends 90 degrees off");
    static const char *const others[] = {"walk_to_sit", "prune"};
    for (int i = 0; i < LMB_COUNT_OF(others); i++) {
        const char *path = save_arm("once.glb", (arm_desc){.clip = others[i]});
        assert_string_equal(LIMBER("info", path).err, "");
    }
}

/* Quotes, a backslash, an escape sequence, a C1 control, and a line that OBJ would read. */
#define HOSTILE_JSON "a\\\"}\\u001b[2J\\u009b%s\\u00e9\\nv 9 9 9\\r#\\\\"
#define HOSTILE "a\"}\033[2J\302\233%s\303\251\nv 9 9 9\r#\\"

static void hostile_names_stay_text_in_json(void **state) {
    (void)state;
    const char *path = save_arm("say \"hi\"\033.glb", (arm_desc){HOSTILE_JSON, HOSTILE_JSON, NULL});
    const lmb_json info = parse_json(LIMBER("info", path, "--json").out);
    assert_string_equal(json_string(lmb_json_member(info, "file")), path);
    static const char *const lists[] = {"clips", "materials", "morphs", "joint_tree"};
    for (int i = 0; i < LMB_COUNT_OF(lists); i++) {
        const lmb_json item = lmb_json_item(lmb_json_member(info, lists[i]), i == 3);
        assert_string_equal(json_string(lmb_json_member(item, "name")), HOSTILE);
    }
}

static void hostile_names_do_nothing_to_a_terminal(void **state) {
    (void)state;
    const char *path = save_arm("\033[2J\377.glb",
                                (arm_desc){HOSTILE_JSON, HOSTILE_JSON " loop", "\\u001b[2J.png"});
    const outcome results[] = {
        LIMBER("info", path),
        LIMBER("pose", path, "--clip", "\033[2J", "-o", "hostile.obj"),
        LIMBER("convert", path, "-o", "hostile.m3d"),
        LIMBER("info", "\033[2Jmissing.glb"),
        LIMBER("\033[2J"),
    };
    for (int i = 0; i < LMB_COUNT_OF(results); i++) {
        assert_contains(results[i].err, "?[2J");
        assert_printable(results[i].out);
        assert_printable(results[i].err);
    }
    assert_contains(results[0].out, "%s\303\251?v 9 9 9");
}

static void hostile_names_add_nothing_to_an_obj(void **state) {
    (void)state;
    const char *path = write_scratch_text("named.obj", "o a\033[2J\\b\nv 0 0 0\nv 1 0 0\nv 0 1 0\n"
                                                       "f 1 2 3\n");
    const char *paths[] = {path, save_arm("named.glb", (arm_desc){.name = HOSTILE_JSON})};
    for (int i = 0; i < LMB_COUNT_OF(paths); i++) {
        assert_status(LIMBER("pose", paths[i], "-o", "out.obj"), 0);
        const char *text = (const char *)read_whole_file(scratch_path("out.obj")).data;
        assert_contains(text, "\no a");
        assert_printable(text);
        assert_null(strstr(text, "\nv 9"));
        assert_null(strchr(text, '\\'));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(help_goes_to_standard_output_with_examples),
        cmocka_unit_test(bad_usage_gives_status_2_and_says_what_was_meant),
        cmocka_unit_test(a_mistyped_clip_lists_the_clips),
        cmocka_unit_test(json_describes_the_character),
        cmocka_unit_test(a_clip_file_names_its_one_clip),
        cmocka_unit_test(strict_turns_a_warning_into_status_1),
        cmocka_unit_test(a_mirrored_pose_still_faces_out_and_early_keys_are_warned_of),
        cmocka_unit_test(a_loop_whose_ends_do_not_meet_is_warned_of),
        cmocka_unit_test(hostile_names_stay_text_in_json),
        cmocka_unit_test(hostile_names_do_nothing_to_a_terminal),
        cmocka_unit_test(hostile_names_add_nothing_to_an_obj),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
