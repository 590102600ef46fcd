/* Runs the snippets of docs/recipes.md. One that is not called here fails the build. */
#include "limber/edit.h"
#include "limber/limber.h"
#include "support/support.h"

#include "recipes.inc"

static void a_pack_plays_on_its_character(void **state) {
    (void)state;
    const char *hero = scratch_path("hero.limber");
    const char *pack = scratch_path("greeting.limber");
    lmb_source *source = lmb_source_open(LMB_MANNEQUIN, NULL, NULL);
    assert_true(lmb_source_write(source, hero, NULL, NULL));
    assert_true(lmb_edit_mirror(source, "wave_left", "wave", NULL));
    assert_true(lmb_edit_no_meshes(source, NULL));
    assert_true(lmb_source_write(source, pack, NULL, NULL));
    lmb_source_destroy(source);
    assert_true(greet(hero, pack, NULL));
    assert_false(greet(hero, hero, NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_pack_plays_on_its_character)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
