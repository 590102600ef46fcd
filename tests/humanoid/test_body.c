/* The body that a model stores, as a game reads it. */
#include "humanoid/retargeting.h"
#include "humanoid/variant.h"

#include "cook/cook.h"
#include "limber/limber.h"
#include "limber/source.h"
#include "model/model.h"
#include "source/mannequin/mannequin.h"

#include <stdlib.h>
#include <string.h>

static int import_mannequin(void **state) {
    *state = lmb_import("mannequin", NULL, NULL);
    return *state == NULL;
}

static void roles_and_feet_are_stored_whatever_the_names(void **state) {
    (void)state;
    lmb_source mannequin = make_mannequin();
    test_random random = {1};
    for (int names = 0; names < NAMING_COUNT; names++) {
        variant copy = make_variant(
            &mannequin,
            (variant_plan){(naming)names, .has_random_axes = true, .quarter_turns = names},
            &random);
        lmb_model *model = lmb_cook(&copy.source, 0);
        const lmb_body_info body = lmb_model_body(model);
        assert_int_equal(body.kind, LMB_BODY_HUMANOID);
        assert_vec3_near(body.front, lmb_quat_rotate(copy.turn, vec3(0, 0, 1)), 1e-4);
        assert_vec3_near(body.up, vec3(0, 1, 0), 1e-4);
        assert_near(body.leg_length, 0.43F + hypotf(0.425F, 0.02F), 1e-4);
        assert_int_equal(body.foot_count, 2);
        assert_int_equal(lmb_model_foot(model, 1).ankle,
                         copy.joints[joint_named(&mannequin, "RightFoot")]);
        assert_int_equal(lmb_model_foot(model, 0).toes,
                         copy.joints[joint_named(&mannequin, "LeftToeBase")]);
        assert_int_equal(lmb_model_find_role(model, "head"),
                         copy.joints[joint_named(&mannequin, "Head")]);
        lmb_stride stride;
        assert_true(
            lmb_stride_measure(model, lmb_model_find_clip(model, "run"), &stride, NULL, NULL));
        assert_vec3_near(lmb_vec3_scale(stride.direction, stride.metres_per_second),
                         lmb_vec3_scale(body.front, LMB_MANNEQUIN_RUN_SPEED), 0.1);
        lmb_model_destroy(model);
        lmb_source_release(&copy.source);
    }
    lmb_source_release(&mannequin);
}

static void japanese_names_give_the_roles(void **state) {
    (void)state;
    static const char *const names[][3] = {{"LeftUpLeg", "左足", "left_thigh"},
                                           {"LeftLeg", "左ひざ", "left_shin"},
                                           {"LeftFoot", "左足首", "left_foot"},
                                           {"RightUpLeg", "右足", "right_thigh"},
                                           {"RightLeg", "右ひざ", "right_shin"},
                                           {"RightFoot", "右足首", "right_foot"},
                                           {"LeftArm", "左腕", "left_upper_arm"},
                                           {"LeftForeArm", "左ひじ", "left_forearm"},
                                           {"LeftHand", "左手首", "left_hand"},
                                           {"RightArm", "右腕", "right_upper_arm"},
                                           {"RightForeArm", "右ひじ", "right_forearm"},
                                           {"Head", "頭", "head"},
                                           {"LeftHandIndex1", "左人指１", "left_index_1"},
                                           {"LeftHandThumb1", "左親指０", "left_thumb_1"}};
    lmb_source figure = make_mannequin();
    int joints[LMB_COUNT_OF(names)];
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        joints[i] = joint_named(&figure, names[i][0]);
    }
    /* Uneven arms, which its shape would not give away. */
    figure.joints[joint_named(&figure, "LeftForeArm")].rest.translation.x *= 1.5F;
    for (int i = 0; i < figure.joint_count; i++) {
        figure.joints[i].name = "";
    }
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        figure.joints[joints[i]].name = names[i][1];
    }
    add_bone(&figure, "左足ＩＫ", NULL, vec3(0.1F, 0.1F, 0));
    const lmb_body *body = find_body(&figure);
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_int_equal(body->record.roles.joints[lmb_find_role(names[i][2])], joints[i]);
    }
    lmb_source_release(&figure);
}

