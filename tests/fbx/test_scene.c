/* A file's settings, the defaults of its properties, and its links. */
#include "fbx/fixture.h"

static const lmb_vec3 origin = {0, 0, 0};

/* FbxTime::EMode, with a mode before the first and one after the last. */
static void each_time_mode_has_its_frame_rate(void **state) {
    (void)state;
    const double custom = 7;
    const double rates[] = {custom, 30,     120,    100,    60,     50,      48,
                            30,     30,     29.970, 29.970, 25,     24,      100,
                            23.976, custom, 96,     72,     59.940, 119.880, custom};
    for (int i = 0; i < LMB_COUNT_OF(rates); i++) {
        load_scene((fbx_parts){
            .settings = formatted(P("TimeMode", "%d") P("CustomFrameRate", "7"), i - 1)});
        assert_near(loaded_scene.frame_rate, rates[i], 1e-3);
    }
}

static void a_custom_rate_is_from_1_to_1000_and_comes_before_version_5s(void **state) {
    (void)state;
    static const double cases[][2] = {{1, 1}, {1000, 1000}, {0.99, 30}, {1000.5, 30}, {0, 24}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_scene((fbx_parts){.settings = formatted(FRAME_RATE("%g"), cases[i][0]),
                               .rest = "Version5: { Settings: { FrameRate: \"24\" } }"});
        assert_near(loaded_scene.frame_rate, cases[i][1], 0);
    }
}

static void the_newer_tick_needs_both_the_newer_header_and_its_flag(void **state) {
    (void)state;
    static const char *const headers[] = {
        "FBXHeaderVersion: 1004\n OtherFlags: { TCDefinition: 0 }",
        "FBXHeaderVersion: 1004\n OtherFlags: { TCDefinition: 127 }",
        "FBXHeaderVersion: 1003\n OtherFlags: { TCDefinition: 0 }", "FBXHeaderVersion: 1004"};
    for (int i = 0; i < LMB_COUNT_OF(headers); i++) {
        load_scene((fbx_parts){.rest = formatted("FBXHeaderExtension: { %s }", headers[i])});
        assert_near(loaded_scene.ticks_per_second, i == 0 ? 141120000.0 : 46186158000.0, 0);
    }
}

static void assert_axes(const char *settings, lmb_vec3 expected) {
    load_fbx_once((fbx_parts){settings, BONE(1, "a", P("Lcl Translation", "1,2,3")), NULL, NULL});
    assert_vec3_near(point_of("a", origin, REST), expected, 1e-5);
}

