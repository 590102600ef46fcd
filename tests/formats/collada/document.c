/* Finding a document's elements, and reading their attributes, lists and accessors. */
#include "fixture.h"
#include "formats/collada/arrays.h"
#include "formats/span.h"

#include <limits.h>
#include <string.h>

static void an_index_chains_all_that_share_a_key(void **state) {
    (void)state;
    static const char *const keys[] = {"a", "b", "", "a", "a", "", "a"};
    static const int next[] = {3, -1, -1, 4, 6, -1, -1};
    reading file = {0};
    dae_document *dae = open_document(&file, "<COLLADA/>");
    dae_index index = {0};
    for (int i = 0; i < LMB_COUNT_OF(keys); i++) {
        assert_true(lmb_dae_index_add(dae, &index, keys[i], strlen(keys[i])));
    }
    for (int i = 0; i < LMB_COUNT_OF(keys); i++) {
        assert_int_equal(lmb_dae_index_next(dae, &index, i), next[i]);
    }
    assert_int_equal(lmb_dae_index_first(&index, "b", 1), 1);
    assert_int_equal(lmb_dae_index_first(&index, "", 0), -1);
    finish(&file);
}

static void a_search_ends_where_its_element_does(void **state) {
    (void)state;
    reading file = {0};
    dae_document *dae = open_document(&file, "<COLLADA><a><b/></a><b/></COLLADA>");
    const dae_element *a = dae->root->first_child;
    assert_ptr_equal(lmb_dae_descendant(dae, a, "b"), a->first_child);
    assert_null(lmb_dae_search(dae, a, a->first_child, "b"));
    finish(&file);
}

static void an_id_that_is_used_twice_means_the_last_one_before(void **state) {
    (void)state;
    reading file = {0};
    dae_document *dae = open_document(&file, "<COLLADA><a id='x'/><a id='x' name='2'/><b id='x' "
                                             "name='3'/><c id='#'/><a id='x' name='4'/></COLLADA>");
    const dae_element *c = lmb_dae_child(dae, dae->root, "c");
    const lmb_text url = lmb_text_of("#x");
    assert_string_equal(lmb_dae_copy_name(dae, lmb_dae_find(dae, c, url, "a")), "2");
    assert_string_equal(lmb_dae_copy_name(dae, lmb_dae_find(dae, c, url, NULL)), "3");
    assert_string_equal(lmb_dae_copy_name(dae, lmb_dae_find(dae, dae->root, url, "a")), "x");
    assert_null(lmb_dae_find(dae, c, lmb_text_of("#"), NULL));
    finish(&file);
}

static void an_id_of_up_to_1024_bytes_may_be_escaped(void **state) {
    (void)state;
    char url[1026] = "%78";
    memset(url + 3, 'x', 1022);
    reading file = {0};
    dae_document *dae = open_document(&file, edited("<COLLADA id='@'/>", "@", url + 3));
    assert_ptr_equal(lmb_dae_find(dae, dae->root, (lmb_text){url, 1024}, NULL), dae->root);
    assert_null(lmb_dae_find(dae, dae->root, (lmb_text){url, 1025}, NULL));
    finish(&file);
}

static void numbers_and_counts_may_have_space_around_them(void **state) {
    (void)state;
    assert_near(lmb_dae_number(lmb_text_of("\n 7,5 "), -1), 7.5, 0);
    assert_near(lmb_dae_number(lmb_text_of("3.4e38"), -1), 3.4e38, 1e24);
    assert_near(lmb_dae_number(lmb_text_of("4e38"), -1), -1, 0);
    static const struct {
        const char *written;
        int count;
    } cases[] = {{" 7", 7}, {"7 ", 7}, {"  12  ", 12}, {" ", -1}, {"2147483646", INT_MAX - 1}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        dae_document *dae = open_document(&file, edited("<COLLADA n='@'/>", "@", cases[i].written));
        int count = -1;
        assert_true(lmb_dae_count(dae, dae->root, "n", &count));
        assert_int_equal(count, cases[i].count);
    }
    finish(&file);
}

static void a_files_url_loses_its_scheme_and_its_escapes(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"a%20b.png", "a b.png"},
                                           {"file:a.png", "a.png"},
                                           {"file:/art/a.png", "/art/a.png"},
                                           {"file:///art/a.png", "/art/a.png"},
                                           {"file://a.png", "a.png"},
                                           {"file:///C:/a.png", "C:/a.png"},
                                           {"/C:/a.png", "C:/a.png"},
                                           {"ab:c.png", "ab:c.png"},
                                           {"files/a.png", "files/a.png"},
                                           {"/", "/"},
                                           {"", ""}};
    reading file = {0};
    dae_document *dae = open_document(&file, "<COLLADA/>");
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_string_equal(lmb_dae_file_path(dae, lmb_text_of(cases[i][0])), cases[i][1]);
    }
    finish(&file);
}

