#include "base/buffer.h"
#include "formats/json_dom.h"
#include "support/support.h"

#include <string.h>

static bool parse(lmb_arena *arena, const char *text, lmb_json *root) {
    return lmb_json_parse(arena, (lmb_text){text, strlen(text)}, root);
}

static void values_are_found(void **state) {
    (void)state;
    lmb_arena arena = {0};
    lmb_json root;
    assert_true(parse(&arena,
                      "{\"a\": [[], {\"b\": [1, 2]}, -2.5e1, true, null],\n\"\\u0062\": {\"\": "
                      "false}, \"bb\": 1x}",
                      &root));
    const lmb_json list = lmb_json_member(root, "a");
    double number = 0;
    assert_int_equal(lmb_json_count(list), 5);
    assert_true(lmb_json_number(lmb_json_item(list, 2), &number) && number == -25);
    assert_true(
        lmb_json_number(lmb_json_item(lmb_json_member(lmb_json_item(list, 1), "b"), 1), &number) &&
        number == 2);
    assert_true(lmb_json_is_true(lmb_json_item(list, 3)));
    assert_false(lmb_json_exists(lmb_json_item(list, 4)) ||
                 lmb_json_exists(lmb_json_item(list, 5)));
    assert_false(lmb_json_exists(lmb_json_member(lmb_json_member(root, "ab"), "a")));
    assert_false(lmb_json_number(lmb_json_member(root, "bb"), &number));
    assert_int_equal(lmb_json_member(lmb_json_member(root, "b"), "").type, LMB_JSON_BOOLEAN);

    char place[32];
    lmb_json_place(lmb_json_item(lmb_json_member(lmb_json_item(list, 1), "b"), 1), place,
                   sizeof place);
    assert_string_equal(place, "line 1, a[1].b[1]");
    lmb_json_place(lmb_json_member(root, "bb"), place, 10);
    assert_string_equal(place, "line 2, b");
    lmb_arena_release(&arena);
}

/* A zero or half a surrogate pair becomes U+FFFD. */
static void escapes_are_undone(void **state) {
    (void)state;
    lmb_arena arena = {0};
    lmb_json root;
    assert_true(
        parse(&arena, "\"\\\"\\\\\\/\\n\\t\\u00E9\\ud83d\\ude00\\u0000\\ud83d\\u0041\"", &root));
    const char *meaning = "\"\\/\n\t\xC3\xA9\xF0\x9F\x98\x80\xEF\xBF\xBD\xEF\xBF\xBD\x41";
    assert_string_equal(lmb_json_string(&arena, root), meaning);
    assert_true(lmb_json_equals(root, meaning));
    assert_false(lmb_json_equals(root, "\"\\/"));
    lmb_arena_release(&arena);
}

static void faults_give_their_line(void **state) {
    (void)state;
    static const char *const faults[] = {
        "\n",
        "{\n\"a\": [1",
        "{\n\"a\": \"b",
        "[\n}",
        "{\n\"a\"}",
        "{\n1: 2}",
        "{}\n{}",
        "[\n'a']",
        "[\n\"\\x\"]",
        "{\"a\": 1\n\"b\": 2}",
        "[\n\"a\": 1]",
        "{\"a\":\n\"b\": 1}",
        "[1\n2]",
        "{\n\"a\":}",
        "[\nNaN]",
    };
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        lmb_error error = {0};
        lmb_arena arena = {.error = &error, .subject = faults[i]};
        lmb_json root;
        assert_false(parse(&arena, faults[i], &root));
        assert_int_equal(error.code, LMB_ERROR_DAMAGED);
        assert_contains(error.message, ": line 2, column ");
        lmb_arena_release(&arena);
    }
}

/* Long enough that the parser empties its window at every kind of place. */
static void long_documents_are_whole(void **state) {
    (void)state;
    lmb_buffer text = {0};
    lmb_buffer_text(&text, "{\"list\":[");
    for (int i = 0; i < 3000; i++) {
        lmb_buffer_format(&text, "%s{\"a\":[[],{}],\"b\":{\"c\":[0,%d]}}", i ? "," : "", i);
    }
    lmb_buffer_append(&text, "]}", sizeof "]}");
    lmb_arena arena = {0};
    lmb_json root;
    assert_true(parse(&arena, (const char *)text.data, &root));
    for (int i = 0; i < 3000; i++) {
        const lmb_json item = lmb_json_item(lmb_json_member(root, "list"), i);
        const lmb_json numbers = lmb_json_member(lmb_json_member(item, "b"), "c");
        double number = -1;
        assert_true(lmb_json_number(lmb_json_item(numbers, 1), &number) && number == i);
        assert_int_equal(lmb_json_count(lmb_json_member(item, "a")), 2);
    }
    lmb_arena_release(&arena);
    lmb_buffer_release(&text);
}

