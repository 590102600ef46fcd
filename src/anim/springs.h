#ifndef LMB_ANIM_SPRINGS_H
#define LMB_ANIM_SPRINGS_H

#include "model/model.h"

/* One block holds this and its records. */
struct lmb_springs {
    const lmb_skeleton *skeleton;
    lmb_spring_records records;
    int state_floats;
};

/* The records have been checked, and are copied. Returns NULL on failure. */
lmb_springs *lmb_springs_from_records(const lmb_skeleton *skeleton,
                                      const lmb_spring_records *records,
                                      const lmb_allocator *allocator, lmb_error *error);

#endif
