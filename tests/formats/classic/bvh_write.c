#include "formats/bvh/write.h"
#include "formats/shortage.h"
#include "samples.h"
#include "source/evaluate.h"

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

static const char *written_text(reading *file) {
    assert_true(lmb_write_bvh(&file->source, scratch_path("out.bvh")));
    return (const char *)read_whole_file(scratch_path("out.bvh")).data;
}

static const char *rewritten(reading *file, const char *text) {
    read_model(file, write_scratch_text("in.bvh", text));
    return written_text(file);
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
    rig.source.clips->seconds = 1.002F;
    assert_contains(written_text(&rig), "Frames: 10\nFrame Time: 0.1113");
    rig.source.clips->seconds = 0.998F;
    assert_contains(written_text(&rig), "Frames: 9\nFrame Time: 0.1247");
    rig.source.clips->seconds = 0.0625F;
    assert_contains(written_text(&rig), "Frames: 2\nFrame Time: 0.0625\n");
    rig.source.clips->seconds = 36000;
    rig.source.clips->frame_rate = 240;
    assert_fails(lmb_write_bvh(&rig.source, path), &rig.error, LMB_ERROR_LIMIT, "of 2000 MB");
    rig.source.clip_count = 0;
    assert_fails(lmb_write_bvh(&rig.source, scratch_path("")), &rig.error, LMB_ERROR_FILE,
                 "folder");
    finish(&rig);
}

/* A chain, in which each joint is `length` along Y from the one before. Its clip has no tracks. */
static lmb_source *make_chain(reading *file, int count, float length) {
    start_reading(file, "rig");
    *lmb_source_add_clip(&file->source, "") = (lmb_source_clip){"move", 1, 8, .track_count = 0};
    for (int i = 0; i < count; i++) {
        lmb_source_joint *joint =
            lmb_source_add_joint(&file->source, names[i % LMB_COUNT_OF(names)]);
        joint->parent = i - 1;
        joint->rest.translation.y = i > 0 ? length : 0;
    }
    return &file->source;
}

static void hold(lmb_source *source, int target, lmb_channel channel, const float *value) {
    assert_true(
        lmb_source_copy_track(source, source->clips, target, lmb_constant_curve(channel, value)));
}

static void nodes_are_folded_in_and_only_several_top_bones_get_a_root(void **state) {
    (void)state;
    reading file = {0};
    lmb_source *source = make_chain(&file, 3, 1);
    source->joints[2].parent = 0;
    assert_contains(written_text(&file), "ROOT a\n");
    source->joints[2].parent = -1;
    assert_contains(written_text(&file), "ROOT root\n");
    source->joints[1].kind = source->joints[2].kind = LMB_JOINT_NODE;
    assert_null(strstr(written_text(&file), "JOINT"));
    assert_null(
        strstr(rewritten(&file, "HIERARCHY ROOT a { End Site { } } MOTION Frames: 0 Frame Time: 1"),
               "JOINT"));
    finish(&file);
}

static bool elbow_has_position_channels(reading *file) {
    return strstr(strstr(written_text(file), "JOINT b"), "Xposition") != NULL;
}

static void a_bone_gets_position_channels_only_if_it_strays_visibly(void **state) {
    (void)state;
    reading file = {0};
    for (int i = 0; i < 4; i++) {
        const float length = i < 2 ? 0.01F : 100;
        hold(make_chain(&file, 2, length), 1, LMB_CHANNEL_TRANSLATION,
             (const float[]){length * (i % 2 ? 1e-4F : 1e-6F), length, 0});
        assert_int_equal(elbow_has_position_channels(&file), i % 2);
    }
    lmb_source *source = make_chain(&file, 2, 1); /* so far out that a float is coarse */
    hold(source, 0, LMB_CHANNEL_TRANSLATION, (const float[]){1e4F, 1e4F, 0});
    hold(source, 0, LMB_CHANNEL_ROTATION, (const float[]){0, 0, 0.6F, 0.8F});
    assert_false(elbow_has_position_channels(&file));
    const lmb_curve after_the_end = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2,
                                     (const float[]){1, 2}, (const float[]){0, 1, 0, 0, 9, 0}};
    source = make_chain(&file, 2, 1);
    assert_true(lmb_source_add_track(source, source->clips, 1, after_the_end));
    assert_false(elbow_has_position_channels(&file));
    finish(&file);
}

static void a_morph_or_a_slight_scale_of_the_written_clip_gets_a_warning(void **state) {
    (void)state;
    reading file = {0};
    hold(make_chain(&file, 1, 1), 0, LMB_CHANNEL_SCALE, (const float[]){1, 1.015F, 1});
    written_text(&file);
    assert_contains(file.warnings.text, "the clip's changes of scale");
    lmb_source *source = make_chain(&file, 1, 1);
    assert_non_null(lmb_source_add_morph(source, "smile"));
    hold(source, 0, LMB_CHANNEL_MORPH_WEIGHT, (const float[]){1});
    written_text(&file);
    assert_contains(file.warnings.text, "the clip's morphs");
    file.warnings.count = 0;
    assert_non_null(lmb_source_add_clip(source, "from a clip file"));
    source->first_added_clip = 1;
    written_text(&file);
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

static void a_deep_chain_is_indented_by_at_most_32_tabs(void **state) {
    (void)state;
    reading file = {0};
    make_chain(&file, 40, 1);
    const char *site = strstr(written_text(&file), "End Site");
    assert_true(site[-32] == '\t' && site[-33] == '\n');
    finish(&file);
}

static void a_spin_runs_on_for_hundreds_of_turns(void **state) {
    (void)state;
    lmb_buffer text = {0};
    lmb_buffer_text(
        &text, "HIERARCHY ROOT a { CHANNELS 1 Zrotation } MOTION Frames: 1001 Frame Time: 0.02\n");
    for (int frame = 0; frame <= 1000; frame++) {
        lmb_buffer_format(&text, "%d\n", 170 * frame);
    }
    reading file = {0};
    read_buffer(&file, "spin.bvh", text);
    const char *written = written_text(&file);
    assert_string_equal(strrchr(written, '\n') - strlen(" 170000 0 0"), " 170000 0 0\n");
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bones_of_any_rig_go_where_they_went),
        cmocka_unit_test(a_bvh_file_comes_back_with_its_own_numbers),
        cmocka_unit_test(what_is_lost_gets_a_warning),
        cmocka_unit_test(plain_nodes_and_odd_names_are_written),
        cmocka_unit_test(the_rate_gives_way_so_that_the_last_frame_is_the_end),
        cmocka_unit_test(nodes_are_folded_in_and_only_several_top_bones_get_a_root),
        cmocka_unit_test(a_bone_gets_position_channels_only_if_it_strays_visibly),
        cmocka_unit_test(a_morph_or_a_slight_scale_of_the_written_clip_gets_a_warning),
        cmocka_unit_test(a_deep_chain_is_indented_by_at_most_32_tabs),
        cmocka_unit_test(a_spin_runs_on_for_hundreds_of_turns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
