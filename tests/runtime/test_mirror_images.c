/* What the mirror image of a clip has in place of the clip's own. */
#include "limber/limber.h"
#include "model/model.h"
#include "support/support.h"

#include <stdlib.h>

static const lmb_clip_record RECORD = {.seconds = 9,
                                       .bounds = {{1, 2, 3}, {4, 5, 6}},
                                       .size = 500,
                                       .frame_count = 7,
                                       .bundle_count = 2,
                                       .keyed_count = 3};
static const lmb_skeleton SKELETON = {.joint_count = 1};

static void a_view_has_its_originals_name_and_length_and_one_empty_frame(void **state) {
    (void)state;
    const lmb_clip clip = {
        &SKELETON,        &RECORD, "walk", .field_count = 5, .retargeted = (const void *)&RECORD,
        .mirrored = &clip};
    lmb_viewing_clip made;
    lmb_view_clip(&made, &clip);
    const lmb_clip_record *record = made.clip.record;
    assert_string_equal(made.clip.name, "walk");
    assert_true(record->seconds == 9 && record->frame_count == 1 && record->size == 0);
    assert_true(!record->bundle_count && !record->keyed_count && !made.clip.field_count);
    assert_true(made.clip.view->original == &clip && !made.clip.retargeted && !made.clip.mirrored);
    assert_int_equal(lmb_clip_describe(&clip).size - lmb_clip_describe(&made.clip).size, 500);
}

static void expect_marks(const lmb_clip *clip, const lmb_contact *contacts, int contact_count,
                         const lmb_event *events, int event_count) {
    assert_true(clip->contact_count == contact_count && clip->event_count == event_count);
    assert_memory_equal(clip->contacts, contacts, (size_t)contact_count * sizeof *contacts);
    assert_memory_equal(clip->events, events, (size_t)event_count * sizeof *events);
}

static void an_image_has_the_other_feet_the_other_events_and_a_reflected_box(void **state) {
    (void)state;
    static const lmb_contact contacts[] = {{0, 0, 1}, {0, 2, 3}, {1, 4, 5}, {2, 6, 7}, {1, 8, 9}};
    static const lmb_event events[] = {{1, 0}, {2, 1}, {3, 2}};
    static const lmb_matrix reflection = {{{-1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    const lmb_sections sections = {.mirror = &reflection,
                                   .mirror_events = (const uint32_t[]){2, 1, 0},
                                   .counts = {.joints = 1,
                                              .clips = 3,
                                              .feet = 4,
                                              .contacts = 5,
                                              .events = 3,
                                              .event_names = 3,
                                              .mirror = 1,
                                              .mirror_joints = 1,
                                              .mirror_events = 3}};
    lmb_clip clips[] = {
        {&SKELETON, &RECORD, .contact_count = 4, contacts, .event_count = 2, events},
        {&SKELETON, &RECORD, .name = "bare"},
        {&SKELETON, &RECORD, .contact_count = 1, contacts + 4, .event_count = 1, events + 2}};
    const size_t size = lmb_mirror_images_size(&sections);
    lmb_viewing_clip *images = malloc(size);
    assert_non_null(images);
    lmb_make_mirror_images(images, clips, &sections);
    for (int i = 0; i < LMB_COUNT_OF(clips); i++) {
        const lmb_clip *image = lmb_clip_mirrored(&clips[i]);
        assert_true(image == &images[i].clip && lmb_is_mirror_image(image));
        assert_ptr_equal(lmb_clip_mirrored(image), &clips[i]);
        assert_vec3_near(lmb_clip_describe(image).bounds.min, vec3(-4, 2, 3), 0);
    }
    expect_marks(&images[0].clip, (const lmb_contact[]){{0, 4, 5}, {1, 0, 1}, {1, 2, 3}, {3, 6, 7}},
                 4, (const lmb_event[]){{1, 2}, {2, 1}}, 2);
    assert_true(!images[1].clip.contacts && !images[1].clip.events);
    expect_marks(&images[2].clip, &(lmb_contact){0, 8, 9}, 1, &(lmb_event){3, 0}, 1);
    assert_true((const char *)(images[2].clip.events + 1) <= (const char *)images + size);
    free(images);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_view_has_its_originals_name_and_length_and_one_empty_frame),
        cmocka_unit_test(an_image_has_the_other_feet_the_other_events_and_a_reflected_box),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
