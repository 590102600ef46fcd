/* What every `limber render` shares: scenes in, a file out, with a progress bar and Ctrl-C. */
#ifndef LMB_CLI_FILM_H
#define LMB_CLI_FILM_H

#include "console.h"
#include "scene/scene.h"

typedef struct cli_film {
    const char *path; /* its extension says whether this is a still, frames or a film */
    int width, height;
    float frame_rate;
    int first_frame, frame_count;
    lmb_scene (*scene_at)(void *context, int frame);
    /* For pictures that come from elsewhere, in place of `scene_at`: as in lmb_output_desc. */
    bool (*draw)(void *context, int frame, uint8_t *rgba, lmb_error *error);
    void *context;
} cli_film;

/* Reports what goes wrong. A signal that interrupts it ends the program, once it has cleaned up. */
cli_status cli_shoot_film(const cli_film *desc);

/* Prints what would draw the pictures. */
cli_status cli_print_renderer(void);

/* Whether that numbered frame is there, whole and of that size. */
bool cli_has_frame(const char *pattern, int frame, int width, int height);

#endif
