#include "source/retarget/retarget.h"

#include "base/limits.h"
#include "base/progress.h"
#include "source/match.h"
#include "source/retarget/grounding.h"
#include "source/retarget/quality.h"
#include "source/retarget/record.h"
#include "source/retarget/twin.h"

static const lmb_source *source_of(const lmb_rig *rig) {
    return rig->body->topology.source;
}

bool lmb_make_retargeter(lmb_arena *arena, lmb_body *from, const lmb_rig *to,
                         lmb_retargeter *retargeter) {
    *retargeter = (lmb_retargeter){.to = to, .are_twins = lmb_are_twins(from, to->body)};
    if (retargeter->are_twins) {
        lmb_align_with_twin(from, to->body);
    }
    const int *partners = lmb_match_joints(source_of(to), from->topology.source, arena);
    if (!partners || !lmb_make_rig(arena, from, &retargeter->from)) {
        return false;
    }
    /* A twin with no skin is taken to wear the other's, and to stand on the same floor if it can.
     */
    if (retargeter->are_twins && !(retargeter->from.has_skin && to->has_skin)) {
        const float scale = retargeter->from.size / to->size;
        const float apart = from->feet[0].height - scale * to->body->feet[0].height;
        retargeter->from.ground =
            scale * to->ground + (fabsf(apart) < 0.1F * retargeter->from.size ? 0 : apart);
    }
    retargeter->links = lmb_link_rigs(arena, &retargeter->from, to, partners);
    return retargeter->links && lmb_find_twists(arena, to, retargeter->links, &retargeter->twists);
}

/* ---- Frames ---- */

/* A multiple of the clip's own rate, so that its frames are among the keys, and at least 24. */
static float choose_rate(const lmb_source_clip *clip) {
    float rate = clip->frame_rate;
    for (int i = 0; clip->frame_rate <= 0 && clip->seconds > 0 && i < clip->track_count; i++) {
        rate = lmb_max(rate, (float)(clip->tracks[i].curve.key_count - 1) / clip->seconds);
    }
    rate = lmb_clamp(rate, 1, 240);
    return rate * ceilf(23.9F / rate);
}

static int count_frames(const lmb_source_clip *clip) {
    return (int)ceilf(clip->seconds * choose_rate(clip) - 0.01F) + 1;
}

bool lmb_check_retarget_size(const lmb_source *from, const lmb_source *to) {
    /* Every frame poses every joint of both, and has at most two keys for each joint. */
    const int most =
        LMB_MAX_KEYS / lmb_max_int(from->joint_count + to->joint_count, 2 * LMB_ROLE_COUNT);
    int frames = 0;
    for (int i = 0; i < from->clip_count && frames <= most; i++) {
        frames += count_frames(&from->clips[i]);
    }
    return frames <= most ||
           lmb_source_fail(from, LMB_ERROR_LIMIT,
                           "has more than the limit of %d frames that can be retargeted", most);
}

/* ---- The first pass: copying the rotations ---- */

typedef struct job {
    const lmb_retargeter *retargeter;
    const lmb_rig *to;
    lmb_goals goals;
    lmb_placer placer;
    lmb_rig_pose given;
    lmb_placement *poses; /* of `to`, for each frame */
} job;

/* Between twins the motion is right as it is, unless their skins differ. */
static bool is_copy(const lmb_retargeter *retargeter) {
    return retargeter->are_twins && !(retargeter->from.has_skin && retargeter->to->has_skin) &&
           retargeter->offset_count == 0;
}

static lmb_rig_pose pose_at(const job *work, int frame) {
    return (lmb_rig_pose){work->to, work->poses + (size_t)frame * (size_t)work->to->bone_count};
}

static void read_pose(lmb_rig_pose pose, const lmb_placement *joints) {
    const lmb_body *body = pose.rig->body;
    const lmb_quat stage_from_model = lmb_quat_inverse(body->record.model_from_stage);
    for (int bone = 0; bone < pose.rig->bone_count; bone++) {
        const int joint = pose.rig->bones[bone].joint;
        pose.bones[bone].rotation = lmb_quat_mul(
            lmb_quat_mul(stage_from_model, joints[joint].rotation), body->frames[joint]);
        pose.bones[bone].position = lmb_quat_rotate(stage_from_model, joints[joint].position);
        pose.bones[bone].position.y -= pose.rig->ground;
    }
}

