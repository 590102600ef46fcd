/* The arm of samples.h in each binary format. Release the buffers. */
#ifndef LMB_TESTS_FORMATS_CLASSIC_BINARY_H
#define LMB_TESTS_FORMATS_CLASSIC_BINARY_H

#include "base/buffer.h"

/* Appends little-endian values, one for each letter of `layout`: 1, 2 and 4 are ints of so many
 * bytes, f is a double written as a float, z is that many zero bytes, n a string in 32 bytes, p one
 * in 128, and t one after its length in 4. */
void pack(lmb_buffer *out, const char *layout, ...);

/* Sets one of the numbers that follow an IQM file's magic. */
void set_iqm_number(lmb_buffer *out, int number, size_t value);

/* Its clip "bend" is followed by "rise", which lifts the shoulder by 2. */
lmb_buffer make_arm_iqm(void);

/* Its elbow is turned at rest. `weight_version` picks how the middle vertex's halves are stored. */
lmb_buffer make_arm_ms3d(int weight_version);

/* It has no clip, its shoulder is at (0, 0, -3), and the tip is skinned to a double of the elbow.
 */
lmb_buffer make_arm_pmx(bool is_utf8);

#endif
