/* What the calls of limber/edit.h take and refuse, on both sides of each limit. */
#include "base/limits.h"
#include "import/handle.h"
#include "limber/edit.h"
#include "limber/limber.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

/* Two joints, 1 m apart along Y and 2 m along Z, and a clip of 4 frames in 1.25 seconds. */
static lmb_frames_desc describe_hop(const char *name) {
    static lmb_joint joints[2];
    static lmb_quat rotations[10];
    joints[0] = (lmb_joint){.name = "a", .parent = -1, .rest = LMB_TRANSFORM_IDENTITY};
    joints[1] = (lmb_joint){.name = "b", .parent = 0, .rest = LMB_TRANSFORM_IDENTITY};
    joints[1].rest.translation = vec3(0, 1, 2);
    for (int i = 0; i < LMB_COUNT_OF(rotations); i++) {
        rotations[i] = lmb_quat_from_axis_angle(vec3(1, 0, 0), (float)i / 10);
    }
    return (lmb_frames_desc){name, joints, 2, 5, 3.2F, rotations, NULL};
}

static lmb_source *open_hop(void) {
    const lmb_frames_desc frames = describe_hop("hop");
    lmb_source *source = lmb_source_open_frames(&frames, NULL, NULL);
    assert_non_null(source);
    return source;
}

/* An edit with one argument that is wrong, or with `source` NULL. */
static void assert_all_refuse(lmb_source *source, const char *clip, float number,
                              const char *cause_of_clip, const char *cause_of_number) {
    static bool (*const of_clip[])(lmb_source *, const char *, lmb_error *) = {
        lmb_edit_recenter, lmb_edit_in_place, lmb_edit_root_motion, lmb_edit_close_loop,
        lmb_edit_drop_clip};
    static bool (*const of_number[])(lmb_source *, float, lmb_error *) = {
        lmb_edit_scale, lmb_edit_height, lmb_edit_resample, lmb_edit_reduce};
    const lmb_status code = LMB_ERROR_ARGUMENT;
    lmb_error error;
    for (int i = 0; i < LMB_COUNT_OF(of_clip); i++) {
        assert_fails(of_clip[i](source, clip, &error), &error, code, cause_of_clip);
    }
    assert_fails(lmb_edit_cut(source, "a", clip, 0, 1, &error), &error, code, cause_of_clip);
    assert_fails(lmb_edit_mirror(source, "a", clip, &error), &error, code, cause_of_clip);
    assert_fails(lmb_edit_rename(source, clip, "a", &error), &error, code, cause_of_clip);
    assert_fails(lmb_edit_event(source, "a", clip, 0, &error), &error, code, cause_of_clip);
    assert_fails(lmb_edit_retime(source, clip, 1, &error), &error, code, cause_of_clip);
    assert_fails(lmb_edit_looping(source, clip, LMB_LOOPING_ONCE, &error), &error, code,
                 cause_of_clip);
    assert_fails(lmb_edit_keep_clips(source, &clip, 1, &error), &error, code, cause_of_clip);
    for (int i = 0; i < LMB_COUNT_OF(of_number); i++) {
        assert_fails(of_number[i](source, number, &error), &error, code, cause_of_number);
    }
    assert_fails(lmb_edit_retime(source, "hop", number, &error), &error, code, cause_of_number);
}

static void every_edit_needs_a_source(void **state) {
    (void)state;
    assert_all_refuse(NULL, "hop", 1, "NULL", "NULL");
    const lmb_status code = LMB_ERROR_ARGUMENT;
    lmb_error error;
    assert_fails(lmb_edit_up(NULL, vec3(0, 1, 0), &error), &error, code, "NULL");
    assert_fails(lmb_edit_front(NULL, vec3(0, 0, 1), &error), &error, code, "NULL");
    assert_fails(lmb_edit_drop_mesh(NULL, "*", &error), &error, code, "NULL");
    assert_fails(lmb_edit_drop_joint(NULL, "*", &error), &error, code, "NULL");
    assert_fails(lmb_edit_no_meshes(NULL, &error), &error, code, "NULL");
    assert_fails(lmb_edit_max_weights(NULL, 1, NULL, &error), &error, code, "NULL");
    assert_fails(lmb_edit_text(NULL, "loop", "hop", &error), &error, code, "NULL");
}

