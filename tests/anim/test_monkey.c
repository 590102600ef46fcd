/* A seeded monkey plays the example game at uneven frame rates. LIMBER_MONKEY_MINUTES says for how
 * long, in the game's time. LIMBER_MONKEY_MODEL names another .limber file with such a graph. */
#include "anim/evaluate.h"
#include "anim/graph.h"
#include "anim/player.h"
#include "creature.h"
#include "hero.h"
#include "limber/source.h"
#include "world.h"

#include <stdlib.h>

enum {
    MOST_JOINTS = 128,
    MOST_PLAYING = 16,
    MOST_BYTES = 1024
};

typedef struct monkey {
    test_random random;
    hero_controls controls;
    float seconds;
} monkey;

static float minutes_to_play(void) {
    const char *minutes = getenv("LIMBER_MONKEY_MINUTES");
    return minutes ? strtof(minutes, NULL) : 3;
}

static void press_keys(monkey *self, const hero *character) {
    test_random *random = &self->random;
    static const float velocities[][2] = {
        {0, 0},    {0, 0},     {0, 0},    {0.6F, 0},  {1.25F, 0}, {1.25F, 0},    {2.2F, 0},
        {3.3F, 0}, {-0.9F, 0}, {0, 0.8F}, {0, -0.8F}, {1, 0.6F},  {-0.6F, -0.6F}};
    self->seconds = random_float(random, 1.0F / 240, 1.0F / 24);
    if (random_int(random, 50) == 0) {
        const float *velocity = velocities[random_int(random, LMB_COUNT_OF(velocities))];
        self->controls.ahead = velocity[0];
        self->controls.sideways = velocity[1];
    }
    if (random_int(random, 30) == 0) {
        /* It makes for the stairs when it has strayed. */
        const lmb_movement place = character->body.place;
        const float astray = place.translation.z - 7;
        const float aside = remainderf((astray > 0 ? LMB_PI : 0) - place.turn_radians, 2 * LMB_PI);
        self->controls.turn =
            fabsf(astray) > 6 ? lmb_clamp(aside, -1, 1) : (float)(random_int(random, 5) - 2) / 2;
    }
    self->controls.attack = random_int(random, 100) == 0;
    self->controls.aim ^= random_int(random, 150) == 0;
    self->controls.jump = random_int(random, 300) == 0;
}

static int load_model(void **state) {
    const char *path = getenv("LIMBER_MONKEY_MODEL");
    lmb_source *source = lmb_source_open(path ? path : "mannequin", NULL, NULL);
    *state =
        lmb_source_cook(source, &(lmb_export_desc){.graph_path = path ? NULL : HERO_GRAPH}, NULL);
    lmb_source_destroy(source);
    return *state ? 0 : -1;
}

static void roll_backs_replay_to_the_bit(void **state) {
    const size_t matrix_bytes = (size_t)lmb_model_describe(*state).bind_count * sizeof(lmb_matrix);
    hero heroes[2];
    assert_true(hero_init(&heroes[0], *state, NULL) && hero_init(&heroes[1], *state, NULL));
    monkey keys = {.random = {1}, .controls.target = {3, 2, 7}};
    for (float played = 0; played < 60 * minutes_to_play();) {
        /* The second goes astray, and is put back. */
        uint8_t bytes[MOST_BYTES];
        const hero_body body = heroes[1].body;
        assert_true(lmb_player_save(heroes[1].player, NULL, bytes, sizeof bytes, NULL));
        for (int frame = random_int(&keys.random, 9); frame > 0; frame--) {
            hero_update(&heroes[1], (hero_controls){.ahead = (float)frame, .attack = true}, 0.05F);
        }
        assert_true(lmb_player_restore(heroes[1].player, NULL, bytes, sizeof bytes, NULL));
        heroes[1].body = body;
        for (int frame = 1 + random_int(&keys.random, 60); frame > 0; frame--) {
            press_keys(&keys, &heroes[0]);
            hero_update(&heroes[0], keys.controls, keys.seconds);
            hero_update(&heroes[1], keys.controls, keys.seconds);
            assert_memory_equal(lmb_player_matrices(heroes[0].player),
                                lmb_player_matrices(heroes[1].player), matrix_bytes);
            played += keys.seconds;
        }
    }
    assert_true(heroes[0].body.footsteps > 0);
    assert_int_equal(heroes[0].body.footsteps, heroes[1].body.footsteps);
    hero_release(&heroes[0]);
    hero_release(&heroes[1]);
}

