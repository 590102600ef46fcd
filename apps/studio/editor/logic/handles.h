/* The points of a role's route that its script spells out, and edits to them. Each edit fills in a
 * patch from editor_edit_begin(). All heights here are above the ground. */
#ifndef LMB_EDITOR_HANDLES_H
#define LMB_EDITOR_HANDLES_H

#include "cast.h"

typedef enum editor_handle_kind {
    EDITOR_HANDLE_START,
    EDITOR_HANDLE_VIA,
    EDITOR_HANDLE_END /* of a move */
} editor_handle_kind;

typedef struct editor_handle {
    editor_handle_kind kind;
    int role, action, via;
    lmb_vec3 position;
} editor_handle;

/* An array of editor_handle, in the order in which they are reached. A move in a <repeat> has those
 * of its first round, and one from a route file has none. */
GArray *editor_route_handles(const lmb_movie *movie, int role);

/* The index of the one nearest along the ground, and the later of two in one place. */
int editor_nearest_handle(const GArray *handles, lmb_vec3 point);

bool editor_is_from_route_file(const lmb_movie *movie, int role, int action);

/* Adds a move after all the role's actions. If `is_smooth`, a last move that is not timed is drawn
 * out into a curve instead. */
void editor_append_point(editor_patch *patch, const lmb_movie *movie, int role, lmb_vec3 point,
                         bool is_smooth);

/* Keeps its height. A `forward` becomes a `to`; but in a <repeat>, where each round ends somewhere
 * else, it only grows or shrinks. */
void editor_drag_point(editor_patch *patch, const lmb_movie *movie, editor_handle handle,
                       lmb_vec3 to);

/* Puts a point into a move, after those that come before `share` of its length. A curve gains a
 * `via` point, as does a straight move if `is_smooth`; otherwise that becomes two. */
void editor_insert_point(editor_patch *patch, const lmb_movie *movie, int role, int action,
                         float share, lmb_vec3 point, bool is_smooth);

/* Makes two moves of one of the script's own, which meet `share` of the way along it. */
void editor_split_move(editor_patch *patch, const lmb_movie *movie, int role, int action,
                       float share);

void editor_delete_point(editor_patch *patch, const lmb_movie *movie, editor_handle handle);

/* Writes out the actions of the role's route file, whose text that is, in place of its name. */
void editor_inline_route(editor_patch *patch, const lmb_movie *movie, int role,
                         const char *route_text);

#endif