static void names_and_numbers_are_checked(void **state) {
    (void)state;
    lmb_source *source = open_hop();
    const char *range = "must be from a millionth to a million";
    assert_all_refuse(source, NULL, 0.9e-6F, "the clip's name is NULL", range);
    assert_all_refuse(source, "skip", 1.1e6F, "has no clip \"skip\"", range);
    assert_all_refuse(source, "1", NAN, "has no clip", range);
    const lmb_status code = LMB_ERROR_ARGUMENT;
    lmb_error error;
    for (int i = 0; i < 2; i++) {
        const char *name = i ? "" : NULL;
        assert_fails(lmb_edit_rename(source, "hop", name, &error), &error, code, "needs a name");
        assert_fails(lmb_edit_mirror(source, name, "hop", &error), &error, code, "needs a name");
        assert_fails(lmb_edit_event(source, name, "hop", 0, &error), &error, code, "needs a name");
    }
    assert_fails(lmb_edit_keep_clips(source, NULL, 1, &error), &error, code, "NULL");
    assert_fails(lmb_edit_drop_mesh(source, NULL, &error), &error, code, "mesh's name is NULL");
    assert_fails(lmb_edit_max_weights(source, 0, NULL, &error), &error, code, "needs a weight");
    assert_fails(lmb_edit_looping(source, "hop", (lmb_looping)3, &error), &error, code, "no lmb_");
    assert_fails(lmb_edit_up(source, vec3(0, 0, 0), &error), &error, code, "name an axis");
    assert_fails(lmb_edit_up(source, vec3(NAN, 0, 0), &error), &error, code, "no usable length");
    assert_fails(lmb_edit_front(source, vec3(0.009F, 1, 0), &error), &error, code, "straight up");
    assert_true(lmb_edit_front(source, vec3(0, 1, 0.011F), NULL));
    assert_true(lmb_edit_scale(source, 1e-6F, NULL) && lmb_edit_scale(source, 1e6F, NULL));
    assert_true(lmb_edit_rename(source, "hop", "hop", NULL));
    lmb_source_destroy(source);
}

/* Makes edits such as "loop hop;scale 2". Returns the model, or NULL. */
static lmb_model *edit_hop(const char *edits, lmb_error *error) {
    lmb_source *source = open_hop();
    char text[128];
    snprintf(text, sizeof text, "%s", edits);
    bool ok = true;
    for (char *edit = strtok(text, ";"); ok && edit; edit = strtok(NULL, ";")) {
        char *value = strchr(edit, ' ');
        *value = '\0';
        ok = lmb_edit_text(source, edit, value + 1, error);
    }
    lmb_model *model = ok ? lmb_source_cook(source, NULL, error) : NULL;
    lmb_source_destroy(source);
    return model;
}

static void text_that_is_wrong_is_refused(void **state) {
    (void)state;
    static const char *const misspelt[] = {"cut hop",
                                           "cut a=hop",
                                           "cut  =hop:0:1",
                                           "cut a=hop:x:1",
                                           "cut a=hop:0:1ff",
                                           "event a",
                                           "event a=hop",
                                           "event  =hop:0",
                                           "event a=hop:1e39",
                                           "rename hop",
                                           "retime hop",
                                           "retime hop=0",
                                           "retime hop=2x",
                                           "scale 9e-7",
                                           "scale 1100000",
                                           "up ",
                                           "up -",
                                           "up xy",
                                           "up {",
                                           "front --x",
                                           "max-weights 2x",
                                           "max-weights 2147483648",
                                           "clips ,hop",
                                           "once "};
    lmb_error error;
    for (int i = 0; i < LMB_COUNT_OF(misspelt); i++) {
        assert_fails(edit_hop(misspelt[i], &error), &error, LMB_ERROR_DAMAGED, " needs ");
    }
    static const char *const impossible[][2] = {
        {"event a=hop:1.2515", "try a time from 0 to 1.250 seconds, or a frame from 0f to 4f"},
        {"event a=hop:-1f", "the event is outside"},
        {"event a=hop:3e38f", "the event is outside"},
        {"event a=skip:1f", "has no clip \"skip\""},
        {"retime hop=0.001;cut a=hop:0:1251", "from 0 to 1250.000 seconds"},
        {"cut a=hop:end:1.2505", "must end after it starts"},
        {"retime hop=0.0000347", "longer than the limit of 10 hours"},
        {"up x;height 2", "height"},
        {"drop-joint b;height 2", "has no height"},
        {"scale 0.001;height 2000", "the scale that gives that height"},
        {"cut a=hop:0:1;rename a=hop", "has a clip \"hop\" already"},
        {"cut a,b=hop:0:1;clips a,bc", "has no clip \"a\""},
    };
    for (int i = 0; i < LMB_COUNT_OF(impossible); i++) {
        assert_fails(edit_hop(impossible[i][0], &error), &error, LMB_ERROR_ARGUMENT,
                     impossible[i][1]);
    }
    assert_null(edit_hop("qqqq 1", &error));
    assert_string_equal(error.message, "there is no edit \"qqqq\"");
    assert_fails(edit_hop("lop hop", &error), &error, LMB_ERROR_DAMAGED, "did you mean loop?");
}

