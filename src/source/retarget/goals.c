#include "source/retarget/goals.h"

#include "base/contacts.h"
#include "source/retarget/foot_lock.h"

/* In leg lengths. */
static const float DEEPEST_SINKING = 0.25F; /* a motion that goes lower has no level floor */
static const float FAR_OFF = 0.5F;          /* from the floor: any further makes no difference */
static const float GUESSED_TOUCH = 0.04F;   /* an outline that was guessed may be out by so much */

bool lmb_make_goals(lmb_arena *arena, lmb_goals *goals) {
    const int limb_count = goals->to->limb_count;
    goals->frames = LMB_NEW(arena, lmb_frame_goal, goals->count);
    lmb_limb_goal *limbs = lmb_arena_allocate(arena, (size_t)goals->count,
                                              (size_t)lmb_max_int(limb_count, 1) * sizeof *limbs);
    for (int frame = 0; goals->frames && limbs && frame < goals->count; frame++) {
        goals->frames[frame].limbs = limbs + (size_t)frame * (size_t)limb_count;
    }
    return goals->frames && limbs;
}

/* ---- One frame ---- */

lmb_vec3 lmb_palm_position(lmb_rig_pose pose, int limb) {
    const lmb_rig_limb *arm = &pose.rig->limbs[limb];
    const lmb_vec3 out = {(limb % 2 ? -0.13F : 0.13F) * lmb_limb_length(pose, arm), 0, 0};
    const lmb_placement *hand = &pose.bones[arm->end];
    return lmb_vec3_add(hand->position, lmb_quat_rotate(hand->rotation, out));
}

static void note_hands(const lmb_goals *goals, lmb_frame_goal *goal, lmb_rig_pose given,
                       lmb_rig_pose copied) {
    const int left = goals->to->leg_count;
    if (!goals->to->body->animal && lmb_can_place_limb(goals, left) &&
        lmb_can_place_limb(goals, left + 1)) {
        const float arm = lmb_limb_length(given, &given.rig->limbs[left]);
        const lmb_vec3 gap =
            lmb_vec3_sub(lmb_palm_position(given, left), lmb_palm_position(given, left + 1));
        goal->hands_meet = lmb_ramp(0.65F * arm, 0.25F * arm, lmb_vec3_length(gap));
        goal->palm_gap =
            lmb_vec3_scale(gap, lmb_limb_length(copied, &copied.rig->limbs[left]) / arm);
    }
}

static void note_limb(const lmb_goals *goals, int limb, lmb_rig_pose given, lmb_rig_pose copied,
                      lmb_limb_goal *goal) {
    const lmb_rig_limb *leader = &goals->from->limbs[limb];
    const lmb_rig_limb *own = &goals->to->limbs[limb];
    const bool have_toes = leader->toes >= 0 && own->toes >= 0;
    goal->given[0] = lmb_vec3_scale(given.bones[leader->end].position, goals->scale);
    goal->given[1] =
        lmb_vec3_scale(given.bones[have_toes ? leader->toes : leader->end].position, goals->scale);
    goal->copied[0] = copied.bones[own->end].position;
    goal->copied[1] = copied.bones[have_toes ? own->toes : own->end].position;
    const float height = lmb_min(given.bones[leader->end].position.y, FAR_OFF * goals->from->size);
    goal->clearance =
        goals->scale * lmb_find_lowest(given, leader->end, LMB_REGION_LIMB, height).height;
}

