/* Time is cut into runs, so that a frame late in a long movie costs no more than an early one. Each
 * run starts from nothing a little before its turn, by when feet and springs have all but forgotten
 * the difference, and the run before fades into it. */
#include "movie/replay.h"

#include "anim/feet.h"
#include "base/assert.h"
#include "limber/body.h"
#include "movie/animate.h"
#include "movie/looks.h"
#include "movie/prop_state.h"
#include "movie/reach.h"

#include <string.h>

#define INSTANT_TURN 0.5F /* radians in a step, which no foot could stay behind for */

/* In steps. */
enum {
    RATE = 60, /* to a second */
    RUN = 12 * RATE,
    LEAD = 3 * RATE, /* by which a run starts early */
    OVERLAP = RATE,  /* over which one fades into the next */
    SETTLING = 2 * RATE,
    CHECKPOINT_SPACING = RATE / 2,
    CHECKPOINTS = (RUN + LEAD) / CHECKPOINT_SPACING + 1,
    SNAPSHOTS = 2 * (CHECKPOINTS + 1) + 1
};

typedef struct snapshot {
    int run, step; /* the last that was taken; the run is -1 if it holds nothing */
    lmb_movement place;
    lmb_feet_state feet;
    float *springs;
} snapshot;

typedef struct lmb_replay {
    double locking_seconds; /* when its first move or turn starts; until then its clips are left
                               alone */
    int spring_floats;
    snapshot checkpoints[2][CHECKPOINTS], latest[2]; /* for even runs and odd ones */
    snapshot ahead;                                  /* for the part of a step that ends a frame */
} lmb_replay;

/* ---- One step ----
 * The runtime knows no scale, so the world is given to it in the model's units. */

typedef struct ground {
    const lmb_movie *movie;
    float scale;
    float altitude; /* of a role that stands above it */
} ground;

static bool meet_ground(void *context, lmb_vec3 from, float length, lmb_ray_hit *hit) {
    const ground *self = context;
    const lmb_vec3 point = {from.x * self->scale, self->altitude, from.z * self->scale};
    hit->point = lmb_vec3_scale(lmb_on_ground(self->movie, point), 1 / self->scale);
    hit->normal = lmb_ground_normal(self->movie, point, 0.02F * length * self->scale);
    return true;
}

static float contact_of(const lmb_role_state *state, int foot) {
    float contact = 0;
    for (int i = 0; i < state->layer_count; i++) {
        const lmb_clip_layer layer = state->layers[i];
        const bool is_planted = layer.foot_lock == LMB_FOOT_LOCK_ALWAYS ||
                                (layer.foot_lock == LMB_FOOT_LOCK_IN_CONTACTS &&
                                 lmb_clip_is_planted(layer.gait->clip, foot, layer.seconds));
        contact = lmb_lerp(contact, is_planted ? 1 : 0, layer.weight);
    }
    return contact;
}

static void place_feet(const lmb_movie *movie, const lmb_role *role, const lmb_role_state *state,
                       bool locks, snapshot *memory, float elapsed) {
    const lmb_terrain *terrain = &movie->stage.terrain;
    const int count = lmb_min_int(lmb_model_body(role->info.model).foot_count, LMB_MAX_PLACED_FEET);
    float contacts[LMB_MAX_PLACED_FEET] = {0};
    for (int i = 0; locks && i < count; i++) {
        contacts[i] = contact_of(state, i);
    }
    const lmb_vec3 at = state->position;
    ground under = {movie, role->scale, at.y - lmb_terrain_height(terrain, at.x, at.z)};
    const lmb_feet_desc desc = {
        .place = memory->place, .ray = terrain->heights ? meet_ground : NULL, .context = &under};
    if (locks || terrain->heights) {
        lmb_place_feet(role->info.model, role->pose, contacts, &desc, &memory->feet, elapsed,
                       1 - state->lying);
    }
}

