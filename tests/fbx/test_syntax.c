/* Records and arrays, byte by byte and at their edges. */
#include "base/limits.h"
#include "fbx/fixture.h"
#include "formats/shortage.h"

#define BYTES(text)                                                                                \
    { (const uint8_t *)(text), sizeof(text) - 1 }

/* Version 7400. The first record is at byte 27, and its values are at 41. */
#define HEADER "Kaydara FBX Binary  \0\x1A\0\xE8\x1C\0\0"
#define RECORD(end, size) end "\0\0\0\0\0\0\0" size "\0\0\0\1A"
#define END "\0\0\0\0\0\0\0\0\0\0\0\0\0"

static bool try_parse_text(const char *text) {
    return try_parse_bytes((lmb_bytes){(const uint8_t *)text, strlen(text)});
}

static void a_binary_record_must_fit_what_holds_it(void **state) {
    (void)state;
    static const struct {
        lmb_bytes file;
        const char *cause;
    } cases[] = {
        {BYTES("Kaydara FBX Binary"), "byte 18: the header is cut off"},
        {BYTES("Kaydara FBX Binary  \0\x1A\0\xE8\x1C\0"), "byte 26: the header is cut off"},
        {BYTES(HEADER), "byte 27: a record runs past the end of the file"},
        {BYTES(HEADER "\0\0\0\0\0\0\0\0\0\0\0\0"), "byte 27: a record runs past the end"},
        {BYTES(HEADER RECORD("\x2C", "\2") "C\1"), "byte 27: a record runs past the end"},
        {BYTES(HEADER RECORD("\x2B", "\2") "C\1"), "byte 43: a record runs past the end"},
        {BYTES(HEADER RECORD("\0", "\2") "C\1"), "byte 43: a record runs past the end"},
        {BYTES(HEADER RECORD("\0", "\0")), "byte 41: a record runs past the end"},
        {BYTES(HEADER RECORD("\0", "\3") "C\1"), "byte 27: a record ends before its values do"},
        {BYTES(HEADER RECORD("\x28", "\0") END), "byte 27: a record ends before its values do"},
        {BYTES(HEADER RECORD("\x2A", "\2") "C\1" END), "byte 27: a record ends before its values"},
        {BYTES(HEADER RECORD("\x32", "\0") END END), "byte 41: a record runs past the one that"},
        {BYTES(HEADER RECORD("\x2A", "\1") "?" END), "byte 41: a value of A is of an unknown"},
        {BYTES(HEADER RECORD("\x2B", "\2") "I\1" END), "byte 41: a value of A is of an unknown"},
        {BYTES(HEADER RECORD("\x2A", "\1") "S"), "byte 41: a value of A is of an unknown"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_fails(try_parse_bytes(cases[i].file), &load_error, LMB_ERROR_DAMAGED,
                     cases[i].cause);
    }
}

static void binary_records_may_be_terse(void **state) {
    (void)state;
    static const struct {
        lmb_bytes file;
        int value_count;
    } cases[] = {{BYTES(HEADER RECORD("\0", "\4") "C\1Z\2" END), 2},
                 {BYTES(HEADER RECORD("\x2E", "\5") "R\0\0\0\0" END), 1},
                 {BYTES(HEADER RECORD("\x37", "\0") RECORD("\x37", "\0") END), 0},
                 {BYTES(HEADER "\x28\0\0\0\0\0\0\0\0\0\0\0\0" RECORD("\x38", "\2") "C\1" END), 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_true(try_parse_bytes(cases[i].file));
        const fbx_record *record = lmb_fbx_child(loaded_scene.file, &loaded_scene.file->root, "A");
        assert_non_null(record);
        assert_int_equal(record->value_count, cases[i].value_count);
    }
}

static fbx_array array_of(const char *name, fbx_item_type type) {
    fbx_array array;
    assert_true(lmb_fbx_child_array(loaded_scene.file, &loaded_scene.file->root, name, type,
                                    &loaded.arena, &array));
    return array;
}

static void narrow_numbers_are_read_alone_or_in_arrays(void **state) {
    (void)state;
    static const lmb_bytes files[] = {
        BYTES(HEADER RECORD("\x38", "\17") "b\2\0\0\0\0\0\0\0\2\0\0\0\1\7" END),
        BYTES(HEADER RECORD("\x38", "\17") "c\2\0\0\0\0\0\0\0\2\0\0\0\1\7" END),
        BYTES(HEADER RECORD("\x3A", "\21") "y\2\0\0\0\0\0\0\0\4\0\0\0\1\0\7\0" END),
        BYTES(HEADER RECORD("\x31", "\10") "Y\1\0F\0\0\xE0\x40" END),
        BYTES(HEADER RECORD("\x34", "\13") "B\1D\0\0\0\0\0\0\x1C\x40" END)};
    for (int i = 0; i < LMB_COUNT_OF(files); i++) {
        assert_true(try_parse_bytes(files[i]));
        const fbx_array array = array_of("A", FBX_INTS);
        assert_true(array.count == 2 && array.ints[0] == 1 && array.ints[1] == 7);
    }
}

static void text_may_end_anywhere_after_a_value(void **state) {
    (void)state;
    static const char *const whole[] = {"A: 1", "A: 1,", "A: 1 ", "A: \"\"", "A: 1 ;"};
    static const char *const broken[][2] = {{"A", "line 1: expected an FBX record"},
                                            {"A: 1\nB ", "line 2: expected an FBX record"},
                                            {"A: 1 2", "line 1: expected an FBX record"},
                                            {"A: {}\n}", "line 2: expected an FBX record"},
                                            {"A: 1\nB:", "line 2: B has nothing after it"}};
    for (int i = 0; i < LMB_COUNT_OF(whole); i++) {
        assert_true(try_parse_text(whole[i]));
        assert_int_equal(loaded_scene.file->root.children->value_count, 1);
    }
    for (int i = 0; i < LMB_COUNT_OF(broken); i++) {
        assert_fails(try_parse_text(broken[i][0]), &load_error, LMB_ERROR_DAMAGED, broken[i][1]);
    }
}

static void versions_before_6000_are_refused_and_absurd_ones_are_unstated(void **state) {
    (void)state;
    static const int cases[][2] = {{6000, 6000}, {5999, 5999}, {1, 1}, {-1, 0}, {1000000, 0}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_int_equal(
            try_parse_text(formatted("FBXHeaderExtension: { FBXVersion: %d }", cases[i][0])),
            cases[i][1] % 6000 == 0);
        assert_int_equal(loaded_scene.file->version, cases[i][1]);
    }
    assert_true(try_parse_bytes((lmb_bytes)BYTES("Kaydara FBX Binary  \0\x1A\1\0\0\x1C\xE8" END)));
    assert_int_equal(loaded_scene.file->version, 7400);
}

/* Nothing after the end of the records is read, so the rest need not exist. */
static void a_file_may_have_2000_mb_and_work_in_proportion(void **state) {
    (void)state;
    lmb_error error = {0};
    lmb_source source = lmb_source_make("model.fbx", NULL, &error);
    fbx_file file = {.source = &source, .arena = &source.arena};
    lmb_bytes bytes = {(const uint8_t *)HEADER END, LMB_MAX_FILE_BYTES};
    assert_true(lmb_fbx_parse(&file, bytes));
    assert_true(file.steps_left > (int64_t)bytes.size);
    assert_true(lmb_fbx_spend(&file, &file.root, file.steps_left));
    assert_fails(lmb_fbx_spend(&file, &file.root, 1), &error, LMB_ERROR_LIMIT,
                 "byte 0: asks for more work");
    bytes.size++;
    assert_fails(lmb_fbx_parse(&file, bytes), &error, LMB_ERROR_LIMIT, "limit of 2000 MB");
    lmb_source_release(&source);
}

static void records_may_be_nested_64_deep(void **state) {
    (void)state;
    const char *text = "B: 7";
    for (int i = 0; i < LMB_MAX_NESTING; i++) {
        text = formatted("B: { %s }", text);
    }
    load_scene((fbx_parts){.rest = text});
    const fbx_record *record = &loaded_scene.file->root;
    for (int i = 0; i < LMB_MAX_NESTING; i++) {
        record = lmb_fbx_child(loaded_scene.file, record, "B");
    }
    assert_near(lmb_fbx_child_number(loaded_scene.file, record, "B", 0), 7, 0);
}

static void a_title_may_be_empty_or_one_letter(void **state) {
    (void)state;
    load_scene((fbx_parts){.rest = "List: {A:\"\"\nB:\"x\"\nC:\"y\"\n}"});
    fbx_file *file = loaded_scene.file;
    const fbx_record *list = lmb_fbx_child(file, &file->root, "List");
    assert_ptr_equal(lmb_fbx_titled_child(file, list, lmb_text_of("")), list->children);
    assert_ptr_equal(lmb_fbx_titled_child(file, list, lmb_text_of("x")), list->children->next);
    assert_null(lmb_fbx_titled_child(file, list, lmb_text_of("xy")));
}

/* The names make the writer store doubles, longs, ints and floats. 1,024 are unpacked at once. */
static void a_long_array_of_any_type_is_read_as_any_other(void **state) {
    (void)state;
    static const char *const names[] = {"Vertices", "KeyTime", "Indexes", "KeyValueFloat"};
    static const int counts[] = {1024, 2049, 1025, 2048};
    for (int kind = 0; kind < LMB_COUNT_OF(names); kind++) {
        lmb_buffer text = {0};
        lmb_buffer_format(&text, "%s: *0 { a: ", names[kind]);
        for (int i = 0; i < counts[kind]; i++) {
            lmb_buffer_format(&text, "%d,", i - 9);
        }
        lmb_buffer_append(&text, "}", 2);
        load_scene((fbx_parts){.rest = (char *)text.data});
        lmb_buffer_release(&text);
        const fbx_array floats = array_of(names[kind], FBX_FLOATS);
        const fbx_array doubles = array_of(names[kind], FBX_DOUBLES);
        const fbx_array ints = array_of(names[kind], FBX_INTS);
        assert_int_equal(ints.count, counts[kind]);
        for (int i = 0; i < ints.count; i++) {
            assert_true(ints.ints[i] == i - 9 && doubles.doubles[i] == i - 9 &&
                        floats.floats[i] == (float)(i - 9));
        }
    }
}

static void numbers_that_do_not_fit_become_the_largest(void **state) {
    (void)state;
    load_scene((fbx_parts){.rest = ARRAY("A", "-2147483647, -3e9, 3.4e38, 3.5e38")});
    assert_memory_equal(array_of("A", FBX_INTS).ints, ((int32_t[]){-INT32_MAX, INT32_MAX}), 8);
    assert_memory_equal(array_of("A", FBX_FLOATS).floats + 2, ((float[]){3.4e38F, INFINITY}), 8);
}

/* As a float, this would be a signalling NaN, which arithmetic changes. */
static void the_bits_of_a_keys_numbers_are_kept(void **state) {
    (void)state;
    load_scene((fbx_parts){.rest = ARRAY("KeyAttrDataFloat", "2139095041")});
    assert_int_equal(array_of("KeyAttrDataFloat", FBX_FLOAT_BITS).bits[0], 0x7F800001);
    assert_true(try_parse_text("FBXHeaderExtension: { FBXVersion: 7200 }\nA: 4"));
    assert_int_equal(array_of("A", FBX_FLOAT_BITS).bits[0], 4);
    assert_true(try_parse_text("FBXHeaderExtension: { FBXVersion: 7199 }\nA: 4"));
    assert_near(array_of("A", FBX_FLOAT_BITS).floats[0], 4, 0);
}

static void all_arrays_together_may_unpack_to_2000_mb(void **state) {
    (void)state;
    for (size_t room = 6; room < 9; room++) {
        load_scene((fbx_parts){.rest = ARRAY("A", "1,2,3")});
        fbx_file *file = loaded_scene.file;
        file->unpacked_bytes = LMB_MAX_INFLATED_BYTES - room * sizeof(float);
        fbx_array array = array_of("A", FBX_FLOATS);
        assert_int_equal(array_of("A", FBX_FLOATS).count, 3);
        assert_fails(lmb_fbx_child_array(file, &file->root, "A", FBX_FLOATS, &loaded.arena, &array),
                     &load_error, LMB_ERROR_LIMIT, "unpacks to more than the limit of 2000 MB");
    }
}

static bool read_array(lmb_source *source, const lmb_import_desc *desc, const void *bytes) {
    (void)desc;
    fbx_file file = {.source = source, .arena = &source->arena};
    fbx_array array;
    return lmb_fbx_parse(&file, *(const lmb_bytes *)bytes) &&
           lmb_fbx_child_array(&file, &file.root, "A", FBX_INTS, file.arena, &array);
}

/* zlib asks for its window only if it does not finish at once. */
static void memory_can_run_out_half_way_through_an_array(void **state) {
    (void)state;
    char numbers[2 * 1025 + 1] = "";
    for (size_t i = 0; i + 1 < sizeof numbers; i++) {
        numbers[i] = "0,"[i % 2];
    }
    lmb_buffer file = make_fbx((fbx_parts){.rest = formatted(ARRAY("A", "%s"), numbers)});
    const lmb_bytes bytes = lmb_buffer_bytes(&file);
    assert_job_can_run_out(read_array, &bytes, "model.fbx", NULL);
    lmb_buffer_release(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_binary_record_must_fit_what_holds_it),
        cmocka_unit_test(binary_records_may_be_terse),
        cmocka_unit_test(narrow_numbers_are_read_alone_or_in_arrays),
        cmocka_unit_test(text_may_end_anywhere_after_a_value),
        cmocka_unit_test(versions_before_6000_are_refused_and_absurd_ones_are_unstated),
        cmocka_unit_test(a_file_may_have_2000_mb_and_work_in_proportion),
        cmocka_unit_test(records_may_be_nested_64_deep),
        cmocka_unit_test(a_title_may_be_empty_or_one_letter),
        cmocka_unit_test(a_long_array_of_any_type_is_read_as_any_other),
        cmocka_unit_test(numbers_that_do_not_fit_become_the_largest),
        cmocka_unit_test(the_bits_of_a_keys_numbers_are_kept),
        cmocka_unit_test(all_arrays_together_may_unpack_to_2000_mb),
        cmocka_unit_test(memory_can_run_out_half_way_through_an_array),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}