/* By their definitions, the left heel lands at the start, and the toes leave after this share. */
static void contacts_are_those_of_the_gait(void **state) {
    const lmb_model *model = *state;
    static const struct {
        const char *clip;
        float toe_off;
    } gaits[] = {{"walk", 0.6F}, {"run", 0.32F}};
    for (int i = 0; i < 2 * LMB_COUNT_OF(gaits); i++) {
        const lmb_clip *clip = lmb_model_find_clip(model, gaits[i / 2].clip);
        const int foot = i % 2;
        for (int step = 0; step < 100; step++) {
            const float phase = (float)step / 100;
            const float seconds =
                fmodf(phase + 0.5F * (float)foot, 1) * lmb_clip_describe(clip).seconds;
            const bool is_at_edge =
                fabsf(phase - gaits[i / 2].toe_off) < 0.08F || phase < 0.03F || phase > 0.92F;
            assert_true(is_at_edge ||
                        lmb_clip_is_planted(clip, foot, seconds) == (phase < gaits[i / 2].toe_off));
        }
    }
    int count = 0;
    const lmb_clip *idle = lmb_model_find_clip(model, "idle");
    const lmb_contact *contacts = lmb_clip_contacts(idle, &count);
    assert_int_equal(count, 2);
    assert_int_equal(contacts[1].foot, 1);
    assert_near(contacts[1].to_seconds - contacts[1].from_seconds, lmb_clip_describe(idle).seconds,
                0);
}

/* The figure stands for 3 s. It is dragged along the floor for a tenth of a second at 1 s, and
 * again as it ends, and is in the air from 2 s to 2.4 s. */
static void a_short_drag_is_no_step(void **state) {
    (void)state;
    static const float times[] = {0, 1, 1.1F, 2, 2.05F, 2.35F, 2.4F, 2.9F, 3};
    static const lmb_vec2 shifts[] = {{0, 0},       {0, 0},    {0.2F, 0}, {0.2F, 0}, {0.2F, 0.2F},
                                      {0.2F, 0.2F}, {0.2F, 0}, {0.2F, 0}, {0, 0}};
    lmb_source figure = make_mannequin();
    const int hips = joint_named(&figure, "Hips");
    lmb_vec3 places[LMB_COUNT_OF(times)];
    for (int i = 0; i < LMB_COUNT_OF(times); i++) {
        places[i] =
            lmb_vec3_add(figure.joints[hips].rest.translation, vec3(shifts[i].x, shifts[i].y, 0));
    }
    figure.clip_count = 0;
    lmb_source_clip *clip = lmb_source_add_clip(&figure, "dragged");
    clip->seconds = 3;
    assert_true(lmb_source_add_track(&figure, clip, hips,
                                     (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR,
                                                 LMB_COUNT_OF(times), times, &places->x}));
    lmb_model *model = lmb_cook(&figure, 0);
    int count = 0;
    const lmb_contact *contacts = lmb_clip_contacts(lmb_model_clip(model, 0), &count);
    assert_int_equal(count, 4);
    for (int i = 0; i < count; i += 2) {
        assert_near(contacts[i].from_seconds, 0, 0);
        assert_near(contacts[i].to_seconds, 2, 1.0 / 30);
        assert_near(contacts[i + 1].from_seconds, 2.4, 1.0 / 30);
        assert_near(contacts[i + 1].to_seconds, 3, 0);
    }
    lmb_model_destroy(model);
    lmb_source_release(&figure);
}

static void wrong_arguments_give_nothing(void **state) {
    const lmb_model *model = *state;
    const lmb_clip *idle = lmb_model_clip(model, 0);
    int count = 1;
    assert_int_equal(lmb_model_body(NULL).kind, LMB_BODY_NONE);
    assert_int_equal(lmb_model_find_role(NULL, "head"), -1);
    assert_int_equal(lmb_model_find_role(model, NULL), -1);
    assert_int_equal(lmb_model_find_role(model, "tail"), -1);
    assert_int_equal(lmb_model_foot(model, 2).ankle, -1);
    assert_int_equal(lmb_model_foot(model, -1).toes, -1);
    assert_null(lmb_clip_contacts(NULL, &count));
    assert_int_equal(count, 0);
    assert_false(lmb_clip_is_planted(NULL, 0, 0) || lmb_clip_is_planted(idle, 2, 0) ||
                 lmb_clip_is_planted(idle, 0, NAN) || lmb_clip_is_planted(idle, 0, -1) ||
                 lmb_clip_is_planted(idle, 1, 1e9F));
}

/* Through a .limber file, and a change that makes it a source again. */
static void what_a_map_says_stays_with_the_model(void **state) {
    (void)state;
    const lmb_import_desc mapped = {
        .joint_map_path = write_scratch_text("neck.map", "[model]\nhead = Neck\nleft_toes = none")};
    const char *path = scratch_path("mapped.limber");
    assert_true(lmb_convert("mannequin", path, &mapped, NULL));
    lmb_model *model = lmb_import(path, &(lmb_import_desc){.tolerance = 0.001F}, NULL);
    assert_int_equal(lmb_model_find_role(model, "head"), lmb_model_find_joint(model, "Neck"));
    assert_int_equal(lmb_model_foot(model, 0).toes, -1);
    lmb_model_destroy(model);
}

