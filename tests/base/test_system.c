/* What limber asks of Linux: signals, permissions, letter case and the processor. */
#define _XOPEN_SOURCE 700

#include "base/folder.h"
#include "base/isa.h"
#include "support/support.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int ENDING[] = {SIGHUP, SIGINT, SIGTERM};

/* A bit for each of those. */
static unsigned blocked_signals(void) {
    sigset_t set;
    assert_int_equal(sigprocmask(SIG_BLOCK, NULL, &set), 0);
    unsigned bits = 0;
    for (int i = 0; i < LMB_COUNT_OF(ENDING); i++) {
        bits |= (unsigned)sigismember(&set, ENDING[i]) << i;
    }
    return bits;
}

static void set_signals(unsigned ignored, unsigned blocked) {
    sigset_t set;
    sigemptyset(&set);
    for (int i = 0; i < LMB_COUNT_OF(ENDING); i++) {
        signal(ENDING[i], ignored >> i & 1 ? SIG_IGN : SIG_DFL);
        if (blocked >> i & 1) {
            sigaddset(&set, ENDING[i]);
        }
    }
    assert_int_equal(sigprocmask(SIG_SETMASK, &set, NULL), 0);
}

static void signals_that_the_program_sees_to_itself_are_left_as_they_are(void **state) {
    (void)state;
    for (unsigned i = 0; i < 64; i++) {
        const unsigned ignored = i / 8;
        const unsigned blocked = i % 8;
        set_signals(ignored, blocked);
        const lmb_held_signals held = lmb_system_hold_signals();
        assert_int_equal(blocked_signals(), blocked | (7 - ignored));
        lmb_system_release_signals(held);
        assert_int_equal(blocked_signals(), blocked);
    }
    set_signals(0, 0);
}

static void only_a_signal_that_is_held_counts_as_waiting(void **state) {
    (void)state;
    for (int i = 0; i < 9; i++) {
        set_signals(0, 1U << i / 3);
        const lmb_held_signals held = lmb_system_hold_signals();
        assert_false(lmb_system_signal_waits(held));
        raise(ENDING[i % 3]);
        assert_int_equal(lmb_system_signal_waits(held), i % 3 != i / 3);
        set_signals(7, 0); /* which discards it */
    }
    set_signals(0, 0);
}

static void a_file_is_protected_if_nobody_may_write_it_or_this_user_may_not(void **state) {
    (void)state;
    const char *path = write_scratch_text("file", "");
    static const mode_t modes[] = {0200, 0644, 0555, 0, 0420, 0402};
    for (int i = 0; i < LMB_COUNT_OF(modes); i++) {
        assert_int_equal(chmod(path, modes[i]), 0);
        const bool is_protected = !(modes[i] & 0222) || access(path, W_OK) != 0;
        errno = EACCES;
        assert_int_equal(lmb_system_is_protected(path), is_protected);
    }
}

static bool refuse_name(void *context, const char *name) {
    (void)context;
    (void)name;
    return false;
}

static void what_is_no_link_says_nothing_and_what_is_no_folder_has_no_names(void **state) {
    (void)state;
    char content[LMB_MAX_PATH] = "old";
    assert_int_equal(symlink("a", scratch_path("link")), 0);
    assert_true(lmb_system_read_link(scratch_path("link"), content));
    assert_string_equal(content, "a");
    assert_false(lmb_system_read_link(scratch_path("none"), content));
    assert_string_equal(content, "");
    assert_true(lmb_system_list(scratch_path("none"), refuse_name, NULL));
    assert_false(lmb_system_list(scratch_path("."), refuse_name, NULL));
}

/* `expected` is NULL for a file that is not found. */
static void expect_spelling(lmb_folders *folders, const char *path, const char *expected) {
    char found[LMB_MAX_PATH];
    assert_int_equal(lmb_find_spelling(folders, path, found),
                     expected ? LMB_LOOKUP_FOUND : LMB_LOOKUP_MISSING);
    if (expected) {
        assert_string_equal(found, expected);
    }
}

