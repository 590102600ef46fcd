/* Scripts as people write and save them, right or wrong. */
#include "limber/import.h"
#include "movie/script.h"

#include <string.h>

static void check_refusal(const char *text, const char *says) {
    lmb_movie_error error;
    assert_null(try_script(text, strlen(text), &error));
    assert_contains(error.error.message, says);
    assert_true(error.place.line > 0);
}

static void mistakes_get_their_place_and_the_nearest_name(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"<movie>\r\n  <rol/></movie>",
         "film.xml:2:3: <movie> has no element \"rol\"; did you mean \"role\"?"},
        {"<movie><role name='\xc3\xa9' heding='9'/></movie>",
         ":1:23: <role> has no attribute \"heding\"; did you mean \"heading\"?"},
        {"<movie><role>\n<play\n clip='wav'/></role></movie>",
         ":3:2: there is no clip \"wav\"; did you mean \"wave\"?"},
        {"<movie><role name='guard'/><camera follow='gaurd'/></movie>", "did you mean \"guard\"?"},
        {"<movie><role><prop joint='LeftHnad'/></role></movie>", "did you mean \"LeftHand\"?"},
        {"<movie><role><wait seconds='1,5'/></role></movie>", "decimal comma"},
        {"<movie><role at='1,5 0 0'/></movie>", "decimal comma"},
        {"<movie><role at='1 0'/></movie>", "three numbers"},
        {"<movie><role scale='nan'/></movie>", "needs a number"},
        {"<movie><role><move/></role></movie>", "needs to="},
        {"<movie><role><move to='1 0 0' seconds='1' speed='1'/></role></movie>", "not both"},
        {"<movie><role name='a'/><prop name='a'/></movie>", "is taken"},
        {"<movie><camera/><camera/></movie>", "start later"},
        {"<movie><role model='absent.glb'/></movie>", ":1:14: "},
        {"<movie><role>\n<clips file='absent.glb'/></role></movie>", ":2:8: "},
        {"<movie><role route='absent.xml'/></movie>", ":1:14: "},
        {"<movie><sky up='absent.png'/></movie>", ":1:13: "},
        {"<movie><trees kind='confier'/></movie>", "did you mean \"conifer\"?"},
        {"<movie><role></movie>", "mismatched tag"},
        {"<movie>\n<role>\n</movie>", "<role> of line 2 is still open; close it with </role>"},
        {"<movie><role/>", "<movie> of line 1 is still open"},
        {"<movie fps=30/>", "straight quotes"},
        {"<movie fps=\xE2\x80\x9C"
         "30\xE2\x80\x9D/>",
         "straight quotes"},
        {"<movie><role <role/></movie>", "needs its > or />"},
        {"<movie><role name='a'clip='b'/></movie>", "a space between"},
        {"<movie><role name='a/></movie>", "lacks its closing quote"},
        {"<movie><role name='a & b'/></movie>", "&amp;"},
        {"<movie><role name='&eacute;'/></movie>", "type the character"},
        {"<movie><!-- it's > a -- b --></movie>", "may not hold --"},
        {"<movie><!-- a </movie>", "needs its -->"},
        {"<movie fps='1' fps='2'/>", "take one of them out"},
        {"<movie/><role/>", "move it inside"},
        {"<movie>role</movie>", ":1:8: there is text"},
        {"<WORLD><P>0,1,0</P></WORLD>", ":1:1: this must start with <movie>, not <WORLD>"},
        {"", "starts with <movie>"},
        {"<!DOCTYPE movie [<!ENTITY a 'b'>]><movie/>", "entities"},
        {"<!DOCTYPE movie SYSTEM 'other.dtd'><movie/>", "entities"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        check_refusal(cases[i][0], cases[i][1]);
    }
    write_scratch_text("route.xml", "forward 1 1\nrihgt 1 1\n");
    check_refusal("<movie><role route='route.xml'/></movie>",
                  "route.xml:2:1: there is no turn \"rihgt\"; did you mean \"right\"?");
}

static void limits_are_stated(void **state) {
    (void)state;
    static const char *const cases[] = {
        "<movie size='9000x10'/>",
        "<movie fps='0'/>",
        "<movie><crowd count='100001'/></movie>",
        "<movie><role><repeat times='7'><wait seconds='3600'/></repeat></role></movie>",
        "<movie><role><repeat times='9999'><repeat times='9999'/></repeat></role></movie>",
        "<movie><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a>",
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        check_refusal(cases[i], "limit");
    }
}

static void check_name(const void *bytes, size_t size) {
    lmb_movie_error error;
    lmb_movie *movie = try_script(bytes, size, &error);
    assert_non_null(movie);
    assert_string_equal(lmb_movie_role(movie, 0)->name, "Zo\xc3\xab");
    lmb_movie_destroy(movie);
}

static void encodings_do_not_matter(void **state) {
    (void)state;
    static const char marked[] = "\xef\xbb\xbf<movie><role name='Zo\xc3\xab'/></movie>";
    static const char latin[] =
        "<?xml version='1.0' encoding='UTF-16'?>\r\n<movie><role name='Zo\xeb'/></movie>";
    uint8_t wide[2 * sizeof latin] = {0xFF, 0xFE};
    for (size_t i = 0; latin[i]; i++) {
        wide[2 + 2 * i] = (uint8_t)latin[i];
    }
    check_name(marked, strlen(marked));
    check_name(latin, strlen(latin));
    check_name(wide, sizeof wide);
}

static void elements_know_their_place_in_the_text(void **state) {
    (void)state;
    const lmb_movie *movie = movie_of("<role at = \"1 0 2\"><wait/></role>");
    const lmb_xml_element *role = lmb_movie_role(movie, 0)->element;
    const lmb_xml_element *wait = lmb_movie_action(movie, 0, 0)->element;
    const size_t found[] = {role->start,
                            role->attributes[0].value_start,
                            role->attributes[0].value_end,
                            role->tag_end,
                            wait->end,
                            role->end};
    const size_t counted[] = {7, 19, 24, 26, 33, 40};
    assert_memory_equal(found, counted, sizeof found);
}

static void a_project_has_a_role_for_each_route(void **state) {
    (void)state;
    lmb_movie_error error;
    assert_true(lmb_convert("mannequin", scratch_path("old/hero.m3d"), NULL, NULL));
    write_scratch_text("old/a&b.xml", "forward 2 3\nend\n");
    write_scratch_text("old/c.xml", "left 2 4\nend\n");
    write_scratch_text("old/saved.xml", "<movie/>");
    write_scratch_text("old/crate.obj", "v 0 0 0\n");
    lmb_movie *movie = lmb_movie_load(write_scratch_text("old/old.meproj", ""), NULL, &error);
    assert_non_null(movie);
    const lmb_movie_info *info = lmb_movie_describe(movie);
    assert_int_equal(info->role_count, 2);
    assert_string_equal(lmb_movie_role(movie, 0)->name, "a&b");
    assert_vec3_near(lmb_movie_spot(movie, 1, 2).position, vec3(1, 0, 0), 1e-5);
    assert_int_equal(info->unplaced_count, 1);
    assert_string_equal(info->unplaced[0], "crate.obj");
    lmb_movie_destroy(movie);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mistakes_get_their_place_and_the_nearest_name),
        cmocka_unit_test(limits_are_stated),
        cmocka_unit_test(encodings_do_not_matter),
        cmocka_unit_test(elements_know_their_place_in_the_text),
        cmocka_unit_test(a_project_has_a_role_for_each_route),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
