/* Scale inheritance. Call a node's "whole scale" what stretches its own axes, after its rotation.
 * With plain matrices that is its own scale. In the other two modes the parent's whole scale moves
 * the node but does not shear it, and its whole scale is its own times that of a "lender": its
 * parent, or if it ignores its parent's scale, its parent's lender.
 *
 * So between such a node's translation and its rotation, the parent's whole scale must be undone.
 * If that is always uniform, the node's own scale can do it. If not, it takes a helper joint. */
#include "base/maths.h"
#include "formats/fbx/node.h"
#include "formats/fbx/resample.h"
#include "source/evaluate.h"

/* A scale that must be undone is kept this far from zero. */
static const float least_scale = 1e-4F;

/* The inverse of a straight line is not straight, so it gets a key whenever it has changed by this
 * ratio. It is then right to a part in ten thousand. */
static const float inverse_step = 1.02F;

typedef struct heir {
    int lender;                /* or -1 */
    int helper;                /* a joint, or -1 */
    bool is_scaled, is_uneven; /* of the whole scale, at any time */
    bool is_undone;            /* the whole scale is divided by */
    bool is_rewritten;
    int track; /* of its scale in the clip at hand, or -1 */
    lmb_vec3 own_rest;
    lmb_curve whole;
} heir;

typedef struct resolver {
    fbx_scene *scene;
    heir *heirs;
} resolver;

/* ---- Arithmetic on scale curves ---- */

typedef struct new_curve {
    int count;
    float *times;
    lmb_vec3 *values;
} new_curve;

static bool make_curve(fbx_scene *scene, int64_t most, new_curve *made) {
    if (!lmb_fbx_count_keys(scene, &scene->file->root, most)) {
        return false;
    }
    *made = (new_curve){0, LMB_NEW(&scene->source->arena, float, most),
                        LMB_NEW(&scene->source->arena, lmb_vec3, most)};
    return made->times && made->values;
}

static void add_key(new_curve *made, float seconds, lmb_vec3 value) {
    made->times[made->count] = seconds;
    made->values[made->count++] = value;
}

static lmb_curve finish(const new_curve *made) {
    return (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_LINEAR, made->count, made->times,
                       (const float *)made->values};
}

static lmb_vec3 key_of(const lmb_curve *curve, int key) {
    const float *value = lmb_curve_key(curve, key);
    return (lmb_vec3){value[0], value[1], value[2]};
}

/* The value at a time that is not after key `*next`. A key at that very time is used up, so that
 * the two keys of a jump come one after the other. */
static lmb_vec3 step_to(const lmb_curve *curve, float seconds, int *next) {
    if (*next < curve->key_count && curve->times[*next] == seconds) {
        return key_of(curve, (*next)++);
    }
    float value[4];
    lmb_curve_evaluate(curve, seconds, value);
    return (lmb_vec3){value[0], value[1], value[2]};
}

static bool multiply(fbx_scene *scene, lmb_curve *a, const lmb_curve *b) {
    new_curve made;
    if (!make_curve(scene, a->key_count + b->key_count, &made)) {
        return false;
    }
    for (int i = 0, j = 0; i < a->key_count || j < b->key_count;) {
        const float seconds = lmb_min(i < a->key_count ? a->times[i] : FLT_MAX,
                                      j < b->key_count ? b->times[j] : FLT_MAX);
        add_key(&made, seconds, lmb_vec3_mul(step_to(a, seconds, &i), step_to(b, seconds, &j)));
    }
    *a = finish(&made);
    return true;
}

static float away_from(float least, float value) {
    return fabsf(value) < least ? copysignf(least, value) : value;
}

/* Replaces the curve by a copy in the source's arena. */
static bool keep_from_zero(fbx_scene *scene, float least, lmb_curve *curve) {
    new_curve made;
    if (!make_curve(scene, curve->key_count, &made)) {
        return false;
    }
    for (int i = 0; i < curve->key_count; i++) {
        const lmb_vec3 s = key_of(curve, i);
        add_key(&made, curve->times[i],
                (lmb_vec3){away_from(least, s.x), away_from(least, s.y), away_from(least, s.z)});
    }
    *curve = finish(&made);
    return true;
}

