/* The source and its edits as a program sees them, through the public headers alone. */
#include "limber/edit.h"
#include "limber/limber.h"
#include "support/support.h"

#include <stdio.h>
#include <string.h>

static lmb_source *open_mannequin(void) {
    lmb_source *source = lmb_source_open(LMB_MANNEQUIN, NULL, NULL);
    assert_non_null(source);
    return source;
}

/* With a space after each. It holds until the next call. */
static const char *clip_names(const lmb_source *source) {
    static char names[256];
    size_t length = 0;
    names[0] = '\0';
    for (int i = 0; lmb_source_clip_info(source, i).name; i++) {
        length += (size_t)snprintf(names + length, sizeof names - length, "%s ",
                                   lmb_source_clip_info(source, i).name);
    }
    return names;
}

static void edit(lmb_source *source, const char *name, const char *value) {
    lmb_error error = {0};
    lmb_edit_text(source, name, value, &error);
    assert_string_equal(error.message, "");
}

static lmb_model *cook(lmb_source *source) {
    lmb_model *model = lmb_source_cook(source, NULL, NULL);
    assert_non_null(model);
    lmb_source_destroy(source);
    return model;
}

static void assert_same_bytes(lmb_model *a, lmb_model *b) {
    size_t sizes[2];
    const void *bytes = lmb_model_bytes(a, &sizes[0]);
    const void *others = lmb_model_bytes(b, &sizes[1]);
    assert_int_equal(sizes[0], sizes[1]);
    assert_memory_equal(bytes, others, sizes[0]);
    lmb_model_destroy(a);
    lmb_model_destroy(b);
}

static void the_steps_give_what_one_import_does(void **state) {
    (void)state;
    lmb_source *clips = open_mannequin();
    edit(clips, "clips", "wave");
    size_t size = 0;
    const void *bytes = lmb_source_glb_bytes(clips, NULL, &size, NULL);
    const char *path = write_scratch("hello.glb", bytes, size);

    lmb_source *source = open_mannequin();
    lmb_error error;
    assert_fails(lmb_source_add_clips_memory(source, bytes, size / 2, "half.glb", &error), &error,
                 LMB_ERROR_DAMAGED, "half.glb");
    assert_true(lmb_source_add_clips_memory(source, bytes, size, path, NULL));
    lmb_source_destroy(clips);
    assert_contains(clip_names(source), "idle walk run wave hello back strafe ");
    assert_int_equal(lmb_source_describe(source).first_added_clip, 4);
    const lmb_import_desc desc = {.clip_paths = &path, .clip_path_count = 1};
    assert_same_bytes(cook(source), lmb_import(LMB_MANNEQUIN, &desc, NULL));
}

static void a_files_clip_replaces_a_game_clip_of_the_mannequin(void **state) {
    (void)state;
    lmb_source *clips = open_mannequin();
    edit(clips, "clips", "wave");
    size_t size = 0;
    const void *bytes = lmb_source_glb_bytes(clips, NULL, &size, NULL);
    lmb_source *source = open_mannequin();
    assert_true(lmb_source_add_clips_memory(source, bytes, size, "jump.glb", NULL));
    lmb_source_destroy(clips);
    lmb_model *model = cook(source);
    assert_int_equal(lmb_model_describe(model).clip_count, 17);
    assert_ptr_equal(lmb_model_find_clip(model, "jump"), lmb_model_clip(model, 4));
    lmb_model_destroy(model);
}

static void a_limber_file_is_kept_as_it_is_until_an_edit_is_made(void **state) {
    (void)state;
    lmb_model *model = cook(open_mannequin());
    size_t size = 0;
    const void *bytes = lmb_model_bytes(model, &size);
    lmb_source *source = lmb_source_open_memory(bytes, size, NULL, NULL, NULL);
    assert_false(lmb_edit_in_place(source, "fly", NULL));
    assert_contains(clip_names(source), "idle walk run wave back ");
    assert_same_bytes(lmb_source_cook(source, NULL, NULL), model);
    edit(source, "drop-clip", "w*");
    model = cook(source);
    assert_int_equal(lmb_model_describe(model).clip_count, 15);
    lmb_model_destroy(model);
}

