/* The picture of a scene: drawing it, its clock, and moving its camera with the pointer. */
#ifndef LMB_STUDIO_PICTURE_H
#define LMB_STUDIO_PICTURE_H

#include "common/orbit.h"
#include "scene/scene.h"

#include <gtk/gtk.h>

typedef struct studio_picture studio_picture;

typedef struct studio_pointer {
    studio_lens lens; /* of the picture that is on the screen */
    lmb_vec2 pixel;
    GdkModifierType modifiers;
} studio_pointer;

/* Only `orbit` and `scene` are needed. */
typedef struct studio_picture_desc {
    studio_orbit *orbit; /* the owner's, which dragging and scrolling change */

    /* Gives what to draw, camera and all; or returns false for an empty picture. */
    bool (*scene)(void *context, float aspect, lmb_scene *scene);

    /* Before each picture while the clock runs, with the time since the last. */
    void (*advance)(void *context, double seconds);

    /* Just before each change to the orbit, for an owner that may be showing another camera. */
    void (*will_orbit)(void *context);

    /* The primary button. If `press` returns true, `drag` and `release` follow and the camera
     * stays. Otherwise a drag orbits, and a release on the spot is a `click`. */
    bool (*press)(void *context, const studio_pointer *pointer);
    void (*drag)(void *context, const studio_pointer *pointer);
    void (*release)(void *context, const studio_pointer *pointer);
    void (*click)(void *context, const studio_pointer *pointer);
    void (*hover)(void *context, const studio_pointer *pointer);

    /* Draws over each picture, in the lens's pixels. */
    void (*draw_over)(void *context, cairo_t *cairo, const studio_lens *lens);

    void *context;
} studio_picture_desc;

/* Starts GTK. It fails if there is no display. */
bool studio_open_display(void);

/* Call this before any window is shown. Without a GPU, it has GTK draw its widgets with cairo,
 * which is far quicker there than its OpenGL. */
void studio_prepare_display(void);

/* What draws the pictures, once the display is prepared. */
const char *studio_renderer_name(void);

/* The picture lives as long as its widget, which takes the focus when it is pressed. */
studio_picture *studio_picture_new(const studio_picture_desc *desc);
GtkWidget *studio_picture_widget(const studio_picture *picture);

/* Nothing is drawn unless this is called, the clock runs or the camera moves. */
void studio_picture_redraw(studio_picture *picture);

/* Only what `draw_over` draws, which is far quicker. */
void studio_picture_redraw_over(studio_picture *picture);

/* Makes every picture a draft, with none of a scene's look but its exposure. Otherwise only a
 * software renderer draws drafts, and only while something moves. */
void studio_picture_keep_to_drafts(studio_picture *picture, bool keeps_to_drafts);

/* Run the clock only while something moves, so that a paused studio sleeps. */
void studio_picture_run_clock(studio_picture *picture, bool runs);

/* Pictures drawn each second, lately; 0 while the clock is stopped or has only just started. */
double studio_picture_rate(const studio_picture *picture);

/* Call this before destroying a model or a bake that has been in a scene. */
void studio_picture_forget(studio_picture *picture, const lmb_model *model);

#endif
