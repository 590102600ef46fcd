#include "model/springs.h"

#include "base/maths.h"

static bool is_within(float value, float most) {
    return value >= 0 && value <= most;
}

static bool is_amount(float value) {
    return is_within(value, LMB_MAX_SPRING_NUMBER);
}

/* A joint's space may be in millimetres, or smaller still. */
static bool is_offset(lmb_vec3 offset) {
    return is_within(lmb_vec3_length(offset), LMB_MAX_SPRING_NUMBER * LMB_MAX_SPRING_NUMBER);
}

bool lmb_has_spring_numbers(const lmb_spring_record *spring) {
    return is_within(spring->frequency, LMB_HIGHEST_SPRING_FREQUENCY) &&
           is_amount(spring->damping) && is_amount(spring->drag) && is_amount(spring->radius) &&
           is_amount(lmb_vec3_length(spring->gravity)) && is_offset(spring->tail_offset);
}

bool lmb_has_collider_numbers(const lmb_collider_record *collider) {
    return is_amount(collider->radius) && is_offset(collider->from) && is_offset(collider->to);
}

static bool is_joint(const lmb_sections *sections, int32_t joint) {
    return joint >= 0 && joint < sections->counts.joints;
}

static bool leads_to_tail(const lmb_sections *sections, const lmb_spring_record *spring) {
    int at = spring->tail;
    for (int steps = 0; at > spring->joint && steps < LMB_MAX_SPRING_JOINTS; steps++) {
        at = sections->parents[at];
    }
    return at == spring->joint;
}

bool lmb_are_springs(const lmb_sections *sections, const lmb_spring_records *records) {
    bool valid =
        records->spring_count <= LMB_MAX_SPRINGS && records->collider_count <= LMB_MAX_COLLIDERS;
    for (int i = 0; valid && i < records->spring_count; i++) {
        const lmb_spring_record *spring = &records->springs[i];
        valid = is_joint(sections, spring->joint) && is_joint(sections, spring->tail) &&
                (spring->centre == -1 || is_joint(sections, spring->centre)) &&
                leads_to_tail(sections, spring) && lmb_has_spring_numbers(spring);
    }
    for (int i = 0; valid && i < records->collider_count; i++) {
        valid = is_joint(sections, records->colliders[i].joint) &&
                lmb_has_collider_numbers(&records->colliders[i]);
    }
    return valid;
}
