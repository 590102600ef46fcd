/* Which clip files are copied, retargeted or refused, and joint maps. */
#include "humanoid/variant.h"

#include "formats/formats.h"
#include "import/gather.h"
#include "source/retarget/clip_import.h"
#include "support/mappings.h"

#include <stdio.h>
#include <string.h>

typedef struct fixture {
    lmb_error error;
    lmb_source character;
    variant other;
} fixture;

static void begin(fixture *test, variant_plan plan) {
    test_random random = {7};
    *test = (fixture){.character = make_mannequin()};
    test->other = make_variant(&test->character, plan, &random);
    test->other.source.path = "folder/moves.fbx";
    test->character.arena.error = test->other.source.arena.error = &test->error;
}

static void end(fixture *test) {
    lmb_source_release(&test->character);
    lmb_source_release(&test->other.source);
}

static bool open_bowed_figure(const void *context, lmb_source *source) {
    assert_string_equal(source->path, "poses/bowed.glb");
    const lmb_source *figure = context;
    for (int i = 0; i < figure->joint_count; i++) {
        *lmb_source_add_joint(source, "") = figure->joints[i];
    }
    source->joints[joint_named(source, "Head")].rest.rotation = (lmb_quat){0.28F, 0, 0, 0.96F};
    return true;
}

static bool import_with_bytes(fixture *test, lmb_bytes text) {
    test->character.has_declared_roles = false; /* by the map before */
    lmb_joint_map map;
    lmb_clip_importer importer;
    return lmb_parse_joint_map(&test->character.arena, "rig.map", text, &map) &&
           lmb_begin_clip_import(&importer, &test->character, &map,
                                 (lmb_source_opener){open_bowed_figure, &test->other.source}) &&
           lmb_import_clips(&importer, &test->other.source);
}

static bool import_with(fixture *test, const char *map) {
    return import_with_bytes(test, (lmb_bytes){(const uint8_t *)map, strlen(map)});
}

static void copies_only_from_the_same_skeleton(void **state) {
    (void)state;
    static const struct {
        variant_plan plan;
        lmb_mapping_use use;
    } cases[] = {
        {{.rest = REST_T}, LMB_MAPPING_COPIED},
        {{.rest = REST_MID_STRIDE}, LMB_MAPPING_COPIED},
        {{.names = NAMES_UNREAL}, LMB_MAPPING_RETARGETED},
        {{.stretch = 0.05F}, LMB_MAPPING_RETARGETED},
        {{.units_per_metre = 100}, LMB_MAPPING_RETARGETED},
        {{.has_random_axes = true}, LMB_MAPPING_RETARGETED},
        {{.has_extra_joints = true}, LMB_MAPPING_RETARGETED},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        fixture test;
        begin(&test, cases[i].plan);
        assert_true(import_with(&test, ""));
        assert_int_equal(test.character.mappings[1].use, cases[i].use);
        assert_int_equal(test.character.clip_count, 8);
        assert_string_equal(test.character.clips[6].name, "run");
        const posed_figure own = pose_figure(&test.character, &test.character.clips[2], 0.3F);
        const posed_figure taken = pose_figure(&test.character, &test.character.clips[6], 0.3F);
        assert_vec3_near(joint_position(&taken, "LeftHand"), joint_position(&own, "LeftHand"),
                         cases[i].use == LMB_MAPPING_COPIED ? 1e-5 : 0.03);
        end(&test);
    }
}

static void a_single_clip_takes_the_files_name_and_keeps_its_morphs(void **state) {
    (void)state;
    static const float keys[] = {0, 1};
    const lmb_curve rise = {LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 2, keys, keys};
    fixture test;
    begin(&test, (variant_plan){.names = NAMES_BIPED});
    lmb_source *other = &test.other.source;
    other->clip_count = 1;
    assert_true(lmb_source_add_morph(&test.character, "blink") &&
                lmb_source_add_morph(&test.character, "smile") &&
                lmb_source_add_morph(other, "smile") &&
                lmb_source_add_track(other, other->clips, 0, rise));
    assert_true(import_with(&test, ""));
    const lmb_source_clip *clip = clip_named(&test.character, "moves");
    assert_int_equal(clip->tracks[clip->track_count - 1].target, 1);
    assert_memory_equal(clip->tracks[clip->track_count - 1].curve.values, keys, sizeof keys);
    end(&test);
}

