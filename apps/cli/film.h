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
    void *context;
} cli_film;

/* Reports what goes wrong. A signal that interrupts it ends the program, once it has cleaned up. */
cli_status cli_shoot_film(const cli_film *desc);

#endif
