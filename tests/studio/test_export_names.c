/* The names that exports are offered, and those that they refuse. */
#include "common/export_name.h"
#include "support/support.h"

#include <glib.h>

static void assert_offered(const char *source, const char *clip, const char *extension,
                           const char *expected) {
    g_autofree char *name = studio_export_name(source, clip, extension);
    assert_string_equal(name, expected);
}

static void a_picture_is_named_after_its_file_and_clip(void **state G_GNUC_UNUSED) {
    assert_offered("a.b/hero.v2.fbx", "walk", "mp4", "hero.v2-walk.mp4");
    assert_offered("mannequin", "", "png", "mannequin.png");
}

static void the_source_is_never_offered(void **state G_GNUC_UNUSED) {
    assert_offered("a/hero.fbx", NULL, "glb", "hero.glb");
    assert_offered("a/hero.glb", NULL, "glb", "hero-export.glb");
    assert_offered("a/hero.GLB", NULL, "glb", "hero-export.glb");
}

static void any_clip_gives_a_name_that_can_be_written(void **state G_GNUC_UNUSED) {
    assert_offered("a%d.glb", "../Rig|é\n", "png", "a_d-.._Rig_é_.png");
    g_autoptr(GString) wide = g_string_new("");
    for (int i = 0; i < 300; i++) {
        g_string_append(wide, "歩");
    }
    g_autofree char *name = studio_export_name(wide->str, wide->str, "limber");
    assert_in_range(strlen(name), 100, 255);
    assert_true(g_utf8_validate(name, -1, NULL));
}

static void a_name_cannot_turn_a_still_into_a_film_or_back(void **state G_GNUC_UNUSED) {
    assert_null(studio_export_objection("a.png", true));
    assert_null(studio_export_objection("a.mp4", false));
    assert_null(studio_export_objection("a-%04d.png", false));
    assert_non_null(studio_export_objection("a.png", false));
    assert_non_null(studio_export_objection("a%d.png", true));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_picture_is_named_after_its_file_and_clip),
        cmocka_unit_test(the_source_is_never_offered),
        cmocka_unit_test(any_clip_gives_a_name_that_can_be_written),
        cmocka_unit_test(a_name_cannot_turn_a_still_into_a_film_or_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
