#ifndef LMB_ANIM_SPRINGS_H
#define LMB_ANIM_SPRINGS_H

#include "base/arena.h"
#include "model/model.h"

/* One block holds this and its records. */
struct lmb_springs {
    const lmb_skeleton *skeleton;
    lmb_spring_records records;
    int state_floats;
};

/* Which chain or collider is wrong, so that a reader can point to it in its file. */
typedef struct lmb_spring_fault {
    bool is_collider;
    int index;
    const char *cause; /* follows "this chain", or is NULL for a lack of memory */
} lmb_spring_fault;

/* Makes the records of `desc` in the arena. Its counts have been checked. */
bool lmb_record_springs(const lmb_model *model, const lmb_springs_desc *desc, lmb_arena *arena,
                        lmb_spring_records *records, lmb_spring_fault *fault);

/* The records have been checked, and are copied. Returns NULL on failure. */
lmb_springs *lmb_springs_from_records(const lmb_skeleton *skeleton,
                                      const lmb_spring_records *records,
                                      const lmb_allocator *allocator, lmb_error *error);

#endif
