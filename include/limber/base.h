/* Errors, allocation and the few maths types that the rest of the API is written in.
 *
 * These rules hold in every header.
 *
 * Names    are lmb_<topic>_<what>. A joint, morph or layer is an index from 0, unless the field's
 *          name ends in _name. In a _desc struct zero is the default, so name only what matters.
 * Units    Space is right-handed with Y up. Lengths are in metres, times in seconds and sizes in
 *          bytes. Angles say _radians. A `speed` multiplies a clip's own pace.
 * Errors   A call that allocates or opens files ends with an lmb_error, and returns NULL or false
 *          on failure. The others can fail only on a wrong argument: they then change nothing, and
 *          return false, NULL, -1 or zeros. Nothing prints, exits or aborts.
 * Owning   You own what _create, _load, _open, _cook and lmb_import return, until its _destroy.
 *          Every other pointer that you get is lent, for as long as what it came from lives. A desc
 *          is read during the call alone, but limber's objects that it names must outlive the
 *          result.
 * Growth   Later versions may add fields at the end of a struct, and values to an enum.
 * Threads  There are no globals. Any number of threads may pass one object as const; an object
 *          that is passed without const is for one thread at a time. */
#ifndef LIMBER_BASE_H
#define LIMBER_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LMB_VERSION "0.2.0"

#if defined(__GNUC__) && !defined(_WIN32)
#define LMB_API __attribute__((visibility("default")))
#else
#define LMB_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lmb_status {
    LMB_OK,
    LMB_ERROR_FILE,        /* a file could not be read or written */
    LMB_ERROR_DAMAGED,     /* the data breaks the rules of its format */
    LMB_ERROR_UNSUPPORTED, /* a format, version or feature that limber does not read */
    LMB_ERROR_LIMIT,       /* the data is past one of the stated limits */
    LMB_ERROR_MEMORY,      /* the allocator returned NULL */
    LMB_ERROR_ARGUMENT,    /* the call itself was wrong */
    LMB_ERROR_CANCELLED    /* your lmb_progress_fn returned false */
} lmb_status;

/* Filled in by a call that fails, and only then. Every `lmb_error *` parameter may be NULL. */
typedef struct lmb_error {
    lmb_status code;
    char message[512]; /* one line of UTF-8: the file, the place and the cause */
} lmb_error;

/* Your own allocator. NULL, or a struct of zeros, stands for malloc and free. It is copied, and is
 * called only on the thread that makes or destroys an object. */
typedef struct lmb_allocator {
    void *(*allocate)(void *context, size_t size); /* needs no particular alignment */
    void (*release)(void *context, void *memory, size_t size);
    void *context;
} lmb_allocator;

/* How far a long call has come. A call goes through several steps, and may repeat one. */
typedef struct lmb_progress {
    /* "reading", "retargeting", "reducing", "decoding", "compressing", "cooking", "baking" or
     * "writing". Later versions may add others. */
    const char *step;
    const char *subject; /* the file, clip or texture in hand */
    float fraction;      /* of the step, from 0 to 1 */
} lmb_progress;

/* Return true to go on, or false to cancel. It may be called thousands of times a second, so keep
 * it quick. It must not use the object that is being worked on. */
typedef bool lmb_progress_fn(void *context, const lmb_progress *progress);

typedef struct lmb_vec2 {
    float x, y;
} lmb_vec2;

typedef struct lmb_vec3 {
    float x, y, z;
} lmb_vec3;

typedef struct lmb_vec4 {
    float x, y, z, w;
} lmb_vec4;

/* A rotation as a unit quaternion. No rotation is {0, 0, 0, 1}. */
typedef struct lmb_quat {
    float x, y, z, w;
} lmb_quat;

/* Scales, then rotates, then translates. */
typedef struct lmb_transform {
    lmb_vec3 translation;
    lmb_quat rotation;
    lmb_vec3 scale;
} lmb_transform;

/* The top three rows of a 4x4 matrix that multiplies column vectors, as m[row][column]. The
 * translation is column 3. Upload it as it is: GLSL's `vec4(p, 1) * mat3x4`, or HLSL's
 * `mul(row_major float3x4, float4(p, 1))`. */
typedef struct lmb_matrix {
    float m[3][4];
} lmb_matrix;

/* An axis-aligned box. It is empty when min is above max. */
typedef struct lmb_box {
    lmb_vec3 min, max;
} lmb_box;

/* The kernels in use: "avx512", "avx2", "sse2", "neon", "wasm" or "plain". They are the best that
 * the processor runs, unless the environment variable LIMBER_ISA names another one that it runs. */
LMB_API const char *lmb_instruction_set(void);

#ifdef __cplusplus
}
#endif
#endif
