/* What the calls of limber/edit.h take and refuse, on both sides of each limit. */
#include "limber/edit.h"
#include "limber/limber.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

/* Two joints, 1 m apart along Y and 2 m along Z, and a clip "hop" of 4 frames in 1.25 seconds. */
static lmb_source *open_hop(void) {
    lmb_joint joints[] = {{.name = "a", .parent = -1, .rest = LMB_TRANSFORM_IDENTITY},
                          {.name = "b", .parent = 0, .rest = LMB_TRANSFORM_IDENTITY}};
    joints[1].rest.translation = vec3(0, 1, 2);
    lmb_quat rotations[10];
    for (int i = 0; i < LMB_COUNT_OF(rotations); i++) {
        rotations[i] = lmb_quat_from_axis_angle(vec3(1, 0, 0), (float)i / 10);
    }
    const lmb_frames_desc frames = {"hop", joints, 2, 5, 3.2F, rotations, NULL};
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
        {"cut a,b=hop:0:1;clips a,bc", "has no clip \"a\""},
    };
    for (int i = 0; i < LMB_COUNT_OF(impossible); i++) {
        assert_fails(edit_hop(impossible[i][0], &error), &error, LMB_ERROR_ARGUMENT,
                     impossible[i][1]);
    }
    assert_null(edit_hop("qqqq 1", &error));
    assert_string_equal(error.message, "there is no edit \"qqqq\"");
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_edit_needs_a_source),
        cmocka_unit_test(names_and_numbers_are_checked),
        cmocka_unit_test(text_that_is_wrong_is_refused),
        cmocka_unit_test(text_reaches_the_clips_that_it_names),
        cmocka_unit_test(every_axis_can_be_up_or_in_front),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