static void a_refused_edit_says_why_and_changes_nothing(void **state) {
    (void)state;
    static const struct {
        const char *edit, *value;
        lmb_status code;
        const char *cause;
    } cases[] = {
        {"mirorr", "a=walk", LMB_ERROR_DAMAGED, "did you mean mirror?"},
        {"mirror", "walk", LMB_ERROR_DAMAGED, "needs NAME=CLIP"},
        {"mirror", "=walk", LMB_ERROR_DAMAGED, "needs NAME=CLIP"},
        {"mirror", "run=walk", LMB_ERROR_ARGUMENT, "has a clip \"run\" already"},
        {"mirror", "a=Walk", LMB_ERROR_ARGUMENT, "did you mean \"walk\"?"},
        {"cut", "a=walk:1", LMB_ERROR_DAMAGED, "needs NAME=CLIP:FROM:TO"},
        {"cut", "a=walk:0:1,5", LMB_ERROR_DAMAGED, "needs NAME=CLIP:FROM:TO"},
        {"cut", "a=walk:0:nan", LMB_ERROR_DAMAGED, "needs NAME=CLIP:FROM:TO"},
        {"cut", "a=walk:-1:1", LMB_ERROR_ARGUMENT, "the start of the cut is outside"},
        {"cut", "a=walk:0:33f", LMB_ERROR_ARGUMENT, "from 0 to 1.067 seconds"},
        {"cut", "a=walk:0.5:0.5", LMB_ERROR_ARGUMENT, "must end after it starts"},
        {"cut", "a=99:0:end", LMB_ERROR_ARGUMENT, "it has \"idle\", \"walk\", \"run\", \"wave\""},
        {"event", "a=run:2", LMB_ERROR_ARGUMENT, "the event is outside clip \"run\""},
        {"rename", "walk=", LMB_ERROR_DAMAGED, "needs OLD=NEW"},
        {"rename", "walk=run", LMB_ERROR_ARGUMENT, "already"},
        {"clips", "walk,rum", LMB_ERROR_ARGUMENT, "did you mean \"run\"?"},
        {"clips", "walk,", LMB_ERROR_DAMAGED, "commas"},
        {"in-place", "x*", LMB_ERROR_ARGUMENT, "has no clip \"x*\""},
        {"in-place", NULL, LMB_ERROR_DAMAGED, "needs a clip"},
        {"retime", "*=0.00001", LMB_ERROR_ARGUMENT, "longer than the limit"},
        {"drop-mesh", "sword", LMB_ERROR_ARGUMENT, "has no mesh \"sword\""},
        {"no-meshes", "yes", LMB_ERROR_DAMAGED, "takes no value"},
        {"scale", "-1", LMB_ERROR_DAMAGED, "above 0"},
        {"scale", "1e999", LMB_ERROR_DAMAGED, "above 0"},
        {"max-weights", "0", LMB_ERROR_DAMAGED, "from 1"},
        {"resample", "1000000", LMB_ERROR_ARGUMENT, "limit"},
        {"up", "w", LMB_ERROR_DAMAGED, "one of x, y, z"},
        {"front", "y", LMB_ERROR_ARGUMENT, "straight up or down"},
    };
    lmb_source *source = open_mannequin();
    lmb_error error;
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_fails(lmb_edit_text(source, cases[i].edit, cases[i].value, &error), &error,
                     cases[i].code, cases[i].cause);
    }
    assert_fails(lmb_edit_cut(source, "a", "walk", NAN, 1, &error), &error, LMB_ERROR_ARGUMENT,
                 "outside");
    assert_fails(lmb_edit_rename(source, NULL, "a", &error), &error, LMB_ERROR_ARGUMENT, "NULL");
    assert_fails(lmb_edit_scale(NULL, 2, &error), &error, LMB_ERROR_ARGUMENT, "NULL");
    assert_same_bytes(cook(source), cook(open_mannequin()));
}

