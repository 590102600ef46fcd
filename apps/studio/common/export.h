/* Writing a still or a film on another thread, behind a dialog of progress that can cancel it. A
 * toast or a message says how it ended, and unless it succeeds, a file that was there stays whole.
 */
#ifndef LMB_STUDIO_EXPORT_H
#define LMB_STUDIO_EXPORT_H

#include "scene/scene.h"

#include <gtk/gtk.h>

/* For a studio_choice. */
#define STUDIO_STILL_EXTENSIONS "png"
#define STUDIO_FILM_EXTENSIONS "mp4 webm gif png"

typedef struct studio_film {
    const char *path; /* it is copied; its extension says what to write, as for `limber render` */
    int width, height;
    double start_seconds; /* of the first frame, which is all of a still */
    double frame_rate;
    int frame_count;
    bool is_still; /* as the user asked; a path that says otherwise is refused */

    /* These two run on the other thread while the window goes on drawing, so `context` must share
     * nothing with it that changes. `begin` is for slow preparations, and may be NULL. */
    bool (*begin)(void *context, lmb_error *error);
    lmb_scene (*scene_at)(void *context, double seconds);

    GDestroyNotify release; /* on the main thread, however it ends; may be NULL */
    void *context;

    /* A movie's titles, which go over each picture, and its sound, as in lmb_output_desc. Either
     * may be NULL. */
    void (*overlay)(void *context, double seconds, uint8_t *rgba, int width, int height);
    void (*mix)(void *context, int64_t first_sample, int count, float *stereo);
    int sound_rate;
} studio_film;

/* Closing the window cancels it, and so does a signal that ends the program. */
void studio_export_film(GtkWindow *window, const studio_film *film);

/* Says that a file has been written, or why it has not if there is an `error`. */
void studio_report_export(GtkWindow *window, const char *path, const lmb_error *error);

#endif
