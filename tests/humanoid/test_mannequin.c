#include "humanoid/figure.h"

#include "base/table.h"
#include "source/mannequin/clips.h"
#include "source/mannequin/mannequin.h"
#include "source/repair.h"

static const float frame = 1.0F / 30;

static int set_up(void **state) {
    static lmb_source source;
    source = make_mannequin();
    assert_true(lmb_mannequin_add_game_clips(&source));
    *state = &source;
    return 0;
}

static int tear_down(void **state) {
    lmb_source_release(*state);
    return 0;
}

static int frame_count(const lmb_source_clip *clip) {
    return (int)lroundf(clip->seconds / frame);
}

/* The shares of the height are Drillis and Contini's, for an average adult. */
static void has_human_proportions(void **state) {
    const posed_figure rest = pose_figure(*state, NULL, 0);
    const lmb_box box = skin_bounds(&rest);
    assert_near(box.min.y, 0, 1e-6);
    assert_near(box.max.y, 1.8, 0.001);
    assert_near(box.max.x, -box.min.x, 1e-5);
    assert_near(lmb_box_size(box).x, 1.8, 0.06);

    const lmb_vec3 shoulder = joint_position(&rest, "LeftArm");
    const lmb_vec3 elbow = joint_position(&rest, "LeftForeArm");
    const lmb_vec3 wrist = joint_position(&rest, "LeftHand");
    assert_near(joint_position(&rest, "LeftUpLeg").y, 0.530 * 1.8, 0.03);
    assert_near(joint_position(&rest, "LeftLeg").y, 0.285 * 1.8, 0.03);
    assert_near(shoulder.y, 0.818 * 1.8, 0.03);
    assert_near(wrist.x - elbow.x, 0.146 * 1.8, 0.03);
    assert_near(wrist.y, shoulder.y, 1e-6);
    assert_true(shoulder.x > 0);
    assert_true(joint_position(&rest, "RightToe_End").z > 0.15F);
    assert_true(joint_position(&rest, "RightHandThumb4").z >
                joint_position(&rest, "RightHandPinky4").z);
    assert_in_range(rest.source->meshes->vertex_count, 4000, 8000);
}

static void is_bound_in_its_rest_pose_with_four_weights(void **state) {
    const posed_figure rest = pose_figure(*state, NULL, 0);
    const lmb_source_mesh *mesh = rest.source->meshes;
    for (int i = 0; i < mesh->vertex_count; i++) {
        assert_vec3_near(vertex_position(&rest, i), mesh->positions[i], 1e-5);
        assert_in_range(mesh->influence_starts[i + 1] - mesh->influence_starts[i], 1, 4);
        assert_near(mesh->uvs[i].x, 0.5, 0.5);
        assert_near(mesh->uvs[i].y, 0.5, 0.5);
    }
}

/* Closed means that each edge is crossed once in each direction, once seams are welded. */
static void is_closed_and_faces_outwards(void **state) {
    const lmb_source_mesh *mesh = ((const lmb_source *)*state)->meshes;
    lmb_arena arena = {0};
    lmb_table edges = {.arena = &arena};
    lmb_vec3 *ends = LMB_NEW(&arena, lmb_vec3, 2 * mesh->index_count);
    assert_non_null(ends);
    for (int i = 0; i < mesh->index_count; i++) {
        ends[2 * i] = mesh->positions[mesh->indices[i]];
        ends[2 * i + 1] = mesh->positions[mesh->indices[i - i % 3 + (i + 1) % 3]];
        assert_int_equal(lmb_table_add(&edges, &ends[2 * i], 2 * sizeof *ends, i), i);
    }
    float volume = 0;
    for (int i = 0; i < mesh->index_count; i++) {
        const lmb_vec3 back[2] = {ends[2 * i + 1], ends[2 * i]};
        assert_true(lmb_table_find(&edges, back, sizeof back) >= 0);

        const lmb_vec3 *corners = &ends[2 * (i - i % 3)];
        const lmb_vec3 face = lmb_vec3_cross(lmb_vec3_sub(corners[2], corners[0]),
                                             lmb_vec3_sub(corners[4], corners[0]));
        assert_true(lmb_vec3_dot(face, mesh->normals[mesh->indices[i]]) > 0);
        volume += lmb_vec3_dot(face, ends[2 * i]) / 18;
    }
    assert_near(volume, 0.075, 0.015); /* 75 kg of water */
    lmb_arena_release(&arena);
}