static void names_may_hold_the_separators(void **state) {
    (void)state;
    lmb_source *source = open_mannequin();
    assert_true(lmb_edit_rename(source, "walk", "Rig|a=b:1, c", NULL));
    edit(source, "cut", "part=Rig|a=b:1, c:0:1.067");
    edit(source, "event", "step=Rig|a=b:1, c:end");
    edit(source, "clips", "part,Rig|a=b:1, c,3");
    edit(source, "rename", "Rig|a=b:1, c=whole");
    edit(source, "cut", "wave=wave:0:1");
    assert_string_equal(clip_names(source), "whole wave part ");
    lmb_source_destroy(source);
}

/* The mannequin is 1.8 m tall, and wider than it is deep. */
static void up_front_and_height_name_the_axes_of_the_file(void **state) {
    (void)state;
    lmb_source *source = open_mannequin();
    edit(source, "height", "0.9");
    edit(source, "up", "z");
    edit(source, "front", "-x");
    edit(source, "up", "+Z");
    lmb_model *model = cook(source);
    const lmb_box box = lmb_model_describe(model).bounds;
    /* Z is now Y and -X is now Z, so what was Y, their cross product's opposite, is -X. */
    assert_near(box.min.x, -0.9, 1e-3);
    assert_near(box.max.x, 0, 1e-3);
    assert_true(box.max.z - box.min.z > 4 * (box.max.y - box.min.y));

    size_t size = 0;
    const void *bytes = lmb_model_bytes(model, &size);
    source = lmb_source_open_memory(bytes, size, "lying", NULL, NULL);
    edit(source, "up", "auto");
    edit(source, "front", "auto");
    lmb_model *stood = cook(source);
    assert_near(lmb_model_describe(stood).bounds.max.y, 0.9, 1e-3);
    assert_near(lmb_model_describe(stood).bounds.max.z, box.max.y, 1e-3);
    lmb_model_destroy(stood);
    lmb_model_destroy(model);
}

static void check_marks(const lmb_model *model, const char *name) {
    const lmb_clip *clip = lmb_model_find_clip(model, name);
    int count = 0;
    const lmb_event *events = lmb_clip_events(clip, &count);
    assert_int_equal(lmb_clip_looping(clip), LMB_LOOPING_CYCLE);
    assert_int_equal(count, 2);
    assert_string_equal(lmb_model_event_name(model, events[0].id), "left \"foot\"");
    assert_int_equal(events[1].id, lmb_model_find_event(model, "Take #2"));
    assert_near(events[0].seconds, 0.1, 1e-6);
    assert_near(events[1].seconds, 0.5, 1e-6);
}

static void a_recipe_marks_clips_and_every_file_keeps_the_marks(void **state) {
    (void)state;
    const char *recipe = write_scratch_text(
        "hero.recipe", "\xEF\xBB\xBF# marks\r\n\r\n  event Take #2 = walk : 15f  # a remark\r\n"
                       "--event='left \"foot\"=walk:0.1'\rloop\twalk\nclips walk");
    lmb_source *source = open_mannequin();
    assert_true(lmb_edit_recipe(source, recipe, NULL));
    const char *paths[] = {scratch_path("stride.glb"), scratch_path("stride.limber")};
    for (int i = 0; i < LMB_COUNT_OF(paths); i++) {
        assert_true(lmb_source_write(source, paths[i], NULL, NULL));
        lmb_model *model = lmb_import(paths[i], NULL, NULL);
        check_marks(model, "walk");
        lmb_model_destroy(model);
        const lmb_import_desc desc = {.clip_paths = &paths[i], .clip_path_count = 1};
        model = lmb_import(LMB_MANNEQUIN, &desc, NULL);
        check_marks(model, "stride");
        assert_int_equal(lmb_clip_looping(lmb_model_clip(model, 0)), LMB_LOOPING_UNMARKED);
        assert_null(lmb_clip_events(lmb_model_clip(model, 0), NULL));
        lmb_model_destroy(model);
    }
    lmb_error error;
    recipe = write_scratch_text("bad.recipe", "once walk\r\n\r\nloop wakl\n");
    assert_fails(lmb_edit_recipe(source, recipe, &error), &error, LMB_ERROR_ARGUMENT,
                 "bad.recipe: line 3: mannequin: has no clip \"wakl\"; did you mean \"walk\"?");
    lmb_source_destroy(source);
}