/* The share of the way from `from` to `to` over which a scale changes by one step from `now`. */
static float stride(float from, float to, float now) {
    return from * to > 0 && from != to ? (inverse_step - 1) * fabsf(now / (to - from)) : 1;
}

/* Counts the keys of the inverse, and adds them unless `made` is NULL. */
static int64_t trace_inverse(const lmb_curve *curve, new_curve *made) {
    int64_t count = 0;
    for (int i = 0; i < curve->key_count; i++) {
        const int next = lmb_min_int(i + 1, curve->key_count - 1);
        const lmb_vec3 from = key_of(curve, i);
        const lmb_vec3 to = key_of(curve, next);
        const float span = curve->times[next] - curve->times[i];
        float share = 0;
        while (share < 1) {
            const lmb_vec3 s = lmb_vec3_lerp(from, to, share);
            if (made) {
                add_key(made, lmb_min(curve->times[i] + share * span, curve->times[next]),
                        (lmb_vec3){1 / away_from(1e-18F, s.x), 1 / away_from(1e-18F, s.y),
                                   1 / away_from(1e-18F, s.z)});
            }
            count++;
            const float step =
                lmb_min(stride(from.x, to.x, s.x),
                        lmb_min(stride(from.y, to.y, s.y), stride(from.z, to.z, s.z)));
            share += span > 0 ? lmb_max(step, 1e-5F + share * (1 - share) * 0.01F) : 1;
        }
    }
    return count;
}

static bool invert(fbx_scene *scene, lmb_curve *curve) {
    new_curve made;
    if (!make_curve(scene, trace_inverse(curve, NULL), &made)) {
        return false;
    }
    trace_inverse(curve, &made);
    *curve = finish(&made);
    return true;
}

/* ---- Which nodes need what ---- */

/* Exporters leave scales such as 0.9999999, which are no reason for a helper. */
static void note_scale(heir *node, lmb_vec3 s) {
    const float noise = 2e-5F;
    node->is_uneven |= fabsf(s.x - s.y) + fabsf(s.x - s.z) > 2 * noise * fabsf(s.x);
    node->is_scaled |= node->is_uneven || fabsf(s.x - 1) > noise;
}

static void note_scales(const resolver *work) {
    const lmb_source *source = work->scene->source;
    for (int i = 0; i < work->scene->node_count; i++) {
        work->heirs[i] =
            (heir){.lender = -1, .helper = -1, .own_rest = source->joints[i].rest.scale};
        note_scale(&work->heirs[i], work->heirs[i].own_rest);
    }
    for (int clip = 0; clip < source->clip_count; clip++) {
        for (int i = 0; i < source->clips[clip].track_count; i++) {
            const lmb_source_track *track = &source->clips[clip].tracks[i];
            const int count =
                track->curve.channel == LMB_CHANNEL_SCALE ? track->curve.key_count : 0;
            for (int key = 0; key < count; key++) {
                note_scale(&work->heirs[track->target], key_of(&track->curve, key));
            }
        }
    }
}

/* The helper takes over the node's translation. */
static bool add_helper(const resolver *work, int index) {
    lmb_source *source = work->scene->source;
    lmb_source_joint *helper = lmb_source_add_joint(
        source, lmb_fbx_name(work->scene, work->scene->nodes[index].object->name, "_unscale"));
    if (!helper) {
        return false;
    }
    lmb_source_joint *joint = &source->joints[index];
    helper->kind = LMB_JOINT_HELPER;
    helper->parent = joint->parent;
    helper->rest.translation = joint->rest.translation;
    joint->rest.translation = (lmb_vec3){0};
    joint->parent = work->heirs[index].helper = source->joint_count - 1;
    return true;
}