static void clear(const lmb_role *role, snapshot *memory) {
    memory->feet = (lmb_feet_state){0};
    memset(memory->springs, 0, (size_t)role->replay->spring_floats * sizeof *memory->springs);
}

static bool has_jumped(const lmb_role *role, lmb_movement from, lmb_movement to) {
    return fabsf(lmb_wrap_radians(to.turn_radians - from.turn_radians)) > INSTANT_TURN ||
           lmb_vec3_distance(from.translation, to.translation) >
               0.25F * lmb_box_longest_side(role->asset->bounds);
}

/* Steps that are not shown leave out whatever no memory depends on. */
static lmb_role_state take_step(const lmb_movie *movie, const lmb_role *role, snapshot *memory,
                                double seconds, float elapsed, bool is_shown) {
    const lmb_role_state state = lmb_animate(movie, role, seconds, role->pose);
    if (memory) {
        const lmb_movement place = {lmb_vec3_scale(state.place.translation, 1 / role->scale),
                                    lmb_wrap_radians(state.place.turn_radians)};
        if (has_jumped(role, memory->place, place)) {
            clear(role, memory);
        }
        memory->place = place;
        place_feet(movie, role, &state, seconds >= role->replay->locking_seconds, memory, elapsed);
    }
    if (is_shown || role->springs) {
        lmb_apply_reaches(role, &state, seconds);
        lmb_apply_looks(movie, role, &state, seconds);
    }
    if (memory && role->springs) {
        lmb_springs_apply(role->springs, role->pose, memory->place, memory->springs, elapsed);
    }
    return state;
}

/* ---- Runs ---- */

static void copy(const lmb_role *role, snapshot *to, const snapshot *from) {
    float *springs = to->springs;
    memcpy(springs, from->springs, (size_t)role->replay->spring_floats * sizeof *springs);
    *to = *from;
    to->springs = springs;
}

static int first_step(int run) {
    return lmb_max_int(run * RUN - LEAD, 0);
}

static bool travels(const lmb_action *action) {
    return action->info.kind == LMB_ACTION_MOVE || action->info.kind == LMB_ACTION_TURN;
}

/* Feet stay where a stop left them for as long as the role stands, and so never forget it. A run
 * that starts later first goes through that stop. */
static void start_run(const lmb_movie *movie, const lmb_role *role, int run, snapshot *memory) {
    const int first = first_step(run);
    const lmb_action *action = lmb_action_at(role, (double)first / RATE);
    while (action > role->actions && !travels(action)) {
        action--;
    }
    clear(role, memory);
    memory->place = (lmb_movement){0};
    if (travels(action)) {
        const int stop = (int)((action->info.start_seconds + action->info.seconds) * RATE);
        const int end = lmb_min_int(stop + SETTLING, first);
        for (int step = lmb_max_int(stop - LEAD, 0); step < end; step++) {
            take_step(movie, role, memory, (double)step / RATE, 1.0F / RATE, false);
        }
    }
    memory->run = run;
    memory->step = first - 1;
}

/* Brings the run's latest snapshot to that step, from the nearest one before it. */
static const snapshot *replay_to(const lmb_movie *movie, const lmb_role *role, int run, int step) {
    snapshot *checkpoints = role->replay->checkpoints[run % 2];
    snapshot *latest = &role->replay->latest[run % 2];
    const int origin = first_step(run) - 1;
    int nearest = (step - origin) / CHECKPOINT_SPACING;
    LMB_ASSERT(step >= origin && nearest < CHECKPOINTS);
    while (nearest > 0 && checkpoints[nearest].run != run) {
        nearest--;
    }
    if (checkpoints[nearest].run != run) {
        start_run(movie, role, run, checkpoints);
    }
    if (latest->run != run || latest->step > step || latest->step < checkpoints[nearest].step) {
        copy(role, latest, &checkpoints[nearest]);
    }
    while (latest->step < step) {
        latest->step++;
        take_step(movie, role, latest, (double)latest->step / RATE, 1.0F / RATE, false);
        if ((latest->step - origin) % CHECKPOINT_SPACING == 0) {
            copy(role, &checkpoints[(latest->step - origin) / CHECKPOINT_SPACING], latest);
        }
    }
    return latest;
}

