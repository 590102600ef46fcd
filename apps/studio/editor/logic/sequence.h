/* A role's actions follow each other, and a wait is the gap between two. These are the changes to
 * that list which placing and retiming share. */
#ifndef LMB_EDITOR_TURNS_H
#define LMB_EDITOR_TURNS_H

#include "times.h"

/* Whether it only stands, and may be stretched to make room. `action` may be NULL. */
bool editor_is_gap(const lmb_action_info *action);

/* The action `step` places on from the role's, if it is in the same round of the same list; or
 * NULL. `step` is 1 or -1. */
const lmb_action_info *editor_neighbour(const lmb_movie *movie, int role, int action, int step);

/* The index of the role's action that is under way, or the number of them after the last. */
int editor_action_at(const lmb_movie *movie, int role, double seconds);

/* The marks just above an action that have a delay ride on it, and go wherever it goes. This gives
 * the first of them, or else the action. */
const lmb_xml_element *editor_first_rider(const lmb_xml_element *action);

/* The action or, after it, the last mark that does not ride on the next. */
const lmb_xml_element *editor_last_follower(const lmb_xml_element *action);

/* A wait of that length, which is until the cue if there is one; "" if it would be an instant. It
 * ends with a line end. Free it with g_free(). */
char *editor_write_gap(const editor_patch *patch, const lmb_xml_element *neighbour, double seconds,
                       const char *cue);

/* Makes a wait end at another time, and takes it out if nothing is left of it. */
void editor_end_gap(editor_patch *patch, const lmb_movie *movie, const lmb_action_info *gap,
                    editor_moment end);

/* The length of the role's clip of that name, or 0. */
double editor_clip_seconds(const lmb_movie *movie, int role, const char *name);

#endif
