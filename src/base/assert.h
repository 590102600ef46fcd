/* Assertions state limber's own invariants. Input never reaches one: that gets an error.
 *
 * They are on in builds for the tests (the CMake option LIMBER_ASSERTIONS), and off in releases,
 * where the condition is still compiled but not evaluated. */
#ifndef LMB_BASE_ASSERT_H
#define LMB_BASE_ASSERT_H

#ifdef LMB_HAS_OPTIONS
#include <limber_options.h> /* which CMake writes; any other build may define the name itself */
#endif

#ifdef LMB_ASSERTIONS
#undef NDEBUG
#include <assert.h>
#define LMB_ASSERT(condition) assert(condition)
#else
#define LMB_ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#endif