static void a_document_may_be_in_latin_1(void **state) {
    (void)state;
    reading file = {0};
    read_collada_hard(&file, DOCUMENT("", "<node id='\xE9'/><node/>"));
    assert_string_equal(file.source.joints[1].name, "\xC3\xA9");
    finish(&file);
}

static void a_list_keeps_every_number_that_its_type_can_hold(void **state) {
    (void)state;
    reading file = {0};
    dae_document *dae =
        open_document(&file, "<COLLADA><a>3.4e38 4e38</a><b>-2147483648 -2147483649</b></COLLADA>");
    dae_array floats;
    dae_array ints;
    dae_array again;
    assert_true(lmb_dae_array(dae, dae->root->first_child, DAE_FLOATS, &floats));
    assert_true(floats.count == 2 && floats.floats[0] == 3.4e38F && isnan(floats.floats[1]));
    assert_true(lmb_dae_array(dae, dae->root->last_child, DAE_INTS, &ints));
    assert_true(ints.count == 2 && ints.ints[0] == INT_MIN && ints.ints[1] == INT_MAX);
    assert_true(lmb_dae_array(dae, dae->root->first_child, DAE_FLOATS, &again));
    assert_ptr_equal(again.floats, floats.floats);
    finish(&file);
}

/* Of the numbers from 0 to 11, in threes unless `layout` says otherwise. */
static dae_accessor access_twelve(reading *file, const char *array, dae_type type,
                                  const char *layout) {
    const char *text = "<COLLADA>" INPUT(
        "A", "a") "<source id='a'><@>0 1 2 3 4 5 6 7 8 9 10 11</@><technique_common>"
                  "<accessor $</accessor></technique_common></source></COLLADA>";
    dae_document *dae =
        open_document(file, edited(edited(edited(text, "@", array), "@", array), "$", layout));
    dae_accessor accessor;
    assert_true(lmb_dae_access(dae, dae->root->first_child, type, 3, &accessor));
    return accessor;
}

static void an_accessor_takes_the_named_parts_of_each_item(void **state) {
    (void)state;
#define NAMED "<param name='A'/>"
    static const struct {
        const char *layout;
        int count;
        float last[4];
    } cases[] = {{">", 4, {9, 10, 11, -1}},
                 {"count='2'>", 2, {3, 4, 5, -1}},
                 {"offset='2'>", 3, {8, 9, 10, -1}},
                 {"stride='1'>", 12, {11, -1, -1, -1}},
                 {"stride='6'>" FOUR(NAMED) NAMED, 2, {6, 7, 8, 9}},
                 {"stride='4'><param/>" NAMED "<param/>" NAMED, 3, {9, 11, -1, -1}},
                 {"stride='2'>" FOUR(NAMED), 6, {10, 11, -1, -1}},
                 {">" NAMED, 4, {9, 10, 11, -1}},
                 {">" NAMED NAMED, 4, {9, 10, -1, -1}},
                 {"><param/><param/>", 4, {9, 10, 11, -1}}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const dae_accessor accessor =
            access_twelve(&file, i % 2 ? "int_array" : "float_array", DAE_FLOATS, cases[i].layout);
        assert_int_equal(accessor.count, cases[i].count);
        float item[4] = {-1, -1, -1, -1};
        lmb_dae_item(&accessor, accessor.count - 1, 1, item);
        assert_true(item[0] == cases[i].last[0] && item[1] == -1);
        lmb_dae_item(&accessor, accessor.count - 1, 4, item);
        assert_memory_equal(item, cases[i].last, sizeof item);
    }
    const dae_accessor names = access_twelve(&file, "SIDREF_array", DAE_NAMES, "offset='2'>");
    assert_true(names.count == 3 && names.word_count == 10 && names.names->data[0] == '2');
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_index_chains_all_that_share_a_key),
        cmocka_unit_test(a_search_ends_where_its_element_does),
        cmocka_unit_test(an_id_that_is_used_twice_means_the_last_one_before),
        cmocka_unit_test(an_id_of_up_to_1024_bytes_may_be_escaped),
        cmocka_unit_test(numbers_and_counts_may_have_space_around_them),
        cmocka_unit_test(a_files_url_loses_its_scheme_and_its_escapes),
        cmocka_unit_test(a_document_may_be_in_latin_1),
        cmocka_unit_test(a_list_keeps_every_number_that_its_type_can_hold),
        cmocka_unit_test(an_accessor_takes_the_named_parts_of_each_item),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