/* Leaves the trunk and the arms. */
static void cut_off_legs(lmb_source *source, int first_leg_joint) {
    source->joint_count = first_leg_joint;
    for (lmb_source_clip *clip = source->clips; clip < source->clips + source->clip_count; clip++) {
        while (clip->tracks[clip->track_count - 1].target >= first_leg_joint) {
            clip->track_count--;
        }
    }
}

static void what_is_no_humanoid_is_copied_by_name_or_refused(void **state) {
    (void)state;
    fixture test;
    begin(&test, (variant_plan){.stretch = 0.2F});
    cut_off_legs(&test.other.source, joint_named(&test.character, "LeftUpLeg"));
    assert_true(import_with(&test, ""));
    assert_int_equal(test.character.mappings[1].use, LMB_MAPPING_COPIED);
    assert_string_equal(test.character.mappings[1].joint_map, "");
    end(&test);

    begin(&test, (variant_plan){.names = NAMES_UNREAL});
    cut_off_legs(&test.other.source, joint_named(&test.character, "LeftUpLeg"));
    assert_false(import_with(&test, ""));
    assert_int_equal(test.error.code, LMB_ERROR_UNSUPPORTED);
    assert_contains(test.error.message, "moves.fbx: none of its joints (pelvis, spine_01, ");
    assert_contains(test.error.message, "as left_thigh, left_shin, left_foot, right_thigh");
    assert_contains(test.error.message, "onto mannequin without a joint map");
    end(&test);
}

static void a_map_overrides_what_was_found(void **state) {
    (void)state;
    fixture test;
    begin(&test, (variant_plan){.names = NAMES_MOCAP});
    assert_true(import_with(&test, "# A remark\r\n"
                                   "[Model]\r"
                                   "\thead=Neck # so the head itself stays still\n"
                                   "left_index_1 = None\n\n"
                                   "[clips]\n"
                                   "chest = Ab\n"
                                   "left_hand = none\n"
                                   "[clips \"Moves.fbx\"]\n"
                                   "chest = \"Chest\"\n"
                                   "[clips another.fbx]\n"
                                   "chest = nothing of the kind\n"));
    const lmb_mapping *mappings = test.character.mappings;
    assert_string_equal(joint_with_role(mappings, "head"), "Neck");
    assert_null(joint_with_role(mappings, "left_index_2"));
    assert_string_equal(joint_with_role(mappings + 1, "chest"), "actor:Chest");
    assert_null(joint_with_role(mappings + 1, "left_hand"));
    const int head = joint_named(&test.character, "Head");
    const posed_figure pose = pose_figure(&test.character, &test.character.clips[4], 1);
    assert_near(lmb_quat_angle(pose.locals[head].rotation, LMB_QUAT_IDENTITY), 0, 0);

    static const uint8_t utf16[] = "\xFF\xFE[\0m\0o\0d\0e\0l\0]\0\n\0h\0e\0a\0d\0=\0@\0004";
    assert_true(import_with_bytes(&test, (lmb_bytes){utf16, sizeof utf16}));
    assert_string_equal(joint_with_role(test.character.mappings, "head"), "Neck");
    end(&test);
}

static void a_map_forces_copying_or_retargeting(void **state) {
    (void)state;
    fixture test;
    begin(&test, (variant_plan){.stretch = 0.2F});
    assert_true(import_with(&test, "[clips]\nuse = copy"));
    assert_int_equal(test.character.mappings[1].use, LMB_MAPPING_COPIED);
    assert_false(test.character.clips[4].quality.measured);
    end(&test);

    begin(&test, (variant_plan){0});
    assert_true(import_with(&test, "[clips]\nuse = copy\n[clips moves.fbx]\nUse = Retarget"));
    assert_int_equal(test.character.mappings[1].use, LMB_MAPPING_RETARGETED);
    assert_true(test.character.clips[4].quality.measured);
    end(&test);
}

