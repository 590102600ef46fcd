/* What is mended in a DirectX text file before Assimp reads it, and what is left alone. */
#include "formats/assimp/x_text.h"
#include "support/support.h"

#include <string.h>

#define HEAD "xof 0303txt 0032\n"
#define MATRIX(x) x ",0,0,0, 0,1,0,0, 0,0,1,0, 4,5,6,1;;"
#define NO_WEIGHTS "\"a b\"; 0; " MATRIX("1") "}"

static void check_mended(const char *text, const char *expected) {
    lmb_arena arena = {0};
    lmb_bytes file = {lmb_arena_copy(&arena, text, strlen(text), 1), strlen(text)};
    assert_true(lmb_mend_x_text(&arena, &file));
    char *mended = lmb_arena_string(&arena, (const char *)file.data, file.size);
    for (char *at = strstr(mended, " -0"); at; at = strstr(at, " -0")) {
        memmove(at + 1, at + 2, strlen(at + 1)); /* the sign of a zero does not matter */
    }
    assert_string_equal(mended, expected);
    lmb_arena_release(&arena);
}

static void weights_that_move_nothing_are_taken_out(void **state) {
    (void)state;
    check_mended(HEAD "a{SkinWeights{" NO_WEIGHTS "}", HEAD "a{}");
    check_mended(HEAD "SkinWeights name # {\r{ // 1\n" NO_WEIGHTS " b", HEAD " b");
    check_mended(HEAD "SkinWeights{ a 0 " MATRIX("1") "}", HEAD);
    check_mended(HEAD "a/ SkinWeights{" NO_WEIGHTS " x/ //", HEAD "a/  x/ //");
    check_mended(HEAD "\"\"SkinWeights{" NO_WEIGHTS, HEAD "\"\"");
}

/* The first key is a mirror in X. */
static void matrix_keys_with_a_mirror_come_in_parts(void **state) {
    (void)state;
#define KEYS(type) HEAD "AnimationKey{" type ";2; 0;16;" MATRIX("-2") ", 10;16;" MATRIX("1") ";}z"
    static const char parts[] = HEAD "AnimationKey { 0; 2; 0;4;1, 0, 0, 0;;, 10;4;1, 0, 0, 0;;; } "
                                     "AnimationKey { 1; 2; 0;3;-2, 1, 1;;, 10;3;1, 1, 1;;; } "
                                     "AnimationKey { 2; 2; 0;3;4, 5, 6;;, 10;3;4, 5, 6;;; } z";
    check_mended(KEYS("3"), parts);
    check_mended(KEYS("4"), parts);
    check_mended(
        HEAD "AnimationKey{4;1; 0;16;" MATRIX("-0.5") "}",
        HEAD "AnimationKey { 0; 1; 0;4;1, 0, 0, 0;;; } AnimationKey { 1; 1; 0;3;-0.5, 1, 1;;; } "
             "AnimationKey { 2; 1; 0;3;4, 5, 6;;; } ");
}

static void all_else_is_left_as_it_is(void **state) {
    (void)state;
    static const char *const files[] = {
        "xof 0303bin 0032 SkinWeights{" NO_WEIGHTS,
        "not 0303txt 0032 SkinWeights{" NO_WEIGHTS,
        "xof 0303txt",
        HEAD "# SkinWeights{" NO_WEIGHTS,
        HEAD "// SkinWeights{" NO_WEIGHTS,
        HEAD "\"SkinWeights{ a 0 " MATRIX("1") "}",
        HEAD "/SkinWeights{" NO_WEIGHTS " /",
        HEAD "SkinWeights a b" NO_WEIGHTS,
        HEAD "SkinWeights{",
        HEAD "SkinWeights{ a",
        HEAD "SkinWeights{ \"a\"; 1; " MATRIX("1") "}",
        HEAD "SkinWeights{ \"a\"; 0; " MATRIX("1") "7}",
        HEAD "SkinWeights{ a x " MATRIX("1") "}",
        HEAD "a/ a// \"",
        HEAD "AnimationKey a b",
        HEAD "AnimationKey{4;1; 0;16;" MATRIX("0") "}",
        HEAD "AnimationKey{4;1; 0;16; -1,0,0,x, 0,1,0,0, 0,0,1,0, 4,5,6,1;;}",
        HEAD "AnimationKey{4;2; 0;16;" MATRIX("-1") ", x}",
        HEAD "AnimationKey{2; 0;16;" MATRIX("-1") "}",
        HEAD "AnimationKey{4;1; 0;16;" MATRIX("1") "}",
        HEAD "AnimationKey{2;1; 0;16;" MATRIX("-1") "}",
        HEAD "AnimationKey{4;1; 0;15;" MATRIX("-1") "}",
        HEAD "AnimationKey{4;1; x;16;" MATRIX("-1") "}",
        HEAD "AnimationKey{4;1; 0;16;" MATRIX("-1e18") "}",
        HEAD "AnimationKey{4;1; 0;16;" MATRIX("-1") "7}",
    };
    for (int i = 0; i < LMB_COUNT_OF(files); i++) {
        check_mended(files[i], files[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_that_move_nothing_are_taken_out),
        cmocka_unit_test(matrix_keys_with_a_mirror_come_in_parts),
        cmocka_unit_test(all_else_is_left_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
