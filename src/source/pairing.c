#include "source/pairing.h"

#include "base/maths.h"
#include "source/evaluate.h"
#include "source/match.h"

static lmb_paired_joint *describe_joints(const lmb_source *source, lmb_arena *scratch) {
    lmb_paired_joint *joints = LMB_NEW(scratch, lmb_paired_joint, source->joint_count);
    if (!joints) {
        return NULL;
    }
    /* Upwards to find what has a bone below it, then downwards to strike out what has one above. */
    for (int i = source->joint_count - 1; i >= 0; i--) {
        const lmb_source_joint *joint = &source->joints[i];
        joints[i].partner = -1;
        if (joint->parent >= 0 && (joint->kind == LMB_JOINT_BONE || joints[i].is_frame)) {
            joints[joint->parent].is_frame = true;
        }
    }
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        joints[i].is_frame &=
            joint->kind != LMB_JOINT_BONE && (joint->parent < 0 || joints[joint->parent].is_frame);
    }
    return joints;
}

static float mean_scale(lmb_vec3 scale) {
    const float mean = cbrtf(fabsf(scale.x * scale.y * scale.z));
    return mean > 1e-9F && mean < 1e9F ? mean : 1;
}

static void finish_side(const lmb_source *source, lmb_paired_joint *joints) {
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        const bool sets_unit =
            joints[i].is_frame || (joints[i].partner < 0 && joint->kind != LMB_JOINT_HELPER);
        const float unit = (joint->parent < 0 ? 1 : joints[joint->parent].unit) *
                           (sets_unit ? mean_scale(joint->rest.scale) : 1);
        joints[i].unit = lmb_clamp(unit, 1e-9F, 1e9F);
    }
    for (int i = source->joint_count - 1; i >= 0; i--) {
        if (source->joints[i].parent >= 0) {
            lmb_paired_joint *parent = &joints[source->joints[i].parent];
            parent->has_partnered_child |= joints[i].partner >= 0;
            parent->has_partnered_descendant |=
                joints[i].partner >= 0 || joints[i].has_partnered_descendant;
        }
    }
}

/* A bone's length in `into` over that in `from`, or 0 if the two cannot be compared. */
static float length_ratio(const lmb_source *into, const lmb_source *from,
                          const lmb_pairing *pairing, int index) {
    const lmb_source_joint *own = &from->joints[index];
    const int partner = pairing->from[index].partner;
    if (partner < 0 || own->parent < 0 || from->joints[own->parent].kind != LMB_JOINT_BONE) {
        return 0;
    }
    const lmb_source_joint *other = &into->joints[partner];
    if (other->parent < 0 || other->parent != pairing->from[own->parent].partner) {
        return 0;
    }
    const float length = lmb_vec3_length(own->rest.translation) * pairing->from[own->parent].unit;
    const float wanted =
        lmb_vec3_length(other->rest.translation) * pairing->into[other->parent].unit;
    return length > 1e-6F && wanted > 1e-6F ? wanted / length : 0;
}

/* Bones that nearly all differ by one large factor are in another unit. The nearest two units that
 * programs offer are inches and centimetres. */
static float find_size(const lmb_source *into, const lmb_source *from, const lmb_pairing *pairing) {
    float favourite = 0; /* by Boyer and Moore's majority vote */
    int lead = 0;
    int count = 0;
    for (int i = 0; i < from->joint_count; i++) {
        const float ratio = length_ratio(into, from, pairing, i);
        if (ratio > 0) {
            favourite = lead == 0 ? ratio : favourite;
            lead += fabsf(ratio / favourite - 1) < 0.01F ? 1 : -1;
            count++;
        }
    }
    const bool is_agreed = count >= 2 && 2 * lead >= count;
    return is_agreed && (favourite > 2.5F || favourite < 1 / 2.5F) ? favourite : 1;
}

bool lmb_pair_sources(const lmb_source *into, const lmb_source *from, lmb_arena *scratch,
                      lmb_pairing *pairing) {
    const int *partners = lmb_match_joints(into, from, scratch);
    *pairing = (lmb_pairing){describe_joints(into, scratch), describe_joints(from, scratch),
                             lmb_match_morphs(into, from, scratch), 1};
    const bool *is_animated = lmb_find_animated_joints(from, scratch);
    if (!partners || !is_animated || !pairing->into || !pairing->from || !pairing->morphs) {
        return false;
    }
    for (int i = 0; i < from->joint_count; i++) {
        pairing->from[i].is_animated = is_animated[i];
        /* A frame that stands still only holds its exporter's axes and unit. */
        if (partners[i] >= 0 && (!pairing->from[i].is_frame || pairing->from[i].is_animated)) {
            pairing->from[i].partner = partners[i];
            pairing->into[partners[i]].partner = i;
        }
    }
    finish_side(into, pairing->into);
    finish_side(from, pairing->from);
    pairing->size = find_size(into, from, pairing);
    return true;
}
