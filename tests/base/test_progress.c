/* The shares that a watcher hears. */
#include "base/progress.h"
#include "support/support.h"

typedef struct listener {
    int count;
    float share;
    bool stops;
} listener;

static bool listen_to(void *context, const lmb_progress *progress) {
    listener *heard = context;
    heard->count++;
    heard->share = progress->fraction;
    return !heard->stops;
}

static void a_share_counts_the_items_before_it_and_never_falls(void **state) {
    (void)state;
    listener heard = {0};
    lmb_error error = {0};
    lmb_watcher watcher = {.report = listen_to, .context = &heard};
    lmb_arena arena = {.error = &error, .watcher = &watcher};
    assert_true(lmb_begin_item(&arena, "baking", "walk", 2, 4));
    assert_near(heard.share, 0.5, 0);
    static const float shares[][2] = {{0.5F, 0.625F}, {0.25F, 0.625F}, {3, 0.75F}};
    for (int i = 0; i < LMB_COUNT_OF(shares); i++) {
        assert_true(lmb_report_share(&arena, shares[i][0]));
        assert_near(heard.share, shares[i][1], 0);
    }

    heard.stops = true;
    assert_false(lmb_begin_item(&arena, "baking", "run", 3, 4));
    assert_int_equal(error.code, LMB_ERROR_CANCELLED);
    assert_string_equal(error.message, "cancelled while baking");
    lmb_end_step(&arena);
    assert_true(lmb_report_share(&arena, 1));
    assert_int_equal(heard.count, 5);
}

static void a_loop_reports_every_64th_pass_within_its_part(void **state) {
    (void)state;
    listener heard = {0};
    lmb_watcher watcher = {.report = listen_to, .context = &heard};
    const lmb_arena arena = {.watcher = &watcher};
    assert_true(lmb_begin_item(&arena, "baking", "walk", 0, 1));
    for (int pass = 0; pass < 128; pass++) {
        assert_true(lmb_report_pass(&arena, pass, 128, 0.25F, 0.75F));
    }
    assert_int_equal(heard.count, 3);
    assert_near(heard.share, 0.25 + 0.5 * 127 / 128, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_share_counts_the_items_before_it_and_never_falls),
        cmocka_unit_test(a_loop_reports_every_64th_pass_within_its_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
