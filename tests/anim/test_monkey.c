/* A seeded monkey plays the example game at uneven frame rates. LIMBER_MONKEY_MINUTES says for how
 * long, in the game's time. */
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
    return minutes ? strtof(minutes, NULL) : 4;
}

static void press_keys(monkey *self, const hero *character) {
    test_random *random = &self->random;
    static const float speeds[] = {0, 0, 0.6F, 1.25F, 1.25F, 2.2F, 3.3F, -1};
    self->seconds = random_float(random, 1.0F / 240, 1.0F / 24);
    if (random_int(random, 50) == 0) {
        self->controls.speed = speeds[random_int(random, LMB_COUNT_OF(speeds))];
    }
    if (random_int(random, 30) == 0) {
        /* It makes for the stairs when it has strayed. */
        const lmb_movement place = character->body.place;
        const float astray = place.translation.z - 7;
        const float aside = remainderf((astray > 0 ? LMB_PI : 0) - place.turn_radians, 2 * LMB_PI);
        self->controls.turn =
            fabsf(astray) > 6 ? lmb_clamp(aside, -1, 1) : (float)(random_int(random, 5) - 2) / 2;
    }
    self->controls.wave = random_int(random, 100) == 0;
    self->controls.jump = random_int(random, 300) == 0;
}

static int load_model(void **state) {
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    *state = lmb_source_cook(source, &(lmb_export_desc){.graph_path = HERO_GRAPH}, NULL);
    lmb_source_destroy(source);
    return *state ? 0 : -1;
}

