#include "formats/bvh/write.h"
#include "formats/shortage.h"
#include "samples.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FRAMES = 9
};

static const char *const names[] = {"a", "b", "c", "d", "e", "f", "g", "h"};

static void add_track(lmb_source *source, test_random *random, int joint, lmb_channel channel) {
    float *times = LMB_NEW(&source->arena, float, FRAMES);
    lmb_quat *rotations = LMB_NEW(&source->arena, lmb_quat, FRAMES);
    lmb_vec3 *places = LMB_NEW(&source->arena, lmb_vec3, FRAMES);
    for (int i = 0; i < FRAMES; i++) {
        times[i] = (float)i / 8;
        rotations[i] = random_quat(random);
        places[i] = random_vec3(random, -1, 1);
    }
    const void *values = channel == LMB_CHANNEL_ROTATION ? (void *)rotations : (void *)places;
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, FRAMES, times, values};
    assert_true(lmb_source_add_track(source, source->clips, joint, curve));
}

/* Joints in depth-first order, turned and scaled at rest, with plain nodes among the bones. */
static void make_rig(reading *file, test_random *random) {
    start_reading(file, "rig");
    lmb_source *source = &file->source;
    *lmb_source_add_clip(source, "move") = (lmb_source_clip){"move", 1, 8, .track_count = 0};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        int parent = i - 1;
        while (parent >= 0 && random_int(random, 4) == 0) {
            parent = source->joints[parent].parent;
        }
        lmb_source_joint *joint = lmb_source_add_joint(source, names[i]);
        const float scale = random_float(random, 0.5F, 1.5F);
        joint->parent = parent;
        joint->kind = i % 3 == 0 ? LMB_JOINT_NODE : LMB_JOINT_BONE;
        joint->rest = (lmb_transform){random_vec3(random, -1, 1),
                                      random_quat(random),
                                      {i == 2 ? -scale : scale, scale, scale}};
        add_track(source, random, i, LMB_CHANNEL_ROTATION);
        if (random_int(random, 3) == 0) {
            add_track(source, random, i, LMB_CHANNEL_TRANSLATION);
        }
    }
}

static void the_bones_of_any_rig_go_where_they_went(void **state) {
    (void)state;
    reading rig = {0};
    reading back = {0};
    for (uint64_t seed = 0; seed < 20; seed++) {
        make_rig(&rig, &(test_random){seed});
        assert_true(lmb_write_bvh(&rig.source, scratch_path("rig.bvh")));
        assert_near(read_model(&back, scratch_path("rig.bvh"))->clips->seconds, 1, 1e-6);
        for (int frame = -1; frame < FRAMES; frame++) {
            for (int i = 0; i < LMB_COUNT_OF(names); i++) {
                const int clip = frame < 0 ? -1 : 0;
                if (rig.source.joints[i].kind == LMB_JOINT_BONE) {
                    assert_vec3_near(posed_joint(&back, clip, (float)frame / 8, names[i]),
                                     posed_joint(&rig, clip, (float)frame / 8, names[i]), 1e-4);
                }
            }
        }
        assert_int_equal(rig.warnings.count + back.warnings.count, 0);
    }
    assert_writing_can_run_out(&rig.source, scratch_path("rig.bvh"));
    finish(&rig);
    finish(&back);
}

static const char *rewritten(reading *file, const char *text) {
    read_model(file, write_scratch_text("in.bvh", text));
    assert_true(lmb_write_bvh(&file->source, scratch_path("out.bvh")));
    return (const char *)read_whole_file(scratch_path("out.bvh")).data;
}

/* The angles pass gimbal lock, and half a turn, with no flip. */
static void a_bvh_file_comes_back_with_its_own_numbers(void **state) {
    (void)state;
    static const char rows[] =
        "0 0 0 0 0 0 10 60 100\n1 0 0 100 0 0 20 85 170\n2 0 0 200 0 0 30 110 240\n";
    char text[1024];
    snprintf(text, sizeof text, "%.*s%s", (int)(strstr(arm_bvh, "0.02\n") + 5 - arm_bvh), arm_bvh,
             rows);
    reading file = {0};
    const char *written = rewritten(&file, text);
    assert_contains(written, "\tJOINT elbow\n\t{\n\t\tOFFSET 0 1 0\n"
                             "\t\tCHANNELS 3 Zrotation Xrotation Yrotation\n"
                             "\t\tEnd Site\n\t\t{\n\t\t\tOFFSET 0 1.5 0\n\t\t}\n\t}\n}\n"
                             "MOTION\nFrames: 3\nFrame Time: 0.02\n");
    char *actual = strstr(written, "0.02\n") + 5;
    for (char *expected = strstr(text, "0.02\n") + 5; expected[1];) {
        assert_near(strtod(actual, &actual), strtod(expected, &expected), 1e-3);
    }
    assert_string_equal(actual, "\n");
    finish(&file);
}

