/* What the libFuzzer targets share. docs/testing.md says how to run them. */
#ifndef LMB_TESTS_FUZZ_HARNESS_H
#define LMB_TESTS_FUZZ_HARNESS_H

#include "base/memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Makes the input a find unless `holds`. */
void require(bool holds, const char *what);

/* Cuts the input at a line of "--8<--", and returns what follows it: no data, if there is none. */
lmb_bytes split_off_companion(lmb_bytes *input);

/* Files may describe far more than they hold, within the limits. That is not what is looked for,
 * so this allocator refuses past 256 MB. `live_bytes` starts at 0. */
lmb_allocator allocator_with_budget(size_t *live_bytes);

#endif