static void any_three_axes_become_right_up_and_front(void **state) {
    (void)state;
    static const int orders[][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                    {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    for (int i = 0; i < 8 * LMB_COUNT_OF(orders); i++) {
        const int *axes = orders[i / 8];
        const int signs[] = {i & 1 ? -1 : 1, i & 2 ? -1 : 1, i & 4 ? -1 : 1};
        assert_axes(formatted(LIST(P("CoordAxis", "%d"), P("UpAxis", "%d"), P("FrontAxis", "%d"),
                                   P("CoordAxisSign", "%d"), P("UpAxisSign", "%d"),
                                   P("FrontAxisSign", "%d")),
                              axes[0], axes[1], axes[2], signs[0], signs[1], signs[2]),
                    vec3((float)(signs[0] * (axes[0] + 1)), (float)(signs[1] * (axes[1] + 1)),
                         (float)(signs[2] * (axes[2] + 1))));
    }
}

static void one_axis_that_makes_no_sense_does_not_spoil_the_others(void **state) {
    (void)state;
#define SWAPPED P("CoordAxis", "2") P("FrontAxis", "0")
    assert_axes(SWAPPED P("UpAxis", "3"), vec3(3, 2, 1));
    assert_axes(SWAPPED P("UpAxis", "-1"), vec3(3, 2, 1));
    assert_axes(SWAPPED P("UpAxisSign", "0"), vec3(3, 2, 1));
}

static void the_unit_is_a_centimetre_unless_a_usable_one_is_stated(void **state) {
    (void)state;
#define AT_100 BONE(1, "a", P("Lcl Translation", "100,0,0"))
    assert_true(try_load_text("Objects: {" AT_100 "} Connections: {}"));
    assert_near(x_at(REST), 1, 1e-6);
    assert_true(try_load_text("Objects: { GlobalSettings: {" PROPERTIES(
        P("UnitScaleFactor", "3")) "}" AT_100 "} Connections: {}"));
    assert_near(x_at(REST), 3, 1e-6);
    load_scene((fbx_parts){.settings = P("UnitScaleFactor", "1.5e-12")});
    assert_refused((fbx_parts){.settings = P("UnitScaleFactor", "1e-12")}, LMB_ERROR_DAMAGED,
                   "not a usable length");
    assert_refused((fbx_parts){.settings = P("UnitScaleFactor", "1e12")}, LMB_ERROR_DAMAGED,
                   "not a usable length");
}

static void a_missing_section_is_named_at_the_files_end(void **state) {
    (void)state;
    lmb_buffer file = make_binary_fbx((lmb_bytes){(const uint8_t *)"Objects: {}", 11},
                                      &(fbx_form){"", 7400, false, false});
    assert_fails(try_load_bytes(lmb_buffer_bytes(&file), NULL), &load_error, LMB_ERROR_DAMAGED,
                 formatted("byte %zu: the file ends without the Connections", file.size));
    lmb_buffer_release(&file);
}

/* Property i is named by i zeros, so the last are too long for the cache of defaults. */
static void each_class_has_its_own_defaults_under_names_of_any_length(void **state) {
    (void)state;
    lmb_buffer text = {0};
    lmb_buffer_text(&text, "Definitions: {");
    for (int type = 1; type <= 2; type++) {
        lmb_buffer_format(&text, "ObjectType: \"%s\" { PropertyTemplate: \"\" { Properties70: {",
                          type == 1 ? "Model" : "Material");
        for (int i = 1; i <= 40; i++) {
            lmb_buffer_format(&text, P("%0*d", "%d"), i, 0, type * i);
        }
        lmb_buffer_text(&text, "}}}");
    }
    lmb_buffer_append(&text, "}", 2);
    load_scene((fbx_parts){.objects = BONE(1, "a", "") OBJECT("Material", 2, "", "", ""),
                           .rest = (char *)text.data});
    lmb_buffer_release(&text);
    for (int step = 0; step < 160; step++) {
        const int type = 1 + (step < 80 ? step / 40 : step % 2);
        const int i = 1 + (step < 80 ? step : step / 2) % 40;
        assert_near(
            lmb_fbx_number(&loaded_scene, &loaded_scene.objects[type], formatted("%0*d", i, 0), 0),
            type * i, 0);
    }
}

static void links_of_other_kinds_or_to_nothing_are_passed_over(void **state) {
    (void)state;
    load_scene((fbx_parts){.objects = BONE(2, "a", "") BONE(3, "b", ""),
                           .links = LIST(LINK(1, 2), LINK(2, 1), LINK(77, 78), "C: \"PP\", 3, 2\n",
                                         "C: \"OO\", 3\n", LINK(2, 0))});
    const fbx_object *a = &loaded_scene.objects[1];
    assert_true(!a->links_in && !loaded_scene.objects[2].links_out);
    assert_true(a->links_out && a->links_out->to == loaded_scene.objects &&
                !a->links_out->next_out);
}

static void ids_may_be_too_large_for_an_integer(void **state) {
    (void)state;
    assert_true(try_load_text(LIST("Objects: {", BONE(18446744073709551614, "b", ""),
                                   BONE(18446744073709551615, "a", ""), "} Connections: {",
                                   LINK(18446744073709551614, 18446744073709551615), "}")));
    assert_int_equal(loaded.joints[joint_named(&loaded, "b")].parent, joint_named(&loaded, "a"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_time_mode_has_its_frame_rate),
        cmocka_unit_test(a_custom_rate_is_from_1_to_1000_and_comes_before_version_5s),
        cmocka_unit_test(the_newer_tick_needs_both_the_newer_header_and_its_flag),
        cmocka_unit_test(any_three_axes_become_right_up_and_front),
        cmocka_unit_test(one_axis_that_makes_no_sense_does_not_spoil_the_others),
        cmocka_unit_test(the_unit_is_a_centimetre_unless_a_usable_one_is_stated),
        cmocka_unit_test(a_missing_section_is_named_at_the_files_end),
        cmocka_unit_test(each_class_has_its_own_defaults_under_names_of_any_length),
        cmocka_unit_test(links_of_other_kinds_or_to_nothing_are_passed_over),
        cmocka_unit_test(ids_may_be_too_large_for_an_integer),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}