/* A folder's order depends on its names, so several are tried. */
static void of_several_spellings_the_lowest_is_taken(void **state) {
    (void)state;
    assert_int_equal(chdir(scratch_path(".")), 0);
    lmb_arena arena = {0};
    lmb_folders folders = {.arena = &arena};
    for (int i = 0; i < 12; i++) {
        char paths[][6] = {"?/Ab?", "?/aB?", "?/AB?", "?/ab?", "?/Cd?", "?/CD?", "?/cd?"};
        for (int k = 0; k < LMB_COUNT_OF(paths); k++) {
            paths[k][0] = paths[k][4] = (char)('a' + i);
            if (k != 3 && k != 6) {
                write_scratch_text(paths[k], "");
            }
        }
        expect_spelling(&folders, paths[3], paths[2]);
        expect_spelling(&folders, paths[6], paths[5]);
        expect_spelling(&folders, paths[1], paths[1]);
    }
    lmb_arena_release(&arena);
}

static void each_folder_is_listed_once_however_it_is_spelt(void **state) {
    (void)state;
    write_scratch_text("once/Top", "");
    write_scratch_text("once/Art/Skin", "");
    assert_int_equal(chdir(scratch_path("once")), 0);
    lmb_arena arena = {0};
    lmb_folders folders = {.arena = &arena};
    for (int round = 0; round < 2; round++) {
        const lmb_arena before = arena;
        expect_spelling(&folders, "top", "Top");
        expect_spelling(&folders, "./top", "./Top");
        expect_spelling(&folders, "art/skin", "Art/Skin");
        expect_spelling(&folders, "ART/skin", "Art/Skin");
        expect_spelling(&folders, "none/skin", NULL);
        assert_true(round == 0 || (arena.size == before.size && arena.left == before.left));
    }
    write_scratch_text("once/Later", "");
    write_scratch_text("once/Art/Later", "");
    expect_spelling(&folders, "././later", NULL);
    expect_spelling(&folders, "aRt/later", NULL);
    expect_spelling(&folders, "Art/Later", "Art/Later");
    expect_spelling(&folders, "art/Later", "Art/Later");

    lmb_folders fenced = {.arena = &arena, .only_from = scratch_path("once/Art")};
    expect_spelling(&fenced, "Art/skin", "Art/Skin");
    expect_spelling(&fenced, "top", NULL);
    assert_int_equal(fenced.by_real_path.count, 1);
    lmb_arena_release(&arena);
}

static bool runs_here(lmb_isa isa) {
#if defined(LMB_HAS_X86_KERNELS)
    /* A processor with these, or with VBMI, has all else that their kernels need. */
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    return isa == LMB_ISA_PLAIN || isa == LMB_ISA_SSE2 || (isa == LMB_ISA_AVX2 && has_avx2) ||
           (isa == LMB_ISA_AVX512 && __builtin_cpu_supports("avx512vbmi"));
#elif defined(LMB_HAS_NEON_KERNELS)
    return isa == LMB_ISA_PLAIN || isa == LMB_ISA_NEON;
#else
    return isa == LMB_ISA_PLAIN;
#endif
}

static void the_best_instruction_set_is_chosen_unless_another_that_runs_is_named(void **state) {
    (void)state;
    static const char *const names[] = {"PLAIN", "neon", "wasm", "sse2", "avx2", "avx512"};
    lmb_isa best = LMB_ISA_PLAIN;
    for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
        assert_int_equal(lmb_isa_is_available(isa), runs_here(isa));
        best = runs_here(isa) ? isa : best;
    }
    for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
        setenv("LIMBER_ISA", names[isa], 1);
        assert_int_equal(lmb_choose_isa(), runs_here(isa) ? isa : best);
    }
    unsetenv("LIMBER_ISA");
    assert_int_equal(lmb_choose_isa(), best);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(signals_that_the_program_sees_to_itself_are_left_as_they_are),
        cmocka_unit_test(only_a_signal_that_is_held_counts_as_waiting),
        cmocka_unit_test(a_file_is_protected_if_nobody_may_write_it_or_this_user_may_not),
        cmocka_unit_test(what_is_no_link_says_nothing_and_what_is_no_folder_has_no_names),
        cmocka_unit_test(of_several_spellings_the_lowest_is_taken),
        cmocka_unit_test(each_folder_is_listed_once_however_it_is_spelt),
        cmocka_unit_test(the_best_instruction_set_is_chosen_unless_another_that_runs_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
