#include "output/name.h"

#include "base/path.h"

#include <stdio.h>
#include <string.h>

/* Where a frame's number goes in a path. */
typedef struct number_field {
    const char *start, *end; /* both NULL if there is none */
    int digits;
} number_field;

static number_field find_number_field(const char *path) {
    for (const char *at = strchr(lmb_path_name(path), '%'); at; at = strchr(at + 1, '%')) {
        if (at[1] == 'd') {
            return (number_field){at, at + 2, 0};
        }
        if (at[1] == '0' && at[2] >= '1' && at[2] <= '9' && at[3] == 'd') {
            return (number_field){at, at + 4, at[2] - '0'};
        }
    }
    return (number_field){0};
}

lmb_output_kind lmb_output_kind_of(const char *path) {
    if (lmb_path_has_extension(path, ".png")) {
        return find_number_field(path).start ? LMB_OUTPUT_FRAMES : LMB_OUTPUT_STILL;
    }
    return lmb_path_has_extension(path, ".mp4")    ? LMB_OUTPUT_MP4
           : lmb_path_has_extension(path, ".webm") ? LMB_OUTPUT_WEBM
           : lmb_path_has_extension(path, ".gif")  ? LMB_OUTPUT_GIF
                                                   : LMB_OUTPUT_UNKNOWN;
}

bool lmb_output_frame_path(const char *pattern, int frame, char path[LMB_MAX_PATH]) {
    const number_field field = find_number_field(pattern);
    const int length =
        field.start ? snprintf(path, LMB_MAX_PATH, "%.*s%0*d%s", (int)(field.start - pattern),
                               pattern, field.digits, frame, field.end)
                    : snprintf(path, LMB_MAX_PATH, "%s", pattern);
    return length >= 0 && length < LMB_MAX_PATH;
}
