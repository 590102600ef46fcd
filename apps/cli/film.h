/* What every `limber render` shares: scenes in, a file out, with a progress bar and Ctrl-C. */
#ifndef LMB_CLI_FILM_H
#define LMB_CLI_FILM_H

#include "console.h"
#include "scene/scene.h"

typedef struct cli_film {
    const char *path; /* its extension says whether this is a still, frames or a film */
    int width, height;
    bool is_draft;
    float frame_rate;
    int first_frame, frame_count;
    lmb_scene (*scene_at)(void *context, int frame);
    /* For pictures that come from elsewhere, in place of `scene_at`: as in lmb_output_desc. */
    bool (*draw)(void *context, int frame, uint8_t *rgba, lmb_error *error);
    void *context;

    /* These may be NULL. The first draws over a finished picture; the rest are as in
     * lmb_output_desc. */
    void (*overlay)(void *context, int frame, uint8_t *rgba);
    uint64_t (*stamp)(void *context, int frame);
    void (*mix)(void *context, int64_t first_sample, int count, float *stereo);
    int sound_rate;
} cli_film;

/* Reports what goes wrong. A signal that interrupts it ends the program, once it has cleaned up. */
cli_status cli_shoot_film(const cli_film *desc);

/* Prints what would draw the pictures. */
cli_status cli_print_renderer(void);

#endif
