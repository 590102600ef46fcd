#include "base/buffer.h"
#include "samples.h"
#include "source/evaluate.h"

#include <stdio.h>
#include <string.h>

#define LAST_ROW "2 0 0 90 0 0 0 0 0\n"

static const float HALF_ROOT_2 = 0.70710678F;

static const lmb_source *read_text(reading *file, const char *text) {
    return read_model(file, write_scratch_text("arm.bvh", text));
}

static void assert_is_the_arm(reading *file) {
    assert_int_equal(file->source.joint_count, 3);
    assert_near(file->source.clips[0].seconds, 0.04, 1e-6);
    assert_vec3_near(posed_joint(file, 0, 0.02F, "elbow"), vec3(1 - HALF_ROOT_2, HALF_ROOT_2, 0),
                     1e-6);
    assert_vec3_near(posed_joint(file, 0, 0.04F, "EndSite_elbow"), vec3(-0.5F, 0, 0), 1e-6);
}

static void a_file_is_a_skeleton_with_one_clip(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_and_run_out(&file, write_scratch_text("my arm.BVH", arm_bvh));
    assert_is_the_arm(&file);
    assert_int_equal(source->mesh_count, 0);
    assert_int_equal(source->joints[2].kind, LMB_JOINT_BONE);
    assert_true(source->is_unitless);
    assert_string_equal(source->clips[0].name, "my arm");
    assert_near(source->clips[0].frame_rate, 50, 1e-3);
    assert_vec3_near(posed_joint(&file, -1, 0, "EndSite_elbow"), vec3(0, 2.5F, 0), 0);
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

static void spelling_and_spacing_are_free(void **state) {
    (void)state;
    static const char *const edits[][2] = {
        {"HIERARCHY", "\xEF\xBB\xBF\n hierarchy"},
        {"Frames: 3", "Frames:3"},
        {"Frames: 3", "FRAMES :\t3.0"},
        {"Frame Time: 0.02", "FrameTime:.02"},
        {"Frame Time: 0.02", "frame  time : 2E-2"},
        {"0.02", "0,02"},
        {"0 1.5 0", "0,0 1,5 0,0"},
        {"Zrotation", "ZROTATION"},
        {"End Site", "End site"},
        {"End Site", "ENDSITE tip"},
        {"End Site\n{\nOFFSET 0 1.5 0\n}", "End Site{OFFSET 0 1.5 0}"},
        {"JOINT elbow\n{", "Joint\nelbow {"},
        {"JOINT elbow\n{", "JOINT elbow{"},
        {"JOINT elbow\n{\n", "JOINT elbow{ "},
        {"0\n1 0", "0 \r\n\r\n\t1\t0"},
        {LAST_ROW, "2 0 0 90 0 0 0 0 0"},
        {LAST_ROW, LAST_ROW "\n\x1A"},
        {"0\n1 0 0 45 0 0 0 0 0\n", "0 1 0 0 45 0 0 0 0 0 "},
        {"0 0 0\n1 0 0 45 0 0 0 0 0\n", "\n0 0 0\n1 0 0 45 0 0\n0 0 0\n"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(edits); i++) {
        read_text(&file, edited(arm_bvh, edits[i][0], edits[i][1]));
        assert_is_the_arm(&file);
        assert_int_equal(file.warnings.count, 0);
    }
    finish(&file);
}

static void names_keep_their_spaces_and_brackets(void **state) {
    (void)state;
    reading file = {0};
    const char *text = edited(arm_bvh, "elbow", "Bip01 L Arm (2) #1 \t");
    const lmb_source *source = read_text(&file, edited(text, "shoulder", "a{b}\xE9"));
    assert_string_equal(source->joints[0].name, "a{b}\xC3\xA9");
    assert_string_equal(source->joints[1].name, "Bip01 L Arm (2) #1");
    assert_string_equal(source->joints[2].name, "EndSite_Bip01 L Arm (2) #1");
    finish(&file);
}

/* Where the tip of a bone along (1, 2, 3), on a root at (10, 20, 30), goes in a single frame. */
static void assert_tip(const char *channels, const char *row, lmb_vec3 expected) {
    char text[512];
    snprintf(text, sizeof text,
             "HIERARCHY ROOT a { OFFSET 10 20 30 CHANNELS %s End Site { OFFSET 1 2 3 } }\n"
             "MOTION Frames: 1 Frame Time: 0\n%s\n",
             channels, row);
    reading file = {0};
    read_text(&file, text);
    assert_vec3_near(posed_joint(&file, 0, 0, "EndSite_a"), expected, 1e-5);
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

/* Quarter turns about X, Y and Z take (x, y, z) to (x, -z, y), (z, y, -x) and (-y, x, z). The last
 * channel acts first. */
static void channels_come_in_any_number_and_order(void **state) {
    (void)state;
    assert_tip("3 Xrotation Yrotation Zrotation", "90 90 90", vec3(13, 18, 31));
    assert_tip("3 Zrotation Yrotation Xrotation", "90 90 90", vec3(13, 22, 29));
    assert_tip("3 Zrotation Xrotation Zrotation", "90 90 90", vec3(13, 18, 31));
    assert_tip("1 Yrotation", "36090", vec3(13, 22, 29));
    assert_tip("3 Zposition Xposition Yposition", "7 5 6", vec3(6, 8, 10));
    assert_tip("2 Zrotation Yposition", "90 5", vec3(8, 6, 33));
    assert_tip("3 Xscale Zrotation Zscale", "2 90 3", vec3(8, 22, 39));
}

static void there_may_be_several_roots_and_joints_without_channels(void **state) {
    (void)state;
    reading file = {0};
    read_text(&file, "HIERARCHY ROOT a { CHANNELS 0 JOINT b { OFFSET 0 1 0 CHANNELS 1 Xposition } }"
                     "ROOT c { CHANNELS 1 Zposition } MOTION Frames: 3 Frame Time: 1\n"
                     "1 5\n1 5\n3 5\n");
    assert_vec3_near(posed_joint(&file, 0, 1, "b"), vec3(1, 1, 0), 0);
    assert_vec3_near(posed_joint(&file, 0, 1.5F, "b"), vec3(2, 1, 0), 0);
    assert_vec3_near(posed_joint(&file, 0, 2, "c"), vec3(0, 0, 5), 0);
    finish(&file);
}

static void the_rows_count_for_more_than_the_header(void **state) {
    (void)state;
    static const char *const counts[] = {"Frames: 0", "Frames: 2", "Frames: 4", "Frames: 1e30"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(counts); i++) {
        read_text(&file, edited(arm_bvh, "Frames: 3", counts[i]));
        assert_is_the_arm(&file);
        assert_contains(file.warnings.text, "but there are 3 rows");
    }
    assert_near(read_text(&file, edited(arm_bvh, "0.02", "0"))->clips[0].seconds, 2 / 30.0, 1e-6);
    assert_contains(file.warnings.text, "the frame time is 0");
    assert_int_equal(read_text(&file, "HIERARCHY ROOT a { CHANNELS 1 Xposition } MOTION Frames: 0 "
                                      "Frame Time: 0.1")
                         ->clip_count,
                     0);
    finish(&file);
}

static void says_where_and_why_a_file_is_refused(void **state) {
    (void)state;
    static const char *const faults[][3] = {
        {"HIERARCHY", "Dear reader", "line 1: expected HIERARCHY"},
        {"CHANNELS 3", "CHANNELS 2", "line 9: expected OFFSET, CHANNELS, JOINT, End Site or }"},
        {"CHANNELS 3", "CHANNELS 4", "line 10: expected a channel"},
        {"CHANNELS 3", "CHANNELS -1", "line 9: the count of channels"},
        {"Xrotation", "Wrotation", "but found \"Wrotation\""},
        {"Xrotation", "Xturn", "but found \"Xturn\""},
        {"OFFSET 0 1.5 0", "JOINT x { }", "line 12: expected OFFSET or }"},
        {"elbow\n{", "elbow\n", "line 8: expected {"},
        {"}\nMOTION", "MOTION", "but found \"MOTION\""},
        {"Frames: 3", "Frames 3", "line 17: expected \"Frames:\""},
        {"Frames: 3", "Frames: -3", "is not followed by a count"},
        {"0.02", "-0.02", "line 18: the frame time is negative"},
        {"45", "nan", "line 20: expected a finite number"},
        {"45", "1e99", "line 20: expected a finite number"},
        {"45", "4,5,6", "line 20: expected a finite number"},
        {"45", "45 0", "line 20: the row has 10 numbers, for 9 channels"},
        {"45 0", "45", "line 20: the row has 8 numbers"},
        {LAST_ROW, "2 0 0 9", "line 21: the file is cut off"},
        {"CHANNELS 3 Zrotation Xrotation", "CHANNELS 2 Zrotation", "line 19: the row has 9"},
        /* The total is right, but one number has strayed into the row before. */
        {"0\n2 0 0 90", "0 2\n0 0 90", "line 20: the row has 10"},
    };
    for (int i = 0; i < LMB_COUNT_OF(faults); i++) {
        assert_refused("bad.bvh", edited(arm_bvh, faults[i][0], faults[i][1]), faults[i][2]);
    }
    assert_refused("bad.bvh", "HIERARCHY ROOT a { CHANNELS 1 Xscale } MOTION Frames:1 FrameTime:1",
                   "cut off before its first frame");
    assert_refused("bad.bvh", "HIERARCHY ROOT a { OFFSET 0 0 0", "cut off");
    assert_refused("bad.bvh", "HIERARCHY ROOT a{b", "cut off");
    assert_refused_as(LMB_ERROR_LIMIT, "long.bvh", edited(arm_bvh, "0.02", "18001"),
                      "its 3 frames are over the limit of 36000 seconds, or of 134217728 frames");
    assert_refused_as(LMB_ERROR_LIMIT, "wide.bvh", edited(arm_bvh, "CHANNELS 3", "CHANNELS 17"),
                      "limit of 16 channels");
}

/* A rotation key is 16 bytes and its time 4. The translations never change, and so cost nothing. */
static void only_what_moves_takes_memory(void **state) {
    (void)state;
    enum {
        FRAMES = 20000
    };
    lmb_buffer text = {0};
    lmb_buffer_format(&text,
                      "HIERARCHY ROOT a { CHANNELS 4 Xposition Yposition Zposition Xrotation }"
                      "MOTION Frames: %d Frame Time: 0.01\n",
                      FRAMES);
    for (int i = 0; i < FRAMES; i++) {
        lmb_buffer_format(&text, "1 2 3 %d\n", i % 90);
    }
    const lmb_bytes bytes = lmb_buffer_bytes(&text);
    reading file = {.bytes = &bytes};
    read_model(&file, "long.bvh");
    assert_true(file.memory.peak_bytes < (size_t)22 * FRAMES);
    file.bytes = NULL; /* nor does a file's text stay */
    read_model(&file, write_scratch("long.bvh", text.data, text.size));
    assert_true(file.memory.live_bytes < (size_t)22 * FRAMES);
    finish(&file);
    lmb_buffer_release(&text);
}

static void a_file_that_ends_anywhere_before_its_last_number_is_refused(void **state) {
    (void)state;
    static const char text[] = "HIERARCHY ROOT a{b {CHANNELS 1 Xscale End Site{ OFFSET 0 1 0}} "
                               "MOTION Frames: 1 Frame Time: 1\n2";
    reading file = {0};
    for (size_t size = 1; size < sizeof text; size++) {
        assert_int_equal(try_bytes(&file, "cut.bvh", text, size), size == sizeof text - 1);
    }
    assert_string_equal(file.source.joints->name, "a{b");
    finish(&file);
}

static void a_joint_may_have_16_channels_in_all(void **state) {
    (void)state;
#define FOUR " Xscale Xscale Xscale Xscale"
    static const char channels[] = "12" FOUR FOUR FOUR " CHANNELS 4" FOUR;
#undef FOUR
    assert_tip(channels, "1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 5", vec3(15, 22, 33));
    assert_refused_as(LMB_ERROR_LIMIT, "wide.bvh", edited(arm_bvh, "End Site", "CHANNELS 14"),
                      "limit of 16 channels");
}

static void a_track_that_differs_in_any_one_frame_keeps_them_all(void **state) {
    (void)state;
    reading file = {0};
    for (int odd = 0; odd < 34; odd++) {
        const int count = odd < 32 ? 32 : 34;
        lmb_buffer text = {0};
        lmb_buffer_format(&text,
                          "HIERARCHY ROOT a { CHANNELS 3 Yposition Zrotation Xscale } MOTION "
                          "Frames: %d Frame Time: 1\n",
                          count);
        for (int frame = 0; frame < count; frame++) {
            lmb_buffer_text(&text, frame == odd ? "5 180 3\n" : "4 0 2\n");
        }
        const lmb_source *source = read_buffer(&file, "a.bvh", text);
        for (int frame = 0; frame < count; frame++) {
            lmb_transform local;
            lmb_source_sample(source, source->clips, (float)frame, &local, NULL);
            assert_same_transform(local, frame == odd
                                             ? (lmb_transform){{0, 5, 0}, {0, 0, 1, 0}, {3, 1, 1}}
                                             : (lmb_transform){{0, 4, 0}, {0, 0, 0, 1}, {2, 1, 1}});
        }
    }
    finish(&file);
}

static void an_end_site_has_tracks_only_if_it_has_channels(void **state) {
    (void)state;
    static const char text[] =
        "HIERARCHY ROOT a { End Site { CHANNELS 1 Xposition } JOINT b { End Site { } } }"
        "MOTION Frames: 2 Frame Time: 36000 1 3";
    reading file = {0};
    assert_int_equal(read_text(&file, text)->clips->track_count, 3 * 3);
    assert_vec3_near(posed_joint(&file, 0, 36000, "EndSite_a"), vec3(3, 0, 0), 0);
    read_text(&file, edited(text, "36000", "0"));
    assert_contains(file.warnings.text, "the frame time is 0");
    assert_int_equal(
        read_text(&file, "HIERARCHY ROOT a { } MOTION Frames: 2 Frame Time: 1")->clip_count, 0);
    finish(&file);
}

/* Within the limit, the first row is what stops the reading, so that the work is not done. */
static void frames_times_joints_have_a_limit(void **state) {
    (void)state;
    reading file = {0};
    for (int over = 0; over < 2; over++) {
        lmb_buffer text = {0};
        lmb_buffer_text(&text, "HIERARCHY ROOT a { CHANNELS 1 Xscale }");
        for (int i = 1; i < 1 << 11; i++) {
            lmb_buffer_text(&text, "ROOT a { }");
        }
        lmb_buffer_format(&text, "MOTION Frames: %d Frame Time: 0.01\n", (1 << 16) + over);
        for (int i = 0; i < (1 << 16) + over; i++) {
            lmb_buffer_text(&text, "x\n");
        }
        assert_fails(try_buffer(&file, "a.bvh", text), &file.error,
                     over ? LMB_ERROR_LIMIT : LMB_ERROR_DAMAGED,
                     over ? "frames times joints" : "expected a finite number");
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_is_a_skeleton_with_one_clip),
        cmocka_unit_test(spelling_and_spacing_are_free),
        cmocka_unit_test(names_keep_their_spaces_and_brackets),
        cmocka_unit_test(channels_come_in_any_number_and_order),
        cmocka_unit_test(there_may_be_several_roots_and_joints_without_channels),
        cmocka_unit_test(the_rows_count_for_more_than_the_header),
        cmocka_unit_test(says_where_and_why_a_file_is_refused),
        cmocka_unit_test(only_what_moves_takes_memory),
        cmocka_unit_test(a_file_that_ends_anywhere_before_its_last_number_is_refused),
        cmocka_unit_test(a_joint_may_have_16_channels_in_all),
        cmocka_unit_test(a_track_that_differs_in_any_one_frame_keeps_them_all),
        cmocka_unit_test(an_end_site_has_tracks_only_if_it_has_channels),
        cmocka_unit_test(frames_times_joints_have_a_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
