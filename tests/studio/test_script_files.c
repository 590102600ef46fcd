/* The editor and the disk: saving, recovery, paths, and the list of a project's files. */
#define _POSIX_C_SOURCE 200809L

#include "editor/logic/confine.h"
#include "editor/logic/paths.h"
#include "editor/logic/project.h"
#include "editor/logic/recovery.h"
#include "editor/logic/script_file.h"
#include "edits.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *content_of(const char *path) {
    return (const char *)read_whole_file(path).data;
}

static void saving_puts_back_what_was_read(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"a\nb\n", "a\nb\n"},
                                           {"\xEF\xBB\xBFé\r\nb\r\n", "é\nb\n"},
                                           {"a\rb", "a\nb"},
                                           {"a\r\nb\n", "a\r\nb\n"},
                                           {"", ""}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        editor_file_style style;
        const char *path = write_scratch_text("style.xml", cases[i][0]);
        g_autofree char *text = editor_read_script(path, &style, NULL);
        assert_string_equal(text, cases[i][1]);
        assert_false(style.was_converted);
        assert_true(editor_write_script(scratch_path("copy.xml"), text, style, NULL));
        assert_string_equal(content_of(scratch_path("copy.xml")), cases[i][0]);
    }
}

static void other_encodings_become_utf8(void **state) {
    (void)state;
    static const char *const encodings[] = {"ISO-8859-1", "UTF-16"};
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        g_autofree char *original =
            g_strdup_printf("<?xml version='1.0' encoding='%s'?><!--é-->", encodings[i]);
        gsize size = 0;
        g_autofree char *bytes = g_convert(original, -1, encodings[i], "UTF-8", NULL, &size, NULL);
        editor_file_style style;
        g_autofree char *text =
            editor_read_script(write_scratch("old.xml", bytes, size), &style, NULL);
        assert_string_equal(text, "<?xml version='1.0' encoding='UTF-8'?><!--é-->");
        assert_true(style.was_converted);
    }
    lmb_error error;
    editor_file_style style;
    assert_null(
        editor_read_script(write_scratch("zero.xml", "<movie>\0</movie>", 16), &style, &error));
    assert_contains(error.message, "zero.xml: is not text");
}