/* The last step is longer than 0, and no longer than the others. */
static lmb_role_state pose_in_run(const lmb_movie *movie, const lmb_role *role, int run,
                                  double seconds) {
    const int step = (int)ceil(seconds * RATE - 1e-3) - 1;
    snapshot *ahead = &role->replay->ahead;
    copy(role, ahead, replay_to(movie, role, run, step));
    return take_step(movie, role, ahead, seconds, (float)(seconds - (double)step / RATE), true);
}

lmb_role_state lmb_pose_role(const lmb_movie *movie, const lmb_role *role, double seconds) {
    seconds = fmax(seconds, 0);
    if (!role->replay) {
        return take_step(movie, role, NULL, seconds, 0, true);
    }
    const int run = (int)(seconds * RATE / RUN);
    const float handed_over =
        lmb_eased_share_of(seconds * RATE - ((run + 1) * RUN - OVERLAP), OVERLAP);
    if (handed_over > 0) {
        pose_in_run(movie, role, run + 1, seconds);
        lmb_pose_copy(role->next_pose, role->pose);
    }
    const lmb_role_state state = pose_in_run(movie, role, run, seconds);
    if (handed_over > 0) {
        lmb_pose_blend(role->pose, role->next_pose, handed_over);
    }
    return state;
}

lmb_matrix lmb_exact_socket(const lmb_movie *movie, int role, int joint, double seconds) {
    const lmb_role_state state = lmb_pose_role(movie, &movie->roles[role], seconds);
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(movie->roles[role].pose, joint);
    return lmb_socket(&state.world_from_model, &model_from_joint);
}

/* ---- Making room ---- */

static snapshot *snapshot_at(lmb_replay *replay, int index) {
    const int parity = index % 2;
    const int place = index / 2;
    return place < CHECKPOINTS    ? &replay->checkpoints[parity][place]
           : place == CHECKPOINTS ? &replay->latest[parity]
                                  : &replay->ahead;
}

void lmb_forget_replays(const lmb_movie *movie) {
    for (int i = 0; i < movie->info.role_count; i++) {
        for (int k = 0; movie->roles[i].replay && k < SNAPSHOTS; k++) {
            snapshot_at(movie->roles[i].replay, k)->run = -1;
        }
    }
}

static void prepare(const lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    const lmb_action *first = role->actions;
    const lmb_action *end = role->actions + role->info.action_count;
    while (first < end && !travels(first)) {
        first++;
    }
    const bool has_feet = lmb_model_body(role->info.model).foot_count > 0;
    if (!role->springs && !(has_feet && (first < end || movie->stage.terrain.heights))) {
        return;
    }
    const int floats = role->springs ? lmb_springs_state_floats(role->springs) : 0;
    lmb_replay *replay = LMB_NEW(reading->arena, lmb_replay, 1);
    float *springs = LMB_NEW(reading->arena, float, SNAPSHOTS *floats);
    if (replay && springs) {
        replay->locking_seconds = first < end ? first->info.start_seconds : HUGE_VAL;
        replay->spring_floats = floats;
        for (int i = 0; i < SNAPSHOTS; i++) {
            snapshot_at(replay, i)->springs = springs + (ptrdiff_t)i * floats;
        }
        role->replay = replay;
        role->next_pose = lmb_pose_create(role->info.model, NULL, &reading->error->error);
    }
}

bool lmb_prepare_replays(lmb_movie *movie, const lmb_reading *reading) {
    for (int i = 0; i < movie->info.role_count && lmb_reading_ok(reading); i++) {
        if (movie->roles[i].info.member_count == 0) {
            prepare(movie, reading, &movie->roles[i]);
        }
    }
    lmb_forget_replays(movie);
    return lmb_reading_ok(reading);
}
