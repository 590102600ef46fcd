#include "source/mannequin/gait.h"

#include "base/maths.h"

static lmb_figure_foot stance_foot(const lmb_gait_pattern *gait, float phase) {
    const float heel = lmb_max(1 - phase / gait->flat_phase, 0);
    const float toes =
        lmb_max(phase - gait->heel_off_phase, 0) / (gait->toe_off_phase - gait->heel_off_phase);
    const float pitch = gait->landing_pitch * heel * heel * (2 - heel) +
                        gait->leaving_pitch * toes * toes * (0.8F + 0.2F * toes);
    return lmb_figure_plant_foot(gait->track, gait->landing_z - gait->stride * phase, gait->splay,
                                 pitch);
}

/* A foot as a point of the swing's curve. */
static lmb_vec3 as_point(lmb_figure_foot foot) {
    return (lmb_vec3){foot.pitch, foot.ankle.y, foot.ankle.z};
}

static lmb_vec3 rate(lmb_vec3 from, lmb_vec3 to, float interval) {
    return lmb_vec3_scale(lmb_vec3_sub(to, from), 1 / interval);
}

/* A cubic through the keys that leaves the ground at the speed that the foot had on it. */
static lmb_vec3 swing_point(const lmb_gait_pattern *gait, float phase) {
    enum {
        LAST = SWING_KEYS + 1
    };
    const float moment = 0.01F;
    float phases[LAST + 1] = {[0] = gait->toe_off_phase, [LAST] = 1};
    struct {
        lmb_vec3 in, value, out;
    } keys[LAST + 1];
    keys[0].value = as_point(stance_foot(gait, phases[0]));
    keys[LAST].value = as_point(stance_foot(gait, 0));
    for (int i = 1; i < LAST; i++) {
        const lmb_swing_key *key = &gait->swing[i - 1];
        phases[i] = key->phase;
        keys[i].value = (lmb_vec3){key->pitch, key->y, key->z};
    }
    for (int i = 1; i < LAST; i++) {
        keys[i].in = keys[i].out =
            rate(keys[i - 1].value, keys[i + 1].value, phases[i + 1] - phases[i - 1]);
    }
    keys[0].in = keys[0].out =
        rate(as_point(stance_foot(gait, phases[0] - moment)), keys[0].value, moment);
    keys[LAST].in = keys[LAST].out = lmb_vec3_scale(
        rate(keys[LAST].value, as_point(stance_foot(gait, moment)), moment), gait->landing_grip);

    const lmb_curve curve = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_CUBIC, LAST + 1, phases,
                             (const float *)keys};
    float value[4];
    lmb_curve_evaluate(&curve, phase, value);
    return (lmb_vec3){value[0], value[1], value[2]};
}

lmb_figure_foot lmb_gait_foot(const lmb_gait_pattern *gait, float phase) {
    phase -= floorf(phase);
    if (phase <= gait->toe_off_phase) {
        return stance_foot(gait, phase);
    }
    const float share = (phase - gait->toe_off_phase) / (1 - gait->toe_off_phase);
    const lmb_figure_foot leaving = stance_foot(gait, gait->toe_off_phase);
    const lmb_vec3 point = swing_point(gait, phase);
    const float x = lmb_lerp(leaving.ankle.x, stance_foot(gait, 0).ankle.x, lmb_ramp(0, 1, share));
    const float clearance =
        0.02F * lmb_ramp(0, 1, 2 * lmb_min(share, 1 - share)); /* round the other leg */
    return (lmb_figure_foot){.ankle = {x + clearance, point.y, point.z},
                             .pitch = point.x,
                             .splay = gait->splay,
                             .toe_bend = leaving.toe_bend * (1 - lmb_ramp(0, 0.5F, share))};
}