/* ---- Feet ---- */

/* The ankle and the toes are each planted while the clips say that their foot is, and they are
 * within a centimetre of their standing height. So a heel that has lifted is not sliding. */
static void planted_feet_hardly_slide(void **state) {
    const lmb_model *model = *state;
    hero character;
    assert_true(hero_init(&character, model, NULL));
    lmb_pose *rest = lmb_pose_create(model, NULL, NULL);
    monkey keys = {.random = {2}};
    lmb_vec3 before[4] = {{0, 0, 0}};
    bool was_planted[4] = {false};
    double distance = 0;
    double slid[2] = {0, 0};
    for (float played = 0; played < 60 * minutes_to_play();) {
        press_keys(&keys, &character);
        hero_update(&character, keys.controls, keys.seconds);
        played += keys.seconds;
        distance += (double)lmb_vec3_length(lmb_player_movement(character.player).translation);
        for (int i = 0; i < 4; i++) {
            const lmb_foot foot = lmb_model_foot(model, i / 2);
            const int joint = i % 2 ? foot.toes : foot.ankle;
            const lmb_movement own = {joint_position(lmb_player_pose(character.player), joint), 0};
            const lmb_vec3 now = lmb_movement_then(character.body.place, own).translation;
            const float lift = now.y - world_ground_at(now).point.y - joint_position(rest, joint).y;
            const bool is_planted =
                lmb_player_foot_contact(character.player, i / 2) > 0.5F && lift < 0.01F;
            if (is_planted && was_planted[i]) {
                slid[i % 2] += (double)hypotf(now.x - before[i].x, now.z - before[i].z);
            }
            before[i] = now;
            was_planted[i] = is_planted;
        }
    }
    print_message("planted ankles slid %.2f%% and toes %.2f%% of %.0f m\n",
                  100 * slid[0] / distance, 100 * slid[1] / distance, distance);
    assert_near(slid[0] / distance, 0, 0.02);
    assert_near(slid[1] / distance, 0, 0.02);
    lmb_pose_destroy(rest);
    hero_release(&character);
}

/* ---- Pops and ranges ---- */

/* No weight in the graph changes faster: smoothstep peaks at 1.5, and its shortest fade is 0.1 s.
 * Without this, a weight that jumped would excuse its own pop. */
static const float FASTEST_FADE = 15;
static const float ROUNDING = 1e-4F; /* in metres or radians */

typedef struct joint_state {
    lmb_vec3 position; /* in model space */
    lmb_quat rotation; /* in its parent's */
} joint_state;

typedef float measure_fn(const joint_state *from, const joint_state *to);

static float metres_between(const joint_state *from, const joint_state *to) {
    return lmb_vec3_distance(from->position, to->position);
}

static float radians_between(const joint_state *from, const joint_state *to) {
    return lmb_quat_angle(from->rotation, to->rotation);
}

typedef struct moment {
    int count;
    lmb_playing playing[MOST_PLAYING];
    int tracks[MOST_PLAYING]; /* of each, in its layer */
    lmb_layer layers[2];
    joint_state joints[MOST_JOINTS];
} moment;

/* What one clip does in a frame. The arms' layer also has one for its share of nothing. */
typedef struct strand {
    const lmb_clip *clip;
    float seconds[2], weights[2]; /* before and after */
} strand;

/* A frame in two steps: first the clips move on, and then the weights do. */
typedef enum stage {
    BEFORE,
    UNFADED,
    AFTER,
    STAGES
} stage;

typedef struct frame {
    int counts[2];
    strand strands[2][MOST_PLAYING]; /* of the body and of the arms */
    /* Where each pair of them alone would have the joints, before and after. */
    joint_state joints[MOST_PLAYING][MOST_PLAYING][2][MOST_JOINTS];
    joint_state blended[STAGES][MOST_JOINTS];
} frame;

static void find_joints(lmb_player *player, int count, joint_state *joints) {
    lmb_matrix matrices[MOST_JOINTS];
    assert_true(lmb_pose_joint_matrices(lmb_player_pose(player), matrices));
    for (int i = 0; i < count; i++) {
        joints[i] = (joint_state){lmb_matrix_column(&matrices[i], 3),
                                  lmb_pose_joint(lmb_player_pose(player), i).rotation};
    }
}