void lmb_note_goal(const lmb_goals *goals, int frame, lmb_rig_pose given, lmb_rig_pose copied) {
    lmb_frame_goal *goal = &goals->frames[frame];
    const float trunk =
        lmb_find_lowest(given, 0, LMB_REGION_TRUNK | LMB_REGION_HEAD, FAR_OFF * goals->from->size)
            .height;
    float lowest = trunk;
    for (int limb = 0; limb < goals->to->limb_count; limb++) {
        if (lmb_can_place_limb(goals, limb)) {
            note_limb(goals, limb, given, copied, &goal->limbs[limb]);
            lowest = lmb_min(goal->limbs[limb].clearance / goals->scale, lowest);
        }
    }
    goal->pelvis = copied.bones[0].position;
    goal->trunk_clearance = goals->scale * trunk;
    goal->clearance = goals->scale * lmb_find_lowest(given, 0, LMB_REGION_LIMB, lowest).height;
    note_hands(goals, goal, given, copied);
}

/* ---- Contacts ---- */

/* How much higher a limb goal's two points are than where they would stand. */
static lmb_vec2 heights_of(const lmb_goals *goals, int limb, const lmb_limb_goal *goal) {
    if (limb >= goals->to->leg_count) {
        return (lmb_vec2){goal->clearance, goal->clearance};
    }
    const lmb_foot_record *foot = &goals->from->body->feet[limb];
    const bool have_toes = goals->from->limbs[limb].toes >= 0 && goals->to->limbs[limb].toes >= 0;
    const float ankle = goals->scale * (foot->height - goals->from->ground);
    const float toes = goals->scale * (foot->toes_height - goals->from->ground);
    return (lmb_vec2){goal->given[0].y - ankle,
                      have_toes ? goal->given[1].y - toes : goal->clearance};
}

int lmb_pivot_of(const lmb_goals *goals, int limb, const lmb_limb_goal *goal) {
    const lmb_vec2 heights = heights_of(goals, limb, goal);
    return heights.y < heights.x;
}

static bool find_contacts(lmb_arena *arena, const lmb_goals *goals) {
    const int point_count = 2 * goals->to->limb_count;
    lmb_vec3 *points = LMB_NEW(arena, lmb_vec3, (size_t)goals->count * (size_t)point_count);
    float *scratch = LMB_NEW(arena, float, (size_t)goals->count *(size_t)point_count);
    if (!points || !scratch) {
        return false;
    }
    for (int i = 0; i < goals->count * point_count; i++) {
        const int limb = i % point_count / 2;
        const lmb_limb_goal *goal = &goals->frames[i / point_count].limbs[limb];
        const lmb_vec2 heights = heights_of(goals, limb, goal);
        points[i] = goal->given[i % 2];
        points[i].y = !lmb_can_place_limb(goals, limb) ? goals->to->size
                      : i % 2                          ? heights.y
                                                       : heights.x;
    }
    const lmb_foot_paths paths = {points, point_count, goals->count, goals->step_seconds,
                                  goals->to->size};
    const lmb_vec3 ground = lmb_ground_velocity(&paths, scratch);
    for (int limb = 0; limb < goals->to->limb_count; limb++) {
        lmb_find_contacts(&paths, 2 * limb, 2 * limb + 2, ground, scratch);
        for (int frame = 0; frame < goals->count; frame++) {
            goals->frames[frame].limbs[limb].contact = scratch[frame];
        }
    }
    return true;
}

/* ---- The floor ---- */

static float soften(float clearance, float touch) {
    return clearance * (clearance > 0 ? lmb_ramp(touch, 3 * touch, clearance) : 1);
}

/* With no skin, only its planted feet say where a capture's floor is. They are then on it, though
 * they stray a little. */