static void nesting_is_limited(void **state) {
    (void)state;
    static const size_t depths[] = {64, 65, 500000};
    for (int i = 0; i < LMB_COUNT_OF(depths); i++) {
        lmb_error error = {0};
        lmb_arena arena = {.error = &error};
        char *text = LMB_NEW(&arena, char, 2 * depths[i] + 1);
        memset(memset(text, ']', 2 * depths[i]), '[', depths[i]);
        lmb_json root;
        assert_int_equal(parse(&arena, text, &root), i == 0);
        assert_int_equal(error.code, i == 0 ? LMB_OK : LMB_ERROR_LIMIT);
        assert_string_equal(
            error.message,
            i == 0 ? ""
                   : "JSON: line 1, column 65: the JSON is nested deeper than the limit of 64");
        lmb_arena_release(&arena);
    }
}

static void what_is_not_there_is_absent(void **state) {
    (void)state;
    lmb_arena arena = {0};
    lmb_json root;
    assert_true(parse(&arena, "{\"a\": [1]}", &root));
    const lmb_json list = lmb_json_value(root, 0);
    const lmb_json absent[] = {lmb_json_item(list, -1), lmb_json_item(root, 0),
                               lmb_json_name(list, 0),  lmb_json_name(root, -1),
                               lmb_json_name(root, 1),  lmb_json_value(root, 1)};
    for (int i = 0; i < LMB_COUNT_OF(absent); i++) {
        assert_false(lmb_json_exists(absent[i]) || lmb_json_equals(absent[i], ""));
        assert_int_equal(lmb_json_digits(absent[i]).length, 0);
        assert_int_equal(lmb_json_position_of(absent[i]).line, 1);
    }
    assert_false(lmb_json_equals(lmb_json_name(root, 0), "") ||
                 lmb_json_equals(lmb_json_name(root, 0), "ab"));
    lmb_arena_release(&arena);
}

static void half_of_a_surrogate_pair_is_a_replacement_character(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"[\"\\uD83Dabcdef\"]", "\xEF\xBF\xBD"
                                                                   "abcdef"},
                                           {"[\"\\uD83D\\tabcd\"]", "\xEF\xBF\xBD\tabcd"},
                                           {"[\"\\uD83D\\u0041\"]", "\xEF\xBF\xBD"
                                                                    "A"},
                                           {"[\"\\uD83D\"]", "\xEF\xBF\xBD"}};
    lmb_arena arena = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_json root;
        assert_true(parse(&arena, cases[i][0], &root));
        assert_string_equal(lmb_json_string(&arena, lmb_json_item(root, 0)), cases[i][1]);
    }
    lmb_arena_release(&arena);
}

static void a_tree_is_edited_only_where_the_types_allow(void **state) {
    (void)state;
    lmb_arena arena = {0};
    lmb_json root;
    assert_true(parse(&arena,
                      "{\"n\": [0, 2147483647, 2147483648, -1, 0.5, \"s\"], \"x\": 1, \"y\": {}}",
                      &root));
    lmb_dom_pool pool = {.arena = &arena};
    lmb_dom *tree = lmb_dom_copy(&pool, root);
    lmb_dom *list = lmb_dom_array(tree, "n");
    static const int wholes[] = {-1, 0, INT32_MAX, -1, -1, -1, -1, -1};
    for (int i = -1; i <= 6; i++) {
        assert_int_equal(lmb_dom_whole(lmb_dom_item(list, i)), wholes[i + 1]);
        assert_string_equal(lmb_dom_string(lmb_dom_item(list, i)), i == 5 ? "s" : "");
    }
    assert_null(lmb_dom_item(NULL, 0));
    assert_null(lmb_dom_object(list, "name"));
    assert_null(lmb_dom_object(tree, NULL));
    lmb_dom_remove_if_empty(tree, "x");
    lmb_dom_remove_if_empty(tree, "z");
    lmb_dom_remove_if_empty(tree, "y");
    lmb_dom_put_boolean(lmb_dom_array(tree, "x"), NULL, false);
    lmb_dom_remove(tree, "n");
    lmb_buffer text = {0};
    lmb_dom_print(tree, &text);
    lmb_buffer_extend(&text, 1);
    assert_string_equal(text.data, "{\"x\":[false]}");
    lmb_buffer_release(&text);
    lmb_arena_release(&arena);
}

