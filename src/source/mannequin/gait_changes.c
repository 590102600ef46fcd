#include "source/mannequin/gait_changes.h"

#include "base/maths.h"
#include "source/mannequin/cycles.h"

static const float WALK_STRIDE = LMB_MANNEQUIN_WALK_SPEED * LMB_WALK_FRAMES / LMB_FIGURE_FRAME_RATE;
static const float RUN_SECONDS = (float)LMB_RUN_FRAMES / LMB_FIGURE_FRAME_RATE;

static lmb_figure_controls moved_ahead(lmb_figure_controls figure, float metres) {
    figure.trunk.shift.z += metres;
    figure.feet[LEFT].ankle.z += metres;
    figure.feet[RIGHT].ankle.z += metres;
    return figure;
}

/* A quarter of a stride after a foot lands, it is flat and under the body, as it is in standing.
 * So a start or a stop is that quarter of a walk, timed by the distance gone. */
static lmb_figure_controls walk_by_distance(float first_phase, float metres) {
    return moved_ahead(lmb_figure_walk(first_phase + metres / WALK_STRIDE), metres);
}

/* The distance gone from rest, at a speed that rises evenly to a walk's over a quarter stride. */
static float distance_from_rest(float seconds) {
    const float rise_seconds = WALK_STRIDE / 2 / LMB_MANNEQUIN_WALK_SPEED;
    const float rising = lmb_clamp(seconds, 0, rise_seconds);
    return LMB_MANNEQUIN_WALK_SPEED *
           (rising * rising / (2 * rise_seconds) + lmb_max(seconds - rise_seconds, 0));
}

/* A walk's feet are closer together than a stand's. */
static void widen(lmb_figure_foot *foot, const lmb_figure_foot *from, const lmb_figure_foot *to,
                  float share) {
    foot->ankle.x += share * (to->ankle.x - from->ankle.x);
    foot->splay += share * (to->splay - from->splay);
}

lmb_figure_controls lmb_figure_start(float seconds) {
    const float gone = distance_from_rest(seconds - 0.067F);
    const lmb_figure_controls still = lmb_figure_idle(0);
    const lmb_figure_controls standing = moved_ahead(still, gone);
    const lmb_figure_controls passing = lmb_figure_walk(0.75F);
    const lmb_figure_controls walking = walk_by_distance(0.75F, gone);
    lmb_figure_controls figure = lmb_figure_mix(&standing, &walking, lmb_ramp(0, 0.5F, seconds));
    const float push = lmb_ramp(0, 0.25F, seconds) * lmb_ramp(0.75F, 0.3F, seconds);
    figure.trunk.chest.lean += 5 * push;
    figure.trunk.shift.x -= 0.025F * push;
    figure.feet[LEFT] =
        lmb_figure_mix(&still, &walking, lmb_ramp(0.03F, 0.36F, seconds)).feet[LEFT];
    figure.feet[RIGHT] = walking.feet[RIGHT];
    widen(&figure.feet[RIGHT], &passing.feet[RIGHT], &still.feet[RIGHT],
          lmb_ramp(0.8F, 0.7F, seconds));
    return figure;
}

lmb_figure_controls lmb_figure_stop(float seconds) {
    const float whole = WALK_STRIDE / 4;
    const float gone = whole - distance_from_rest(2 * whole / LMB_MANNEQUIN_WALK_SPEED - seconds);
    const lmb_figure_controls still = moved_ahead(lmb_figure_idle(0), whole);
    const lmb_figure_controls standing = moved_ahead(lmb_figure_idle(0), gone);
    const lmb_figure_controls passing = lmb_figure_walk(0.25F);
    const lmb_figure_controls walking = walk_by_distance(0, gone);
    lmb_figure_controls figure =
        lmb_figure_mix(&walking, &standing, lmb_ramp(0.1F, 0.75F, seconds));
    const float brake = lmb_ramp(0, 0.3F, seconds) * lmb_ramp(0.8F, 0.35F, seconds);
    figure.trunk.chest.lean -= 3 * brake;
    figure.trunk.shift.y -= 0.012F * brake;
    figure.feet[LEFT] = walking.feet[LEFT];
    widen(&figure.feet[LEFT], &passing.feet[LEFT], &still.feet[LEFT], 1);
    figure.feet[RIGHT] =
        lmb_figure_mix(&walking, &still, lmb_ramp(0.2F, 0.56F, seconds)).feet[RIGHT];
    return figure;
}

/* The run's own flight, drawn out, with the legs flung apart at the top of a parabola. */
lmb_figure_controls lmb_figure_leap(float seconds) {
    const float leaving_phase = 0.3F;
    const float landing_phase = 0.5F;
    const float flight_seconds = 0.55F;
    const float since = seconds - leaving_phase * RUN_SECONDS;
    const float flown = lmb_clamp(since / flight_seconds, 0, 1);
    const float on_ground = seconds - flown * flight_seconds;
    const lmb_figure_controls running =
        lmb_figure_run(on_ground / RUN_SECONDS + flown * (landing_phase - leaving_phase));
    lmb_figure_controls flung = running;
    flung.feet[LEFT] = (lmb_figure_foot){{0.08F, 0.5F, -0.62F}, 115, 4, 0};
    flung.feet[RIGHT] = (lmb_figure_foot){{0.08F, 0.45F, 0.45F}, 5, 4, 0};
    flung.arms[LEFT].swing = 65;
    flung.arms[RIGHT].swing = -55;
    flung.arms[LEFT].spread = flung.arms[RIGHT].spread = 28;
    flung.arms[LEFT].elbow = flung.arms[RIGHT].elbow = 60;
    const float arc = 4 * flown * (1 - flown);
    lmb_figure_controls figure = lmb_figure_mix(&running, &flung, arc);
    const float height = 0.37F * arc;
    const float landed = since - flight_seconds;
    figure.trunk.shift.y +=
        height - 0.05F * lmb_ramp(-0.02F, 0.09F, landed) * lmb_ramp(0.25F, 0.09F, landed);
    figure.feet[LEFT].ankle.y += height;
    figure.feet[RIGHT].ankle.y += height;
    return moved_ahead(figure, LMB_MANNEQUIN_RUN_SPEED * seconds);
}
