/* The benchmark's output, and that its subjects agree. No time is judged. */
#include "cli/program.h"
#include "gltf/arm.h"

#include <string.h>

#define BENCH(...)                                                                                 \
    run_program((surroundings){0}, (const char *const[]){BENCH_PATH, "--quick", __VA_ARGS__, NULL})

static bool has_row(lmb_json rows, const char *name, const char *subject) {
    for (int i = 0; i < lmb_json_count(rows); i++) {
        const lmb_json row = lmb_json_item(rows, i);
        if (lmb_json_equals(lmb_json_member(row, "case"), name) &&
            lmb_json_equals(lmb_json_member(row, "subject"), subject)) {
            return true;
        }
    }
    return false;
}

static void every_subject_agrees_on_the_mannequin(void **state) {
    (void)state;
    const outcome result = BENCH("--json");
    assert_status(result, 0);
    const lmb_json rows = parse_json(result.out);
    for (int i = 0; i < lmb_json_count(rows); i++) {
        assert_true(json_number(lmb_json_item(rows, i), "ns") > 0);
        assert_true(lmb_json_is_true(lmb_json_member(lmb_json_item(rows, i), "agrees")));
    }
    static const char *const played[] = {"pose", "pose_seek", "skin"};
    for (int i = 0; i < LMB_COUNT_OF(played); i++) {
        assert_true(has_row(rows, played[i], "limber"));
        assert_true(has_row(rows, played[i], "textbook"));
        assert_int_equal(has_row(rows, played[i], "cal3d"), HAS_CAL3D);
    }
    static const char *const checked[] = {"game", "game_graph", "skin_dual_quaternion"};
    for (int i = 0; i < LMB_COUNT_OF(checked); i++) {
        assert_true(has_row(rows, checked[i], "limber"));
        assert_true(has_row(rows, checked[i], "plain"));
    }
    assert_true(has_row(rows, "skin", "copy"));
    assert_true(has_row(rows, "player", "limber"));
    assert_true(has_row(rows, "player_scale", "100000"));
    assert_true(has_row(rows, "import", "limber"));
    assert_true(has_row(rows, "load", "limber"));
    assert_int_equal(has_row(rows, "load", "assimp"), HAS_ASSIMP);
}

static void the_table_has_the_clips_and_only_the_chosen_cases(void **state) {
    (void)state;
    const outcome result = BENCH(save_arm("arm.glb", (arm_desc){0}),
                                 save_arm("wave.glb", (arm_desc){0}), "--case", "pose");
    assert_status(result, 0);
    assert_contains(result.out, lmb_instruction_set());
    assert_contains(result.out, "\n  bend ");
    assert_contains(result.out, "\n* wave ");
    assert_contains(result.out, "\npose ");
    assert_null(strstr(result.out, "\nskin "));
}

static void mistakes_are_refused(void **state) {
    (void)state;
    assert_status(BENCH("--case", "dance"), 2);
    assert_status(BENCH("--tolerance"), 2);
    assert_status(BENCH("nowhere.glb"), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_subject_agrees_on_the_mannequin),
        cmocka_unit_test(the_table_has_the_clips_and_only_the_chosen_cases),
        cmocka_unit_test(mistakes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
