/* What is done with a source that a parser has accepted. */
#ifndef LMB_TESTS_FUZZ_JOBS_H
#define LMB_TESTS_FUZZ_JOBS_H

#include "base/memory.h"
#include "limber/source.h"

/* A number below `count` that depends on the input alone, so that a find can be replayed. */
int choose(lmb_bytes input, int count);

/* A call may fail, but then it says why. Returns `is_done`. */
bool succeeds(bool is_done, const lmb_error *error);

/* Cooks the source and plays the model. The input chooses the options, as it does below. */
void cook_and_play(lmb_source *source, lmb_bytes input);

/* Writes it as glTF, which must open again. */
void write_and_reopen(lmb_source *source, lmb_bytes input);

/* One of those two, for one input in four after an edit or a retargeting. */
void do_some_job(lmb_source *source, lmb_bytes input);

#endif