enum {
    JOINTS = 65, /* the mannequin's */
    FRAMES = 3
};

static lmb_vec3 joint_place(const lmb_model *model, const char *clip, const char *joint) {
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    lmb_matrix matrices[JOINTS];
    assert_true(!clip ||
                lmb_pose_sample(pose, lmb_model_find_clip(model, clip), 1, LMB_WRAP_CLAMP));
    assert_true(lmb_pose_joint_matrices(pose, matrices));
    lmb_pose_destroy(pose);
    return lmb_matrix_column(&matrices[lmb_model_find_joint(model, joint)], 3);
}

/* The mannequin's joints, listed backwards, go 1 m forwards and make a quarter turn to the left. */
static void a_clip_from_arrays_is_a_character_or_is_added_to_one(void **state) {
    (void)state;
    lmb_model *model = cook(open_mannequin());
    lmb_joint joints[JOINTS];
    lmb_quat rotations[FRAMES * JOINTS];
    lmb_vec3 translations[FRAMES * JOINTS];
    for (int i = 0; i < FRAMES * JOINTS; i++) {
        lmb_joint *joint = &joints[i % JOINTS];
        *joint = lmb_model_joint(model, JOINTS - 1 - i % JOINTS);
        const int frame = i / JOINTS;
        const float share = joint->parent < 0 ? (float)frame / (FRAMES - 1) : 0;
        joint->parent = joint->parent < 0 ? -1 : JOINTS - 1 - joint->parent;
        rotations[i] = lmb_quat_mul(lmb_quat_from_axis_angle(vec3(0, 1, 0), share * LMB_PI / 2),
                                    joint->rest.rotation);
        translations[i] = lmb_vec3_add(joint->rest.translation, vec3(0, 0, share));
    }
    lmb_frames_desc frames = {"turn.v2", joints, JOINTS, FRAMES, 2, rotations, translations};
    lmb_source *sources[] = {lmb_source_open_frames(&frames, NULL, NULL), open_mannequin()};
    assert_true(lmb_source_add_frames(sources[1], &frames, NULL));
    lmb_error error;
    joints[0].parent = JOINTS;
    assert_fails(lmb_source_add_frames(sources[1], &frames, &error), &error, LMB_ERROR_DAMAGED,
                 "turn.v2");
    assert_fails(lmb_source_open_frames(NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT,
                 "needs joints");
    const lmb_vec3 hips = joints[JOINTS - 1].rest.translation;
    const lmb_vec3 hand = lmb_vec3_sub(joint_place(model, NULL, "LeftHand"), hips);
    for (int i = 0; i < LMB_COUNT_OF(sources); i++) {
        lmb_model *turner = cook(sources[i]);
        assert_vec3_near(joint_place(turner, "turn.v2", "LeftHand"),
                         lmb_vec3_add(hips, vec3(hand.z, hand.y, 1 - hand.x)), 1e-3);
        lmb_model_destroy(turner);
    }
    lmb_model_destroy(model);
}

/* Of a small file, so that there are few allocations to fail. */
static bool make_every_edit(void *paths, const lmb_allocator *allocator, lmb_error *error) {
    const char *const *path = paths;
    lmb_source *source =
        lmb_source_open(path[0], &(lmb_import_desc){.allocator = *allocator}, error);
    const bool edited = source && lmb_edit_recipe(source, path[1], error);
    lmb_source_destroy(source);
    return edited;
}

static void running_out_of_memory_leaks_nothing(void **state) {
    (void)state;
    const char *paths[] = {
        write_scratch_text("hop.bvh",
                           "HIERARCHY ROOT Hips { OFFSET 0 1 0 CHANNELS 4 Xposition Yposition "
                           "Zposition Xrotation\n"
                           "JOINT LeftFoot { OFFSET 0.2 -1 0 CHANNELS 1 Xrotation }\n"
                           "JOINT RightFoot { OFFSET -0.2 -1 0 CHANNELS 1 Xrotation } }\n"
                           "MOTION\nFrames: 4\nFrame Time: 0.25\n"
                           "0 1 0 0 10 20\n1 1 1 5 30 0\n0 1 2 9 15 10\n0 1 3 0 20 5\n"),
        write_scratch_text(
            "all.recipe",
            "up y\nfront z\nevent left=hop:0.2\ncut a=hop:0.1:0.7\nmirror b=a\nrecenter b\n"
            "close-loop a\nroot-motion a\nin-place b\nretime b=2\nrename b=c\nclips a,c\n"
            "height 2\nmax-weights 1\nresample 60\nreduce 1\nno-meshes\n")};
    assert_true(fail_each_allocation(make_every_edit, paths) > 20);
}

/* glTF states no frame rate. Blender's files start at frame 1, and this cut between frames. */
static void frames_count_at_the_rate_of_the_keys_where_a_file_states_none(void **state) {
    (void)state;
    static const float rates[] = {12, 24, 23.976F, 60};
    for (int i = 0; i < LMB_COUNT_OF(rates); i++) {
        lmb_source *stated = open_mannequin();
        edit(stated, "clips", "wave");
        assert_true(lmb_edit_resample(stated, rates[i], NULL));
        edit(stated, "cut", "wave=wave:0.03:end");
        size_t size = 0;
        const void *bytes = lmb_source_glb_bytes(stated, NULL, &size, NULL);
        lmb_source *source = lmb_source_open_memory(bytes, size, "wave.glb", NULL, NULL);
        edit(source, "cut", "part=wave:0f:12f");
        assert_near(lmb_source_clip_info(source, 1).seconds, 12 / rates[i], 1e-5);
        lmb_source_destroy(source);
        lmb_source_destroy(stated);
    }
}

static void a_joint_map_holds_for_a_clip_from_arrays(void **state) {
    (void)state;
    const lmb_joint joint = {.name = "Hips", .parent = -1};
    const lmb_frames_desc frames = {"still", &joint, 1, 1, 30, &LMB_QUAT_IDENTITY, NULL};
    const lmb_import_desc desc = {.joint_map_path =
                                      write_scratch_text("map.ini", "[model]\nhead = Skull\n")};
    lmb_error error;
    assert_fails(lmb_source_open_frames(&frames, &desc, &error), &error, LMB_ERROR_DAMAGED,
                 "has no joint \"Skull\"");
}

/* A pose, with a channel that drives a camera. */
static const char ZOOM[] =
    "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"name\":\"Hips\"}],"
    "\"accessors\":[{\"type\":\"SCALAR\",\"componentType\":5126,\"count\":1}],"
    "\"animations\":[{\"samplers\":[{\"input\":0,\"output\":0}],\"channels\":[{\"sampler\":0,"
    "\"target\":{\"path\":\"pointer\",\"extensions\":{\"KHR_animation_pointer\":"
    "{\"pointer\":\"/cameras/0/perspective/yfov\"}}}}]}]}";

static void what_a_clip_file_leaves_out_is_said_once(void **state) {
    (void)state;
    for (int is_open = 0; is_open < 2; is_open++) {
        warning_log log = {0};
        const lmb_import_desc desc = {.warn = collect_warning, .context = &log};
        lmb_source *source = lmb_source_open(
            write_scratch_text("hips.gltf",
                               "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"name\":\"Hips\"}]}"),
            &desc, NULL);
        const char *path = write_scratch_text("zoom.gltf", ZOOM);
        lmb_source *other = is_open ? lmb_source_open(path, NULL, NULL) : NULL;
        assert_true(other ? lmb_source_add_clips_from(source, other, NULL)
                          : lmb_source_add_clips(source, path, NULL));
        assert_contains(log.text, "/cameras/0/perspective/yfov, which are left out");
        assert_int_equal(log.count, 1);
        lmb_source_destroy(other);
        lmb_source_destroy(source);
    }
}

static void what_a_written_file_lacks_is_said(void **state) {
    (void)state;
    warning_log log = {0};
    const lmb_import_desc desc = {.warn = collect_warning, .context = &log};
    lmb_source *source = lmb_source_open(LMB_MANNEQUIN, &desc, NULL);
    edit(source, "clips", "walk");
    edit(source, "no-meshes", "");
    edit(source, "event", "step=walk:0");

    assert_true(lmb_source_write(source, scratch_path("a.glb"), NULL, NULL));
    assert_true(lmb_source_write(source, scratch_path("a.limber"), NULL, NULL));
    assert_string_equal(log.text, "");
    assert_true(lmb_source_write(source, scratch_path("a.bvh"), NULL, NULL));
    assert_contains(log.text, ".bvh cannot hold the clips' events");
    assert_true(lmb_source_write(source, scratch_path("a.vrm"), NULL, NULL));
    assert_contains(log.text, "is no VRM, so a.vrm is a plain .glb");
    lmb_source_destroy(source);

    const char *tail = write_scratch_text(
        "tail.vrm",
        "{\"asset\":{\"version\":\"2.0\"},\"nodes\":[{\"children\":[1]},{\"translation\":[0,1,0]}],"
        "\"extensions\":{\"VRMC_vrm\":{},\"VRMC_springBone\":"
        "{\"springs\":[{\"joints\":[{\"node\":0},{\"node\":1}]}]}}}");
    log = (warning_log){0};
    assert_true(lmb_convert(tail, scratch_path("a.vrm"), &desc, NULL));
    assert_string_equal(log.text, "");
    assert_true(lmb_convert(tail, scratch_path("a.limber"), &desc, NULL));
    assert_true(lmb_convert(scratch_path("a.limber"), scratch_path("a.glb"), &desc, NULL));
    assert_contains(log.text, "its springs are left out");
}

static void scaling_scales_how_far_a_retargeted_clip_is_off(void **state) {
    (void)state;
    const char *map =
        write_scratch_text("bent.ini", "[clips]\nuse = retarget\noffset left_thigh = 0 0 60\n");
    const char *path = scratch_path("walk.glb");
    lmb_source *source = open_mannequin();
    edit(source, "clips", "walk");
    assert_true(lmb_source_write(source, path, NULL, NULL));
    lmb_source_destroy(source);
    source = lmb_source_open(
        LMB_MANNEQUIN,
        &(lmb_import_desc){.clip_paths = &path, .clip_path_count = 1, .joint_map_path = map}, NULL);
    const float slides = lmb_source_clip_quality(source, 4).slides;
    edit(source, "scale", "2");
    assert_true(slides > 0 && lmb_source_clip_quality(source, 4).slides == 2 * slides);
    lmb_source_destroy(source);
}

static void a_recipe_may_have_the_spaces_of_a_web_page(void **state) {
    (void)state;
    lmb_source *source = open_mannequin();
    assert_true(
        lmb_edit_recipe(source,
                        write_scratch_text("pasted.recipe", "\xC2\xA0"
                                                            "clips\xC2\xA0walk\xC2\xA0\r\n"),
                        NULL));
    assert_string_equal(clip_names(source), "walk ");
    lmb_source_destroy(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_steps_give_what_one_import_does),
        cmocka_unit_test(a_files_clip_replaces_a_game_clip_of_the_mannequin),
        cmocka_unit_test(a_limber_file_is_kept_as_it_is_until_an_edit_is_made),
        cmocka_unit_test(a_refused_edit_says_why_and_changes_nothing),
        cmocka_unit_test(names_may_hold_the_separators),
        cmocka_unit_test(up_front_and_height_name_the_axes_of_the_file),
        cmocka_unit_test(a_recipe_marks_clips_and_every_file_keeps_the_marks),
        cmocka_unit_test(a_clip_from_arrays_is_a_character_or_is_added_to_one),
        cmocka_unit_test(running_out_of_memory_leaks_nothing),
        cmocka_unit_test(frames_count_at_the_rate_of_the_keys_where_a_file_states_none),
        cmocka_unit_test(a_joint_map_holds_for_a_clip_from_arrays),
        cmocka_unit_test(what_a_clip_file_leaves_out_is_said_once),
        cmocka_unit_test(what_a_written_file_lacks_is_said),
        cmocka_unit_test(scaling_scales_how_far_a_retargeted_clip_is_off),
        cmocka_unit_test(a_recipe_may_have_the_spaces_of_a_web_page),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