static void saving_keeps_links_and_permissions(void **state) {
    (void)state;
    const char *real = write_scratch_text("real/film.xml", "old");
    const char *link = scratch_path("link.xml");
    assert_int_equal(chmod(real, 0640), 0);
    assert_int_equal(symlink("real/film.xml", link), 0);
    assert_true(editor_write_script(link, "new", (editor_file_style){0}, NULL));
    assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    assert_string_equal(content_of(real), "new");
    struct stat status;
    assert_int_equal(stat(real, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);

    assert_int_equal(unlink(real), 0);
    assert_true(editor_write_script(link, "again", (editor_file_style){0}, NULL));
    assert_string_equal(content_of(real), "again");
}

static void a_failed_save_leaves_the_old_file(void **state) {
    (void)state;
    const char *path = write_scratch_text("full/film.xml", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    lmb_error error;
    const bool saved = editor_write_script(path, "too long", (editor_file_style){0}, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(saved);
    assert_contains(error.message, "film.xml: cannot write");
    assert_string_equal(content_of(path), "old");
    g_autoptr(GDir) folder = g_dir_open(scratch_path("full"), 0, NULL);
    assert_string_equal(g_dir_read_name(folder), "film.xml");
    assert_null(g_dir_read_name(folder));
}

static guint orphan_count(const char *folder) {
    g_autoptr(GPtrArray) copies = editor_claim_autosaves(folder);
    return copies->len;
}

static void only_orphans_are_offered_back(void **state) {
    (void)state;
    const char *folder = scratch_path("state/unsaved");
    assert_int_equal(orphan_count(folder), 0);
    editor_autosave *copy = editor_autosave_create(folder);
    assert_true(editor_autosave_write(copy, "/a b/\n%\xFF.xml", true, " <é>\r\n"));
    assert_int_equal(orphan_count(folder), 0);
    editor_autosave_release(copy);

    g_autoptr(GPtrArray) copies = editor_claim_autosaves(folder);
    assert_int_equal(copies->len, 1);
    assert_int_equal(orphan_count(folder), 0);
    copy = g_ptr_array_steal_index(copies, 0);
    assert_string_equal(copy->script_path, "/a b/\n%\xFF.xml");
    assert_string_equal(copy->text, " <é>\r\n");
    assert_true(copy->is_untitled);
    editor_autosave_discard(copy);
    assert_int_equal(orphan_count(folder), 0);
}

static void paths_follow_a_script_that_moves(void **state) {
    (void)state;
    static const char text[] =
        "<movie><role model='m\\a.glb' route='r.xml'><clips file='mannequin'/>"
        "</role><prop model='/p/q/box'/><sky up='../s.png'/></movie>";
    g_auto(editor_patch) patch = editor_patch_begin((lmb_text){text, sizeof text - 1});
    editor_rebase_paths(&patch, "/p/film.xml", "/p/other.xml", false);
    assert_int_equal(patch.splices->len, 0);
    editor_rebase_paths(&patch, "/p/film.xml", "/p/q/film.xml", true);
    g_autofree char *moved = editor_patch_result(&patch);
    assert_string_equal(moved,
                        "<movie><role model='../m/a.glb' route='../r.xml'><clips "
                        "file='mannequin'/></role><prop model='./box'/><sky up='/s.png'/></movie>");
    g_auto(GStrv) files = editor_named_files("/p/q/film.xml", moved);
    g_autofree char *all = g_strjoinv(" ", files);
    assert_string_equal(all, "/p/m/a.glb /p/r.xml /p/q/box /s.png");

    g_auto(editor_patch) broken = editor_patch_begin((lmb_text){text, 20});
    editor_rebase_paths(&broken, "/p/film.xml", "/q/film.xml", false);
    assert_contains(broken.refusal, "left as they were");
}

static void lists_a_project(void **state) {
    (void)state;
    write_scratch_text("p/Film.xml", "<?xml version='1.0'?>\n<!-- <route> -->\n<movie fps='1'/>");
    write_scratch_text("p/a.xml", "Forward 250 6\nend");
    write_scratch_text("p/b.xml", "<route/>");
    write_scratch_text("p/pom.xml", "<movies/>");
    write_scratch_text("p/art/hero.FBX", "");
    write_scratch_text("p/.git/x.obj", "");
    write_scratch_text("p/1/2/3/deep.obj", "");
    g_autoptr(GArray) files = editor_list_project(scratch_path("p"));
    const struct {
        editor_file_kind kind;
        const char *name;
    } expected[] = {{EDITOR_ROUTE_FILE, "a.xml"},
                    {EDITOR_ROUTE_FILE, "b.xml"},
                    {EDITOR_MOVIE_FILE, "Film.xml"},
                    {EDITOR_MODEL_FILE, "art/hero.FBX"}};
    assert_int_equal(files->len, G_N_ELEMENTS(expected));
    for (guint i = 0; i < G_N_ELEMENTS(expected); i++) {
        assert_int_equal(g_array_index(files, editor_project_file, i).kind, expected[i].kind);
        assert_string_equal(g_array_index(files, editor_project_file, i).name, expected[i].name);
    }
    g_autofree char *main_file = editor_main_file(scratch_path("p"));
    assert_string_equal(main_file, scratch_path("p/Film.xml"));
    assert_null(editor_main_file(scratch_path("p/art")));
    g_autofree char *beside_route = editor_movie_path_for(scratch_path("p/a.meproj"));
    g_autofree char *saved_before = editor_movie_path_for(scratch_path("p/Film.meproj"));
    assert_string_equal(beside_route, scratch_path("p/a-2.xml"));
    assert_string_equal(saved_before, scratch_path("p/Film.xml"));
}

static void the_cache_notices_a_changed_model(void **state) {
    test_script *s = *state;
    static const char text[] = "<movie><prop model='thing.obj'/></movie>";
    write_scratch_text("thing.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    set_script(s, text);
    const lmb_model *first = lmb_movie_prop(s->movie, 0)->model;
    set_script(s, text);
    assert_ptr_equal(lmb_movie_prop(s->movie, 0)->model, first);
    write_scratch_text("thing.obj", "v 0 0 0\nv 1 0 0\nv 0 12 0\nf 1 2 3\n");
    set_script(s, text);
    assert_near(lmb_movie_describe(s->movie)->bounds.max.y, 12, 1e-4);
}

static lmb_bytes typed_route(void *text, const char *path) {
    assert_contains(path, "typed.xml");
    return (lmb_bytes){text, strlen(text)};
}

static void a_route_may_be_unsaved(void **state) {
    const test_script *s = *state;
    char typed[] = "forward 2 7";
    const lmb_movie_desc desc = {.cache = s->cache, .route_text = typed_route, .context = typed};
    lmb_movie_error error;
    lmb_movie *movie = lmb_movie_load(
        write_scratch_text("m.xml", "<movie><role route='typed.xml'/></movie>"), &desc, &error);
    assert_non_null(movie);
    assert_near(lmb_movie_describe(movie)->seconds, 7, 0);
    lmb_movie_destroy(movie);
}

static void keeps_to_one_folder(void **state) {
    (void)state;
    assert_int_equal(mkdir(scratch_path("upload"), 0700), 0);
    assert_int_equal(mkdir(scratch_path("private"), 0700), 0);
    write_scratch_text("upload/film.xml", "<movie/>");
    write_scratch_text("private/diary.xml", "<movie/>");
    assert_int_equal(symlink("../private", scratch_path("upload/folder")), 0);
    assert_int_equal(symlink("../private/diary.xml", scratch_path("upload/link.xml")), 0);
    g_autoptr(GArray) all = editor_list_project(scratch_path("upload"));
    assert_int_equal(all->len, 3);

    editor_confine_to(scratch_path("upload"));
    g_autoptr(GArray) inside = editor_list_project(scratch_path("upload"));
    lmb_error error;
    editor_file_style style;
    g_autofree char *text = editor_read_script(scratch_path("upload/link.xml"), &style, &error);
    editor_confine_to(NULL);
    assert_int_equal(inside->len, 1);
    assert_null(text);
    assert_contains(error.message, "outside");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saving_puts_back_what_was_read),
        cmocka_unit_test(other_encodings_become_utf8),
        cmocka_unit_test(saving_keeps_links_and_permissions),
        cmocka_unit_test(a_failed_save_leaves_the_old_file),
        cmocka_unit_test(only_orphans_are_offered_back),
        cmocka_unit_test(paths_follow_a_script_that_moves),
        cmocka_unit_test(lists_a_project),
        cmocka_unit_test(keeps_to_one_folder),
        cmocka_unit_test(the_cache_notices_a_changed_model),
        cmocka_unit_test(a_route_may_be_unsaved),
    };
    return RUN_SCRIPT_TESTS(tests);
}
