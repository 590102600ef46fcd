/* The timeline's layout: lanes of blocks, under a ruler. */
#ifndef LMB_EDITOR_LANES_H
#define LMB_EDITOR_LANES_H

#include "times.h"

/* What gives a block its time. */
typedef enum editor_block_kind {
    EDITOR_ACTION, /* the actions before it */
    EDITOR_SHOT,   /* its start, and the next shot's */
    EDITOR_MARK,   /* its start, or its place among a role's actions */
    EDITOR_KEY     /* its time: in the movie for a prop, and in its shot for a camera */
} editor_block_kind;

typedef struct editor_block {
    editor_block_kind kind;
    const lmb_xml_element *element; /* NULL for the default camera, and a route file's actions */
    int role;                       /* or -1 */
    int index; /* of the role's action, the shot or the mark; a key has its shot's, or -1 */
    double start_seconds, end_seconds;
} editor_block;

static inline double editor_block_seconds(const editor_block *block) {
    return block->end_seconds - block->start_seconds;
}

/* Its blocks are in order of time, and do not overlap. */
typedef struct editor_lane {
    const char *name;             /* "" in the lanes that carry on the one above */
    const lmb_xml_element *owner; /* the role, the prop or the movie */
    GArray *blocks;
} editor_lane;

/* An array of editor_lane, which lasts as long as the movie: shots, titles, cues, the roles, the
 * props to which something happens, and sound. */
GArray *editor_lay_out(const lmb_movie *movie);

/* When the last block or the movie ends. */
double editor_lanes_end(const GArray *lanes);

/* The element's block that is nearest to that time, or NULL. `lane` may be NULL. */
const editor_block *editor_find_block(const GArray *lanes, const lmb_xml_element *element,
                                      double seconds, int *lane);

/* The name of its element, such as "move". */
const char *editor_block_verb(const lmb_movie *movie, const editor_block *block);

/* Such as "move · walk". Free it with g_free(). */
char *editor_block_label(const lmb_movie *movie, const editor_block *block);

/* Whether it has an end that can be moved. */
bool editor_block_has_length(const editor_block *block);

/* ---- The ruler ---- */

typedef struct editor_ruler {
    double left, start_seconds; /* a pixel, and its time */
    double pixels_per_second;
} editor_ruler;

double editor_ruler_x(editor_ruler ruler, double seconds);
double editor_ruler_seconds(editor_ruler ruler, double x);

/* The shortest round time between marks that leaves them at least `pixels` apart. */
double editor_ruler_step(editor_ruler ruler, double pixels);

/* The time of the frame that is `count` frames on from the nearest. It may be past the movie's end.
 */
double editor_step_frames(const lmb_movie *movie, double seconds, int count);

/* ---- Snapping ---- */

typedef struct editor_snap {
    editor_moment moment;
    double miss_seconds; /* by which it was pulled there; HUGE_VAL if it was only rounded */
} editor_snap;

/* Pulls a time to a cue, to the end of a block or to the playhead, if one is within a few pixels;
 * or else rounds it. `held` is the block that is being dragged, or NULL. A cue of `owner`'s is a
 * plain time, since waiting for it could make a circle. */
editor_snap editor_snap_time(const lmb_movie *movie, const GArray *lanes, editor_ruler ruler,
                             double seconds, double playhead_seconds, const editor_block *held,
                             const lmb_xml_element *owner);

#endif
