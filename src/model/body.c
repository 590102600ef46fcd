#include "limber/body.h"

#include "base/maths.h"
#include "model/model.h"

static const lmb_body_record *body_of(const lmb_model *model) {
    return model && model->sections.counts.body > 0 ? model->sections.body : NULL;
}

lmb_body_info lmb_model_body(const lmb_model *model) {
    const lmb_body_record *body = body_of(model);
    const lmb_vec3 up = {0, 1, 0};
    const lmb_vec3 front = {0, 0, 1};
    if (!body) {
        return (lmb_body_info){LMB_BODY_NONE, up, front, 0, 0};
    }
    return (lmb_body_info){(lmb_body_kind)body->kind, lmb_quat_rotate(body->model_from_stage, up),
                           lmb_quat_rotate(body->model_from_stage, front), body->leg_length,
                           model->sections.counts.feet};
}

int lmb_model_find_role(const lmb_model *model, const char *role) {
    const lmb_body_record *body = body_of(model);
    const int found = body && role ? lmb_find_role(role) : -1;
    return found < 0 ? LMB_NO_JOINT : body->roles.joints[found];
}

lmb_foot lmb_model_foot(const lmb_model *model, int index) {
    if (!model || index < 0 || index >= model->sections.counts.feet) {
        return (lmb_foot){LMB_NO_JOINT, LMB_NO_JOINT};
    }
    return (lmb_foot){model->sections.feet[index].joint, model->sections.feet[index].toes};
}

const lmb_contact *lmb_clip_contacts(const lmb_clip *clip, int *count) {
    if (count) {
        *count = clip ? clip->contact_count : 0;
    }
    return clip ? clip->contacts : NULL;
}

/* A binary search, since a long capture has thousands. */
bool lmb_clip_is_planted(const lmb_clip *clip, int foot, float seconds) {
    int low = 0;
    int high = clip ? clip->contact_count : 0;
    while (low < high) {
        const int middle = low + (high - low) / 2;
        const lmb_contact *contact = &clip->contacts[middle];
        if (contact->foot < foot || (contact->foot == foot && contact->to_seconds < seconds)) {
            low = middle + 1;
        } else if (contact->foot > foot || !(contact->from_seconds <= seconds)) {
            high = middle;
        } else {
            return true;
        }
    }
    return false;
}