static void an_offset_rotates_a_joint_and_what_it_carries(void **state) {
    (void)state;
    fixture test;
    begin(&test, (variant_plan){.names = NAMES_UNREAL});
    assert_true(import_with(
        &test, "[model]\noffset Head = 20 0 0\n[clips]\noffset left_upper_arm = 0 0 30.5"));
    const posed_figure own = pose_figure(&test.character, &test.character.clips[1], 0.3F);
    const posed_figure taken = pose_figure(&test.character, &test.character.clips[5], 0.3F);
    static const struct {
        const char *joint;
        lmb_vec3 axis;
        float degrees;
    } cases[] = {{"Head", {1, 0, 0}, 20},
                 {"LeftArm", {0, 0, 1}, 30.5F},
                 {"LeftForeArm", {0, 0, 1}, 0},
                 {"RightArm", {0, 0, 1}, 0}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const int joint = joint_named(&test.character, cases[i].joint);
        const lmb_quat offset =
            lmb_quat_from_axis_angle(cases[i].axis, cases[i].degrees * LMB_PI / 180);
        assert_near(lmb_quat_angle(taken.locals[joint].rotation,
                                   lmb_quat_mul(offset, own.locals[joint].rotation)),
                    0, 2e-3);
    }
    end(&test);
}

/* If a bowed head is said to be neutral, the character's is raised by as much. */
static void a_reference_pose_says_what_is_neutral(void **state) {
    (void)state;
    static const char *const maps[] = {"[clips]\nreference_clip = bow\nreference_time = 0.0333333",
                                       "[clips]\nreference_file = poses/bowed.glb"};
    const lmb_quat bow = {0.28F, 0, 0, 0.96F};
    for (int i = 0; i < LMB_COUNT_OF(maps); i++) {
        fixture test;
        begin(&test, (variant_plan){.stretch = 0.1F});
        lmb_source *other = &test.other.source;
        posed_figure poses[2] = {pose_figure(other, NULL, 0), pose_figure(other, NULL, 0)};
        poses[1].locals[joint_named(other, "Head")].rotation = bow;
        add_posed_clip(other, "bow", poses, 2);
        assert_true(import_with(&test, maps[i]));
        const lmb_source_clip *clip = clip_named(&test.character, "bow");
        const posed_figure first = pose_figure(&test.character, clip, 0);
        const posed_figure last = pose_figure(&test.character, clip, 1);
        assert_near(lmb_quat_angle(joint_rotation(&first, "Head"), lmb_quat_inverse(bow)), 0, 2e-3);
        assert_near(lmb_quat_angle(joint_rotation(&last, "Head"), LMB_QUAT_IDENTITY), 0, 2e-3);
        end(&test);
    }
}

/* A swim far under the floor, by a figure that was saved in the middle of it. */
static void what_is_doubtful_gets_a_warning(void **state) {
    (void)state;
    fixture test;
    warning_log log = {0};
    begin(&test, (variant_plan){.names = NAMES_UNREAL, .stretch = 0.1F});
    test.character.warn_with_code = collect_coded_warning;
    test.character.warn_context = &log;
    assert_true(import_with(&test, ""));
    assert_string_equal(log.text, "");

    lmb_source *other = &test.other.source;
    posed_figure swim = pose_figure(other, clip_named(other, "walk"), 0.1F);
    rotate_joint(&swim, "pelvis", vec3(1, 0, 0), 90);
    move_joint(&swim, "pelvis", vec3(0, -1.5F, 0));
    for (int i = 0; i < other->joint_count; i++) {
        other->joints[i].rest = swim.locals[i];
    }
    other->clip_count = 0;
    add_posed_clip(other, "swim", &swim, 1);
    assert_true(import_with(&test, ""));
    assert_contains(log.text, "[neutral-pose-guessed] mannequin: moves.fbx has no neutral pose");
    assert_contains(log.text, "[floor-guessed] ");
    assert_contains(
        log.text,
        "[retarget-doubtful] mannequin: clip \"moves\" from moves.fbx goes through the floor");
    const lmb_source_clip *clip = clip_named(&test.character, "moves");
    const posed_figure sunk = pose_figure(&test.character, clip, 0);
    assert_near(clip->quality.sinks, -skin_bounds(&sunk).min.y, 0.005);
    end(&test);
}