/* lmb_player_playing() lists the clips of each track that have weight in its blend. */
static void number_tracks(moment *now) {
    int count = 0;
    for (const lmb_layer *layer = now->layers; layer < now->layers + 2; layer++) {
        for (int track = 0; track < layer->track_count; track++) {
            lmb_mix mix;
            lmb_mix_track(&mix, layer, &layer->tracks[track]);
            for (int i = 0; i < mix.count; i++) {
                now->tracks[count] = track;
                count += mix.weights[i] > 0;
            }
        }
    }
    assert_int_equal(count, now->count);
}

/* The pose is that before the modifiers and the feet. */
static void take_moment(lmb_player *player, int joint_count, moment *now) {
    now->count = lmb_player_playing(player, now->playing, MOST_PLAYING);
    assert_in_range(now->count, 1, MOST_PLAYING - 1);
    now->layers[0] = player->layers[0];
    now->layers[1] = player->layers[1];
    number_tracks(now);
    lmb_player_evaluate_layers(player);
    find_joints(player, joint_count, now->joints);
}

/* A track that finishes fading in takes the place of those before it. */
static int count_ending_tracks(const lmb_layer *layer, float seconds) {
    int count = 0;
    for (int i = 1; i < layer->track_count && i < LMB_MAX_TRACKS - 1; i++) {
        count = layer->tracks[i].fade + layer->tracks[i].fade_per_second * seconds >= 1 ? i : count;
    }
    return count;
}

/* What an entry has become a frame later, or NULL. A clip that leaps in time is another. */
static const lmb_playing *find_same(const moment *from, int index, const moment *to,
                                    float seconds) {
    const lmb_playing *one = &from->playing[index];
    const float length = lmb_clip_describe(one->clip).seconds;
    const int track = from->tracks[index] - count_ending_tracks(&from->layers[one->layer], seconds);
    for (int i = 0; i < to->count; i++) {
        const lmb_playing *other = &to->playing[i];
        if (other->clip == one->clip && other->layer == one->layer && to->tracks[i] == track &&
            fabsf(remainderf(other->seconds - one->seconds, length)) < 0.15F * length) {
            return other;
        }
    }
    return NULL;
}

static float weight_of(const lmb_playing *one) {
    return one ? one->blend_weight * one->fade_weight : 0;
}

static void add_strand(frame *made, const lmb_playing *before, const lmb_playing *after,
                       float seconds) {
    const lmb_playing *one = before ? before : after;
    assert_in_range(made->counts[one->layer], 0, MOST_PLAYING - 1);
    made->strands[one->layer][made->counts[one->layer]++] =
        (strand){one->clip,
                 {before ? before->seconds : one->seconds - seconds,
                  after ? after->seconds : one->seconds + seconds},
                 {weight_of(before), weight_of(after)}};
    for (int i = 0; one->layer == 1 && i < 2; i++) {
        made->strands[1][0].weights[i] -= weight_of(i ? after : before);
    }
}

static void find_strands(const moment *from, const moment *to, float seconds, frame *made) {
    bool is_old[MOST_PLAYING] = {false};
    made->counts[0] = 0;
    made->counts[1] = 1;
    made->strands[1][0] = (strand){NULL, {0, 0}, {1, 1}};
    for (int i = 0; i < from->count; i++) {
        const lmb_playing *same = find_same(from, i, to, seconds);
        add_strand(made, &from->playing[i], same, seconds);
        is_old[same ? same - to->playing : MOST_PLAYING - 1] = true;
    }
    for (int i = 0; i < to->count; i++) {
        if (!is_old[i]) {
            add_strand(made, NULL, &to->playing[i], seconds);
        }
    }
}

/* `alone` has the graph's layers, and plays one clip on each. */
static void pose_strands(lmb_player *alone, int joint_count, frame *made) {
    for (int pair = 0; pair < made->counts[0] * made->counts[1] * 2; pair++) {
        const int later = pair % 2;
        const int chosen[2] = {pair / 2 % made->counts[0], pair / 2 / made->counts[0]};
        for (int layer = 0; layer < 2; layer++) {
            const strand *one = &made->strands[layer][chosen[layer]];
            const lmb_play_desc desc = {layer, .wrap = LMB_WRAP_CLAMP,
                                        .start_seconds = one->seconds[later]};
            assert_true(one->clip ? lmb_player_play(alone, one->clip, &desc)
                                  : lmb_player_stop(alone, &desc));
        }
        assert_true(lmb_player_evaluate(alone));
        find_joints(alone, joint_count, made->joints[chosen[0]][chosen[1]][later]);
    }
}