static void clips_loop_without_a_hitch(void **state) {
    static const char *const names[] = {"idle", "walk", "run", "wave", "back", "strafe", "aim"};
    const lmb_source *source = *state;
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        const lmb_source_clip *clip = &source->clips[i];
        assert_string_equal(clip->name, names[i]);
        const posed_figure first = pose_figure(source, clip, 0);
        const posed_figure last = pose_figure(source, clip, clip->seconds);
        assert_memory_equal(first.locals, last.locals, sizeof first.locals);

        /* A change of speed at the seam is no greater than the clip has elsewhere. */
        const int count = frame_count(clip);
        float at_seam = 0;
        float elsewhere = 0;
        for (int key = 0; key < count; key++) {
            lmb_vec3 hand[3];
            for (int k = 0; k < 3; k++) {
                const float seconds = (float)((key + k - 1 + count) % count) * frame;
                const posed_figure figure = pose_figure(source, clip, seconds);
                hand[k] = joint_position(&figure, "RightHand");
            }
            float *worst = key == 0 ? &at_seam : &elsewhere;
            *worst =
                lmb_max(*worst, lmb_vec3_distance(hand[1], lmb_vec3_lerp(hand[0], hand[2], 0.5F)));
        }
        assert_true(at_seam < 1.1F * elsewhere);
    }
}

/* Returns in how many frames nothing touches the ground. */
static int check_feet(const lmb_source *source, const char *name, float speed) {
    const float touching = 0.001F;
    const lmb_source_clip *clip = clip_named(source, name);
    int airborne = 0;
    int grips = 0;
    for (int key = 0; key < frame_count(clip); key++) {
        const posed_figure now = pose_figure(source, clip, (float)key * frame);
        const posed_figure next = pose_figure(source, clip, (float)(key + 1) * frame);
        bool is_grounded = false;
        for (int i = 0; i < source->meshes->vertex_count; i++) {
            if (source->meshes->positions[i].y > 0.1F) {
                continue;
            }
            const lmb_vec3 from = vertex_position(&now, i);
            const lmb_vec3 to = vertex_position(&next, i);
            assert_true(from.y > -touching);
            is_grounded |= from.y < touching;
            if (from.y < touching && to.y < touching) {
                assert_vec3_near(to, vec3(from.x, from.y, from.z - speed * frame), 0.0025);
                grips++;
            }
        }
        airborne += !is_grounded;
    }
    assert_true(grips > 10 * frame_count(clip));
    return airborne;
}

static void feet_neither_slide_nor_sink(void **state) {
    assert_int_equal(check_feet(*state, "idle", 0), 0);
    assert_int_equal(check_feet(*state, "wave", 0), 0);
    assert_int_equal(check_feet(*state, "walk", LMB_MANNEQUIN_WALK_SPEED), 0);
    assert_true(check_feet(*state, "run", LMB_MANNEQUIN_RUN_SPEED) >= 4);
}

static float lowest_vertex(const lmb_source *source, const posed_figure *figure) {
    float lowest = FLT_MAX;
    for (int i = 0; i < source->meshes->vertex_count; i += 3) {
        lowest = lmb_min(vertex_position(figure, i).y, lowest);
    }
    return lowest;
}

static void only_jumps_leave_the_ground_and_nothing_sinks_into_it(void **state) {
    const lmb_source *source = *state;
    for (int i = 4; i < source->clip_count; i++) {
        const lmb_source_clip *clip = &source->clips[i];
        float highest = 0;
        for (int key = 0; key <= frame_count(clip); key += 2) {
            const posed_figure figure = pose_figure(source, clip, (float)key * frame);
            const float lowest = lowest_vertex(source, &figure);
            assert_true(lowest > -0.015F);
            highest = lmb_max(lowest, highest);
        }
        const bool jumps = clip == clip_named(source, "jump") || clip == clip_named(source, "leap");
        assert_true(jumps ? highest > 0.4F : highest < 0.01F);
    }
}

static void actions_end_standing_and_the_fall_ends_lying(void **state) {
    static const char *const names[] = {"jump", "attack", "block", "hit", "reach"};
    const lmb_source *source = *state;
    const posed_figure idle = pose_figure(source, clip_named(source, "idle"), 0);
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        const lmb_source_clip *clip = clip_named(source, names[i]);
        assert_int_equal(clip->looping, LMB_LOOPING_ONCE);
        for (int end = 0; end < 2; end++) {
            const posed_figure figure = pose_figure(source, clip, (float)end * clip->seconds);
            assert_vec3_near(joint_position(&figure, "RightHand"),
                             joint_position(&idle, "RightHand"), 0.002);
            assert_vec3_near(joint_position(&figure, "LeftFoot"), joint_position(&idle, "LeftFoot"),
                             0.002);
        }
    }
    const lmb_source_clip *fall = clip_named(source, "fall");
    const posed_figure fallen = pose_figure(source, fall, fall->seconds);
    assert_true(joint_position(&fallen, "Head").y < 0.2F);
}

