#include "anim/clock_plan.h"

#include "anim/mask.h"

_Static_assert((LMB_MAX_TRACKS - 1) * LMB_MAX_MOTION_CLIPS + 3 <= LMB_MAX_OPS,
               "a layer fits a plan");

/* A weighted mean of clips is made one at a time, each against all before it. */
typedef struct mixer {
    lmb_plan *plan;
    lmb_op sample; /* what the layer's samples have in common */
    float weight;  /* of all that is in the mean */
} mixer;

static void mix_in_clip(mixer *mixing, const lmb_clip *clip, lmb_phase phase, float weight) {
    lmb_op op = mixing->sample;
    mixing->weight += weight;
    op.weight = weight / mixing->weight;
    op.seconds = lmb_seconds_in_clip(clip, phase);
    op.sample.clip = clip;
    lmb_plan_add(mixing->plan, op);
}

static void mix_in_track(mixer *mixing, const lmb_layer *layer, const lmb_track *track, float share,
                         float seconds_ahead) {
    lmb_mix mix;
    lmb_mix_track(&mix, layer, track);
    for (int i = 0; i < mix.count; i++) {
        const float weight = share * mix.weights[i];
        if (weight > 0) {
            lmb_phase phase = lmb_phase_in_cycle(track->phase, track->wrap, &mix.cycles[i]);
            if (seconds_ahead > 0) {
                /* Not across a seam, where a clip that does not loop well would seem to race. */
                const double cycles = mix.cycles_per_second * (double)seconds_ahead;
                phase = lmb_span_from(phase, cycles, LMB_WRAP_CLAMP).to;
            }
            mix_in_clip(mixing, mix.cycles[i].clip, phase, weight);
        }
    }
}

/* Whether a layer shows the root or a joint above it. One on the arms need not hold its clips. */
static bool reaches_root(const lmb_clock *clock, const lmb_layer *layer) {
    if (!clock->paths || layer->lay == LMB_OP_BLEND_IN_MODEL_SPACE) {
        return clock->paths != NULL;
    }
    int joint = clock->paths->joint;
    while (joint >= 0 && lmb_mask_weight(layer->mask, joint) == 0) {
        joint = clock->paths->skeleton->parents[joint];
    }
    return joint >= 0;
}

/* The joints that an opaque layer need give: all but those that a later one hides. A blend in model
 * space reads the joints above its own, and so does holding the root. */
static const lmb_lane_bits *left_exposed(const lmb_clock *clock, const lmb_layer *layer) {
    const lmb_layer *end = clock->layers + clock->layer_count;
    while (++layer < end && layer->lay != LMB_OP_BLEND_IN_MODEL_SPACE) {
        if (layer->mask && lmb_layer_is_full(layer) && !reaches_root(clock, layer)) {
            return layer->mask->exposed;
        }
    }
    return NULL;
}

void lmb_plan_layer(lmb_plan *plan, const lmb_clock *clock, const lmb_layer *layer, bool covers_all,
                    bool is_whole_pose, float seconds_ahead) {
    const lmb_op_kind kind = covers_all                 ? LMB_OP_SAMPLE
                             : layer->lay == LMB_OP_ADD ? LMB_OP_SAMPLE_DIFFERENCE
                                                        : LMB_OP_SAMPLE_LAYER;
    const bool holds_root = reaches_root(clock, layer);
    mixer mixing = {plan, {.kind = kind, .sample = {.reference = layer->reference}}, 0};
    if (covers_all && is_whole_pose) {
        mixing.sample.sample.needed = left_exposed(clock, layer);
    } else if (layer->mask && !holds_root && layer->lay != LMB_OP_BLEND_IN_MODEL_SPACE) {
        mixing.sample.sample.needed = layer->mask->shown;
    }
    float shares[LMB_MAX_TRACKS];
    lmb_share_tracks(layer, 0, shares);
    for (int i = 0; i < layer->track_count && layer->weight != 0; i++) {
        const lmb_track *track = &layer->tracks[i];
        mixing.sample.root_parts = holds_root ? lmb_root_parts_of(clock, track) : 0;
        if (track->motion || seconds_ahead > 0) {
            mix_in_track(&mixing, layer, track, shares[i], seconds_ahead);
        } else if (track->clip && shares[i] > 0) {
            mix_in_clip(&mixing, track->clip, track->phase, shares[i]);
        }
    }
    LMB_ASSERT(!covers_all || mixing.weight > 0);
    if (!covers_all && mixing.weight > 0) {
        /* Exactly 1, whatever the rounding, since nothing may have been sampled beneath it. */
        const float weight = lmb_layer_is_full(layer) ? 1 : mixing.weight * layer->weight;
        lmb_plan_add(plan, (lmb_op){(lmb_op_kind)layer->lay, weight, .mask = layer->mask});
    }
}
