/* The player's command line. */
#ifndef EXAMPLE_OPTIONS_H
#define EXAMPLE_OPTIONS_H

#include "show.h"

typedef struct options {
    const char *model_path;
    const char *frame_path; /* NULL opens a window */
    const char *clip;       /* a name or an index; NULL for the first */
    float seconds;
    int width, height;
    int crowd_count;
    bool has_crowd, has_bones, has_wireframe, wants_help;
} options;

extern const char usage[];

/* Says what is wrong, and returns false, for bad usage. */
bool parse_options(options *o, int argc, char **argv);

/* Opens the show as the options say. Close it even if this fails. */
bool set_up_show(show *s, const options *o, lmb_error *error);

#endif