static bool plan(const resolver *work, bool *has_work) {
    const fbx_node *nodes = work->scene->nodes;
    for (int i = 0; i < work->scene->node_count; i++) {
        if (nodes[i].inheritance == FBX_SCALE_AS_MATRIX) {
            continue;
        }
        heir *node = &work->heirs[i];
        heir *parent = &work->heirs[nodes[i].parent];
        const bool ignores = nodes[i].inheritance == FBX_SCALE_IGNORED;
        node->lender = ignores ? parent->lender : nodes[i].parent;
        node->lender = node->lender >= 0 && work->heirs[node->lender].is_scaled ? node->lender : -1;
        if (node->lender >= 0) {
            node->is_scaled = true;
            node->is_uneven |= work->heirs[node->lender].is_uneven;
        }
        node->is_rewritten = parent->is_uneven || (ignores && parent->is_scaled);
        parent->is_undone |= node->is_rewritten;
        *has_work |= node->is_rewritten;
        if (parent->is_uneven && !add_helper(work, i)) {
            return false;
        }
    }
    for (int i = work->scene->node_count - 1; i >= 0; i--) {
        const heir *node = &work->heirs[i];
        if ((node->is_undone || node->is_rewritten) && node->lender >= 0) {
            work->heirs[node->lender].is_undone = true;
        }
    }
    return true;
}

/* ---- Rewriting ---- */

/* A NULL clip stands for the rest pose, which is rewritten first. */
static bool set_scale(const resolver *work, lmb_source_clip *clip, int joint, int track,
                      lmb_curve curve) {
    lmb_source *source = work->scene->source;
    lmb_vec3 *rest = &source->joints[joint].rest.scale;
    if (!clip) {
        *rest = key_of(&curve, 0);
        return true;
    }
    if (track >= 0) {
        clip->tracks[track].curve = curve;
        return true;
    }
    return (curve.key_count == 1 && lmb_vec3_distance(key_of(&curve, 0), *rest) == 0) ||
           lmb_source_add_track(source, clip, joint, curve);
}

static bool rewrite_node(const resolver *work, lmb_source_clip *clip, int index) {
    fbx_scene *scene = work->scene;
    heir *node = &work->heirs[index];
    lmb_curve own = clip && node->track >= 0
                        ? clip->tracks[node->track].curve
                        : lmb_constant_curve(LMB_CHANNEL_SCALE, &node->own_rest.x);
    if (!keep_from_zero(scene, node->is_undone ? least_scale : 0, &own)) {
        return false;
    }
    node->whole = own;
    if (node->lender >= 0 && !multiply(scene, &node->whole, &work->heirs[node->lender].whole)) {
        return false;
    }
    if (!node->is_rewritten) {
        return set_scale(work, clip, index, node->track, own);
    }
    lmb_curve undo = work->heirs[scene->nodes[index].parent].whole;
    if (!invert(scene, &undo)) {
        return false;
    }
    return node->helper >= 0 ? set_scale(work, clip, node->helper, -1, undo) &&
                                   set_scale(work, clip, index, node->track, node->whole)
                             : multiply(scene, &undo, &node->whole) &&
                                   set_scale(work, clip, index, node->track, undo);
}

static bool rewrite(const resolver *work, lmb_source_clip *clip) {
    fbx_scene *scene = work->scene;
    for (int i = 0; i < scene->node_count; i++) {
        work->heirs[i].track = -1;
    }
    for (int i = 0; clip && i < clip->track_count; i++) {
        lmb_source_track *track = &clip->tracks[i];
        if (track->curve.channel == LMB_CHANNEL_SCALE) {
            work->heirs[track->target].track = i;
        } else if (track->curve.channel == LMB_CHANNEL_TRANSLATION &&
                   work->heirs[track->target].helper >= 0) {
            track->target = work->heirs[track->target].helper;
        }
    }
    bool ok = lmb_fbx_spend(scene->file, &scene->file->root, scene->node_count);
    for (int i = 0; ok && i < scene->node_count; i++) {
        const heir *node = &work->heirs[i];
        ok = !(node->is_undone || node->is_rewritten) || rewrite_node(work, clip, i);
    }
    return ok;
}

bool lmb_fbx_resolve_inheritance(fbx_scene *scene) {
    const resolver work = {scene, LMB_NEW(scene->file->arena, heir, scene->node_count)};
    if (!work.heirs) {
        return false;
    }
    note_scales(&work);
    bool has_work = false;
    bool ok = plan(&work, &has_work) && (!has_work || rewrite(&work, NULL));
    for (int i = 0; ok && has_work && i < scene->source->clip_count; i++) {
        ok = rewrite(&work, &scene->source->clips[i]);
    }
    return ok;
}