static void text_reaches_the_clips_that_it_names(void **state) {
    (void)state;
    static const struct {
        const char *edits;
        int count;
        float seconds; /* of the last clip */
        lmb_looping looping;
    } cases[] = {
        {"cut  a = hop : 1f : 1.2509 ", 2, 0.9375F, LMB_LOOPING_UNMARKED},
        {"mirror  hop = hop ;once hop", 1, 1.25F, LMB_LOOPING_ONCE},
        {"cut a=0:0:1;retime  hop = 4 ;loop hop", 2, 1, LMB_LOOPING_UNMARKED},
        {"cut a=0:0:1;retime *=4;close-loop *", 2, 0.25F, LMB_LOOPING_CYCLE},
        {"cut a=0:0:0.001;retime a=0.000001;retime a=1000000", 2, 0.001F, LMB_LOOPING_UNMARKED},
        {"cut a=0:0:1;close-loop hop", 2, 1, LMB_LOOPING_UNMARKED},
        {"cut a=0:0:1;drop-clip hop", 1, 1, LMB_LOOPING_UNMARKED},
        {"cut a,b=0:0:1;cut a=0:0:0.5;clips  a,b,\thop ", 2, 1, LMB_LOOPING_UNMARKED},
        {"cut a,b=0:0:1;cut a=0:0:0.5;clips a,b", 1, 1, LMB_LOOPING_UNMARKED},
        {"rename hop=a,b;clips a,b", 1, 1.25F, LMB_LOOPING_UNMARKED},
        {"event e = hop : 1;max-weights 1;clips 0", 1, 1.25F, LMB_LOOPING_UNMARKED},
        {"max-weights 2147483647;reduce 0.000001", 1, 1.25F, LMB_LOOPING_UNMARKED},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_model *model = edit_hop(cases[i].edits, NULL);
        assert_int_equal(lmb_model_describe(model).clip_count, cases[i].count);
        const lmb_clip *clip = lmb_model_clip(model, cases[i].count - 1);
        assert_near(lmb_clip_describe(clip).seconds, cases[i].seconds, 1e-6);
        assert_int_equal(lmb_clip_looping(clip), cases[i].looping);
        lmb_model_destroy(model);
    }
}