/* The most that the playing clips move a joint. */
static float moved_by_clips(const frame *now, int joint, measure_fn *between) {
    float most = 0;
    for (int body = 0; body < now->counts[0]; body++) {
        for (int arms = 0; arms < now->counts[1]; arms++) {
            most = lmb_max(most, between(&now->joints[body][arms][0][joint],
                                         &now->joints[body][arms][1][joint]));
        }
    }
    return most;
}

/* How far a joint is in one of a layer's clips from where the furthest of the others has it. */
static float gap_of(const frame *now, int layer, int index, int joint, measure_fn *between) {
    float gap = 0;
    for (int body = 0; body < now->counts[0]; body++) {
        for (int arms = 0; arms < now->counts[1]; arms++) {
            gap = lmb_max(
                gap, between(&now->joints[layer ? body : index][layer ? index : arms][1][joint],
                             &now->joints[body][arms][1][joint]));
        }
    }
    return gap;
}

/* 1.5 times the sum of what the clips move a joint and the frame's share of each gap that is
 * closing. That share is the weight that a clip gains. A gap is a chord, and a hand crosses it on
 * an arc, so the factor is on that too. */
static float allowed_step(const frame *now, int joint, float seconds, measure_fn *between) {
    float allowed = moved_by_clips(now, joint, between);
    for (int layer = 0; layer < 2; layer++) {
        for (int i = 0; i < now->counts[layer]; i++) {
            const float *weights = now->strands[layer][i].weights;
            const float share = lmb_min(weights[1] - weights[0], FASTEST_FADE * seconds);
            allowed += share > 0 ? share * gap_of(now, layer, i, joint, between) : 0;
        }
    }
    return 1.5F * allowed + ROUNDING;
}

/* A weight that changes faster than the fades do is held back. It can lose to two at once. */
static float weight_at(const strand *one, stage when, float seconds) {
    const float most = when == AFTER ? 0 : FASTEST_FADE * seconds;
    return one->weights[1] + lmb_clamp(one->weights[0] - one->weights[1], -most, 2 * most);
}

static void blend_strands(lmb_player *alone, const frame *now, stage when, float seconds) {
    lmb_plan plan;
    lmb_plan_clear(&plan);
    float sums[2] = {0, 0};
    for (int layer = 0; layer < 2; layer++) {
        for (const strand *one = now->strands[layer] + layer;
             one < now->strands[layer] + now->counts[layer]; one++) {
            const float weight = weight_at(one, when, seconds);
            if (weight > 0) {
                sums[layer] += weight;
                lmb_plan_add(&plan,
                             (lmb_op){layer ? LMB_OP_SAMPLE_LAYER : LMB_OP_SAMPLE,
                                      weight / sums[layer], one->seconds[when != BEFORE],
                                      LMB_ROOT_TRAVELS | LMB_ROOT_TURNS, .sample.clip = one->clip});
            }
        }
    }
    if (sums[1] > 0) {
        lmb_plan_add(&plan,
                     (lmb_op){LMB_OP_BLEND_IN_MODEL_SPACE, sums[1], .mask = alone->layers[1].mask});
    }
    lmb_workspace work = {lmb_pose_create(alone->model, NULL, NULL),
                          lmb_pose_create(alone->model, NULL, NULL), .paths = alone->clock.paths};
    lmb_evaluate(&plan, &work, alone->pose);
    lmb_pose_destroy(work.sample);
    lmb_pose_destroy(work.layer);
}

typedef struct worst_steps {
    float own_step, rotation, step; /* as shares of what is allowed */
    float excess_metres;
} worst_steps;

/* Each joint's step is held to what the blended clips move it, and the fades' share of its gap. A
 * blend that flipped would excuse itself there, so the clips are also taken one at a time. By that
 * measure each joint's rotation is held to its own bound, and the longest step to the largest
 * bound. Each step is held only roughly to its own: two clips can have a foot in the same place,
 * with no gap, and a blend of their bent and straight knees still dips it. */