static bool settle_guessed_floor(lmb_arena *arena, const lmb_goals *goals) {
    const lmb_rig *rig = goals->to;
    float *clearances = LMB_NEW(arena, float, (size_t)goals->count *(size_t)rig->leg_count);
    int count = 0;
    for (int i = 0; clearances && i < goals->count * rig->leg_count; i++) {
        const lmb_limb_goal *goal = &goals->frames[i / rig->leg_count].limbs[i % rig->leg_count];
        clearances[count] = goal->clearance;
        count += goal->contact > 0.8F;
    }
    const float floor = count > 0 ? lmb_select(clearances, count, count / 2) : 0;
    const float touch = GUESSED_TOUCH * rig->size;
    for (lmb_frame_goal *goal = goals->frames; goal < goals->frames + goals->count; goal++) {
        goal->pelvis.y -= floor;
        goal->trunk_clearance = soften(goal->trunk_clearance - floor, touch);
        goal->clearance = lmb_min(goal->clearance - floor, goal->trunk_clearance);
        for (int i = 0; i < rig->limb_count; i++) {
            lmb_limb_goal *limb = &goal->limbs[i];
            limb->clearance -= floor;
            limb->clearance = i < rig->leg_count ? limb->clearance * (1 - limb->contact)
                                                 : soften(limb->clearance, touch);
            goal->clearance = lmb_can_place_limb(goals, i)
                                  ? lmb_min(limb->clearance, goal->clearance)
                                  : goal->clearance;
        }
    }
    return clearances != NULL;
}

/* Going downstairs or swimming is no fault to be mended. */
static void find_floor(const lmb_goals *goals) {
    bool follows = goals->keeps_depth;
    for (int frame = 0; frame < goals->count; frame++) {
        follows |= goals->frames[frame].clearance < -DEEPEST_SINKING * goals->to->size;
    }
    for (int frame = 0; frame < goals->count; frame++) {
        goals->frames[frame].floor = follows ? lmb_min(goals->frames[frame].clearance, 0) : 0;
    }
}

/* ---- Foot locks ---- */

/* Whether a limb ends as it starts, wherever the body has gone. */
static bool is_looped(const lmb_goals *goals, int limb) {
    const lmb_frame_goal *first = &goals->frames[0];
    const lmb_frame_goal *last = &goals->frames[goals->count - 1];
    return lmb_vec3_distance(lmb_vec3_sub(first->limbs[limb].copied[0], first->pelvis),
                             lmb_vec3_sub(last->limbs[limb].copied[0], last->pelvis)) <
           0.02F * goals->to->size;
}

static void lock_limb(const lmb_goals *goals, int limb, lmb_lock_step *steps) {
    for (int frame = 0; frame + 1 < goals->count; frame++) {
        const lmb_limb_goal *now = &goals->frames[frame].limbs[limb];
        const lmb_limb_goal *next = &goals->frames[frame + 1].limbs[limb];
        const int pivot = lmb_pivot_of(goals, limb, next);
        steps[frame].slip = lmb_vec3_sub(lmb_vec3_sub(next->copied[pivot], now->copied[pivot]),
                                         lmb_vec3_sub(next->given[pivot], now->given[pivot]));
        steps[frame].slip.y = 0;
        steps[frame].contact = lmb_min(now->contact, next->contact);
    }
    lmb_solve_foot_lock(steps, goals->count, goals->step_seconds, is_looped(goals, limb));
    const float furthest = 0.3F * goals->to->size;
    for (int frame = 0; frame < goals->count; frame++) {
        const lmb_vec3 lock = steps[frame].lock;
        goals->frames[frame].limbs[limb].lock =
            lmb_vec3_scale(lock, furthest / lmb_max(lmb_vec3_length(lock), furthest));
    }
}

bool lmb_finish_goals(lmb_arena *arena, const lmb_goals *goals) {
    if (goals->count >= 2 && goals->step_seconds > 0) {
        lmb_lock_step *steps = LMB_NEW(arena, lmb_lock_step, goals->count);
        if (!steps || !find_contacts(arena, goals)) {
            return false;
        }
        for (int limb = 0; limb < goals->to->limb_count; limb++) {
            if (lmb_can_place_limb(goals, limb)) {
                lock_limb(goals, limb, steps);
            }
        }
    }
    if (!goals->from->has_skin && !goals->keeps_depth && !settle_guessed_floor(arena, goals)) {
        return false;
    }
    find_floor(goals);
    return true;
}