static const char *write_without_body(const lmb_model *model) {
    lmb_sections sections = model->sections;
    sections.counts.body = sections.counts.joint_frames = sections.counts.feet = 0;
    sections.counts.contact_starts = sections.counts.contacts = 0;
    size_t size = 0;
    uint8_t *bytes = lmb_model_assemble(&model->facts, &sections, &size, "bare", NULL, NULL);
    assert_non_null(bytes);
    lmb_model_seal(bytes, size);
    const char *path = write_scratch("bare.limber", bytes, size);
    lmb_release(bytes);
    return path;
}

/* As every file of version 1 is. */
static void a_file_with_no_body_gets_one_on_import(void **state) {
    const lmb_model *whole = *state;
    const char *path = write_without_body(whole);
    lmb_model *loaded = lmb_model_load(path, NULL, NULL);
    lmb_stride stride;
    assert_int_equal(lmb_model_body(loaded).kind, LMB_BODY_NONE);
    assert_true(
        lmb_stride_measure(loaded, lmb_model_find_clip(loaded, "walk"), &stride, NULL, NULL));
    assert_near(stride.metres_per_second, LMB_MANNEQUIN_WALK_SPEED, 0.03);

    lmb_model *imported = lmb_import(path, NULL, NULL);
    assert_int_equal(lmb_model_find_role(imported, "left_foot"),
                     lmb_model_find_joint(whole, "LeftFoot"));
    assert_true(lmb_clip_is_planted(lmb_model_find_clip(imported, "walk"), 0, 0.2F));
    assert_int_equal(imported->sections.counts.clip_data, whole->sections.counts.clip_data);
    assert_memory_equal(imported->sections.clip_data, whole->sections.clip_data,
                        (size_t)whole->sections.counts.clip_data);
    lmb_model_destroy(imported);
    lmb_model_destroy(loaded);
}

static void a_damaged_body_is_refused(void **state) {
    const lmb_model *model = *state;
    const lmb_sections *s = &model->sections;
    const uint32_t not_a_number = 0x7FC00000;
    const struct {
        const void *field;
        uint32_t bits;
    } edits[] = {{&s->body->kind, 3},
                 {&s->body->kind, LMB_BODY_NONE},
                 {&s->body->leg_length, not_a_number},
                 {&s->body->model_from_stage.w, 0},
                 {&s->body->roles.joints[LMB_ROLE_HEAD], 65},
                 {&s->body->roles.joints[LMB_ROLE_HIPS], UINT32_MAX},
                 {&s->body->roles.joints[LMB_ROLE_SHIN], UINT32_MAX},
                 {&s->joint_frames[64].x, not_a_number},
                 {&s->feet[1].joint, UINT32_MAX},
                 {&s->feet[1].toes, 65},
                 {&s->feet[0].height, not_a_number},
                 {&s->contact_starts[4], 1000},
                 {&s->contact_starts[1], 1000},
                 {&s->contacts[1].foot, 2},
                 {&s->contacts[0].foot, UINT32_MAX},
                 {&s->contacts[0].from_seconds, not_a_number},
                 {&s->contacts[0].to_seconds, 0x44000000}};
    uint8_t *bytes = malloc(model->size);
    assert_non_null(bytes);
    for (int i = 0; i < LMB_COUNT_OF(edits); i++) {
        lmb_error error = {0};
        memcpy(bytes, model->bytes, model->size);
        memcpy(bytes + ((const uint8_t *)edits[i].field - model->bytes), &edits[i].bits,
               sizeof edits[i].bits);
        lmb_model_seal(bytes, model->size);
        assert_fails(lmb_model_load_memory(bytes, model->size, NULL, &error), &error,
                     LMB_ERROR_DAMAGED,
                     i < 11 ? "the body is not valid" : "contacts are not valid");
    }
    free(bytes);
}

static int by_value(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static void selecting_agrees_with_sorting(void **state) {
    (void)state;
    test_random random = {2};
    for (int round = 0; round < 200; round++) {
        float values[40];
        float sorted[40];
        const int count = 1 + random_int(&random, 40);
        for (int i = 0; i < count; i++) {
            values[i] = sorted[i] = (float)random_int(&random, 1 + round);
        }
        qsort(sorted, (size_t)count, sizeof *sorted, by_value);
        const int rank = random_int(&random, count);
        assert_near(lmb_select(values, count, rank), sorted[rank], 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roles_and_feet_are_stored_whatever_the_names),
        cmocka_unit_test(japanese_names_give_the_roles),
        cmocka_unit_test(contacts_are_those_of_the_gait),
        cmocka_unit_test(a_short_drag_is_no_step),
        cmocka_unit_test(wrong_arguments_give_nothing),
        cmocka_unit_test(what_a_map_says_stays_with_the_model),
        cmocka_unit_test(a_file_with_no_body_gets_one_on_import),
        cmocka_unit_test(a_damaged_body_is_refused),
        cmocka_unit_test(selecting_agrees_with_sorting),
    };
    return cmocka_run_group_tests(tests, import_mannequin, destroy_model);
}