/* A leg that is asked to reach too far locks straight, and its knee is seen to snap. */
static void gaits_start_on_the_left_foot_and_never_lock_a_knee(void **state) {
    const lmb_source *source = *state;
    for (int i = 1; i <= 2; i++) {
        const lmb_source_clip *clip = &source->clips[i];
        const posed_figure start = pose_figure(source, clip, 0);
        assert_true(joint_position(&start, "LeftFoot").z > 0.2F);
        assert_true(joint_position(&start, "LeftFoot").y < 0.1F);
        assert_true(joint_position(&start, "RightHand").z > joint_position(&start, "LeftHand").z);
        for (int key = 0; key < frame_count(clip); key++) {
            const posed_figure figure = pose_figure(source, clip, (float)key * frame);
            const lmb_vec3 knee = joint_position(&figure, "LeftLeg");
            const lmb_vec3 thigh = lmb_vec3_sub(knee, joint_position(&figure, "LeftUpLeg"));
            const lmb_vec3 shin = lmb_vec3_sub(joint_position(&figure, "LeftFoot"), knee);
            assert_true(lmb_vec3_cross(thigh, shin).x > 0.01F);
        }
    }
}

static void waves_above_its_shoulder_with_level_hips(void **state) {
    const lmb_source_clip *clip = clip_named(*state, "wave");
    lmb_box path = LMB_BOX_EMPTY;
    for (int key = 0; key < frame_count(clip); key++) {
        const posed_figure figure = pose_figure(*state, clip, (float)key * frame);
        assert_near(lmb_quat_angle(figure.locals[0].rotation, LMB_QUAT_IDENTITY), 0, 1e-6);
        path = lmb_box_with_point(path, joint_position(&figure, "RightHand"));
    }
    assert_true(path.min.y > 1.55F);
    assert_true(lmb_box_size(path).x > 0.1F);
}

static void is_the_same_every_time_and_needs_no_repair(void **state) {
    const lmb_source_mesh *mesh = ((const lmb_source *)*state)->meshes;
    warning_log log = {0};
    lmb_source again = make_mannequin();
    assert_true(lmb_mannequin_add_game_clips(&again));
    again.warn = collect_warning;
    again.warn_context = &log;
    assert_true(lmb_source_repair(&again));
    assert_int_equal(log.count, 0);
    assert_int_equal(again.meshes->vertex_count, mesh->vertex_count);
    assert_memory_equal(again.meshes->positions, mesh->positions,
                        (size_t)mesh->vertex_count * sizeof(lmb_vec3));
    for (int i = 0; i < again.joint_count; i++) {
        assert_int_equal(joint_named(*state, again.joints[i].name), i);
    }
    lmb_source_release(&again);
}

static void survives_every_failed_allocation(void **state) {
    (void)state;
    for (long call = 1;; call++) {
        counting_allocator counter = {.failing_call = call};
        const lmb_allocator allocator = allocator_from(&counter);
        lmb_error error = {0};
        lmb_source source = lmb_source_make("mannequin", &allocator, &error);
        const bool made = lmb_make_mannequin(&source);
        lmb_source_release(&source);
        assert_int_equal(counter.live_bytes, 0);
        if (made) {
            assert_true(counter.calls < call);
            return;
        }
        assert_int_equal(error.code, LMB_ERROR_MEMORY);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(has_human_proportions),
        cmocka_unit_test(is_bound_in_its_rest_pose_with_four_weights),
        cmocka_unit_test(is_closed_and_faces_outwards),
        cmocka_unit_test(clips_loop_without_a_hitch),
        cmocka_unit_test(only_jumps_leave_the_ground_and_nothing_sinks_into_it),
        cmocka_unit_test(actions_end_standing_and_the_fall_ends_lying),
        cmocka_unit_test(feet_neither_slide_nor_sink),
        cmocka_unit_test(gaits_start_on_the_left_foot_and_never_lock_a_knee),
        cmocka_unit_test(waves_above_its_shoulder_with_level_hips),
        cmocka_unit_test(is_the_same_every_time_and_needs_no_repair),
        cmocka_unit_test(survives_every_failed_allocation),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