static void judge_frame(const frame *now, const moment moments[2], int joint_count, float seconds,
                        worst_steps *worst) {
    float longest = 0;
    float most_allowed = 0;
    for (int joint = 0; joint < joint_count; joint++) {
        const joint_state *from = &moments[0].joints[joint];
        const joint_state *to = &moments[1].joints[joint];
        const float allowed = allowed_step(now, joint, seconds, metres_between);
        const float own =
            1.5F * metres_between(&now->blended[BEFORE][joint], &now->blended[UNFADED][joint]) +
            metres_between(&now->blended[UNFADED][joint], &now->blended[AFTER][joint]) + ROUNDING;
        worst->own_step = lmb_max(metres_between(from, to) / own, worst->own_step);
        longest = lmb_max(metres_between(from, to), longest);
        most_allowed = lmb_max(allowed, most_allowed);
        worst->excess_metres = lmb_max(metres_between(from, to) - allowed, worst->excess_metres);
        worst->rotation =
            lmb_max(radians_between(from, to) / allowed_step(now, joint, seconds, radians_between),
                    worst->rotation);
    }
    worst->step = lmb_max(longest / most_allowed, worst->step);
}

typedef struct range_count {
    int start_id, opened, closed;
} range_count;

static void count_range(void *context, const lmb_event *event) {
    range_count *count = context;
    count->opened += event->id == count->start_id;
    count->closed += event->id == count->start_id + 1;
    assert_in_range(count->opened - count->closed, 0, 1);
}

static void nothing_pops_and_every_range_closes(void **state) {
    const lmb_model *model = *state;
    hero character;
    assert_true(hero_init(&character, model, NULL));
    const int joint_count = lmb_model_describe(model).joint_count;
    range_count ranges = {character.blade, 0, 0};
    const lmb_player_desc desc = {
        .graph = character.graph, .on_event = count_range, .context = &ranges};
    lmb_player_destroy(character.player);
    character.player = lmb_player_create(model, &desc, NULL);
    const lmb_layer_desc layers[2] = {{0},
                                      {character.graph->layers[1].mask, .in_model_space = true}};
    lmb_player *alone = lmb_player_create(
        model, &(lmb_player_desc){layers, 2, .root_mode = LMB_ROOT_TRAVEL_AND_TURN}, NULL);
    frame *now = malloc(sizeof *now);
    assert_non_null(now);
    monkey keys = {.random = {3}};
    moment moments[2];
    take_moment(character.player, joint_count, &moments[1]);
    worst_steps worst = {0};
    for (float played = 0; played < 60 * minutes_to_play();) {
        press_keys(&keys, &character);
        hero_update(&character, keys.controls, keys.seconds);
        played += keys.seconds;
        moments[0] = moments[1];
        take_moment(character.player, joint_count, &moments[1]);
        find_strands(&moments[0], &moments[1], keys.seconds, now);
        pose_strands(alone, joint_count, now);
        for (stage when = BEFORE; when < STAGES; when++) {
            blend_strands(alone, now, when, keys.seconds);
            find_joints(alone, joint_count, now->blended[when]);
        }
        judge_frame(now, moments, joint_count, keys.seconds, &worst);
    }
    print_message("of what is allowed, a step was %.2f at most. By the clips one at a time, the "
                  "largest rotation was %.2f, the longest step %.2f, and a step %.1f mm too long\n",
                  (double)worst.own_step, (double)worst.rotation, (double)worst.step,
                  1000 * (double)worst.excess_metres);
    assert_near(worst.own_step, 0, 1);
    assert_near(worst.rotation, 0, 1);
    assert_near(worst.step, 0, 1);
    assert_near(worst.excess_metres, 0, 0.02);
    assert_true(lmb_player_update(character.player, 5));
    assert_true(ranges.opened > 0);
    assert_int_equal(ranges.opened, ranges.closed);
    free(now);
    lmb_player_destroy(alone);
    hero_release(&character);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(roll_backs_replay_to_the_bit),
        cmocka_unit_test(planted_feet_hardly_slide),
        cmocka_unit_test(nothing_pops_and_every_range_closes),
    };
    return cmocka_run_group_tests(tests, load_model, destroy_model);
}