static void what_is_lost_gets_a_warning(void **state) {
    (void)state;
    reading file = {0};
    assert_contains(rewritten(&file, edited(arm_bvh, "elbow", "L a{b")), "JOINT L_a_b\n");
    assert_contains(file.warnings.text, "written as underscores");
    rewritten(&file, edited(arm_bvh, "3 Zrotation", "3 Zscale"));
    assert_contains(file.warnings.text, "changes of scale");
    assert_non_null(lmb_source_add_clip(&file.source, "second"));
    assert_true(lmb_write_bvh(&file.source, scratch_path("out.bvh")));
    assert_contains(file.warnings.text, "only \"in\" is written");
    finish(&file);
}

/* With no bones every node is written. With no clip there is one frame, of the rest pose. */
static void plain_nodes_and_odd_names_are_written(void **state) {
    (void)state;
    static const char *const given[] = {"", "a}\x7F!"};
    reading file = {0};
    start_reading(&file, "rig");
    for (int i = 0; i < LMB_COUNT_OF(given); i++) {
        lmb_source_joint *joint = lmb_source_add_joint(&file.source, given[i]);
        joint->kind = LMB_JOINT_NODE;
        joint->rest.translation = vec3(i == 0 ? -0.000004F : 12.5F, 0, 0);
    }
    assert_true(lmb_write_bvh(&file.source, scratch_path("out.bvh")));
    assert_string_equal(read_whole_file(scratch_path("out.bvh")).data,
                        "HIERARCHY\nROOT root\n{\n\tOFFSET 0 0 0\n"
                        "\tCHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation\n"
                        "\tJOINT joint0\n\t{\n\t\tOFFSET -0.000004 0 0\n"
                        "\t\tCHANNELS 3 Zrotation Xrotation Yrotation\n"
                        "\t\tEnd Site\n\t\t{\n\t\t\tOFFSET -0.000001 0 0\n\t\t}\n\t}\n"
                        "\tJOINT a__!\n\t{\n\t\tOFFSET 12.5 0 0\n"
                        "\t\tCHANNELS 3 Zrotation Xrotation Yrotation\n"
                        "\t\tEnd Site\n\t\t{\n\t\t\tOFFSET 3.125 0 0\n\t\t}\n\t}\n}\n"
                        "MOTION\nFrames: 1\nFrame Time: 0.0333333351\n0 0 0 0 0 0 0 0 0 0 0 0\n");
    assert_int_equal(file.warnings.count, 1);
    finish(&file);
}

static void the_rate_gives_way_so_that_the_last_frame_is_the_end(void **state) {
    (void)state;
    reading rig = {0};
    make_rig(&rig, &(test_random){1});
    const char *path = scratch_path("rig.bvh");
    rig.source.clips->seconds = 0.9375F;
    assert_true(lmb_write_bvh(&rig.source, path));
    assert_contains((const char *)read_whole_file(path).data, "Frames: 9\nFrame Time: 0.1171875\n");
    rig.source.clips->seconds = 1.001F;
    assert_true(lmb_write_bvh(&rig.source, path));
    assert_contains((const char *)read_whole_file(path).data, "Frames: 9\nFrame Time: 0.125\n");
    rig.source.clips->seconds = 36000;
    rig.source.clips->frame_rate = 240;
    assert_fails(lmb_write_bvh(&rig.source, path), &rig.error, LMB_ERROR_LIMIT, "2000 MB");
    rig.source.clip_count = 0;
    assert_fails(lmb_write_bvh(&rig.source, scratch_path("")), &rig.error, LMB_ERROR_FILE,
                 "folder");
    finish(&rig);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bones_of_any_rig_go_where_they_went),
        cmocka_unit_test(a_bvh_file_comes_back_with_its_own_numbers),
        cmocka_unit_test(what_is_lost_gets_a_warning),
        cmocka_unit_test(plain_nodes_and_odd_names_are_written),
        cmocka_unit_test(the_rate_gives_way_so_that_the_last_frame_is_the_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