static void what_is_shown_reads_back_the_same(void **state) {
    (void)state;
    static const char *const odd_names[] = {"",    "none", " a ",  "x # y", "@3",   "a\"b",
                                            "[b]", "a=b",  "twin", "twin",  "a\nb", "\xC3\xA9\x1B"};
    fixture test;
    begin(&test, (variant_plan){.names = NAMES_NUMBERS, .has_extra_joints = true});
    for (int i = 0; i < LMB_COUNT_OF(odd_names); i++) {
        test.other.source.joints[test.other.joints[i]].name = odd_names[i];
    }
    assert_true(import_with(&test, "[clips]\nleft_ring_2 = none"));
    const lmb_mapping *shown = test.character.mappings;
    char text[4096];
    snprintf(text, sizeof text, "%s%s", shown[0].joint_map, shown[1].joint_map);
    assert_contains(text, "[model]\nhips = Hips\n# spine: Spine, Spine1\nchest = Spine2\n");
    assert_contains(text, "[clips moves.fbx]\nhips = @0\n");
    assert_null(strchr(text, '\x1B'));
    assert_true(import_with(&test, text));
    for (int i = 0; i < 2; i++) {
        assert_string_equal(test.character.mappings[i].joint_map, shown[i].joint_map);
    }
    end(&test);
}

static void faults_in_a_map_are_told_by_line(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"hips = Hips", "rig.map: line 1: put [model] or [clips] above"},
        {"\n[modle]", "line 2: a heading is [model], [clips] or [clips FILE]"},
        {"[model", "line 1: the heading has no ]"},
        {"[model]\r\n\r\nhips: Hips", "line 3: expected a line such as"},
        {"[model]\nleft_elbow = a", "line 2: \"left_elbow\" is no role"},
        {"[model]\nhips = # later", "line 2: nothing follows the ="},
        {"[model]\nhips = \"Hips", "line 2: the name has no closing quote"},
        {"[model]\nhips = @x", "line 2: @x is no joint's index"},
        {"[model]\nhips = @65", "line 2: mannequin has joints @0 to @64, and no @65"},
        {"[model]\nhips = Hipz", "line 2: mannequin has no joint \"Hipz\", but it has Hips"},
        {"[clips]\nhips = Hips", "line 2: folder/moves.fbx has no joint \"Hips\""},
        {"[model]\nhead = Head\nhead = Neck", "line 3: line 2 gives this role another joint"},
        {"[model]\nchest = Neck\nhead = Neck", "line 3: line 2 gives this joint another role"},
        {"[model]\nuse = copy", "line 2: use is said of clips"},
        {"[clips]\nuse = both", "line 2: expected copy or retarget, not \"both\""},
        {"[clips]\nuse = copy\nuse = retarget", "line 3: line 2 gives this key another value"},
        {"[clips]\nbody = fish", "line 2: expected humanoid or animal"},
        {"[clips]\nreference_clip = wakl",
         "line 2: folder/moves.fbx has no clip \"wakl\", but it has walk"},
        {"[clips]\nreference_time = 0,5",
         "line 2: expected a time in seconds, such as 0.5, not \"0,5\""},
        {"[clips]\nreference_time = 99", "line 2: clip \"idle\" runs from 0 to"},
        {"[clips]\nreference_file =", "line 2: nothing follows the ="},
        {"[clips]\noffset head = 1 2", "line 2: expected degrees about X, Y and Z"},
        {"[clips]\noffset head = 1 2 3 4", "line 2: expected degrees about X, Y and Z"},
        {"[clips]\noffset Haed = 1 2 3",
         "line 2: mannequin has no joint \"Haed\", but it has Head"},
        {"[model]\nleft_shin = none", "recognised as left_shin, even with rig.map"},
        {"[model]\nleft_thigh = LeftLeg\nleft_shin = LeftUpLeg",
         "\"LeftUpLeg\" cannot be the left_shin, since it does not lie beyond \"LeftLeg\""},
    };
    fixture test;
    begin(&test, (variant_plan){.names = NAMES_UNREAL});
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_false(import_with(&test, cases[i][0]));
        assert_contains(test.error.message, cases[i][1]);
    }
    assert_false(import_with_bytes(
        &test, (lmb_bytes){(const uint8_t *)"[model]\nglTF\0\0\1 and so on", 24}));
    assert_contains(test.error.message, "line 2: this is not a text file");
    end(&test);
}