static void every_axis_can_be_up_or_in_front(void **state) {
    (void)state;
    static const struct {
        const char *edits;
        lmb_vec3 tip;
    } cases[] = {{"up y", {0, 1, 2}},      {"up z", {0, 2, -1}},
                 {"up -z", {0, -2, 1}},    {"up X", {-1, 0, 2}},
                 {"up  -x ", {1, 0, 2}},   {"front +x", {-2, 1, 0}},
                 {"front -z", {0, 1, -2}}, {"up z;front -y", {0, 2, -1}},
                 {"height 3", {0, 3, 6}},  {"up z;height 3", {0, 3, -1.5F}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_model *model = edit_hop(cases[i].edits, NULL);
        assert_vec3_near(lmb_quat_rotate(lmb_model_joint(model, 0).rest.rotation,
                                         lmb_model_joint(model, 1).rest.translation),
                         cases[i].tip, 1e-5);
        lmb_model_destroy(model);
    }
}

static void a_value_may_be_null_and_an_events_name_in_windows_1252(void **state) {
    (void)state;
    lmb_source *source = open_hop();
    assert_true(lmb_edit_text(source, "no-meshes", NULL, NULL));
    assert_true(source->has_dropped_all_meshes);
    assert_true(lmb_edit_event(source, "\xE9", "hop", 0, NULL));
    assert_string_equal(source->clips[0].events[0].name, "\xC3\xA9");
    lmb_source_destroy(source);
}

static void a_clip_may_be_slowed_to_ten_hours_exactly(void **state) {
    (void)state;
    lmb_source *source = open_hop();
    assert_true(lmb_edit_cut(source, "hop", "hop", 0, 36000.0F / 32768, NULL));
    assert_true(lmb_edit_retime(source, "hop", 1.0F / 32768, NULL));
    assert_near(lmb_source_clip_info(source, 0).seconds, 36000, 0);
    lmb_source_destroy(source);
}

/* The joint goes 1 m aside and back, and a key is kept from a quarter of an octave below that. */
static void text_gives_a_tolerance_in_millimetres(void **state) {
    (void)state;
    for (int is_kept = 0; is_kept < 2; is_kept++) {
        lmb_frames_desc frames = describe_hop("hop");
        const lmb_vec3 translations[] = {
            {0, 0, 0}, {0.5F, 0, 0}, {1, 0, 0}, {0.5F, 0, 0}, {0, 0, 0}};
        lmb_quat rotations[5];
        for (int i = 0; i < 5; i++) {
            rotations[i] = LMB_QUAT_IDENTITY;
        }
        frames.joint_count = 1;
        frames.rotations = rotations;
        frames.translations = translations;
        lmb_source *source = lmb_source_open_frames(&frames, NULL, NULL);
        assert_non_null(source);
        source->is_unitless = false;
        assert_true(lmb_edit_text(source, "reduce", is_kept ? "1188.7" : "1189.7", NULL));
        assert_int_equal(source->clips[0].tracks[0].curve.key_count, 2 + is_kept);
        lmb_source_destroy(source);
    }
}

static void an_edit_that_fails_half_way_spoils_the_source(void **state) {
    (void)state;
    lmb_source *source = open_hop();
    for (int i = 0; i < 6; i++) {
        assert_true(lmb_edit_scale(source, 1e6F, NULL));
    }
    lmb_error error;
    assert_fails(lmb_edit_scale(source, 1e6F, &error), &error, LMB_ERROR_DAMAGED, "hop");
    assert_fails(lmb_edit_scale(source, 1, &error), &error, LMB_ERROR_ARGUMENT, "open it again");
    lmb_source_destroy(source);
}

static void added_clips_stay_marked_until_the_last_is_dropped(void **state) {
    (void)state;
    lmb_source *source = open_hop();
    const lmb_frames_desc frames = describe_hop("skip");
    assert_true(lmb_source_add_frames(source, &frames, NULL));
    assert_true(lmb_edit_scale(source, 2, NULL));
    assert_int_equal(lmb_source_describe(source).first_added_clip, 1);
    /* So the next clip is fitted to the character as it now is. */
    assert_false(((lmb_handle *)source)->gatherer.is_importing);
    assert_true(lmb_edit_drop_clip(source, "skip", NULL));
    assert_int_equal(lmb_source_describe(source).first_added_clip, 0);
    lmb_source_destroy(source);
}

static void only_what_edits_have_made_counts_towards_their_limit(void **state) {
    (void)state;
    lmb_source *source = open_hop();
    ((lmb_handle *)source)->edited_bytes = (int64_t)LMB_MAX_FILE_BYTES;
    assert_true(lmb_edit_looping(source, "hop", LMB_LOOPING_ONCE, NULL));
    assert_true(lmb_edit_resample(source, 4000, NULL));
    lmb_error error;
    assert_fails(lmb_edit_scale(source, 1, &error), &error, LMB_ERROR_LIMIT, "limit of 2000 MB");
    lmb_source_destroy(source);
}

/* The hop is no body, so it is done when it gets as far as saying so. */
static bool edit_and_ask_for_up(void *context, const lmb_allocator *allocator, lmb_error *error) {
    (void)context;
    const lmb_frames_desc frames = describe_hop("hop");
    lmb_source *source =
        lmb_source_open_frames(&frames, &(lmb_import_desc){.allocator = *allocator}, error);
    const bool is_edited = source && lmb_edit_text(source, "in-place", "hop", error);
    assert_false(is_edited && lmb_edit_text(source, "up", "auto", error));
    lmb_source_destroy(source);
    if (error->code != LMB_ERROR_ARGUMENT) {
        return false;
    }
    *error = (lmb_error){0};
    return true;
}

static void an_edit_from_text_can_run_out_of_memory(void **state) {
    (void)state;
    assert_true(fail_each_allocation(edit_and_ask_for_up, NULL) > 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_edit_needs_a_source),
        cmocka_unit_test(names_and_numbers_are_checked),
        cmocka_unit_test(text_that_is_wrong_is_refused),
        cmocka_unit_test(text_reaches_the_clips_that_it_names),
        cmocka_unit_test(every_axis_can_be_up_or_in_front),
        cmocka_unit_test(a_value_may_be_null_and_an_events_name_in_windows_1252),
        cmocka_unit_test(a_clip_may_be_slowed_to_ten_hours_exactly),
        cmocka_unit_test(text_gives_a_tolerance_in_millimetres),
        cmocka_unit_test(an_edit_that_fails_half_way_spoils_the_source),
        cmocka_unit_test(added_clips_stay_marked_until_the_last_is_dropped),
        cmocka_unit_test(only_what_edits_have_made_counts_towards_their_limit),
        cmocka_unit_test(an_edit_from_text_can_run_out_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
