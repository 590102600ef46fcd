/* `render --clip A,B --fade S --speed X`, judged by its poses. */
#include "anim/creature.h"
#include "playlist.h"

static void fill(cli_playlist *list, lmb_model *model, const char *names, const char *fade,
                 const char *speed) {
    const cli_arguments arguments = {.values = {[OPTION_FADE] = fade, [OPTION_SPEED] = speed}};
    assert_true(cli_playlist_options(list, &arguments));
    assert_int_equal(
        cli_playlist_fill(list, &(cli_character){.path = "creature", .model = model}, names),
        CLI_SUCCESS);
}

static void clips_overlap_by_the_fade_and_carry_on_from_each_other(void **state) {
    const cast *all = *state;
    cli_playlist list;
    lmb_pose *pose = lmb_pose_create(all->creature, NULL, NULL);
    for (int backwards = 0; backwards < 2; backwards++) {
        fill(&list, all->creature, "line,0,line", "0.1", backwards ? "-2" : "2");
        assert_near(list.seconds, 3 * 0.5 - 2 * 0.1, 1e-6);
        for (int i = 0; i <= 130; i++) {
            const float seconds = (float)i / 100;
            cli_playlist_pose(&list, seconds, pose);
            assert_near(joint_position(pose, HIPS).z,
                        LINE_METRES * (backwards ? 1 - 2 * seconds : 2 * seconds), 1e-3);
        }
        cli_playlist_release(&list);
    }
    /* The fade is cut to half of "wag", and in its middle the smile of "line" is halved. */
    fill(&list, all->creature, "line,wag", "9", NULL);
    assert_near(list.seconds, 1.25, 1e-6);
    cli_playlist_pose(&list, 0.875F, pose);
    assert_near(lmb_pose_morph_weights(pose)[0], 0.875 / 2, 1e-3);
    cli_playlist_release(&list);
    lmb_pose_destroy(pose);
}

static void a_name_may_have_a_comma(void **state) {
    const cast *all = *state;
    const lmb_clip *both = lmb_model_find_clip(all->creature, "wag,still");
    cli_playlist list;
    fill(&list, all->creature, "wag,wag,still,still,wag,still", NULL, NULL);
    assert_int_equal(list.count, 4);
    assert_true(list.entries[0].clip == all->wag && list.entries[1].clip == both);
    assert_true(list.entries[2].clip == all->still && list.entries[3].clip == both);
    cli_playlist_release(&list);
}

static void mistakes_are_refused(void **state) {
    const cast *all = *state;
    cli_playlist list;
    assert_false(cli_playlist_options(&list, &(cli_arguments){.values = {[OPTION_SPEED] = "0"}}));
    assert_false(cli_playlist_options(&list, &(cli_arguments){.values = {[OPTION_FADE] = "-1"}}));
    assert_true(cli_playlist_options(&list, &(cli_arguments){0}));
    const cli_character character = {.path = "creature", .model = all->creature};
    assert_int_equal(cli_playlist_fill(&list, &character, "line,"), CLI_FAILURE);
    cli_playlist_release(&list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clips_overlap_by_the_fade_and_carry_on_from_each_other),
        cmocka_unit_test(a_name_may_have_a_comma),
        cmocka_unit_test(mistakes_are_refused),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