/* Whatever roles a map hands out, the result is a clip of finite numbers, or a message. */
static void any_map_is_harmless(void **state) {
    (void)state;
    fixture test;
    begin(&test, (variant_plan){.names = NAMES_DAZ, .has_extra_joints = true});
    test.other.source.clips += 2;
    test.other.source.clip_count = 1;
    test_random random = {5};
    int accepted = 0;
    for (int round = 0; round < 80; round++) {
        char text[512] = "";
        for (int line = 0; line < 2; line++) {
            const char *role = NULL;
            while (!role) {
                role = lmb_role_name(random_int(&random, LMB_ROLE_FINGER + 6));
            }
            const int joint = random_int(&random, 80);
            snprintf(text + strlen(text), 200,
                     joint < 65 ? "[%s]\n%s = @%d\n" : "[%s]\n%s = none #%d\n",
                     random_int(&random, 2) ? "model" : "clips", role, joint);
        }
        test.error.message[0] = 0;
        const bool imported = import_with(&test, text);
        accepted += imported;
        assert_true(imported || strstr(test.error.message, "rig.map"));
    }
    assert_in_range(accepted, 10, 70);
    end(&test);
}

/* A figure in centimetres whose hips rise by half a leg while its left arm lifts by 90 degrees. */
static const char *write_capture(void) {
    static const char limb[] =
        "JOINT %s%s\n{\nOFFSET %d %d 0\nCHANNELS 3 Zrotation Xrotation Yrotation\n";
    static const struct {
        const char *name;
        int x, y;
    } parts[2][3] = {{{"Hip", 9, 0}, {"Knee", 0, -40}, {"Ankle", 0, -40}},
                     {{"Shoulder", 20, 50}, {"Elbow", 0, -30}, {"Wrist", 0, -25}}};
    lmb_buffer text = {0};
    lmb_buffer_text(&text, "HIERARCHY\nROOT Hips\n{\nOFFSET 0 0 0\nCHANNELS 6 Xposition Yposition "
                           "Zposition Zrotation Xrotation Yrotation\n");
    for (int i = 0; i < 4; i++) {
        for (int k = 0; k < 3; k++) {
            lmb_buffer_format(&text, limb, i % 2 ? "Right" : "Left", parts[i / 2][k].name,
                              parts[i / 2][k].x * (i % 2 ? -1 : 1), parts[i / 2][k].y);
        }
        lmb_buffer_text(&text, "End Site\n{\nOFFSET 0 -8 0\n}\n}\n}\n}\n");
    }
    lmb_buffer_text(&text, "}\nMOTION\nFrames: 3\nFrame Time: 0.5\n");
    for (int frame = 0; frame < 3; frame++) {
        for (int i = 0; i < 42; i++) {
            const int value = i == 1 ? (frame < 2 ? 88 : 128) : i == 24 && frame == 2 ? 90 : 0;
            lmb_buffer_format(&text, i < 41 ? "%d " : "%d\n", value);
        }
    }
    const char *path = write_scratch("leap.bvh", text.data, text.size);
    lmb_buffer_release(&text);
    return path;
}

static void a_capture_plays_on_the_mannequin(void **state) {
    (void)state;
    const char *path = write_capture();
    const lmb_import_desc desc = {
        .clip_paths = &path,
        .clip_path_count = 1,
        .joint_map_path = write_scratch_text("leap.map", "[clips]\nleft_toes = none\n")};
    lmb_error error;
    lmb_source source = lmb_source_for_import("mannequin", &desc, &error);
    if (!lmb_import_source(&source, NULL, &desc)) {
        lmb_source_release(&source);
        assert_contains(error.message, "Assimp, and this build of limber has none");
        skip();
    }
    const posed_figure standing = pose_figure(&source, clip_named(&source, "leap"), 0);
    const posed_figure leaping = pose_figure(&source, clip_named(&source, "leap"), 1);
    assert_near(skin_bounds(&standing).min.y, 0, 0.002);
    assert_near(skin_bounds(&leaping).min.y, 0.855 / 2, 0.002);
    assert_vec3_near(joint_position(&standing, "LeftHand"), vec3(0.19F, 1.45F - 0.545F, -0.015F),
                     0.002);
    assert_near(joint_position(&leaping, "LeftHand").x, 0.735, 0.002);
    lmb_source_release(&source);
}