static void roll_backs_replay_to_the_bit(void **state) {
    const size_t matrix_bytes = (size_t)lmb_model_describe(*state).bind_count * sizeof(lmb_matrix);
    hero heroes[2];
    assert_true(hero_init(&heroes[0], *state, NULL) && hero_init(&heroes[1], *state, NULL));
    monkey keys = {.random = {1}, .controls = {.look = true, .sight = {3, 2, 7}}};
    for (float played = 0; played < 60 * minutes_to_play();) {
        /* The second goes astray, and is put back. */
        uint8_t bytes[MOST_BYTES];
        const hero_body body = heroes[1].body;
        assert_true(lmb_player_save(heroes[1].player, NULL, bytes, sizeof bytes, NULL));
        for (int frame = random_int(&keys.random, 9); frame > 0; frame--) {
            hero_update(&heroes[1], (hero_controls){.speed = (float)frame, .wave = true}, 0.05F);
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

/* A foot is planted while the clips say so, through its lower point: the ankle, or once the heel
 * has lifted, the toes. Steps on the spot lift the foot, and are not sliding. */
static void planted_feet_hardly_slide(void **state) {
    const lmb_model *model = *state;
    hero character;
    assert_true(hero_init(&character, model, NULL));
    lmb_pose *rest = lmb_pose_create(model, NULL, NULL);
    monkey keys = {.random = {2}};
    lmb_vec3 before[2][2] = {{{0, 0, 0}}};
    bool was_planted[2] = {false, false};
    double distance = 0;
    double slid = 0;
    for (float played = 0; played < 60 * minutes_to_play();) {
        press_keys(&keys, &character);
        hero_update(&character, keys.controls, keys.seconds);
        played += keys.seconds;
        distance +=
            (double)fabsf(lmb_player_parameter(character.player, character.speed) * keys.seconds);
        for (int i = 0; i < 2; i++) {
            const int joints[2] = {lmb_model_foot(model, i).joint, lmb_model_foot(model, i).toes};
            float least = FLT_MAX;
            float lowest = FLT_MAX;
            for (int k = 0; k < 2; k++) {
                const lmb_movement joint = {
                    joint_position(lmb_player_pose(character.player), joints[k]), 0};
                const lmb_vec3 now = lmb_movement_then(character.body.place, joint).translation;
                least = lmb_min(least, hypotf(now.x - before[i][k].x, now.z - before[i][k].z));
                lowest = lmb_min(lowest, now.y - world_ground_at(now).point.y -
                                             joint_position(rest, joints[k]).y);
                before[i][k] = now;
            }
            const bool is_planted =
                lmb_player_foot_contact(character.player, i) > 0.5F && lowest < 0.01F;
            slid += is_planted && was_planted[i] ? (double)least : 0;
            was_planted[i] = is_planted;
        }
    }
    print_message("planted feet slid %.2f%% of %.0f m\n", 100 * slid / distance, distance);
    assert_near(slid / distance, 0, 0.02);
    lmb_pose_destroy(rest);
    hero_release(&character);
}

/* ---- Pops and ranges ---- */

typedef struct moment {
    int count;
    lmb_playing playing[MOST_PLAYING];
    lmb_matrix joints[MOST_JOINTS];
} moment;

static void take_moment(lmb_player *player, moment *now) {
    now->count = lmb_player_playing(player, now->playing, MOST_PLAYING);
    assert_in_range(now->count, 1, MOST_PLAYING);
    assert_true(lmb_pose_joint_matrices(lmb_player_pose(player), now->joints));
}

static float furthest_apart(const lmb_matrix *one, const lmb_matrix *other, int count) {
    float furthest = 0;
    for (int i = 0; i < count; i++) {
        furthest = lmb_max(furthest, lmb_vec3_distance(lmb_matrix_column(&one[i], 3),
                                                       lmb_matrix_column(&other[i], 3)));
    }
    return furthest;
}

static void sample_joints(lmb_pose *pose, const lmb_clip *clip, float seconds, lmb_matrix *joints) {
    assert_true(lmb_pose_sample(pose, clip, seconds, LMB_WRAP_CLAMP) &&
                lmb_pose_joint_matrices(pose, joints));
}

/* The entry for the same clip in the same state that is nearest in time, or NULL. */
static const lmb_playing *find_same(const moment *in, const lmb_playing *one) {
    const float length = lmb_clip_describe(one->clip).seconds;
    const lmb_playing *found = NULL;
    float nearest = 0.1F;
    for (int i = 0; i < in->count; i++) {
        const lmb_playing *other = &in->playing[i];
        const float apart = fabsf(remainderf(other->seconds - one->seconds, length));
        if (other->clip == one->clip && other->state == one->state && other->layer == one->layer &&
            apart < nearest) {
            found = other;
            nearest = apart;
        }
    }
    return found;
}

static float weight_of(const lmb_playing *one) {
    return one ? one->blend_weight * one->fade_weight : 0;
}

/* How far a pose is from the furthest of the clips that play. */
static float gap_to_others(const lmb_model *model, lmb_pose *pose, const lmb_matrix *joints,
                           const moment *in) {
    float gap = 0;
    for (int i = 0; i < in->count; i++) {
        lmb_matrix others[MOST_JOINTS];
        sample_joints(pose, in->playing[i].clip, in->playing[i].seconds, others);
        gap = lmb_max(gap, furthest_apart(joints, others, lmb_model_describe(model).joint_count));
    }
    return gap;
}

/* Half as much again as the clips move a joint, and as each clip's gap for the weight that it gains
 * or loses. A gap is a straight line, but a hand crosses it on an arc, up to pi / 2 times as long.
 * A weight that jumped would excuse its own pop, so none may change faster than a fade. */
static float allowed_step(const lmb_model *model, lmb_pose *pose, const moment *from,
                          const moment *to, float seconds) {
    const int count = lmb_model_describe(model).joint_count;
    float moved = 0;
    float closed = 0;
    for (int i = 0; i < from->count + to->count; i++) {
        const bool is_old = i < from->count;
        const lmb_playing *one = is_old ? &from->playing[i] : &to->playing[i - from->count];
        const lmb_playing *other = find_same(is_old ? to : from, one);
        lmb_matrix joints[2][MOST_JOINTS];
        if (is_old || !other) {
            sample_joints(pose, one->clip, one->seconds, joints[0]);
            sample_joints(pose, one->clip, other ? other->seconds : one->seconds + seconds,
                          joints[1]);
            moved = lmb_max(moved, furthest_apart(joints[0], joints[1], count));
            const float change = lmb_min(fabsf(weight_of(one) - weight_of(other)), 20 * seconds);
            closed += change * gap_to_others(model, pose, joints[0], is_old ? from : to);
        }
    }
    return 1.5F * (moved + closed) + 1e-4F;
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
    range_count ranges = {lmb_graph_find(character.graph, LMB_GRAPH_EVENTS, "greeting"), 0, 0};
    const lmb_player_desc desc = {
        .graph = character.graph, .on_event = count_range, .context = &ranges};
    lmb_player_destroy(character.player);
    character.player = lmb_player_create(model, &desc, NULL);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    monkey keys = {.random = {3}};
    moment moments[2];
    take_moment(character.player, &moments[1]);
    float worst = 0;
    for (float played = 0; played < 60 * minutes_to_play();) {
        press_keys(&keys, &character);
        hero_update(&character, keys.controls, keys.seconds);
        played += keys.seconds;
        assert_true(lmb_player_evaluate(character.player)); /* again, without the feet */
        moments[0] = moments[1];
        take_moment(character.player, &moments[1]);
        const float step = furthest_apart(moments[0].joints, moments[1].joints,
                                          lmb_model_describe(model).joint_count);
        worst = lmb_max(worst,
                        step / allowed_step(model, pose, &moments[0], &moments[1], keys.seconds));
    }
    print_message("the longest step was %.2f of what is allowed\n", (double)worst);
    assert_near(worst, 0, 1);
    assert_true(lmb_player_update(character.player, 5));
    assert_true(ranges.opened > 0);
    assert_int_equal(ranges.opened, ranges.closed);
    lmb_pose_destroy(pose);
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
