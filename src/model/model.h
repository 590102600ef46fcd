/* A model is a .limber file's bytes, and a handle of pointers into them. */
#ifndef LMB_MODEL_MODEL_H
#define LMB_MODEL_MODEL_H

#include "model/mirror.h"

struct lmb_model {
    uint8_t *bytes;
    size_t size;
    lmb_facts facts;
    lmb_sections sections;
    lmb_skeleton skeleton;
    lmb_viewing_clip *mirror_images; /* of the clips, in the same block; or NULL */
    lmb_clip clips[];
};

/* `index` is below lmb_count_playable_clips(). */
static inline const lmb_clip *lmb_playable_clip(const lmb_model *model, uint32_t index) {
    const uint32_t count = (uint32_t)model->sections.counts.clips;
    return index < count ? &model->clips[index] : &model->mirror_images[index - count].clip;
}

/* Checks `bytes`, a block from lmb_allocate(), and makes a model of them. It takes the block over,
 * also when it fails. `name` is for messages. */
lmb_model *lmb_model_open(uint8_t *bytes, size_t size, const char *name,
                          const lmb_allocator *allocator, lmb_error *error);

/* The same for a copy of `bytes`. */
lmb_model *lmb_model_open_copy(const void *bytes, size_t size, const char *name,
                               const lmb_allocator *allocator, lmb_error *error);

/* Lays sections out as a file, in a block from lmb_allocate(). A section that has a count and no
 * pointer is left as zeros. NULL on failure. */
uint8_t *lmb_model_assemble(const lmb_facts *facts, const lmb_sections *sections, size_t *size,
                            const char *name, const lmb_allocator *allocator, lmb_error *error);

/* Writes a finished file's checksum into it. */
void lmb_model_seal(uint8_t *bytes, size_t size);

/* The checksum of a file, whose size is a multiple of 64. */
uint64_t lmb_model_checksum(const uint8_t *bytes, size_t size);

/* Returns NULL, or what is wrong with the counts and indices. Clips are left to lmb_clip_open(). */
const char *lmb_check_sections(const lmb_facts *facts, const lmb_sections *sections);

#endif