/* Only its bind pose shows how such a file's joints lie when the figure stands straight. */
static void a_clip_file_is_measured_by_its_skin(void **state) {
    (void)state;
    const char *path = scratch_path("posed.glb");
    lmb_source posed = make_mannequin();
    const posed_figure stride = pose_figure(&posed, clip_named(&posed, "run"), 0.3F);
    for (int i = 0; i < posed.joint_count; i++) {
        posed.joints[i].rest = stride.locals[i];
    }
    posed.joints[joint_named(&posed, "Head")].rest.rotation = (lmb_quat){0, 0.6F, 0, 0.8F};
    posed.joints[joint_named(&posed, "LeftLeg")].name = "LeftKnee";
    assert_true(lmb_find_writer(path)(&posed, path));
    lmb_source_release(&posed);

    const lmb_import_desc desc = {.clip_paths = &path, .clip_path_count = 1};
    lmb_source source = lmb_source_for_import("mannequin", &desc, NULL);
    assert_true(lmb_import_source(&source, NULL, &desc));
    assert_int_equal(source.mappings[1].use, LMB_MAPPING_RETARGETED);
    const posed_figure own = pose_figure(&source, &source.clips[1], 0.3F);
    const posed_figure taken = pose_figure(&source, &source.clips[5], 0.3F);
    const int head = joint_named(&source, "Head");
    assert_near(lmb_quat_angle(taken.locals[head].rotation, own.locals[head].rotation), 0, 0.01);
    lmb_source_release(&source);
}

static void survives_every_failed_allocation(void **state) {
    (void)state;
    fixture test;
    begin(&test, (variant_plan){.names = NAMES_VRM});
    test.other.source.clips += 2;
    test.other.source.clip_count = 1;
    const lmb_source original = test.character;
    bool imported = false;
    for (long call = 1; !imported; call++) {
        counting_allocator counter = {.failing_call = call};
        const lmb_allocator allocator = allocator_from(&counter);
        test.error.code = LMB_OK;
        test.character.arena = (lmb_arena){.allocator = &allocator, .error = &test.error};
        test.character.clips = NULL;
        test.character.clip_count = 0;
        imported = import_with(&test, "[model]\nhips = Hips");
        lmb_source_release(&test.character);
        assert_int_equal(counter.live_bytes, 0);
        assert_int_equal(test.error.code, counter.calls < call ? LMB_OK : LMB_ERROR_MEMORY);
        assert_int_equal(imported, counter.calls < call);
    }
    test.character = original;
    end(&test);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_only_from_the_same_skeleton),
        cmocka_unit_test(a_single_clip_takes_the_files_name_and_keeps_its_morphs),
        cmocka_unit_test(what_is_no_humanoid_is_copied_by_name_or_refused),
        cmocka_unit_test(a_map_overrides_what_was_found),
        cmocka_unit_test(a_map_forces_copying_or_retargeting),
        cmocka_unit_test(an_offset_rotates_a_joint_and_what_it_carries),
        cmocka_unit_test(a_reference_pose_says_what_is_neutral),
        cmocka_unit_test(what_is_doubtful_gets_a_warning),
        cmocka_unit_test(what_is_shown_reads_back_the_same),
        cmocka_unit_test(faults_in_a_map_are_told_by_line),
        cmocka_unit_test(any_map_is_harmless),
        cmocka_unit_test(a_capture_plays_on_the_mannequin),
        cmocka_unit_test(a_clip_file_is_measured_by_its_skin),
        cmocka_unit_test(survives_every_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
