/* The timeline's layout: a lane for the camera's shots, and then one for each role's actions. */
#ifndef LMB_EDITOR_LANES_H
#define LMB_EDITOR_LANES_H

#include "patch.h"

enum {
    EDITOR_CAMERA_LANE = 0 /* role n has lane n + 1 */
};

/* The first four are those of lmb_action_kind. */
typedef enum editor_block_kind {
    EDITOR_BLOCK_MOVE = LMB_ACTION_MOVE,
    EDITOR_BLOCK_TURN = LMB_ACTION_TURN,
    EDITOR_BLOCK_PLAY = LMB_ACTION_PLAY,
    EDITOR_BLOCK_WAIT = LMB_ACTION_WAIT,
    EDITOR_BLOCK_SHOT
} editor_block_kind;

typedef struct editor_block {
    editor_block_kind kind;
    double start_seconds, end_seconds; /* within the movie */
    const char *verb, *object;         /* such as "move" and "walk"; the second may be "" */
    const lmb_xml_element *element;    /* NULL for the camera that no script names */
} editor_block;

int editor_lane_count(const lmb_movie *movie);
int editor_block_count(const lmb_movie *movie, int lane);
editor_block editor_lane_block(const lmb_movie *movie, int lane, int index);

/* The index of the block that is under way at that time, or -1. */
int editor_block_at(const lmb_movie *movie, int lane, double seconds);

/* Takes a shot or an action out of the script. The patch is from editor_edit_begin(). */
void editor_delete_block(editor_patch *patch, const lmb_movie *movie, int lane, int index);

/* The movie's length, laid between two pixels. */
typedef struct editor_ruler {
    double left, right, seconds;
} editor_ruler;

double editor_ruler_x(editor_ruler ruler, double seconds);

/* Clamped to the movie. */
double editor_ruler_seconds(editor_ruler ruler, double x);

/* The shortest round time between marks that leaves them at least `pixels` apart. */
double editor_ruler_step(editor_ruler ruler, double pixels);

/* The time of the frame that is `count` frames on from the nearest, within the movie. */
double editor_step_frames(const lmb_movie *movie, double seconds, int count);

#endif