static void copy_rotations(const job *work, lmb_rig_pose pose) {
    const lmb_placement *given = work->given.bones;
    for (int bone = 0; bone < work->to->bone_count; bone++) {
        const lmb_link link = work->retargeter->links[bone];
        const lmb_rig_bone *own = &work->to->bones[bone];
        pose.bones[bone].rotation =
            link.leader < 0 ? lmb_quat_mul(pose.bones[own->parent].rotation, own->rest_rotation)
            : link.leader == link.next ? given[link.leader].rotation
                                       : lmb_quat_slerp(given[link.leader].rotation,
                                                        given[link.next].rotation, link.share);
    }
    lmb_assemble_pose(pose);
    for (int i = 0; i < work->retargeter->offset_count; i++) {
        const lmb_joint_offset *offset = &work->retargeter->offsets[i];
        const int bone = work->to->bone_of[offset->joint];
        const lmb_quat axes = pose.bones[lmb_max_int(work->to->bones[bone].parent, 0)].rotation;
        lmb_rotate_branch(
            pose, bone, lmb_quat_mul(lmb_quat_mul(axes, offset->rotation), lmb_quat_inverse(axes)));
    }
}

/* How high the legs' tops are when the body stands, which is what scales an animal's height. */
static float standing_height(const lmb_rig *rig) {
    float sum = 0;
    for (int i = 0; i < rig->leg_count; i++) {
        sum += rig->body->reference[rig->bones[rig->limbs[i].upper].joint].position.y - rig->ground;
    }
    return rig->leg_count > 0 ? sum / (float)rig->leg_count
                              : rig->body->reference[rig->bones[0].joint].position.y;
}

/* What to add to the clip's height, once that is scaled, for a body that stands to be on the floor:
 * feet are not in proportion to legs. */
static float height_correction(const lmb_rig *from, const lmb_rig *to, float scale) {
    if (to->body->animal) {
        return standing_height(to) - scale * standing_height(from);
    }
    return to->body->feet[0].height - to->ground -
           scale * (from->body->feet[0].height - from->ground);
}

static void copy_frame(const job *work, const lmb_source_clip *given, int frame, float seconds) {
    const lmb_retargeter *retargeter = work->retargeter;
    const lmb_rig_pose pose = pose_at(work, frame);
    const float scale = work->goals.scale;
    read_pose(work->given, lmb_place_joints(&work->placer, given, seconds));
    copy_rotations(work, pose);
    lmb_vec3 anchor = lmb_vec3_scale(lmb_pose_anchor(work->given), scale);
    anchor.y += is_copy(retargeter) ? 0 : height_correction(&retargeter->from, work->to, scale);
    lmb_shift_pose(pose, lmb_vec3_sub(anchor, lmb_pose_anchor(pose)));
    /* A copy's bones stretch and slide as the clip's do. */
    for (int bone = 0; is_copy(retargeter) && bone < work->to->bone_count; bone++) {
        const int leader = retargeter->links[bone].leader;
        const int role = lmb_role_of(&work->to->body->record.roles, work->to->bones[bone].joint);
        const lmb_placement *parent = &pose.bones[lmb_max_int(work->to->bones[bone].parent, 0)];
        pose.bones[bone].position =
            role >= 0 && lmb_role_on_left(role) < LMB_ROLE_FINGER &&
                    leader == lmb_role_bone(&retargeter->from, role)
                ? lmb_vec3_scale(work->given.bones[leader].position, scale)
                : lmb_vec3_add(parent->position,
                               lmb_quat_rotate(parent->rotation, work->to->bones[bone].offset));
    }
    lmb_note_goal(&work->goals, frame, work->given, pose);
}

/* ---- The second pass: grounding ---- */

/* Any bone that a leader, the floor, a twist or the user moves, and any that the file hangs
 * elsewhere than the body does. */
