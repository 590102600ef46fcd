#ifndef LMB_MODEL_SPRINGS_H
#define LMB_MODEL_SPRINGS_H

#include "model/layout.h"

static inline lmb_spring_records lmb_stored_springs(const lmb_sections *sections) {
    return (lmb_spring_records){sections->springs, sections->colliders, sections->counts.springs,
                                sections->counts.colliders};
}

/* Whether every index and number is in range. The skeleton's sections have been checked. */
bool lmb_are_springs(const lmb_sections *sections, const lmb_spring_records *records);

/* The same for the numbers alone. */
bool lmb_has_spring_numbers(const lmb_spring_record *spring);
bool lmb_has_collider_numbers(const lmb_collider_record *collider);

#endif
