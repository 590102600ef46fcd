/* Exact poses for many times, straight from a clip's keys. source/evaluate.h is the plain way to
 * the same result. This one takes 16 times at once, with a row for each number, so that it
 * vectorises. */
#ifndef LMB_SOURCE_KEY_SAMPLER_H
#define LMB_SOURCE_KEY_SAMPLER_H

#include "limber/source.h"
#include "source/source.h"

/* The desc is known to be good. Fails only for lack of memory. */
bool lmb_sample_keys(const lmb_source *source, const lmb_sample_desc *desc, lmb_arena *scratch);

#endif