static bool *find_driven_bones(lmb_arena *arena, const lmb_retargeter *retargeter) {
    const lmb_rig *rig = retargeter->to;
    bool *is_driven = LMB_NEW(arena, bool, rig->bone_count);
    for (int bone = 0; is_driven && bone < rig->bone_count; bone++) {
        const lmb_rig_bone *own = &rig->bones[bone];
        is_driven[bone] =
            retargeter->links[bone].leader >= 0 || own->region != rig->bones[own->parent].region ||
            rig->body->topology.joints[own->joint].parent != rig->bones[own->parent].joint;
    }
    for (int i = 0; is_driven && i < retargeter->twists.count; i++) {
        is_driven[retargeter->twists.list[i].bone] = true;
    }
    for (int i = 0; is_driven && i < retargeter->offset_count; i++) {
        is_driven[rig->bone_of[retargeter->offsets[i].joint]] = true;
    }
    return is_driven;
}

static bool ground_and_record(lmb_arena *scratch, const job *work, const float *times,
                              lmb_source *source, lmb_source_clip *clip) {
    const lmb_retargeter *retargeter = work->retargeter;
    const bool *is_driven = find_driven_bones(scratch, retargeter);
    lmb_recorder *recorder =
        is_driven ? lmb_make_recorder(scratch, work->to, is_driven, work->goals.count) : NULL;
    if (!recorder || !lmb_finish_goals(scratch, &work->goals)) {
        return false;
    }
    lmb_quality_meter meter = {.worst.measured = true};
    for (int frame = 0; frame < work->goals.count; frame++) {
        const lmb_rig_pose pose = pose_at(work, frame);
        const lmb_frame_goal *goal = &work->goals.frames[frame];
        if (work->to->leg_count > 0 && is_copy(retargeter)) {
            const float lowest = lmb_find_lowest(pose, 0, LMB_REGION_BODY, 0).height;
            lmb_meter_pose(&meter, &work->goals, frame, pose, lowest);
        } else if (work->to->leg_count > 0) {
            lmb_shift_pose(pose, lmb_vec3_sub(goal->pelvis, pose.bones[0].position));
            lmb_meter_pose(&meter, &work->goals, frame, pose,
                           lmb_ground_pose(&work->goals, goal, pose));
        }
        lmb_share_twists(&retargeter->twists, pose);
        lmb_record_key(recorder, frame, pose.bones);
        if (!lmb_report_pass(scratch, frame, work->goals.count, 0.5F, 1)) {
            return false;
        }
    }
    clip->quality = meter.worst;
    return lmb_add_recorded_tracks(recorder, times, source_of(&retargeter->from), source, clip);
}

bool lmb_retarget_clip(const lmb_retargeter *retargeter, const lmb_source_clip *given,
                       lmb_source *source, lmb_source_clip *clip) {
    const lmb_rig *from = &retargeter->from;
    const lmb_rig *to = retargeter->to;
    const float rate = choose_rate(given);
    const int count = count_frames(given);
    clip->seconds = given->seconds;
    clip->frame_rate = rate;

    lmb_arena scratch = lmb_arena_like(&source->arena);
    job work = {.retargeter = retargeter,
                .to = to,
                .goals = {from, to, to->size / from->size, retargeter->are_twins, count,
                          .step_seconds = 1 / rate},
                .given = {from, LMB_NEW(&scratch, lmb_placement, from->bone_count)},
                .poses = LMB_NEW(&scratch, lmb_placement, (size_t)count * (size_t)to->bone_count)};
    float *times = LMB_NEW(&source->arena, float, count);
    bool ok = times && work.given.bones && work.poses && lmb_make_goals(&scratch, &work.goals) &&
              lmb_make_placer(&scratch, source_of(from), &work.placer);
    for (int frame = 0; ok && frame < count; frame++) {
        times[frame] = frame == count - 1 ? given->seconds : (float)frame / rate;
        copy_frame(&work, given, frame, times[frame]);
        ok = lmb_report_pass(&scratch, frame, count, 0, 0.5F);
    }
    ok = ok && ground_and_record(&scratch, &work, times, source, clip);
    lmb_arena_release(&scratch);
    return ok;
}