/* Or else a buffer with two URIs would keep one in a .glb file. */
static void a_tree_has_only_the_first_member_of_a_name(void **state) {
    (void)state;
    lmb_arena arena = {0};
    lmb_json root;
    assert_true(parse(&arena, "{\"uri\": 1, \"x\": 2, \"\\u0075ri\": 3}", &root));
    lmb_dom_pool pool = {.arena = &arena};
    lmb_dom *tree = lmb_dom_copy(&pool, root);
    assert_int_equal(lmb_dom_whole(lmb_dom_member(tree, "uri")), 1);
    lmb_dom_remove(tree, "uri");
    assert_null(lmb_dom_member(tree, "uri"));
    assert_int_equal(lmb_dom_count(tree), 1);
    lmb_arena_release(&arena);
}

static void a_fault_gives_its_column_and_its_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"[] []", "column 4: something follows the end"},
        {"[1 2]", "column 4: the JSON lacks a comma"},
        {"[{\"a\"}, 1]", "column 9: the JSON lacks a comma"},
        {"[[1]", "column 5: the JSON is cut off"},
        {"[/]", "column 2: this is not valid JSON, which has no comments"},
        {"[#]", "no comments"},
        {"[NaN]", "no NaN, Infinity or None"},
        {"[Infinity]", "no NaN, Infinity or None"},
        {"['a']", "quotes are straight and double"},
        {"[\xE2\x80\x9C]", "quotes are straight and double"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_error error = {0};
        lmb_arena arena = {.error = &error};
        lmb_json root;
        assert_fails(parse(&arena, cases[i][0], &root), &error, LMB_ERROR_DAMAGED, cases[i][1]);
        lmb_arena_release(&arena);
    }
}

static void room_goes_by_the_values_and_not_by_the_text(void **state) {
    (void)state;
    char text[10000];
    memset(text, ' ', sizeof text);
    for (size_t i = 0; i < 10; i++) {
        text[500 * i] = '[';
        text[5000 + 500 * i] = ']';
    }
    lmb_arena arena = {0};
    lmb_json root;
    assert_true(lmb_json_parse(&arena, (lmb_text){text, sizeof text}, &root));
    assert_in_range(arena.size, 1, 512);
    lmb_arena_release(&arena);
}

static void too_many_values_are_refused_before_room_is_made(void **state) {
    (void)state;
    lmb_error error = {0};
    lmb_arena arena = {.error = &error};
    const size_t count = (size_t)1 << 26;
    char *commas = lmb_arena_allocate_block(&arena, count);
    assert_non_null(commas);
    lmb_json root;
    assert_fails(lmb_json_parse(&arena, (lmb_text){memset(commas, ',', count), count}, &root),
                 &error, LMB_ERROR_LIMIT,
                 "column 1: the JSON has more than the limit of 67 million values");
    lmb_arena_release(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_found),
        cmocka_unit_test(escapes_are_undone),
        cmocka_unit_test(faults_give_their_line),
        cmocka_unit_test(long_documents_are_whole),
        cmocka_unit_test(nesting_is_limited),
        cmocka_unit_test(what_is_not_there_is_absent),
        cmocka_unit_test(half_of_a_surrogate_pair_is_a_replacement_character),
        cmocka_unit_test(a_tree_is_edited_only_where_the_types_allow),
        cmocka_unit_test(a_tree_has_only_the_first_member_of_a_name),
        cmocka_unit_test(a_fault_gives_its_column_and_its_cause),
        cmocka_unit_test(room_goes_by_the_values_and_not_by_the_text),
        cmocka_unit_test(too_many_values_are_refused_before_room_is_made),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
