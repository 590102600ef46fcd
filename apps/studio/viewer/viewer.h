/* What is playing and how it is seen. It knows nothing of widgets. */
#ifndef LMB_STUDIO_VIEWER_H
#define LMB_STUDIO_VIEWER_H

#include "document.h"

typedef struct studio_viewer {
    studio_document *document; /* the calls below need one, except the first */
    int clip;                  /* out of range if the model has none */
    bool is_playing, loops;
    float speed, fade_seconds;
    unsigned show;
    lmb_skinning skinning;

    lmb_vec3 target; /* what the camera turns around */
    float azimuth_radians, elevation_radians, distance;
} studio_viewer;

/* Takes the document, and frees the last one. If it is the same files read again, the camera, the
 * clip and the time stay. */
void viewer_open(studio_viewer *self, studio_document *document);

lmb_clip_info viewer_clip(const studio_viewer *self);
float viewer_seconds(const studio_viewer *self);

/* Whether the passing of time changes the picture. */
bool viewer_is_moving(const studio_viewer *self);

void viewer_fade_to(studio_viewer *self, int clip);
void viewer_toggle_playing(studio_viewer *self);
void viewer_seek(studio_viewer *self, float seconds);

/* Pauses on one of the clip's own frames. */
void viewer_step(studio_viewer *self, int frames);

/* Moves time on, and makes the pose. */
void viewer_advance(studio_viewer *self, float seconds);

/* Drags are to the right and down, in heights of the picture. */
void viewer_orbit(studio_viewer *self, lmb_vec2 drag);
void viewer_pan(studio_viewer *self, lmb_vec2 drag);
void viewer_zoom(studio_viewer *self, float steps_out);

/* Brings the whole of the clip's motion into the picture. */
void viewer_frame(studio_viewer *self);

/* The scene points to `figure`. `aspect` is the picture's width over its height. */
lmb_scene viewer_scene(const studio_viewer *self, float aspect, lmb_figure *figure);

#endif
