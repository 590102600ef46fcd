/* The files that a command must not read, and those that it must not replace. */
#define _POSIX_C_SOURCE 200809L

#include "cli/program.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *text_of(const char *name) {
    return (const char *)read_whole_file(scratch_path(name)).data;
}

static void assert_refusal(outcome result, const char *file, const char *cause) {
    assert_status(result, 1);
    assert_contains(result.err, file);
    assert_contains(result.err, cause);
}

static int make_files(void **unused) {
    (void)unused;
    static const uint8_t tga[21] = {[2] = 2, [12] = 1, [14] = 1, [16] = 24, [20] = 255};
    write_scratch("private/photo.tga", tga, sizeof tga);
    write_scratch_text("private/route.xml", "<route><wait seconds='1'/></route>");
    write_scratch_text("upload/a.mtl", "newmtl a\nmap_Kd ../private/photo.tga\n");
    write_scratch_text("upload/a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n"
                                       "usemtl a\nf 1/1 2/1 3/1\n");
    return LIMBER("convert", "mannequin", "-o", "private/hero.glb").status;
}

static void every_command_keeps_to_the_folder(void **unused) {
    (void)unused;
    static const char *const commands[][3] = {{"info", "--json", "--strict"},
                                              {"pose", "-o", "out.obj"},
                                              {"convert", "-o", "out.glb"},
                                              {"bake", "-o", "out.ktx2"}};
    for (int i = 0; i < LMB_COUNT_OF(commands); i++) {
        const char *const *words = commands[i];
        const outcome model =
            LIMBER(words[0], "private/hero.glb", words[1], words[2], "--only-from", "upload");
        const outcome clips = LIMBER(words[0], "mannequin", "private/hero.glb", words[1], words[2],
                                     "--only-from=upload");
        assert_refusal(model, "private/hero.glb", "outside \"upload\"");
        assert_refusal(clips, "private/hero.glb", "outside \"upload\"");
    }
    assert_refusal(LIMBER("info", "private", "--only-from", "upload"), "private: ", "outside");
    assert_status(LIMBER("info", "mannequin", "--only-from", "nowhere"), 2);
}

static void convert_names_what_it_took_from_outside(void **unused) {
    (void)unused;
    outcome result = LIMBER("convert", "upload/a.obj", "-o", "out.glb");
    assert_status(result, 0);
    assert_contains(result.err, "private/photo.tga\" from outside");
    result = LIMBER("convert", "upload/a.obj", "--only-from", "upload", "-o", "out.glb");
    assert_status(result, 0);
    assert_contains(result.err, "photo.tga\" is missing, or outside \"upload\"");
}

static void a_movie_keeps_to_the_folder(void **unused) {
    (void)unused;
    if (!HAS_MOVIES) {
        skip();
    }
    static const char *const scripts[] = {
        "<movie><role name='a' model='../private/hero.glb'/></movie>",
        "<movie><role name='a' model='mannequin' route='../private/route.xml'/></movie>",
        "<movie><terrain image='../private/photo.tga'/><role name='a' model='mannequin'/></movie>"};
    for (int i = 0; i < LMB_COUNT_OF(scripts); i++) {
        write_scratch_text("upload/film.xml", scripts[i]);
        assert_status(LIMBER("info", "upload/film.xml", "--only-from", "."), 0);
        assert_refusal(LIMBER("info", "upload/film.xml", "--only-from", "upload"), "private/",
                       "outside \"upload\"");
    }
    assert_refusal(LIMBER("info", "upload/film.xml", "--only-from", "private"), "film.xml",
                   "outside");
}

/* The input is not there, so the message shows which was looked at first. */
static void a_protected_output_is_refused_before_any_work(void **unused) {
    (void)unused;
    static const char *const cases[][3] = {{"convert", "kept.glb", "kept.glb"},
                                           {"pose", "kept.obj", "kept.obj"},
                                           {"bake", "kept.ktx2", "kept.ktx2"},
                                           {"bake", "table.dds", "table.json"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(chmod(write_scratch_text(cases[i][2], "kept"), 0444), 0);
        assert_refusal(LIMBER(cases[i][0], "absent.fbx", "-o", cases[i][1]), cases[i][2],
                       "cannot write");
        assert_string_equal(text_of(cases[i][2]), "kept");
    }
}

static void bake_replaces_only_a_table(void **unused) {
    (void)unused;
    write_scratch_text("hero.json", "{\"version\": 1, \"health\": 100}");
    assert_refusal(LIMBER("bake", "mannequin", "-o", "hero.ktx2"), "hero.json", "in the way");
    assert_contains(text_of("hero.json"), "health");
    assert_int_not_equal(access(scratch_path("hero.ktx2"), F_OK), 0);

    const lmb_bytes released = read_whole_file(RELEASED_TABLE);
    write_scratch("hero.json", released.data, released.size);
    for (int round = 0; round < 2; round++) {
        assert_status(LIMBER("bake", "mannequin", "--rate", "2", "-o", "hero.ktx2"), 0);
    }
    assert_contains(text_of("hero.json"), "\"rate\": 2");
}

static void an_m3d_replaces_only_its_own_textures_and_all_or_none(void **unused) {
    (void)unused;
    write_scratch_text("set_0.dds", "mine");
    assert_refusal(LIMBER("convert", "upload/a.obj", "-o", "set.m3d"), "set_0.dds", "in the way");
    assert_string_equal(text_of("set_0.dds"), "mine");
    assert_int_equal(remove(scratch_path("set_0.dds")), 0);

    /* The mannequin's first texture is plain white, and the other model's is red. */
    assert_status(LIMBER("convert", "mannequin", "-o", "set.m3d"), 0);
    const lmb_bytes white = read_whole_file(scratch_path("set_0.dds"));
    const size_t model_size = strlen(text_of("set.m3d"));
    assert_int_equal(mkdir(scratch_path("set_2.dds"), 0700), 0);
    assert_refusal(LIMBER("convert", "upload/a.obj", "-o", "set.m3d"), "set_2.dds", "");
    assert_memory_equal(text_of("set_0.dds"), white.data, white.size);
    assert_int_equal(strlen(text_of("set.m3d")), model_size);

    assert_int_equal(rmdir(scratch_path("set_2.dds")), 0);
    assert_status(LIMBER("convert", "upload/a.obj", "-o", "set.m3d"), 0);
    assert_memory_not_equal(text_of("set_0.dds"), white.data, white.size);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_command_keeps_to_the_folder),
        cmocka_unit_test(convert_names_what_it_took_from_outside),
        cmocka_unit_test(a_movie_keeps_to_the_folder),
        cmocka_unit_test(a_protected_output_is_refused_before_any_work),
        cmocka_unit_test(bake_replaces_only_a_table),
        cmocka_unit_test(an_m3d_replaces_only_its_own_textures_and_all_or_none),
    };
    return cmocka_run_group_tests(tests, make_files, NULL);
}
