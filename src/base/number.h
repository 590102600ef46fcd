/* Numbers from text, with a decimal point whatever the host program's locale. */
#ifndef LMB_BASE_NUMBER_H
#define LMB_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Each reads a number at `text`, going no further than `end`, and returns where it stopped, or
 * NULL if there is none. "nan" and "inf" are not numbers, but "1e999" is, and gives infinity. */
const char *lmb_parse_double(const char *text, const char *end, double *value);

/* Whether it rounds to a finite float. FLT_MAX itself prints as 3.4028235e38, which is more. */
static inline bool lmb_fits_float(double number) {
    return number > -0x1.ffffffp127 && number < 0x1.ffffffp127;
}

/* For long tables. Reads numbers with spaces or tabs before each and white space after, and stores
 * them `stride` floats apart. It stops after `most`, or before anything else, such as the end of a
 * line, or the text's last word or two. Returns how many it read. */
int lmb_parse_floats(const char **text, const char *end, float *values, size_t stride, int most);

/* Also NULL if the number does not fit. */
const char *lmb_parse_integer(const char *text, const char *end, int64_t *value);

/* Reads all of "1280x720". Returns false, having changed nothing, unless both are 1 to `most`. */
bool lmb_parse_size(const char *text, int most, int *width, int *height);

#endif
