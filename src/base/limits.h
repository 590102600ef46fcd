/* Far above any real file, and low enough that counts fit an int and refusals come quickly.
 * docs/formats.md states them for users. */
#ifndef LMB_BASE_LIMITS_H
#define LMB_BASE_LIMITS_H

#include <stddef.h>

#define LMB_MAX_FILE_BYTES ((size_t)2000 << 20)     /* also of a cooked model */
#define LMB_MAX_INFLATED_BYTES ((size_t)2000 << 20) /* all that one file unpacks to */

enum {
    LMB_MAX_NESTING = 64, /* of a file's syntax; a joint hierarchy can be any depth */
    LMB_MAX_JOINTS = 65535,
    LMB_MAX_MORPHS = 65535,
    LMB_MAX_CLIPS = 65535,
    LMB_MAX_BINDS = 1 << 20,
    LMB_MAX_VERTICES = 1 << 25,
    LMB_MAX_INDICES = 1 << 27,
    LMB_MAX_CLIP_SECONDS = 36000,
    LMB_MAX_KEYS = 1 << 26, /* in one file, counting those that a reader makes by resampling */
    LMB_MAX_TEXTURE_SIDE = 16384,
};

#endif
