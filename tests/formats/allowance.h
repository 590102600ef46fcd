/* Running out of work. The readers of Collada, FBX and glTF each allow a file only so much. */
#ifndef LMB_TESTS_FORMATS_ALLOWANCE_H
#define LMB_TESTS_FORMATS_ALLOWANCE_H

#include "support/support.h"

/* Returns whether it succeeded. */
typedef bool spending_fn(const void *context, lmb_error *error);

/* Runs a job again and again, with the allowance ending at another point each time. It must then
 * fail with LMB_ERROR_LIMIT. This needs a linker that can wrap functions. */
void assert_allowance_can_end(spending_fn *attempt, const void *context);

#endif
